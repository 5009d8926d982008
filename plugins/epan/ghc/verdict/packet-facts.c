/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/packet-facts.h"

#include "decompress/decompress.h"
#include "diagnosis/dialect.h"
#include "diagnosis/explanations.h"
#include "diagnosis/originator.h"
#include "diagnosis/unknown-bytes.h"
#include "host/datagram-source.h"
#include "state/contexts.h"
#include "wire/nd.h"

const uint8_t *
ghc_as_iphc(const ghc_sighting_t *sighting, const uint8_t *data, unsigned *len, unsigned size)
{
    if (*len == 0 || (data[0] != GHC_DISPATCH_IPV6 && data[0] != GHC_DISPATCH_HC1))
        return *len > 0 && ((data[0] & 0xe0) == 0x60 || (data[0] | 1) == GHC_DISPATCH_PAGE_1)
                   ? data
                   : NULL;
    if (data[0] == GHC_DISPATCH_HC1) {
        tvbuff_t *expanded = ghc_find_source(sighting->pinfo, "Decompressed 6LoWPAN HC1");

        *len = expanded ? tvb_captured_length(expanded) : 0;
        data = expanded ? tvb_get_ptr(expanded, 0, (int)*len) : data;
    } else {
        data++;
        --*len;
    }
    if (*len < GHC_IPV6_LEN || data[0] >> 4 != 6)
        return NULL;

    /* Like IPv6, this leaves out what follows the stated length. */
    const unsigned stated = GHC_IPV6_LEN + ghc_get16(data + GHC_IPV6_PAYLOAD_LEN);
    uint8_t *iphc =
        wmem_memdup(sighting->pinfo->pool, data, *len = size ? *len : MIN(*len, stated));

    ghc_iphc_make_inline(iphc);
    return stated == (size ? size : *len) ? iphc : NULL;
}

/* NULL unless the bytes start with IPHC, or with 6LoRHs and then IPHC. */
static const ghc_reading_t *
decompress(const ghc_sighting_t *sighting, const uint8_t *bytes, unsigned len, ghc_packet_t packet,
           bool quiet)
{
    const ghc_dialect_t chosen = ghc_chosen_dialect();
    ghc_chain_t chain;

    if (!bytes || len == 0)
        return NULL;
    packet.plain =
        !ghc_skim_chain(bytes, packet.extent == GHC_JOINED ? packet.first_len : len, &chain);
    if (chain.iphc_offset >= (packet.extent == GHC_JOINED ? packet.first_len : len))
        return NULL;
    packet.tvb = tvb_new_child_real_data(sighting->tvb, bytes, len, (int)len);
    packet.iphc_offset = chain.iphc_offset;
    packet.endpoints = &sighting->ends;
    if (sighting->dispatch.kind == GHC_UNFRAGMENTED &&
        sighting->dispatch.data_offset + 1 < sighting->len)
        packet.hc1_elided = ghc_skim_hc1(sighting->bytes + sighting->dispatch.data_offset);
    return ghc_decompress(sighting->pinfo, &packet,
                          &(ghc_assumptions_t){.dialect = chosen == GHC_DIALECT_AUTO || packet.plain
                                                              ? GHC_DIALECT_RFC7400
                                                              : chosen,
                                               .quiet = quiet,
                                               .no_hindsight = true});
}

/* Tries the dialects and the mistakes in bytecode. Returns the reading to go by. If no checksum
 * confirms a dialect that would read the packet, *hint is its name. */
static const ghc_reading_t *
explain(packet_info *pinfo, const ghc_reading_t *reading, ghc_fact_t *fact, const char **hint)
{
    static const ghc_shown_t nothing_shown;
    const uint32_t dialects = ghc_chosen_dialect() == GHC_DIALECT_AUTO ? GHC_ALL_DIALECTS : 0;
    const uint32_t allowed =
        dialects | (GHC_ALL_EXPLANATIONS & ~GHC_ALL_DIALECTS & ~GHC_ALL_HEADER_MISTAKES);
    ghc_trials_t trials = {.pinfo = pinfo, .basis = reading, .shown = &nothing_shown};
    uint32_t fitting = ghc_confirmed_among(&trials, allowed & ghc_of_rank(GHC_RANK_COMMON));

    if (!fitting)
        fitting = ghc_confirmed_among(&trials, allowed);
    if (!fitting) {
        GHC_FOR_EACH(number, reading->fault ? ghc_undecided_among(&trials, dialects) : 0) {
            if (!*hint && ghc_try(&trials, number)->checksum != GHC_REFUTED)
                *hint = ghc_dialect_name(ghc_dialect_of(number));
        }
        return reading;
    }

    const unsigned first = (unsigned)g_bit_nth_lsf(fitting, -1);

    fact->mistake = ghc_mistake_of(first);
    return fact->mistake ? reading
                         : ghc_decompress(pinfo, &reading->packet,
                                          &(ghc_assumptions_t){.dialect = ghc_dialect_of(first),
                                                               .trial = true,
                                                               .no_hindsight = true});
}

static void
describe_headers(const ghc_reading_t *reading, ghc_fact_t *fact)
{
    ghc_describe_sent(reading, &fact->sent);
    fact->maker = (uint8_t)ghc_find_maker(reading);
    fact->headers = ghc_headers_of(reading);
    if (!fact->sent.ports_in_4_bits)
        memset(fact->headers.ports, 0, sizeof fact->headers.ports);
    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        const int id = ghc_iphc_context_id(fact->sent.iphc, side);

        if (id != GHC_NO_CONTEXT && reading->origin.context[side].known) {
            fact->contexts[side] = reading->origin.context[side];
            fact->advertised[side] =
                ghc_context_advertised_in(reading->pinfo, fact->sent.pan, (unsigned)id);
        }
    }
}

static void
describe_upper_layer(const ghc_reading_t *reading, ghc_fact_t *fact)
{
    ghc_upper_layer_t upper;

    if (!ghc_is_complete(reading) ||
        !ghc_ipv6_upper_layer(reading->datagram, reading->len, &upper) ||
        upper.offset + GHC_UDP_LEN > reading->len + (upper.protocol == GHC_PROTO_ICMPV6 ? 4 : 0))
        return;

    const uint8_t *message = reading->datagram + upper.offset;

    if (upper.protocol == GHC_PROTO_UDP && ghc_get16(message + GHC_UDP_CHECKSUM) == 0)
        fact->flags |= GHC_ZERO_CHECKSUM;
    if (upper.protocol == GHC_PROTO_ICMPV6 && ghc_is_nd(message[0]) &&
        upper.header[GHC_IPV6_HOP_LIMIT] != UINT8_MAX)
        fact->flags |= GHC_WRONG_ND_HOP_LIMIT;
    if (!ghc_has_sum(reading) || fact->mistake)
        return;
    ghc_make_equation(reading, &fact->equation);
    fact->flags |= GHC_HAS_SUM | (reading->checksum_swapped ? GHC_SWAPPED_CHECKSUM : 0);
    fact->per_byte = reading->last->protocol == GHC_PROTO_UDP ? 2 : 1;
    if (reading->checksum_swapped)
        fact->equation.error = 0;
}

/* Without GHC, a fault in a header has no name of its own. */
static void
describe_fault(ghc_sighting_t *sighting, const ghc_reading_t *reading, const char *hint,
               ghc_fact_t *fact)
{
    const ghc_finding_t *found = reading->findings;

    while (found && (!ghc_is_fault(found->expert) || found->expert == GHC_EI_SWAPPED_CHECKSUM))
        found = found->next;
    if (!found || fact->mistake)
        return;
    sighting->text = found->text;
    if (reading->packet.plain && reading->status == GHC_FAILED &&
        found->expert != GHC_EI_SIZE_EXCEEDED && found->expert != GHC_EI_LIMIT) {
        fact->reach = GHC_UNDECODABLE;
        return;
    }
    /* The whole packet will tell whether it is that dialect's. */
    if (hint && reading->packet.extent == GHC_FIRST_FRAGMENT)
        return;
    fact->name = ghc_short_name(found->expert);
    fact->reach = found->expert == GHC_EI_LIMIT || found->expert == GHC_EI_UNKNOWN_CONTEXT
                      ? GHC_HINDERED
                      : GHC_DECODED_PACKET;
    if (ghc_is_departure(found->expert))
        sighting->text = wmem_strdup_printf(
            sighting->pinfo->pool,
            "Make it follow RFC 7400, or accept it with -o ghc.dialect:%s (" GHC_OWN_MENU ")",
            ghc_dialect_name(reading->assumed.dialect));
    else if (hint)
        sighting->text =
            wmem_strdup_printf(sighting->pinfo->pool,
                               "%s. Try -o ghc.dialect:%s (" GHC_OWN_MENU ")", found->text, hint);
}

const ghc_reading_t *
ghc_read_packet(ghc_sighting_t *sighting, const uint8_t *bytes, unsigned len, ghc_packet_t packet,
                ghc_fact_t *fact)
{
    const ghc_reading_t *reading = decompress(sighting, bytes, len, packet, false);
    const char *hint = NULL;

    if (!reading) {
        fact->reach = GHC_UNDECODABLE;
        sighting->text = "It starts with an unknown dispatch, or its IPv6 header is cut or states "
                         "another length";
        return NULL;
    }
    if (!reading->packet.plain && ghc_needs_explaining(reading))
        reading = explain(sighting->pinfo, reading, fact, &hint);
    fact->reach = ghc_is_complete(reading) || fact->mistake ? GHC_DECODED_PACKET : GHC_INCOMPLETE;
    describe_fault(sighting, reading, hint, fact);
    if (reading->origin.iphc && fact->reach != GHC_UNDECODABLE)
        describe_headers(reading, fact);
    describe_upper_layer(reading, fact);
    if (fact->reach == GHC_DECODED_PACKET && !fact->name && reading->lacking_link_addresses) {
        fact->reach = GHC_HINDERED;
        fact->name = "link_address";
        sighting->text = GHC_LINK_ADDRESS_ADVICE;
    }
    return reading;
}

static const ghc_reading_t *
read_whole(const ghc_sighting_t *sighting, const uint8_t *data, unsigned len)
{
    const unsigned given = len;
    const uint8_t *iphc = data[0] == GHC_DISPATCH_HC1 ? NULL : ghc_as_iphc(sighting, data, &len, 0);
    const ghc_reading_t *reading =
        decompress(sighting, iphc, len, (ghc_packet_t){.extent = GHC_WHOLE}, true);

    return reading && len + 1 >= given && !reading->fault && ghc_has_sum(reading) ? reading : NULL;
}

/* A PAN ID too many stands before both addresses, and a missing one between them. */
static bool
fits_shifted(const ghc_sighting_t *sighting, int shift)
{
    ghc_sighting_t shifted = *sighting;
    const uint8_t *at = sighting->bytes + shift;

    for (unsigned side = GHC_SRC; side <= (shift > 0 ? GHC_DST : GHC_SRC); side++) {
        uint8_t link_address[GHC_IID_LEN];

        for (unsigned i = 0; i < sighting->ends.node[side].len; i++)
            link_address[i] = *--at;
        ghc_set_end(&shifted.ends, side, link_address);
    }

    const ghc_reading_t *reading =
        read_whole(&shifted, sighting->bytes + shift, (unsigned)((int)sighting->len - shift));

    return reading && reading->checksum == GHC_CONFIRMED;
}

void
ghc_try_other_links(const ghc_sighting_t *sighting, ghc_link_trial_t *trial)
{
    ghc_fact_t *fact = &trial->fact;
    const unsigned start = sighting->dispatch.data_offset, end = sighting->len + sighting->trailer;
    const bool checked = fact->flags & (GHC_ENDS_IN_CRC16 | GHC_ENDS_IN_CRC32);

    if (fact->flags & GHC_OF_2015 && !sighting->ends.in_mesh && sighting->len > 2 &&
        tvb_raw_offset(sighting->tvb) >
            2 + sighting->ends.node[GHC_SRC].len + sighting->ends.node[GHC_DST].len)
        trial->shift = fits_shifted(sighting, 2) ? 2 : fits_shifted(sighting, -2) ? -2 : 0;
    if (sighting->dispatch.kind != GHC_UNFRAGMENTED || fact->padding)
        return;
    if (checked) {
        const ghc_reading_t *shorter =
            start + 2 < sighting->len
                ? read_whole(sighting, sighting->bytes + start, sighting->len - 2 - start)
                : NULL;

        trial->extra_bytes = shorter && shorter->checksum == GHC_CONFIRMED;
        return;
    }
    for (unsigned trailer = 0; trailer < GHC_TRAILERS && start + 2 * trailer < end; trailer++) {
        const ghc_reading_t *reading =
            read_whole(sighting, sighting->bytes + start, end - 2 * trailer - start);

        if (!reading)
            continue;
        trial->tried |= 1 << trailer;
        trial->errors[trailer] = (uint16_t)reading->sum.error;
        if (!(fact->flags & GHC_HAS_SUM)) {
            describe_headers(reading, fact);
            ghc_make_equation(reading, &fact->equation);
        }
    }
}
