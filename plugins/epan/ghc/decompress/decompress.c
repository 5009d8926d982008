/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "decompress/decompress.h"

#include "decompress/checksum.h"
#include "decompress/nhc.h"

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

/* Holds the bytes that came out against the fragment header. */
static void
check_size(ghc_reading_t *reading)
{
    if (reading->packet.extent == GHC_JOINED) {
        ghc_copy_rest(reading);
        if (reading->len != reading->packet.datagram_size)
            reading->status = GHC_FAILED;
    } else if (ghc_awaits_fragn(reading) && reading->len % 8 != 0 && !ghc_is_preview(reading)) {
        ghc_find(reading, GHC_FLAW, GHC_EI_UNALIGNED_FRAGMENT, reading->captured - 1, 1,
                 "First fragment yields %u bytes, but FRAGN can only go on from a multiple of 8",
                 reading->len);
    }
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

ghc_reading_t *
ghc_decompress(packet_info *pinfo, const ghc_packet_t *packet, ghc_dialect_t dialect, bool trial)
{
    ghc_reading_t *reading = ghc_reading_new(pinfo, packet, dialect, trial);

    read_headers(reading);
    if (reading->status == GHC_DECODED)
        check_end_of_input(reading);
    if (reading->status == GHC_DECODED)
        check_size(reading);
    if (reading->status == GHC_DECODED) {
        set_lengths(reading);
        ghc_settle_checksum(reading);
    }
    return reading;
}
