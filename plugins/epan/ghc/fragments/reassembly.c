/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "fragments/reassembly.h"

#include "diagnosis/evidence.h"

#define FOR_EACH_PIECE(piece, pending)                                                             \
    for (const GSList *link = (pending)->pieces; link && ((piece) = link->data); link = link->next)

static ghc_remarks_t *
remarks_of(const ghc_frame_t *frame)
{
    return ghc_edit_remarks(frame->id, frame->pinfo->num);
}

/* Takes back from the 6LoWPAN dissector the pieces that have turned out to be GHC. */
static void
reclaim_pieces(const ghc_frame_t *frame, const ghc_pending_t *pending, ghc_membership_t *result)
{
    ghc_piece_t *piece;

    FOR_EACH_PIECE(piece, pending)
    {
        if (!piece->shared)
            continue;
        piece->shared = false;
        ghc_edit_remarks(frame->id, piece->frame)->ours = true;
        result->misplaced_len =
            MAX(result->misplaced_len, MAX(piece->offset + piece->len, pending->datagram_size));
    }
}

/* A frame that has completed one packet goes on showing it, even if its piece serves another. */
static void
finish_but_for_late_pieces(ghc_pending_t *pending)
{
    if (pending->newest)
        pending->newest->frame = 0;
    ghc_finish_pending(pending, true);
}

typedef enum {
    NOT_JOINED,
    REFUTED,
    UNCONFIRMED,
    CERTAIN,
} outcome_t;

/* Whether the first fragment has just come, and its sender began no other packet since the rest. */
static bool
came_backwards(const ghc_layout_t *layout)
{
    const ghc_pending_t *pending = layout->pending;
    const ghc_piece_t *piece;

    FOR_EACH_PIECE(piece, pending)
    {
        if (ghc_takes_part(piece, layout) &&
            (piece->bad_fcs || pending->first->begun - piece->begun > 1))
            return false;
    }
    return pending->newest == pending->first && pending->first->standing == GHC_SURE;
}

/* Where the checksum can speak, it decides whether doubtful pieces belong together, but those that
 * merely came backwards are shown anyway. Where it cannot, stale pieces do not, and the others make
 * an unconfirmed join. */
static outcome_t
judge(ghc_frame_t *frame, const ghc_layout_t *layout, tvbuff_t *joined)
{
    const ghc_piece_t *first = layout->pending->first;
    ghc_packet_t packet;

    /* The first RFRAG can end before the GHC byte, so every such packet is looked at. */
    if (!ghc_describe_joined(frame, joined, first->len, &packet) || packet.plain)
        return NOT_JOINED;
    packet.doubtful = layout->worst != GHC_SURE || first->standing != GHC_SURE;
    if (!packet.doubtful && ghc_fits_exactly(layout))
        return CERTAIN;

    const ghc_diagnosis_t *diagnosis = ghc_diagnose(frame->pinfo, &packet);
    const ghc_reading_t *reading = diagnosis->reading;

    if (diagnosis->evidence == GHC_CONFIRMED)
        return CERTAIN;
    /* Bytecode that fails is joined only for the sake of a dialect that would read it. */
    if (layout->worst == GHC_STALE || reading->status == GHC_CONTINUED ||
        (reading->status != GHC_DECODED && (packet.doubtful || !diagnosis->another_dialect_fits)))
        return NOT_JOINED;
    if (!packet.doubtful && !ghc_may_lack_fragn(reading))
        return CERTAIN;
    return (diagnosis->evidence == GHC_REFUTED && !came_backwards(layout)) || reading->fault
               ? REFUTED
               : UNCONFIRMED;
}

/* After an unconfirmed join, the pieces that came early make way for later ones, which can complete
 * the packet again. Late pieces may yet be those of the next packet. */
static void
leave_open(const ghc_frame_t *frame, ghc_pending_t *pending, const ghc_layout_t *layout,
           ghc_membership_t *result)
{
    ghc_piece_t *piece;

    remarks_of(frame)->doubtful = true;
    if (layout->worst == GHC_LATE) {
        result->also_theirs = pending->newest->shared = true;
        finish_but_for_late_pieces(pending);
        return;
    }
    reclaim_pieces(frame, pending, result);
    FOR_EACH_PIECE(piece, pending)
    {
        if (piece->standing == GHC_DOUBTFUL)
            piece->standing = GHC_STALE;
    }
    pending->first->standing = GHC_DOUBTFUL;
}

/* The sure pieces are tried first, and then more and more of the others. */
static outcome_t
try_to_join(ghc_frame_t *frame, ghc_pending_t *pending, ghc_membership_t *result)
{
    ghc_layout_t layout = {.pending = pending, .rfrag = frame->dispatch.kind == GHC_RFRAG}, best;
    outcome_t outcome = NOT_JOINED;
    uint32_t hash = 0;

    for (; layout.admitted <= GHC_STALE && outcome != CERTAIN; layout.admitted++) {
        if (!ghc_lay_out(&layout) || layout.worst != layout.admitted ||
            !ghc_takes_part(pending->newest, &layout))
            continue;

        tvbuff_t *joined = ghc_join(frame->tvb, frame->pinfo->pool, &layout);
        const outcome_t judged = judge(frame, &layout, joined);

        if (judged == NOT_JOINED || judged < outcome)
            continue;
        outcome = judged;
        best = layout;
        if (judged == UNCONFIRMED || pending->shown)
            hash = ghc_hash_bytes(tvb_get_ptr(joined, 0, -1), tvb_captured_length(joined)) | 1;
    }
    if (outcome < UNCONFIRMED || (pending->shown && hash == pending->shown))
        return outcome;
    result->ours = pending->is_ghc = true;
    result->head = ghc_file_packet(frame, &best);
    pending->shown = hash;
    if (outcome == UNCONFIRMED) {
        leave_open(frame, pending, &best, result);
    } else {
        reclaim_pieces(frame, pending, result);
        ghc_finish_pending(pending, false);
    }
    return outcome;
}

/* A repeat of a GHC packet's piece is kept from the 6LoWPAN dissector. It gets the piece after all
 * if that completes a plain packet, and the checksum does not object. */
static void
hand_over_repeats(ghc_frame_t *frame, const ghc_pending_t *pending)
{
    ghc_layout_t layout = {
        .pending = pending, .rfrag = frame->dispatch.kind == GHC_RFRAG, .admitted = GHC_STALE};
    bool withheld = false;
    ghc_packet_t packet;
    ghc_piece_t *piece;

    FOR_EACH_PIECE(piece, pending)
    {
        withheld |= piece->withheld;
    }
    if (!withheld || !ghc_lay_out(&layout) ||
        !ghc_describe_joined(frame, ghc_join(frame->tvb, frame->pinfo->pool, &layout),
                             pending->first->len, &packet) ||
        ghc_diagnose(frame->pinfo, &packet)->evidence == GHC_REFUTED)
        return;
    FOR_EACH_PIECE(piece, pending)
    {
        if (!piece->withheld || !ghc_takes_part(piece, &layout))
            continue;
        ghc_lowpan_give_fragment(frame->tvb, frame->pinfo, &frame->dispatch, piece->offset,
                                 piece->bytes, piece->len);
        piece->shared = true;
        piece->withheld = false;
    }
}

/* A packet gets one word on its offsets and size, and only on the evidence of sure pieces. */
static void
check_sender(const ghc_frame_t *frame, ghc_pending_t *pending)
{
    const ghc_layout_t sure = {.pending = pending};
    const unsigned yield = pending->first_yield, size = pending->datagram_size;
    const ghc_piece_t *lowest, *next;

    if (pending->blamed || frame->dispatch.kind == GHC_RFRAG || !pending->first ||
        pending->first->standing != GHC_SURE || pending->shown)
        return;
    (void)ghc_reach(&sure, 0, &lowest);
    pending->blamed =
        lowest ? ghc_check_offsets(frame->pinfo, frame->id, yield, size, lowest->offset,
                                   ghc_reach(&sure, lowest->offset, &next))
               : !pending->is_ghc && ghc_check_yield(frame->pinfo, frame->id, yield, size);
}

static void
explain_unfinished(const ghc_frame_t *frame, ghc_pending_t *pending, outcome_t outcome)
{
    const ghc_layout_t all = {pending, frame->dispatch.kind == GHC_RFRAG, GHC_LATE, 0, 0, 0};
    const unsigned start = all.rfrag ? pending->first->len : pending->first_yield;
    const ghc_piece_t *last = g_slist_last(pending->pieces)->data, *next;
    const unsigned from = ghc_reach(&all, start, &next);

    if (outcome == REFUTED)
        ghc_add_remark(remarks_of(frame), GHC_EI_FRAGMENT_GAP,
                       "The fragments so far do not give a sound packet with the one in frame %u. "
                       "Some may belong to another packet with this tag, so they are not joined",
                       pending->first->frame);
    else if (start > 0 && next && last->offset + last->len >= pending->datagram_size)
        ghc_add_remark(remarks_of(frame), GHC_EI_FRAGMENT_GAP,
                       "Bytes %u..%u of the packet begun in frame %u are missing so far", from,
                       next->offset - 1, pending->first->frame);
}

/* The 6LoWPAN dissector gets every piece that may be a plain packet's: those of such a packet, the
 * late ones, those that replace others, and those that come before a first fragment and repeat
 * nothing. */
static bool
is_ours(const ghc_frame_t *frame, const ghc_pending_t *pending)
{
    const ghc_piece_t *piece = pending->newest;

    if (!pending->is_ghc || !piece || frame->dispatch.first)
        return frame->dispatch.first ? frame->has_ghc : pending->is_ghc;
    if (pending->first)
        return piece->standing != GHC_LATE && !piece->replaces;
    return piece->standing == GHC_STALE ||
           (frame->dispatch.kind == GHC_FRAGN && piece->offset >= frame->dispatch.datagram_size);
}

/* A first fragment with GHC shows that the pieces before it are not a plain packet's. So does a
 * plain one, for the pieces of an unconfirmed join from before the sender's last packet. */
static void
begin_packet(const ghc_frame_t *frame, ghc_pending_t *pending, const ghc_reading_t *start,
             ghc_membership_t *result)
{
    const ghc_piece_t *piece;
    bool reclaim = start != NULL;

    if (start && start->status == GHC_DECODED && !ghc_is_preview(start))
        pending->first_yield = start->len;
    else if (!start && frame->dispatch.kind == GHC_FRAG1)
        pending->first_yield = ghc_skim_plain_len(pending->first->bytes, pending->first->len);
    FOR_EACH_PIECE(piece, pending)
    {
        reclaim |= piece->shared && !piece->frame && pending->first->begun - piece->begun > 1;
    }
    if (reclaim)
        reclaim_pieces(frame, pending, result);
}

static void
take_fragment(ghc_frame_t *frame, const ghc_reading_t *start, ghc_membership_t *result)
{
    ghc_losses_t losses = {0};
    ghc_pending_t *pending = ghc_hold_fragment(frame, &losses);
    ghc_piece_t *piece = pending->newest;

    result->ours = losses.overfull || is_ours(frame, pending);
    if (start && (piece != pending->first || pending->is_repeat))
        remarks_of(frame)->repeat = true;
    if (!piece)
        return;
    if (piece == pending->first)
        begin_packet(frame, pending, start, result);
    if (result->ours)
        ghc_report_losses(frame->pinfo, frame->id, &losses);
    if (!piece->bad_fcs && !pending->blamed)
        pending->blamed =
            ghc_check_size(frame->pinfo, frame->id, &frame->dispatch, frame->data_len);

    const outcome_t outcome = pending->is_ghc || frame->dispatch.kind == GHC_RFRAG
                                  ? try_to_join(frame, pending, result)
                                  : NOT_JOINED;

    check_sender(frame, pending);
    piece->shared |= !result->ours;
    piece->withheld = result->ours && !pending->first;
    if (pending->first && !pending->is_ghc)
        hand_over_repeats(frame, pending);
    else if (result->ours && pending->first && !pending->is_repeat && !pending->shown)
        explain_unfinished(frame, pending, outcome);
}

/* RFC 8931, section 5.1: an RFRAG whose last field is 0 aborts its packet. */
static void
abort_packet(const ghc_frame_t *frame, ghc_membership_t *result)
{
    ghc_pending_t *pending = ghc_find_pending(frame);

    if (!pending)
        return;
    if (pending->first && pending->is_ghc) {
        result->ours = true;
        ghc_add_remark(remarks_of(frame), GHC_EI_FRAGMENT_ABORT,
                       "The sender aborts the packet begun in frame %u", pending->first->frame);
        reclaim_pieces(frame, pending, result);
    }
    ghc_finish_pending(pending, false);
}

ghc_membership_t
ghc_add_fragment(ghc_frame_t *frame, const ghc_reading_t *start)
{
    const ghc_dispatch_t *dispatch = &frame->dispatch;
    ghc_membership_t result = {.ours = false};

    if (PINFO_FD_VISITED(frame->pinfo)) {
        result.head = ghc_recall_packet(frame);
        result.ours = result.head || ghc_find_remarks(frame->id, frame->pinfo->num)->ours;
    } else if ((dispatch->first ? dispatch->datagram_size : dispatch->offset) > 0) {
        take_fragment(frame, start, &result);
    } else if (dispatch->kind == GHC_RFRAG) {
        abort_packet(frame, &result);
    }
    result.remarks = ghc_find_remarks(frame->id, frame->pinfo->num);
    if (result.ours && result.remarks->findings)
        remarks_of(frame)->ours = true;
    return result;
}

/* That dissector mixes packets up when tags come round. Its join is trusted if sure pieces cover
 * the packet, and it has their bytes. */
static bool
bears_out(const ghc_frame_t *frame, const ghc_pending_t *pending, tvbuff_t *joined)
{
    ghc_layout_t sure = {.pending = pending, .rfrag = frame->dispatch.kind == GHC_RFRAG};
    const ghc_piece_t *piece, *first = pending->first;

    if (pending->is_ghc || !ghc_lay_out(&sure) || first->standing != GHC_SURE ||
        tvb_captured_length(joined) != pending->datagram_size)
        return false;

    FOR_EACH_PIECE(piece, pending)
    {
        if ((!piece->first || sure.rfrag) && ghc_takes_part(piece, &sure) &&
            tvb_memeql(joined, (int)piece->offset, piece->bytes, piece->len) != 0)
            return false;
    }
    return pending->first_yield == 0 || ghc_fits_exactly(&sure);
}

void
ghc_note_plain_join(const ghc_frame_t *frame, tvbuff_t *joined)
{
    ghc_pending_t *pending = ghc_find_pending(frame);
    ghc_piece_t *piece;

    if (!pending || !bears_out(frame, pending, joined))
        remarks_of(frame)->doubtful = true;
    if (!pending)
        return;
    FOR_EACH_PIECE(piece, pending)
    {
        piece->shared = false;
    }
    if (pending->first && !pending->is_ghc)
        finish_but_for_late_pieces(pending);
    else if (pending->newest)
        pending->newest->frame = 0;
}

void
ghc_reassembly_register(void)
{
    ghc_links_register();
    ghc_pending_register();
}
