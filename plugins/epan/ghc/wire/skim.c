/* Every 6LoWPAN frame passes through here, so it reads no more than it must. It takes the headers
 * in the order that Wireshark's dissector does.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "skim.h"

#include "iphc.h"
#include "ipv6.h"
#include "lorh.h"
#include "nhc_codes.h"

enum {
    BROADCAST_LEN = 2,
    HC1_SOURCE_IID = 0x40,
    HC1_DESTINATION_IID = 0x10,
};

/* RFC 4944, section 5.2; a hop count of 15 means that the real one follows. */
static unsigned
skim_mesh(const uint8_t *bytes, unsigned len, ghc_mesh_t *mesh)
{
    const unsigned start = (bytes[0] & 0x0f) == 0x0f ? 2 : 1;
    const unsigned originator_len = bytes[0] & 0x20 ? 2 : 8;
    const unsigned final_len = bytes[0] & 0x10 ? 2 : 8;
    const unsigned end = start + originator_len + final_len;

    if (end <= len)
        *mesh =
            (ghc_mesh_t){bytes + start, bytes + end - final_len, originator_len, final_len, end};
    return end;
}

static unsigned
skim_frag(const uint8_t *header, unsigned len, ghc_dispatch_t *dispatch)
{
    const bool first = !(header[0] & 0x20);
    const unsigned header_len = first ? GHC_FRAG1_LEN : GHC_FRAGN_LEN;

    if (header_len <= len) {
        dispatch->kind = first ? GHC_FRAG1 : GHC_FRAGN;
        dispatch->first = first;
        dispatch->datagram_size = ghc_get16(header) & 0x07ff;
        dispatch->tag = ghc_get16(header + 2);
        dispatch->offset = first ? 0 : header[4] * 8U;
    }
    return header_len;
}

/* RFC 8931, section 5.1: in the first fragment the offset field holds the size. */
static unsigned
skim_rfrag(const uint8_t *header, unsigned len, ghc_dispatch_t *dispatch)
{
    if (GHC_RFRAG_LEN <= len) {
        dispatch->kind = GHC_RFRAG;
        dispatch->first = (header[2] & 0x7c) == 0;
        dispatch->tag = header[1];
        dispatch->rfrag_len = ghc_get16(header + 2) & 0x03ff;
        *(dispatch->first ? &dispatch->datagram_size : &dispatch->offset) = ghc_get16(header + 4);
    }
    return GHC_RFRAG_LEN;
}

bool
ghc_skim_dispatch(const uint8_t *bytes, unsigned len, ghc_dispatch_t *dispatch)
{
    unsigned at = 0;

    *dispatch = (ghc_dispatch_t){.first = true};
    if (at < len && (bytes[at] & 0xc0) == 0x80)
        at += skim_mesh(bytes, len, &dispatch->mesh);
    if (at < len && bytes[at] == 0x50)
        at += BROADCAST_LEN;
    if (at < len && (bytes[at] & 0xfe) == 0xea)
        at += GHC_RFRAG_LEN; /* an RFRAG acknowledgement, which a packet may follow */
    if (at < len && (bytes[at] & 0xfe) == GHC_DISPATCH_RFRAG)
        at += skim_rfrag(bytes + at, len - at, dispatch);
    else if (at < len && (bytes[at] & 0xd8) == 0xc0)
        at += skim_frag(bytes + at, len - at, dispatch);
    dispatch->data_offset = at;
    return at <= len;
}

/* Each of these gives its header's length if an NHC byte comes next, or else 0. */

static unsigned
skim_iphc(const uint8_t *header, unsigned len)
{
    if (len < GHC_IPHC_MIN_LEN || !ghc_iphc_next_is_compressed(header))
        return 0;
    return ghc_iphc_len(header);
}

static unsigned
skim_rfc6282_nhc(const uint8_t *header, unsigned len)
{
    const unsigned eid = nhc_eid(header[0]);

    if ((header[0] & NHC_EXT_PATTERN) != NHC_EXT)
        return 0;
    if (eid == EID_IPV6) {
        const unsigned iphc_len = skim_iphc(header + 1, len - 1);

        return iphc_len ? 1 + iphc_len : 0;
    }
    if (eid > EID_MOBILITY || !(header[0] & NHC_EXT_NEXT_COMPRESSED) || len < 2)
        return 0;
    return 2 + (eid == EID_FRAGMENT ? FRAGMENT_BODY_LEN : header[1]);
}

bool
ghc_skim_chain(const uint8_t *bytes, unsigned len, ghc_chain_t *chain)
{
    unsigned at = 0, unreadable = 0, reach = 0, limit = 0;

    if (len > 0 && (bytes[0] & 0xf0) == 0xf0) {
        ghc_lorh_t lorh;

        ghc_read_lorh(bytes, len, &lorh);
        at = lorh.len;
        unreadable = lorh.unreadable;
        reach = lorh.reach;
    }
    chain->iphc_offset = at;
    if (at >= len)
        return false;

    unsigned header_len = skim_iphc(bytes + at, len - at);

    for (unsigned count = 1; header_len > 0 && header_len < len - at; count++) {
        at += header_len;
        if (count == GHC_MAX_HEADERS)
            limit = at;
        if (nhc_is_ghc(bytes[at])) {
            chain->lowpan_end = limit ? limit : at;
            chain->lorh_readable_len = unreadable                  ? unreadable
                                       : reach > chain->lowpan_end ? chain->iphc_offset
                                                                   : chain->lowpan_end;
            chain->iphc_only = count == 1 && chain->iphc_offset == 0;
            return true;
        }
        header_len = skim_rfc6282_nhc(bytes + at, len - at);
    }
    return false;
}

unsigned
ghc_skim_plain_len(const uint8_t *bytes, unsigned len)
{
    unsigned at = 0, yield = 0;
    bool iphc = true, more = true;

    if (len > 0 && bytes[0] == GHC_DISPATCH_IPV6)
        return len - 1;
    while (more && at + 2 <= len) {
        const uint8_t *header = bytes + at;

        if (iphc) {
            if (ghc_iphc_len(header) == 0)
                return 0;
            at += ghc_iphc_len(header);
            yield += GHC_IPV6_LEN;
            more = ghc_iphc_next_is_compressed(header);
            iphc = false;
        } else if ((header[0] & NHC_UDP_PATTERN) == NHC_UDP) {
            at += 1 + nhc_ports_len(header[0] & NHC_UDP_PORTS) +
                  (header[0] & NHC_UDP_CHECKSUM_ELIDED ? 0 : 2);
            yield += GHC_UDP_LEN;
            more = false;
        } else if (nhc_eid(header[0]) == EID_IPV6) {
            at++;
            iphc = true;
        } else {
            more = header[0] & NHC_EXT_NEXT_COMPRESSED;
            at += more ? 2 : 3;
            if (at > len)
                return 0;

            const unsigned body_len =
                nhc_eid(header[0]) == EID_FRAGMENT ? FRAGMENT_BODY_LEN : bytes[at - 1];

            at += body_len;
            yield += (2 + body_len + 7) / 8 * 8;
        }
    }
    return more || at > len ? 0 : yield + len - at;
}

uint8_t
ghc_skim_hc1(const uint8_t *bytes)
{
    if (bytes[0] != GHC_DISPATCH_HC1)
        return 0;
    return (bytes[1] & HC1_SOURCE_IID ? 1 << GHC_SRC : 0) |
           (bytes[1] & HC1_DESTINATION_IID ? 1 << GHC_DST : 0);
}
