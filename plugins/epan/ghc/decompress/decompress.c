/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "decompress/decompress.h"

#include "decompress/checksum.h"
#include "decompress/fragn.h"
#include "decompress/nhc.h"
#include "decompress/trace.h"
#include "state/rpl-roots.h"

static void
read_headers(ghc_cursor_t *cursor)
{
    (void)ghc_begin_part(cursor, 0);
    ghc_read_iphc(cursor);
    for (;;) {
        cursor->result.last->len = cursor->at - cursor->result.last->offset;
        if (cursor->result.status != GHC_DECODED || cursor->next_header_at == 0)
            return;

        const uint8_t *nhc = ghc_take(cursor, 1, "the next NHC header");

        if (!nhc)
            return;
        cursor->at--;
        if (ghc_begin_part(cursor, *nhc))
            ghc_read_nhc(cursor);
    }
}

/* Unlike cut bytecode, cut plain bytes leave the datagram's length known, so IPv6 can have it. */
static void
check_end_of_input(ghc_cursor_t *cursor)
{
    const bool ends_plain =
        !(cursor->result.last->has_bytecode && ghc_is_payload(cursor->result.last));

    if (cursor->result.uncaptured == 0 && cursor->result.packet.extent != GHC_FIRST_RFRAG)
        return;
    if (cursor->result.packet.extent == GHC_WHOLE && ends_plain &&
        cursor->result.uncaptured <= GHC_MAX_DATAGRAM_LEN - cursor->result.len)
        ghc_note_cut(cursor);
    else
        (void)ghc_goes_on(cursor);
}

static void
set_lengths(const ghc_cursor_t *cursor)
{
    const unsigned total = ghc_awaits_fragn(&cursor->result)
                               ? cursor->result.packet.datagram_size
                               : cursor->result.len + cursor->result.uncaptured;

    for (const ghc_part_t *part = cursor->result.first; part; part = part->next) {
        uint8_t *header = cursor->result.datagram + part->header_offset;

        if (part->protocol == GHC_PROTO_IPV6)
            ghc_put16(header + GHC_IPV6_PAYLOAD_LEN, total - part->header_offset - GHC_IPV6_LEN);
        else if (part->protocol == GHC_PROTO_UDP)
            ghc_put16(header + GHC_UDP_LENGTH, total - part->header_offset);
    }
}

static const ghc_reading_t *
read_packet(packet_info *pinfo, const ghc_packet_t *packet, const ghc_assumptions_t *assumed,
            const ghc_lorh_t *lorh)
{
    ghc_cursor_t *cursor = ghc_cursor_new(pinfo, packet, assumed);

    cursor->result.lorh = lorh;
    for (unsigned side = GHC_SRC; lorh && assumed->iids_from_lorh && side <= GHC_DST; side++) {
        ghc_apply_iid_tail(&lorh->ends[side], cursor->iphc.iid[side]);
        cursor->iid_unknown[side] &= lorh->ends[side].known < GHC_IID_LEN;
        cursor->result.origin.iid_from_link[side] = lorh->ends[side].known == 0;
    }
    read_headers(cursor);
    if (cursor->result.status == GHC_DECODED)
        check_end_of_input(cursor);
    if (cursor->result.status == GHC_DECODED)
        ghc_meet_fragn(cursor);
    if (cursor->result.status == GHC_DECODED)
        set_lengths(cursor);
    if (ghc_is_complete(&cursor->result))
        ghc_settle_checksum(cursor);
    if (cursor->result.status == GHC_DECODED)
        ghc_check_skipped_bytes(cursor);
    ghc_mark_doubt(&cursor->result);
    return &cursor->result;
}

/* Behind an IP-in-IP 6LoRH, elided identifiers are those of the tunnel's ends (RFC 8138, section
 * 5.2.3), but senders that use the link's exist. A shortened end also needs the RPL root's address,
 * for which the link's stands in until a DIO shows it. So the checksum decides where it can. */
static const ghc_reading_t *
read_with_either_iids(packet_info *pinfo, const ghc_packet_t *packet, ghc_assumptions_t assumed)
{
    if (packet->iphc_offset == packet->start)
        return read_packet(pinfo, packet, &assumed, NULL);

    ghc_lorh_t *lorh = wmem_new(pinfo->pool, ghc_lorh_t);
    const unsigned len = packet->iphc_offset - packet->start;

    ghc_read_lorh(tvb_get_ptr(packet->tvb, (int)packet->start, (int)len), len, lorh);

    const uint8_t *root =
        ghc_find_root(pinfo, packet->endpoints->pan, lorh->instance, !assumed.no_hindsight);

    if (root)
        ghc_complete_ends(lorh, root + GHC_IID_LEN);
    assumed.iids_from_lorh =
        MAX(lorh->ends[GHC_SRC].known, lorh->ends[GHC_DST].known) == GHC_IID_LEN;

    const ghc_reading_t *likelier = read_packet(pinfo, packet, &assumed, lorh);

    if (likelier->checksum == GHC_CONFIRMED || !lorh->ends[GHC_SRC].present)
        return likelier;
    assumed.iids_from_lorh = !assumed.iids_from_lorh;

    const ghc_reading_t *other = read_packet(pinfo, packet, &assumed, lorh);

    return other->checksum == GHC_CONFIRMED ? other : likelier;
}

/* ns-3 lets bytecode run on into FRAGN only if it does not fit FRAG1. */
const ghc_reading_t *
ghc_decompress(packet_info *pinfo, const ghc_packet_t *packet, const ghc_assumptions_t *given)
{
    ghc_assumptions_t assumed = *given;

    assumed.runs_on = assumed.dialect == GHC_DIALECT_NS3;

    const ghc_reading_t *reading = read_with_either_iids(pinfo, packet, assumed);

    if (!assumed.runs_on || packet->extent != GHC_JOINED || reading->checksum == GHC_CONFIRMED)
        return reading;
    assumed.runs_on = false;

    const ghc_reading_t *other = read_with_either_iids(pinfo, packet, assumed);

    return other->checksum == GHC_CONFIRMED || reading->status != GHC_DECODED ? other : reading;
}
