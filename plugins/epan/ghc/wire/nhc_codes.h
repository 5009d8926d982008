/* NHC bytes of RFC 6282 and RFC 7400. Both lay out their low bits alike.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_NHC_CODES_H
#define GHC_NHC_CODES_H

#include <stdbool.h>

enum {
    NHC_GHC_EXT = 0xb0,      /* 10110IIN */
    NHC_GHC_WIDE_EID = 0xb8, /* up to 0xbf: unassigned, but EID 4 to 7 in draft 05 */
    NHC_GHC_UDP = 0xd0,      /* 11010CPP */
    NHC_GHC_ICMPV6 = 0xdf,
    NHC_EXT = 0xe0, /* 1110IIIN */
    NHC_UDP = 0xf0, /* 11110CPP */

    NHC_EXT_PATTERN = 0xf0,
    NHC_EXT_EID = 0x0e,
    NHC_EXT_NEXT_COMPRESSED = 0x01,
    NHC_UDP_PATTERN = 0xf8,
    NHC_UDP_CHECKSUM_ELIDED = 0x04,
    NHC_UDP_PORTS = 0x03,

    EID_HOP_BY_HOP = 0,
    EID_ROUTING = 1,
    EID_FRAGMENT = 2,
    EID_DESTINATION = 3,
    EID_MOBILITY = 4,
    EID_IPV6 = 7,

    /* A fragment header after its next header and its reserved byte. */
    FRAGMENT_BODY_LEN = 6,
};

static inline unsigned
nhc_eid(unsigned nhc)
{
    return (nhc & NHC_EXT_EID) >> 1;
}

/* Bytes of both UDP ports, by the P bits. */
static inline unsigned
nhc_ports_len(unsigned form)
{
    return form == 0 ? 4 : form == 3 ? 1 : 3;
}

/* Bytes before the destination port's. In form 3 the ports share one. */
static inline unsigned
nhc_source_port_len(unsigned form)
{
    return form == 3 ? 0 : form == 2 ? 1 : 2;
}

static inline bool
nhc_is_ghc(unsigned nhc)
{
    return (nhc & NHC_EXT_PATTERN) == NHC_GHC_EXT || (nhc & NHC_UDP_PATTERN) == NHC_GHC_UDP ||
           nhc == NHC_GHC_ICMPV6;
}

#endif
