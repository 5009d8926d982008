/* Addresses on the command line. A text that is none ends the command.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_ADDRESSES_H
#define GHCTOOL_ADDRESSES_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint8_t bytes[8];
    size_t len; /* 2 or 8 */
} link_address_t;

void parse_ipv6_address(const char *option, char *text, uint8_t *address);

link_address_t parse_link_address(const char *option, const char *text);

#endif
