/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "frames.h"

#include <wsutil/crc16.h>

#include "iphc.h"
#include "ipv6.h"
#include "skim.h"

enum {
    MIN_FRAME_LEN = 3,
    WPAN_TYPE = 0x07,
    WPAN_DATA = 1,
    WPAN_ACK = 2,
    LAST_COMMON_TYPE = 3,
    WPAN_SECURED = 0x08,
    VERSION_2015 = 2,

    ETHERNET_HEADER_LEN = 14,
    ETHERNET_MIN_LEN = 60,
    ETHERNET_FCS_LEN = 4,
    ETHERTYPE_IPV6 = 0x86dd,
    ETHERTYPE_6LOWPAN = 0xa0ed,
};

/* By the addressing modes of IEEE 802.15.4. */
static const unsigned address_lens[] = {0, 0, 2, 8};

bool
starts_with_6lowpan_header(const uint8_t *bytes, size_t len)
{
    ghc_dispatch_t dispatch;

    if (len < GHC_IPHC_MIN_LEN || !ghc_skim_dispatch(bytes, (unsigned)len, &dispatch))
        return false;
    bytes += dispatch.data_offset;
    len -= dispatch.data_offset;
    return !dispatch.first ||
           (len > GHC_IPHC_MIN_LEN && ghc_iphc_len(bytes) > 0 && ghc_iphc_len(bytes) <= len) ||
           (len > 1 && bytes[0] == GHC_DISPATCH_IPV6 && bytes[1] >> 4 == 6);
}

size_t
wpan_header_len(const uint8_t *bytes, size_t len, size_t pan_ids)
{
    if (len < 2 || (bytes[0] & WPAN_TYPE) != WPAN_DATA || (bytes[1] >> 4 & 3) == 3)
        return 0;

    const size_t destination = bytes[1] >> 2 & 3, source = bytes[1] >> 6;
    const size_t header_len = 3 + 2 * pan_ids + address_lens[destination] + address_lens[source];

    return destination != 1 && source >= 2 && header_len < len ? header_len : 0;
}

bool
is_802154_ack(const uint8_t *bytes, size_t len)
{
    return (len == 3 || len == 5) && (bytes[0] & ~0x10) == 2 && (bytes[1] & ~0x10) == 0;
}

bool
starts_with_802154_header(const uint8_t *bytes, size_t len)
{
    for (size_t pan_ids = 0; pan_ids <= 2; pan_ids++) {
        const size_t start = wpan_header_len(bytes, len, pan_ids);

        if (start &&
            (bytes[0] & WPAN_SECURED || starts_with_6lowpan_header(bytes + start, len - start)))
            return true;
    }
    return false;
}

bool
has_fcs(const GByteArray *frame)
{
    return frame->len >= MIN_FRAME_LEN + FCS_LEN &&
           crc16_ccitt_seed(frame->data, frame->len, 0) == 0xffff &&
           (frame->data[0] || frame->data[1]);
}

/* The frame control field is one that senders use, and the addresses that it announces follow. */
static bool
is_wpan_frame(const GByteArray *frame)
{
    if (frame->len < MIN_FRAME_LEN)
        return false;

    const unsigned type = frame->data[0] & 0x87, high = frame->data[1];
    const unsigned destination = high >> 2 & 3, version = high >> 4 & 3, source = high >> 6;

    if (type > LAST_COMMON_TYPE || version > VERSION_2015 || destination == 1 || source == 1 ||
        frame->len < 2 + address_lens[destination] + address_lens[source])
        return false;
    if (version == VERSION_2015)
        return true;
    return type == WPAN_ACK ? is_802154_ack(frame->data, frame->len)
                            : (high & 3) == 0 && destination + source > 0;
}

static unsigned
ethertype_of(const GByteArray *frame)
{
    return frame->len >= ETHERNET_HEADER_LEN ? ghc_get16(frame->data + ETHERNET_HEADER_LEN - 2) : 0;
}

/* Where the datagram that starts there ends by its header, or 0. */
static unsigned
end_of_ipv6(const GByteArray *frame, unsigned start)
{
    return frame->len >= start + GHC_IPV6_NEXT_HEADER && frame->data[start] >> 4 == 6
               ? start + GHC_IPV6_LEN + ghc_get16(frame->data + start + GHC_IPV6_PAYLOAD_LEN)
               : 0;
}

static bool
is_ethernet_with_ipv6(const GByteArray *frame)
{
    const unsigned end = ethertype_of(frame) == ETHERTYPE_IPV6
                             ? end_of_ipv6(frame, ETHERNET_HEADER_LEN)
                             : 0,
                   padded = MAX(end, ETHERNET_MIN_LEN);

    return end > 0 &&
           (frame->len == end || frame->len == padded || frame->len == padded + ETHERNET_FCS_LEN);
}

bool
proves_itself(const GByteArray *frame)
{
    return has_fcs(frame) || end_of_ipv6(frame, 0) == frame->len || is_ethernet_with_ipv6(frame);
}

bool
lacks_bytes(const GByteArray *frame)
{
    return ethertype_of(frame) == ETHERTYPE_IPV6
               ? frame->len < MAX(end_of_ipv6(frame, ETHERNET_HEADER_LEN),
                                  ETHERNET_HEADER_LEN + GHC_IPV6_LEN)
               : !is_wpan_frame(frame) && frame->len < end_of_ipv6(frame, 0);
}

kind_t
kind_of(const GByteArray *frame, bool bare)
{
    if (bare)
        return starts_with_6lowpan_header(frame->data, frame->len) ? KIND_BARE : KIND_NONE;
    if (end_of_ipv6(frame, 0) == frame->len)
        return KIND_IPV6;
    if (is_ethernet_with_ipv6(frame) ||
        (ethertype_of(frame) == ETHERTYPE_6LOWPAN && !has_fcs(frame) &&
         starts_with_6lowpan_header(frame->data + ETHERNET_HEADER_LEN,
                                    frame->len - ETHERNET_HEADER_LEN)))
        return KIND_ETHERNET;
    return is_wpan_frame(frame) || has_fcs(frame) ? KIND_WPAN : KIND_NONE;
}
