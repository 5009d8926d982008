/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "decompress/fragn.h"

enum {
    OFFSET_UNIT = 8
};

/* Senders count 6LoRHs in their offsets as the IPv6 headers that they stand for, or as sent, with
 * or without the paging dispatch. Like Wireshark, the plugin leaves them out of the datagram. */
static bool
is_lorh_as_sent(const ghc_lorh_t *lorh, unsigned gap)
{
    return gap == lorh->len || gap == lorh->len - 1;
}

static void
check_alignment(ghc_reading_t *reading)
{
    const unsigned to_next = (OFFSET_UNIT - reading->len % OFFSET_UNIT) % OFFSET_UNIT;
    const ghc_lorh_t *lorh = reading->lorh;

    if (to_next == 0 ||
        (lorh && (to_next == lorh->len % OFFSET_UNIT || to_next == (lorh->len - 1) % OFFSET_UNIT)))
        return;
    ghc_find(reading, GHC_FLAW, GHC_EI_UNALIGNED_FRAGMENT, reading->end - 1, 1,
             GHC_UNALIGNED_FORMAT, reading->len);
}

/* Passes over the FRAGN bytes that FRAG1 has yielded already. Those of the headers are not
 * compared, as their lengths and an elided checksum are yet to be filled in. */
static void
skip_overlap(ghc_reading_t *reading, unsigned offset)
{
    const unsigned from = MAX(offset, MIN(reading->last->out_offset, reading->len));

    if (memcmp(reading->datagram + from, reading->input + reading->at + (from - offset),
               reading->len - from) != 0)
        ghc_find(reading, GHC_FLAW, GHC_EI_FRAGMENT_OVERLAP, reading->at, reading->len - offset,
                 "FRAG1 yields %u bytes, but a FRAGN starts at %u with other bytes: offsets must "
                 "count uncompressed bytes",
                 reading->len, offset);
    reading->at += reading->len - offset;
}

static void
append_fragn(ghc_reading_t *reading)
{
    const unsigned offset = reading->packet.datagram_size - (reading->captured - reading->at);

    /* The FRAGNs stop short of datagram_size. */
    if (offset % OFFSET_UNIT != 0 || (offset > reading->len && !reading->lorh)) {
        reading->status = GHC_CONTINUED;
        return;
    }
    check_alignment(reading);
    if (offset > reading->len)
        reading->skipped = offset - reading->len;
    else
        skip_overlap(reading, offset);
    reading->end = reading->captured;
    ghc_copy_rest(reading);
}

void
ghc_meet_fragn(ghc_reading_t *reading)
{
    if (reading->packet.extent != GHC_JOINED) {
        if (ghc_awaits_fragn(reading) && !ghc_is_preview(reading))
            check_alignment(reading);
    } else if (!reading->assumed.runs_on) {
        append_fragn(reading);
    } else if (reading->len != reading->packet.datagram_size) {
        reading->status = GHC_CONTINUED;
    }
}

void
ghc_check_skipped_bytes(ghc_reading_t *reading)
{
    const ghc_lorh_t *lorh = reading->lorh;
    const unsigned gap = reading->skipped;

    if (gap == 0 || reading->checksum == GHC_CONFIRMED || is_lorh_as_sent(lorh, gap))
        return;
    /* A range of sizes could hide a lost FRAGN, so it is trusted only where nothing refutes it. */
    if (gap < lorh->expanded_min || gap > lorh->expanded_max ||
        (reading->checksum == GHC_REFUTED && lorh->expanded_min != lorh->expanded_max)) {
        reading->status = GHC_CONTINUED;
        reading->checksum = GHC_UNVERIFIABLE;
    }
}

bool
ghc_may_lack_fragn(const ghc_reading_t *reading)
{
    return reading->skipped > 0 && reading->skipped % OFFSET_UNIT == 0;
}
