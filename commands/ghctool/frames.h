/* Tells the kinds of frame apart by their bytes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_FRAMES_H
#define GHCTOOL_FRAMES_H

#include <stdbool.h>
#include <stdint.h>

#include <glib.h>

#define FCS_LEN 2

typedef enum {
    KIND_NONE,
    KIND_WPAN,
    KIND_BARE, /* 6LoWPAN without an 802.15.4 header */
    KIND_IPV6,
    KIND_ETHERNET, /* with IPv6 or 6LoWPAN */
    KIND_COUNT,
} kind_t;

/* KIND_NONE if it parses as none. Only with bare is it tried as KIND_BARE, and then as no other. */
kind_t kind_of(const GByteArray *frame, bool bare);

bool has_fcs(const GByteArray *frame);

/* Whether its FCS or its IPv6 length shows it to be a frame, and a whole one. */
bool proves_itself(const GByteArray *frame);

/* Whether it has an IPv6 header, perhaps behind Ethernet, that states more bytes than follow. */
bool lacks_bytes(const GByteArray *frame);

/* Where the payload of an 802.15.4 data frame starts if it has that many PAN IDs, or 0. */
size_t wpan_header_len(const uint8_t *bytes, size_t len, size_t pan_ids);

bool starts_with_802154_header(const uint8_t *bytes, size_t len);
bool is_802154_ack(const uint8_t *bytes, size_t len); /* the plain kind, with or without FCS */
bool starts_with_6lowpan_header(const uint8_t *bytes, size_t len);

#endif
