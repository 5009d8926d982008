/* The way through an uncompressed IPv6 datagram to its upper layer.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_IPV6_H
#define GHC_IPV6_H

#include "../codec/ghc_codec.h"

enum {
    GHC_IPV6_PAYLOAD_LEN = 4,
    GHC_IPV6_NEXT_HEADER = 6,
    GHC_IPV6_HOP_LIMIT = 7,
    GHC_IPV6_SRC = 8,
    GHC_IPV6_DST = 24,
    GHC_IPV6_LEN = 40,

    GHC_UDP_LENGTH = 4,
    GHC_UDP_CHECKSUM = 6,
    GHC_UDP_LEN = 8,

    GHC_ICMPV6_CHECKSUM = 2,
    GHC_TCP_CHECKSUM = 16,

    GHC_FRAGMENT_OFFSET_MASK = 0xfff8,

    GHC_PROTO_HOP_BY_HOP = 0,
    GHC_PROTO_TCP = 6,
    GHC_PROTO_UDP = 17,
    GHC_PROTO_IPV6 = 41,
    GHC_PROTO_ROUTING = 43,
    GHC_PROTO_FRAGMENT = 44,
    GHC_PROTO_ICMPV6 = 58,
    GHC_PROTO_NONE = 59,
    GHC_PROTO_DESTINATION = 60,
    GHC_PROTO_MOBILITY = 135,
};

typedef struct {
    unsigned protocol;                    /* GHC_PROTO_FRAGMENT for a piece of a larger packet */
    unsigned offset;                      /* where it starts */
    const uint8_t *header;                /* the innermost IPv6 header */
    const uint8_t *source;                /* the addresses that its checksum covers */
    uint8_t destination[GHC_ADDRESS_LEN]; /* the last stop of a routing header */
    bool destination_known;               /* false behind an unknown type of routing header */
    unsigned shared;                      /* how many of its first bytes are the IPv6 header's */
    const uint8_t *route_end;             /* its other bytes */
} ghc_upper_layer_t;

static inline unsigned
ghc_get16(const uint8_t *bytes)
{
    return (unsigned)bytes[0] << 8 | bytes[1];
}

static inline void
ghc_put16(uint8_t *bytes, unsigned value)
{
    bytes[0] = (uint8_t)(value >> 8);
    bytes[1] = (uint8_t)value;
}

/* Where the upper layer has its checksum, from its own start. 0 if it is none that is known. */
static inline unsigned
ghc_checksum_offset(unsigned protocol)
{
    return protocol == GHC_PROTO_UDP      ? GHC_UDP_CHECKSUM
           : protocol == GHC_PROTO_TCP    ? GHC_TCP_CHECKSUM
           : protocol == GHC_PROTO_ICMPV6 ? GHC_ICMPV6_CHECKSUM
                                          : 0;
}

/* Whether an address is link-local, or multicast with no wider scope. */
static inline bool
ghc_stays_on_link(const uint8_t *bytes)
{
    return ghc_get16(bytes) == 0xfe80 || (bytes[0] == 0xff && (bytes[1] & 0x0f) <= 2);
}

/* False unless the bytes are exactly one datagram whose headers all fit. */
bool ghc_ipv6_upper_layer(const uint8_t *datagram, unsigned len, ghc_upper_layer_t *upper);

#endif
