/* RFC 6282, section 3.1: 011 TF(2) NH HLIM(2), then CID SAC SAM(2) M DAC DAM(2).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "iphc.h"

#include <string.h>

#include "ipv6.h"

enum {
    CID = 0x80,

    /* An address mode is the four bits M, AC and AM. */
    MODE_MULTICAST = 0x08,
    MODE_CONTEXT = 0x04,
    MODE_FORM = 0x03,
    MODE_INLINE = 0,
    MODE_UNSPECIFIED = MODE_CONTEXT, /* reserved in a destination */
    MODE_MULTICAST_PREFIX = MODE_MULTICAST | MODE_CONTEXT,

    FORM_16_BITS = 2,
    FORM_ELIDED = 3,
};

static const uint8_t address_lens[] = {16, 8, 2, 0, 0, 8, 2, 0, 16, 6, 4, 1, 6};
static const uint8_t flow_lens[] = {4, 3, 1, 0};
static const uint8_t hop_limits[] = {0, 1, 64, 255};

static unsigned
address_mode(const uint8_t *iphc, unsigned side)
{
    return side == GHC_SRC ? iphc[1] >> 4 & 0x07 : iphc[1] & 0x0f;
}

static unsigned
flow_len(const uint8_t *iphc)
{
    return flow_lens[iphc[0] >> 3 & 0x03];
}

unsigned
ghc_iphc_len(const uint8_t *iphc)
{
    const unsigned destination = address_mode(iphc, GHC_DST);

    if ((iphc[0] & 0xe0) != 0x60 || destination == MODE_UNSPECIFIED ||
        destination > MODE_MULTICAST_PREFIX)
        return 0;
    return GHC_IPHC_MIN_LEN + (iphc[1] & CID ? 1 : 0) + flow_len(iphc) +
           (ghc_iphc_next_is_compressed(iphc) ? 0 : 1) + (hop_limits[iphc[0] & 0x03] ? 0 : 1) +
           address_lens[address_mode(iphc, GHC_SRC)] + address_lens[destination];
}

unsigned
ghc_iphc_inline_len(const uint8_t *iphc, unsigned side)
{
    return address_lens[address_mode(iphc, side)];
}

unsigned
ghc_iphc_context_field(const uint8_t *iphc, unsigned side)
{
    const unsigned ids = iphc[1] & CID ? iphc[2] : 0;

    return side == GHC_SRC ? ids >> 4 : ids & 0x0f;
}

int
ghc_iphc_context_id(const uint8_t *iphc, unsigned side)
{
    const unsigned mode = address_mode(iphc, side);

    if (!(mode & MODE_CONTEXT) || mode == MODE_UNSPECIFIED)
        return GHC_NO_CONTEXT;
    return (int)ghc_iphc_context_field(iphc, side);
}

bool
ghc_iphc_is_unicast(const uint8_t *iphc, unsigned side)
{
    return !(address_mode(iphc, side) & MODE_MULTICAST);
}

bool
ghc_iphc_elides_iid(const uint8_t *iphc, unsigned side)
{
    return (address_mode(iphc, side) & (MODE_MULTICAST | MODE_FORM)) == FORM_ELIDED;
}

/* IPHC puts ECN before DSCP, where IPv6 has them the other way round. */
static void
expand_flow(const uint8_t *sent, unsigned len, uint8_t *header)
{
    const unsigned ecn = len > 0 ? sent[0] >> 6 : 0;
    const unsigned dscp = len == 1 || len == 4 ? sent[0] & 0x3f : 0;

    if (len >= 3)
        memcpy(header + 1, sent + len - 3, 3);
    header[0] = (uint8_t)(0x60 | dscp >> 2);
    header[1] = (uint8_t)(dscp << 6 | ecn << 4 | (header[1] & 0x0f));
}

void
ghc_iphc_make_inline(uint8_t *header)
{
    const unsigned traffic_class = ghc_get16(header) >> 4 & 0xff;

    memmove(header + 3, header + 1, 3);
    header[3] &= 0x0f;
    header[2] = (uint8_t)(traffic_class << 6 | traffic_class >> 2);
    ghc_put16(header, 0x6000);
}

static void
expand_unicast(const uint8_t *sent, unsigned mode, const uint8_t *iid, const ghc_context_t *context,
               uint8_t *address)
{
    const unsigned len = address_lens[mode];

    if ((mode & MODE_FORM) == FORM_ELIDED) {
        memcpy(address + GHC_IID_LEN, iid, GHC_IID_LEN);
    } else {
        if ((mode & MODE_FORM) == FORM_16_BITS)
            ghc_put16(address + 11, 0xfffe);
        memcpy(address + GHC_ADDRESS_LEN - len, sent, len);
    }
    if (mode == MODE_INLINE || mode == MODE_UNSPECIFIED)
        return;
    if (!(mode & MODE_CONTEXT))
        ghc_put16(address, 0xfe80);
    else if (context->known)
        ghc_context_apply(context, address);
}

/* A multicast address is ffXX:XXLL:PPPP:PPPP:PPPP:PPPP:XXXX:XXXX (RFC 3306), with L and P from the
 * context. */
void
ghc_iphc_set_prefix(const ghc_context_t *context, bool unicast, uint8_t *address)
{
    ghc_context_t network = *context;

    if (!unicast) {
        address[3] = network.bits = network.bits > 64 ? 64 : network.bits;
        address += 4;
    }
    memset(address, 0, GHC_ADDRESS_LEN - GHC_IID_LEN);
    ghc_context_apply(&network, address);
}

static void
expand_prefix_multicast(const uint8_t *sent, const ghc_context_t *context, uint8_t *address)
{
    address[0] = 0xff;
    memcpy(address + 1, sent, 2);
    memcpy(address + 12, sent + 2, 4);
    if (context->known)
        ghc_iphc_set_prefix(context, false, address);
}

static void
expand_multicast(const uint8_t *sent, unsigned len, uint8_t *address)
{
    ghc_put16(address, 0xff02);
    if (len == 4 || len == 6) {
        address[1] = *sent++;
        len--;
    }
    memcpy(address + GHC_ADDRESS_LEN - len, sent, len);
}

void
ghc_iphc_expand(const uint8_t *iphc, ghc_iphc_state_t *state, uint8_t *header)
{
    const uint8_t *sent = iphc + GHC_IPHC_MIN_LEN + (iphc[1] & CID ? 1 : 0);
    const uint8_t hop_limit = hop_limits[iphc[0] & 0x03];

    memset(header, 0, GHC_IPV6_LEN);
    expand_flow(sent, flow_len(iphc), header);
    sent += flow_len(iphc);
    if (!ghc_iphc_next_is_compressed(iphc))
        header[GHC_IPV6_NEXT_HEADER] = *sent++;
    header[GHC_IPV6_HOP_LIMIT] = hop_limit ? hop_limit : *sent++;

    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        const unsigned mode = address_mode(iphc, side);
        uint8_t *address = header + (side == GHC_SRC ? GHC_IPV6_SRC : GHC_IPV6_DST);

        if (mode == MODE_MULTICAST_PREFIX) {
            expand_prefix_multicast(sent, &state->context[side], address);
        } else if (mode & MODE_MULTICAST) {
            expand_multicast(sent, address_lens[mode], address);
        } else {
            expand_unicast(sent, mode, state->iid[side], &state->context[side], address);
            memcpy(state->iid[side], address + GHC_IID_LEN, GHC_IID_LEN);
        }
        sent += address_lens[mode];
    }
}
