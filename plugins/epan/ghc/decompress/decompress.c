/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "decompress/decompress.h"

#include "decompress/checksum.h"
#include "decompress/fragn.h"
#include "decompress/nhc.h"
#include "state/rpl-roots.h"

static void
read_headers(ghc_reading_t *reading)
{
    (void)ghc_begin_part(reading, 0);
    ghc_read_iphc(reading);
    for (;;) {
        reading->last->len = reading->at - reading->last->offset;
        if (reading->status != GHC_DECODED || reading->next_header_at == 0)
            return;

        const uint8_t *nhc = ghc_take(reading, 1, "the next NHC header");

        if (!nhc)
            return;
        reading->at--;
        if (ghc_begin_part(reading, *nhc))
            ghc_read_nhc(reading);
    }
}

/* Unlike cut bytecode, cut plain bytes leave the datagram's length known, so IPv6 can have it. */
static void
check_end_of_input(ghc_reading_t *reading)
{
    const bool ends_plain = !(reading->last->has_bytecode && ghc_is_payload(reading->last));

    if (reading->uncaptured == 0 && reading->packet.extent != GHC_FIRST_RFRAG)
        return;
    if (reading->packet.extent == GHC_WHOLE && ends_plain &&
        reading->uncaptured <= GHC_MAX_DATAGRAM_LEN - reading->len)
        ghc_note_cut(reading);
    else
        (void)ghc_goes_on(reading);
}

static void
set_lengths(const ghc_reading_t *reading)
{
    const unsigned total = ghc_awaits_fragn(reading) ? reading->packet.datagram_size
                                                     : reading->len + reading->uncaptured;

    for (const ghc_part_t *part = reading->first; part; part = part->next) {
        uint8_t *header = reading->datagram + part->header_offset;

        if (part->protocol == GHC_PROTO_IPV6)
            ghc_put16(header + GHC_IPV6_PAYLOAD_LEN, total - part->header_offset - GHC_IPV6_LEN);
        else if (part->protocol == GHC_PROTO_UDP)
            ghc_put16(header + GHC_UDP_LENGTH, total - part->header_offset);
    }
}

static ghc_reading_t *
read_packet(packet_info *pinfo, const ghc_packet_t *packet, const ghc_assumptions_t *assumed,
            const ghc_lorh_t *lorh)
{
    ghc_reading_t *reading = ghc_reading_new(pinfo, packet, assumed);

    reading->lorh = lorh;
    for (unsigned side = GHC_SRC; lorh && assumed->iids_from_lorh && side <= GHC_DST; side++) {
        ghc_apply_iid_tail(&lorh->ends[side], reading->iphc.iid[side]);
        reading->iid_unknown[side] &= lorh->ends[side].known < GHC_IID_LEN;
        reading->origin.iid_from_link[side] = lorh->ends[side].known == 0;
    }
    read_headers(reading);
    if (reading->status == GHC_DECODED)
        check_end_of_input(reading);
    if (reading->status == GHC_DECODED)
        ghc_meet_fragn(reading);
    if (reading->status == GHC_DECODED)
        set_lengths(reading);
    if (ghc_is_complete(reading))
        ghc_settle_checksum(reading);
    if (reading->status == GHC_DECODED)
        ghc_check_skipped_bytes(reading);
    reading->evidence = reading->checksum;
    return reading;
}

/* Behind an IP-in-IP 6LoRH, elided identifiers are those of the tunnel's ends (RFC 8138, section
 * 5.2.3), but senders that use the link's exist. A shortened end also needs the RPL root's address,
 * for which the link's stands in until a DIO shows it. So the checksum decides where it can. */
static ghc_reading_t *
read_with_either_iids(packet_info *pinfo, const ghc_packet_t *packet, ghc_assumptions_t assumed)
{
    if (packet->iphc_offset == packet->start)
        return read_packet(pinfo, packet, &assumed, NULL);

    ghc_lorh_t *lorh = wmem_new(pinfo->pool, ghc_lorh_t);
    const unsigned len = packet->iphc_offset - packet->start;

    ghc_read_lorh(tvb_get_ptr(packet->tvb, (int)packet->start, (int)len), len, lorh);

    const uint8_t *root = ghc_find_root(pinfo, packet->endpoints->pan, lorh->instance);

    if (root)
        ghc_complete_ends(lorh, root + GHC_IID_LEN);
    assumed.iids_from_lorh =
        MAX(lorh->ends[GHC_SRC].known, lorh->ends[GHC_DST].known) == GHC_IID_LEN;

    ghc_reading_t *likelier = read_packet(pinfo, packet, &assumed, lorh);

    if (likelier->checksum == GHC_CONFIRMED || !lorh->ends[GHC_SRC].present)
        return likelier;
    assumed.iids_from_lorh = !assumed.iids_from_lorh;

    ghc_reading_t *other = read_packet(pinfo, packet, &assumed, lorh);

    return other->checksum == GHC_CONFIRMED ? other : likelier;
}

/* ns-3 lets bytecode run on into FRAGN only if it does not fit FRAG1. */
ghc_reading_t *
ghc_decompress(packet_info *pinfo, const ghc_packet_t *packet, const ghc_assumptions_t *given)
{
    ghc_assumptions_t assumed = *given;

    assumed.runs_on = assumed.dialect == GHC_DIALECT_NS3;

    ghc_reading_t *reading = read_with_either_iids(pinfo, packet, assumed);

    if (!assumed.runs_on || packet->extent != GHC_JOINED || reading->checksum == GHC_CONFIRMED)
        return reading;
    assumed.runs_on = false;

    ghc_reading_t *other = read_with_either_iids(pinfo, packet, assumed);

    return other->checksum == GHC_CONFIRMED || reading->status != GHC_DECODED ? other : reading;
}
