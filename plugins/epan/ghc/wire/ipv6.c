/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "ipv6.h"

#include <string.h>

enum {
    EXTENSION_UNIT = 8,

    ROUTING_SOURCE_ROUTE = 0,
    ROUTING_MOBILE_IP = 2,
    ROUTING_RPL = 3,
    ROUTING_SEGMENTS = 4,

    OPTION_PAD1 = 0,
    OPTION_HOME_ADDRESS = 201,
};

static void
enter_ipv6(const uint8_t *header, ghc_upper_layer_t *upper)
{
    upper->header = header;
    upper->source = header + GHC_IPV6_SRC;
    memcpy(upper->destination, header + GHC_IPV6_DST, GHC_ADDRESS_LEN);
    upper->destination_known = true;
    upper->shared = GHC_ADDRESS_LEN;
}

/* RFC 8200, section 8.1: a checksum covers the final destination. */
static void
follow_route(const uint8_t *header, unsigned len, ghc_upper_layer_t *upper)
{
    const unsigned type = header[2];
    const unsigned segments_left = header[3];
    /* RFC 6554 drops the prefix that the last address shares with the IPv6 header's, and pads. */
    const unsigned elided = type == ROUTING_RPL ? header[4] & 0x0f : 0;
    const unsigned padding = type == ROUTING_RPL ? header[5] >> 4 : 0;
    const unsigned sent = GHC_ADDRESS_LEN - elided;

    if (segments_left == 0)
        return;
    upper->destination_known = len >= EXTENSION_UNIT + sent + padding &&
                               (type == ROUTING_SOURCE_ROUTE || type == ROUTING_MOBILE_IP ||
                                type == ROUTING_RPL || type == ROUTING_SEGMENTS);
    if (!upper->destination_known)
        return;
    /* RFC 8754 lists its segments last to first. */
    upper->route_end = header + (type == ROUTING_SEGMENTS ? EXTENSION_UNIT : len - padding - sent);
    upper->shared = elided;
    memcpy(upper->destination + elided, upper->route_end, sent);
}

/* RFC 6275, section 11.3.1: a checksum covers the home address. */
static void
find_home_address(const uint8_t *header, unsigned len, ghc_upper_layer_t *upper)
{
    for (unsigned at = 2; at + 2 + GHC_ADDRESS_LEN <= len;
         at += header[at] == OPTION_PAD1 ? 1 : 2 + header[at + 1]) {
        if (header[at] == OPTION_HOME_ADDRESS)
            upper->source = header + at + 2;
    }
}

/* The length of a header to step over, or 0 at the upper layer. */
static unsigned
header_len(unsigned protocol, const uint8_t *header, unsigned left)
{
    switch (protocol) {
    case GHC_PROTO_IPV6:
        return GHC_IPV6_LEN;
    case GHC_PROTO_HOP_BY_HOP:
    case GHC_PROTO_ROUTING:
    case GHC_PROTO_DESTINATION:
        return EXTENSION_UNIT * (left < 2 ? 1 : header[1] + 1U);
    case GHC_PROTO_FRAGMENT:
        /* With no offset and no M flag, the whole packet is here. */
        if (left < EXTENSION_UNIT || ghc_get16(header + 2) & (GHC_FRAGMENT_OFFSET_MASK | 1))
            return 0;
        return EXTENSION_UNIT;
    default:
        return 0;
    }
}

bool
ghc_ipv6_upper_layer(const uint8_t *datagram, unsigned len, ghc_upper_layer_t *upper)
{
    if (len < GHC_IPV6_LEN || datagram[0] >> 4 != 6 ||
        ghc_get16(datagram + GHC_IPV6_PAYLOAD_LEN) != len - GHC_IPV6_LEN)
        return false;

    upper->protocol = GHC_PROTO_IPV6;
    upper->offset = 0;
    for (;;) {
        const uint8_t *header = datagram + upper->offset;
        const unsigned step = header_len(upper->protocol, header, len - upper->offset);

        if (step == 0)
            return true;
        if (step > len - upper->offset)
            return false;
        if (upper->protocol == GHC_PROTO_IPV6)
            enter_ipv6(header, upper);
        else if (upper->protocol == GHC_PROTO_ROUTING)
            follow_route(header, step, upper);
        else if (upper->protocol == GHC_PROTO_DESTINATION)
            find_home_address(header, step, upper);
        upper->protocol = header[upper->protocol == GHC_PROTO_IPV6 ? GHC_IPV6_NEXT_HEADER : 0];
        upper->offset += step;
    }
}
