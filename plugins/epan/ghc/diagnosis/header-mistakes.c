/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/mistakes.h"
#include "wire/nhc_codes.h"

enum {
    IID_VARIANTS = 2, /* a node is wrong about both addresses, or only about its own */
};

void
ghc_describe_sent(const ghc_reading_t *reading, ghc_sent_t *sent)
{
    const ghc_endpoints_t *ends = reading->packet.endpoints;
    const uint8_t *iphc = reading->origin.iphc;

    memcpy(sent->link, ends->node, sizeof sent->link);
    sent->pan = ends->pan;
    memcpy(sent->own_iid, ends->iid[GHC_SRC], GHC_IID_LEN);
    memcpy(sent->iphc, iphc, GHC_IPHC_MIN_LEN);
    sent->iphc[GHC_IPHC_MIN_LEN] = (uint8_t)(ghc_iphc_context_field(iphc, GHC_SRC) << 4 |
                                             ghc_iphc_context_field(iphc, GHC_DST));
    memcpy(sent->iid_from_link, reading->origin.iid_from_link, sizeof sent->iid_from_link);
    sent->ports_in_4_bits = reading->last->protocol == GHC_PROTO_UDP &&
                            (reading->last->nhc & NHC_UDP_PORTS) == NHC_UDP_PORTS;
}

int
ghc_fit_mistake(const ghc_mistake_t *mistake, const ghc_sent_t *sent,
                const ghc_equation_t *equation, ghc_headers_t *meant)
{
    const ghc_headers_t shown = *meant;
    ghc_equation_t own = *equation;

    /* Bytecode copies the source that is sent, and not the one that is summed in its place. */
    for (unsigned i = 0; mistake->only_in_checksum && i < GHC_ADDRESS_LEN; i++)
        own.weights[i] = i % 2 ? 1 : 0x100;
    for (unsigned variant = 0; mistake->headers(sent, variant, meant); variant++, *meant = shown) {
        if (memcmp(meant, &shown, sizeof shown) != 0 && ghc_error_with(&own, &shown, meant) == 0)
            return (int)variant;
    }
    *meant = shown;
    return -1;
}

/* Each is tried for the source, for the destination, and for both. In the last case each end keeps
 * its last two bytes, which is where nodes with short addresses differ. */
bool
ghc_fit_identifier(const uint8_t *identifiers, unsigned count, const ghc_sent_t *sent,
                   const ghc_equation_t *equation, ghc_headers_t *meant)
{
    static const uint8_t none[GHC_IID_LEN];
    const unsigned elided = sent->iid_from_link[GHC_SRC] | (unsigned)sent->iid_from_link[GHC_DST]
                                                               << 1,
                   both = 3;
    const ghc_headers_t shown = *meant;

    for (unsigned sides = 1; sides <= both; sides++) {
        for (size_t i = 0; i < count && (sides & elided) == sides; i++, *meant = shown) {
            for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
                if (sides >> side & 1)
                    memcpy(meant->addresses[side] + GHC_IID_LEN, identifiers + i * GHC_IID_LEN,
                           GHC_IID_LEN - (sides == both ? GHC_SHORT_LEN : 0));
            }
            if (memcmp(identifiers + i * GHC_IID_LEN, none, GHC_IID_LEN) != 0 &&
                ghc_error_with(equation, &shown, meant) == 0)
                return true;
        }
    }
    return false;
}

static bool
is_from_link(const ghc_sent_t *sent, unsigned side, unsigned len)
{
    return sent->iid_from_link[side] && sent->link[side].len == len;
}

static bool
either_is_from_link(const ghc_sent_t *sent, unsigned len)
{
    return is_from_link(sent, GHC_SRC, len) || is_from_link(sent, GHC_DST, len);
}

/* The identifier to change on one side, if it comes from a link address of this length. */
static uint8_t *
iid_from_link(const ghc_sent_t *sent, unsigned variant, unsigned side, unsigned len,
              ghc_headers_t *meant)
{
    const bool affected = side == GHC_SRC || variant % IID_VARIANTS == 0;

    if (!affected || !is_from_link(sent, side, len))
        return NULL;
    return meant->addresses[side] + GHC_IID_LEN;
}

static bool
flip_universal_local_bit(const ghc_sent_t *sent, unsigned variant, unsigned len,
                         ghc_headers_t *meant)
{
    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        uint8_t *iid = iid_from_link(sent, variant, side, len, meant);

        if (iid)
            iid[0] ^= GHC_UNIVERSAL_LOCAL_BIT;
    }
    return variant < IID_VARIANTS && either_is_from_link(sent, len);
}

static bool
keep_bit_of_eui64(const ghc_sent_t *sent, unsigned variant, ghc_headers_t *meant)
{
    return flip_universal_local_bit(sent, variant, GHC_IID_LEN, meant);
}

static bool
set_bit_of_short_address(const ghc_sent_t *sent, unsigned variant, ghc_headers_t *meant)
{
    return flip_universal_local_bit(sent, variant, GHC_SHORT_LEN, meant);
}

static bool
invert_bit_of_mac48(const ghc_sent_t *sent, unsigned variant, ghc_headers_t *meant)
{
    return !ghc_mac48_iid_is_inverted() &&
           flip_universal_local_bit(sent, variant, GHC_MAC48_LEN, meant);
}

static bool
keep_bit_of_mac48(const ghc_sent_t *sent, unsigned variant, ghc_headers_t *meant)
{
    return ghc_mac48_iid_is_inverted() &&
           flip_universal_local_bit(sent, variant, GHC_MAC48_LEN, meant);
}

static void
start_short_iids(const ghc_sent_t *sent, unsigned variant, unsigned word, ghc_headers_t *meant)
{
    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        uint8_t *iid = iid_from_link(sent, variant, side, GHC_SHORT_LEN, meant);

        if (iid)
            ghc_put16(iid, word);
    }
}

/* RFC 4944 clears the universal/local bit of the PAN ID, and some senders do not. */
static bool
put_pan_in_iid(const ghc_sent_t *sent, unsigned variant, ghc_headers_t *meant)
{
    const unsigned cleared = variant < IID_VARIANTS ? GHC_UNIVERSAL_LOCAL_BIT << 8U : 0;

    start_short_iids(sent, variant, sent->pan & ~cleared, meant);
    return variant < 2 * IID_VARIANTS && either_is_from_link(sent, GHC_SHORT_LEN);
}

static bool
leave_pan_out(const ghc_sent_t *sent, unsigned variant, ghc_headers_t *meant)
{
    start_short_iids(sent, variant, 0, meant);
    return variant == 0 && either_is_from_link(sent, GHC_SHORT_LEN);
}

static bool
reverse_eui64(const ghc_sent_t *sent, unsigned variant, ghc_headers_t *meant)
{
    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        uint8_t *iid = iid_from_link(sent, variant, side, GHC_IID_LEN, meant);

        for (unsigned i = 0; iid && i < GHC_IID_LEN; i++)
            iid[i] = sent->link[side].bytes[GHC_IID_LEN - 1 - i] ^
                     (i == 0 ? GHC_UNIVERSAL_LOCAL_BIT : 0);
    }
    return variant < IID_VARIANTS && either_is_from_link(sent, GHC_IID_LEN);
}

/* Variant 0 is both addresses, 1 the source and 2 the destination. */
static bool
leave_fffe_out(const ghc_sent_t *sent, unsigned variant, ghc_headers_t *meant)
{
    const uint8_t *iphc = sent->iphc;
    bool any = false;

    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        if (ghc_iphc_inline_len(iphc, side) != GHC_SHORT_LEN)
            continue;
        any = true;
        if (variant == 0 || variant == side + 1)
            ghc_put16(meant->addresses[side] + 11, 0);
    }
    return variant <= 2 && any;
}

static bool
lengthen_multicast(const ghc_sent_t *sent, unsigned variant, ghc_headers_t *meant)
{
    static const struct {
        uint8_t inline_len, offset, lost[2];
    } forms[] = {
        {4, 11, {0x01, 0xff}}, /* ff02::1:ffXX:XXXX, a solicited-node address */
        {1, 12, {0x00, 0x01}}, /* ff02::1:XX, as of DHCPv6 and LLMNR */
        {1, 0, {0xff, 0x05}},  /* ff05::XX */
    };
    const uint8_t *iphc = sent->iphc;

    if (variant >= G_N_ELEMENTS(forms) || ghc_iphc_is_unicast(iphc, GHC_DST))
        return false;
    if (ghc_iphc_inline_len(iphc, GHC_DST) == forms[variant].inline_len)
        memcpy(meant->addresses[GHC_DST] + forms[variant].offset, forms[variant].lost, 2);
    return true;
}

/* The checksum gives only the sum of the two ports. So the first variants are the sums of two
 * ports in 0xf0xx, and the others have a well-known port on one side or on both. */
static bool
widen_ports(const ghc_sent_t *sent, unsigned variant, ghc_headers_t *meant)
{
    static const uint16_t well_known[] = {53, 123, 546, 547, 5683, 5684, 19788};
    const unsigned sums = 31, known = (variant - sums) / 2;

    if (!sent->ports_in_4_bits)
        return false;
    if (variant < sums) {
        meant->ports[1] = (uint8_t)((variant + 1) / 2 << 4 | (meant->ports[1] & 0x0f));
        meant->ports[3] = (uint8_t)(variant / 2 << 4 | (meant->ports[3] & 0x0f));
        return true;
    }
    if (known >= G_N_ELEMENTS(well_known))
        return false;
    for (uint8_t *port = meant->ports + 2; port >= meant->ports; port -= 2) {
        if ((port[1] & 0x0f) != (well_known[known] & 0x0f))
            continue;
        ghc_put16(port, well_known[known]);
        if ((variant - sums) % 2 == 0)
            break;
    }
    return true;
}

static void
use_context(const ghc_sent_t *sent, unsigned side, unsigned id, ghc_headers_t *meant)
{
    if (sent->known->contexts >> id & 1 && ghc_iphc_is_unicast(sent->iphc, side))
        ghc_context_apply(&sent->known->by_number[id], meant->addresses[side]);
}

/* Variant 0 swaps the nibbles, and the others take each context for the source, the destination
 * and both. A wrong preference would look the same. So a checksum must have confirmed the context
 * that is named, or else the sender must have put the other number where no address needs one. */
static bool
renumber_context(const ghc_sent_t *sent, unsigned variant, ghc_headers_t *meant)
{
    const uint8_t *iphc = sent->iphc;
    bool in_question = false;

    if (variant > 3 * (unsigned)(g_bit_nth_msf(sent->known->contexts, -1) + 1))
        return false;
    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        const int named = ghc_iphc_context_id(iphc, side);
        const unsigned other = ghc_iphc_context_field(iphc, !side);

        if (named == GHC_NO_CONTEXT)
            continue;
        if (sent->context_is_confirmed[side]) {
            in_question = true;
            if (variant == 0 || ((variant - 1) % 3 + 1) >> side & 1)
                use_context(sent, side, variant == 0 ? other : (variant - 1) / 3, meant);
        } else if (variant == 0 && other != 0 &&
                   ghc_iphc_context_id(iphc, !side) == GHC_NO_CONTEXT) {
            in_question = true;
            use_context(sent, side, other, meant);
        }
    }
    return in_question;
}

/* After "::" come three identifiers under each prefix: the address's own, the link's, and the
 * link's with the other universal/local bit. */
static bool
sum_other_source(const ghc_sent_t *sent, unsigned variant, ghc_headers_t *meant)
{
    static const ghc_context_t link_local = {true, 64, {0xfe, 0x80}};
    const unsigned form = (variant - 1) % 3, place = (variant - 1) / 3;
    uint8_t *source = meant->addresses[GHC_SRC];

    if (variant == 0) {
        memset(source, 0, GHC_ADDRESS_LEN);
        return true;
    }

    if (place > sent->known->count)
        return false;
    memcpy(source, (place == 0 ? &link_local : &sent->known->prefixes[place - 1])->prefix,
           GHC_IID_LEN);
    if (form > 0)
        memcpy(source + GHC_IID_LEN, sent->own_iid, GHC_IID_LEN);
    if (form > 1)
        source[GHC_IID_LEN] ^= GHC_UNIVERSAL_LOCAL_BIT;
    return true;
}

const ghc_mistake_t ghc_header_mistakes[] = {
    {.cause = GHC_CAUSE_UNIVERSAL_LOCAL_BIT,
     .advice = "Set -o 6lowpan.iid_has_universal_local_bit:TRUE (" GHC_LOWPAN_MENU
               "): the sender inverts the bit, as RFC 2464 says",
     .of_set_up = true,
     .headers = invert_bit_of_mac48},
    {.cause = GHC_CAUSE_UNIVERSAL_LOCAL_BIT,
     .advice = "Set -o 6lowpan.iid_has_universal_local_bit:FALSE (" GHC_LOWPAN_MENU
               "): the sender keeps the bit, as RFC 7668 says",
     .of_set_up = true,
     .headers = keep_bit_of_mac48},
    {.cause = GHC_CAUSE_PAN_IN_IID,
     .advice = "Set -o 6lowpan.rfc4944_short_address_format:FALSE (" GHC_LOWPAN_MENU
               "): the sender follows RFC 6282",
     .of_set_up = true,
     .headers = leave_pan_out},
    {.cause = GHC_CAUSE_CONTEXT_NUMBER,
     .advice = "Send the number of the context that was used, with the source's in the high nibble",
     .occasional = true,
     .headers = renumber_context},
    {.cause = GHC_CAUSE_UNIVERSAL_LOCAL_BIT,
     .advice = "Invert the universal/local bit when the sender forms an address from an EUI-64",
     .rank = GHC_RANK_COMMON,
     .headers = keep_bit_of_eui64},
    {.cause = GHC_CAUSE_UNIVERSAL_LOCAL_BIT,
     .advice =
         "Leave the universal/local bit clear when the sender forms an address from a short one",
     .rank = GHC_RANK_RARE,
     .headers = set_bit_of_short_address},
    {.cause = GHC_CAUSE_PAN_IN_IID,
     .advice = "Leave the PAN ID out when the sender forms an address from a short one (RFC 6282)",
     .rank = GHC_RANK_COMMON,
     .headers = put_pan_in_iid},
    {.cause = GHC_CAUSE_IID_WITHOUT_FFFE,
     .advice = "Send an identifier in 16 bits only if it is ::ff:fe00:XXXX, and not for ::XXXX",
     .rank = GHC_RANK_COMMON,
     .headers = leave_fffe_out},
    {.cause = GHC_CAUSE_MULTICAST_FORM,
     .advice =
         "Send this multicast address in a longer form, as the one used loses some of its bits",
     .rank = GHC_RANK_COMMON,
     .occasional = true,
     .headers = lengthen_multicast},
    {.cause = GHC_CAUSE_REVERSED_EUI64,
     .advice = "Reverse the link address, which is sent low byte first, before forming an address",
     .rank = GHC_RANK_RARE,
     .headers = reverse_eui64},
    {.cause = GHC_CAUSE_CHECKSUM_SOURCE,
     .advice = "Compute the checksum over the source address that the packet is sent with",
     .rank = GHC_RANK_VAGUE,
     .only_in_checksum = true,
     .occasional = true,
     .headers = sum_other_source},
    {.cause = GHC_CAUSE_PORT_NIBBLES,
     .advice = "Send the ports in 4 bits each only if both are in 0xf0b0 to 0xf0bf",
     .rank = GHC_RANK_VAGUE,
     .occasional = true,
     .headers = widen_ports},
};
