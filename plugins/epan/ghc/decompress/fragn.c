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
check_alignment(ghc_cursor_t *cursor)
{
    const unsigned to_next = (OFFSET_UNIT - cursor->result.len % OFFSET_UNIT) % OFFSET_UNIT;
    const ghc_lorh_t *lorh = cursor->result.lorh;

    if (to_next == 0 ||
        (lorh && (to_next == lorh->len % OFFSET_UNIT || to_next == (lorh->len - 1) % OFFSET_UNIT)))
        return;
    ghc_find(cursor, GHC_FLAW, GHC_EI_UNALIGNED_FRAGMENT, cursor->end - 1, 1, GHC_UNALIGNED_FORMAT,
             cursor->result.len);
}

/* Passes over the FRAGN bytes that FRAG1 has yielded already. Those of the headers are not
 * compared, as their lengths and an elided checksum are yet to be filled in. */
static void
skip_overlap(ghc_cursor_t *cursor, unsigned offset)
{
    const unsigned from = MAX(offset, MIN(cursor->result.last->out_offset, cursor->result.len));

    if (memcmp(cursor->result.datagram + from, cursor->result.input + cursor->at + (from - offset),
               cursor->result.len - from) != 0)
        ghc_find(cursor, GHC_FLAW, GHC_EI_FRAGMENT_OVERLAP, cursor->at, cursor->result.len - offset,
                 "FRAG1 yields %u bytes, but a FRAGN starts at %u with other bytes: offsets must "
                 "count uncompressed bytes",
                 cursor->result.len, offset);
    cursor->at += cursor->result.len - offset;
}

static void
append_fragn(ghc_cursor_t *cursor)
{
    const unsigned offset =
        cursor->result.packet.datagram_size - (cursor->result.captured - cursor->at);

    /* The FRAGNs stop short of datagram_size. */
    if (offset % OFFSET_UNIT != 0 || (offset > cursor->result.len && !cursor->result.lorh)) {
        cursor->result.status = GHC_CONTINUED;
        return;
    }
    check_alignment(cursor);
    if (offset > cursor->result.len)
        cursor->result.skipped = offset - cursor->result.len;
    else
        skip_overlap(cursor, offset);
    cursor->end = cursor->result.captured;
    ghc_copy_rest(cursor);
}

void
ghc_meet_fragn(ghc_cursor_t *cursor)
{
    if (cursor->result.packet.extent != GHC_JOINED) {
        if (ghc_awaits_fragn(&cursor->result) && !ghc_is_preview(&cursor->result))
            check_alignment(cursor);
    } else if (!cursor->result.assumed.runs_on) {
        append_fragn(cursor);
    } else if (cursor->result.len != cursor->result.packet.datagram_size) {
        cursor->result.status = GHC_CONTINUED;
    }
}

void
ghc_check_skipped_bytes(ghc_cursor_t *cursor)
{
    const ghc_lorh_t *lorh = cursor->result.lorh;
    const unsigned gap = cursor->result.skipped;

    if (gap == 0 || cursor->result.checksum == GHC_CONFIRMED || is_lorh_as_sent(lorh, gap))
        return;
    /* A range of sizes could hide a lost FRAGN, so it is trusted only where nothing refutes it. */
    if (gap < lorh->expanded_min || gap > lorh->expanded_max ||
        (cursor->result.checksum == GHC_REFUTED && lorh->expanded_min != lorh->expanded_max)) {
        cursor->result.status = GHC_CONTINUED;
        cursor->result.checksum = GHC_UNVERIFIABLE;
    }
}
