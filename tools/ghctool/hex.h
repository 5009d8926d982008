/* Hex as people paste it, and hex as ghctool prints it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_HEX_H
#define GHC_HEX_H

#include <stdbool.h>
#include <stdint.h>

#include <glib.h>

/* Appends the bytes that text spells. Returns NULL, or a message with the position, to be freed.
 * The text is UTF-8 or UTF-16, with or without a byte-order mark. */
char *hex_parse(const char *text, size_t len, GByteArray *bytes);

void hex_print(const uint8_t *bytes, size_t len);

#endif
