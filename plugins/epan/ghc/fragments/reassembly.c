/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "fragments/reassembly.h"

#include "diagnosis/evidence.h"

/* One fragment's turn in the first pass. */
typedef struct {
    ghc_frame_t *frame;
    ghc_pending_t *pending;
    uint32_t id;
    bool rfrag;
    ghc_membership_t result;
} turn_t;

#define REMARK(turn, ...) ghc_add_remark((turn)->frame->pinfo->num, (turn)->id, __VA_ARGS__)

/* Takes back from the 6LoWPAN dissector the pieces that turned out to be GHC. A rival stays there
 * until its packet is over, as it may be the start of a plain packet. */
static void
reclaim_pieces(turn_t *turn, bool with_rivals)
{
    for (const GSList *link = turn->pending->pieces; link; link = link->next) {
        ghc_piece_t *piece = link->data;

        if (!piece->shared || (piece->rival && !with_rivals))
            continue;
        piece->shared = false;
        ghc_claim_fragment(piece->frame, turn->id);
        turn->result.misplaced_len =
            MAX(turn->result.misplaced_len,
                MAX(piece->offset + piece->len, turn->pending->datagram_size));
    }
}

typedef enum {
    INCOMPLETE,
    COMPLETE,
    COMPLETE_FOR_NOW, /* early pieces may be those of a packet whose first fragment is lost */
} verdict_t;

/* With FRAG1 and FRAGN, only decompression shows that no fragment is missing. And a late repeat
 * from the packet before counts as this one's only if the checksum says so. */
static verdict_t
judge(const turn_t *turn, const ghc_packet_t *packet)
{
    const ghc_pending_t *pending = turn->pending;
    bool early = false, suspect = pending->on_retry;

    for (const GSList *link = pending->pieces; link; link = link->next) {
        const ghc_piece_t *piece = link->data;

        early |= piece->early;
        suspect |= piece->leftover && !pending->is_repeat;
    }
    if (turn->rfrag && !early && !suspect)
        return COMPLETE;

    const ghc_reading_t *reading = ghc_best_reading(turn->frame->pinfo, packet);

    if (reading->checksum == GHC_CONFIRMED || reading->observed.fitting)
        return COMPLETE;
    if (suspect || (!turn->rfrag && reading->status != GHC_DECODED))
        return INCOMPLETE;
    return early && !pending->is_repeat && !ghc_is_sound(reading) ? COMPLETE_FOR_NOW : COMPLETE;
}

/* A packet without GHC is the 6LoWPAN dissector's. It is over here when it is over there. */
static bool
plain_packet_is_over(const turn_t *turn, const ghc_layout_t *layout)
{
    const ghc_pending_t *pending = turn->pending;
    const unsigned yield = ghc_skim_plain_len(pending->first->bytes, pending->first->len);

    return yield == 0 || (int)pending->first->len - layout->shift <= (int)yield;
}

/* True if the packet is over. */
static bool
try_to_finish(turn_t *turn)
{
    ghc_frame_t *frame = turn->frame;
    ghc_pending_t *pending = turn->pending;
    ghc_layout_t layout;
    ghc_packet_t packet;

    if (pending->newest->len == 0 || !ghc_lay_out(pending, turn->rfrag, &layout))
        return false;
    if (!pending->is_ghc && !turn->rfrag)
        return plain_packet_is_over(turn, &layout);
    /* The first RFRAG can end before the GHC byte, so every such packet is looked at. */
    if (!ghc_describe_joined(frame, ghc_join(frame, pending, &layout), pending->first->len,
                             &packet))
        return true;
    if (!frame->has_ghc)
        ghc_find_endpoints(frame->pinfo, &frame->dispatch.mesh, &frame->endpoints);

    const verdict_t verdict = judge(turn, &packet);

    if (verdict == INCOMPLETE)
        return false;
    turn->result.ours = true;
    turn->result.head = ghc_file_packet(frame, turn->id, pending, &layout);
    reclaim_pieces(turn, true);
    pending->on_retry = verdict == COMPLETE_FOR_NOW;
    return verdict == COMPLETE;
}

/* A FRAGN that starts inside what FRAG1 yields. ns-3's offsets count its bytecode back from the
 * end, which a literal's code byte in each 96 and the rounding put a little early. */
static void
check_overlap(const turn_t *turn)
{
    ghc_pending_t *pending = turn->pending;
    const unsigned slack = 8 + (pending->datagram_size - pending->first_yield) / 16;
    const ghc_piece_t *lowest = NULL;

    for (const GSList *link = pending->pieces; link && !lowest; link = link->next) {
        const ghc_piece_t *piece = link->data;

        lowest = piece->first || piece->early || piece->rival ? NULL : piece;
    }
    if (!lowest || pending->overlap_reported || lowest->offset + slack >= pending->first_yield)
        return;
    pending->overlap_reported = true;
    REMARK(turn, GHC_EI_FRAGMENT_OVERLAP,
           "FRAG1 yields %u bytes, but a FRAGN starts at %u: offsets must count uncompressed bytes",
           pending->first_yield, lowest->offset);
}

static void
remark_on_unfinished(const turn_t *turn)
{
    const ghc_pending_t *pending = turn->pending;
    unsigned from, to;

    if (!turn->rfrag && pending->first_yield > 0)
        check_overlap(turn);
    if (pending->first && !pending->is_repeat && ghc_find_gap(pending, turn->rfrag, &from, &to))
        REMARK(turn, GHC_EI_FRAGMENT_GAP,
               "Bytes %u..%u of the packet begun in frame %u are missing so far", from, to - 1,
               pending->first->frame);
}

static void
remark_on_losses(const turn_t *turn, const ghc_losses_t *losses)
{
    if (losses->replaced)
        REMARK(turn, GHC_EI_TAG_REUSED,
               "The packet begun in frame %u was never completed, and this one reuses its tag",
               losses->replaced);
    if (losses->crowded_out)
        REMARK(turn, GHC_EI_FRAGMENTS_DROPPED,
               "The packet begun in frame %u is dropped: more than %u GHC packets are unfinished",
               losses->crowded_out, GHC_MAX_PENDING_PACKETS);
    if (losses->overfull)
        REMARK(turn, GHC_EI_FRAGMENTS_DROPPED,
               "The packet begun in frame %u is dropped: it has more than %u fragments",
               losses->overfull, GHC_MAX_PIECES);
}

/* RFC 8931, section 5.1: an RFRAG whose last field is 0 aborts its packet. */
static void
abort_packet(turn_t *turn)
{
    if (turn->pending->is_ghc) {
        turn->result.ours = true;
        REMARK(turn, GHC_EI_FRAGMENT_ABORT, "The sender aborts the packet begun in frame %u",
               turn->pending->first->frame);
        reclaim_pieces(turn, true);
    }
    ghc_finish_pending(turn->pending);
}

static void
take_fragment(turn_t *turn, const ghc_packet_key_t *key, const ghc_reading_t *start)
{
    const ghc_frame_t *frame = turn->frame;
    ghc_losses_t losses = {0};
    ghc_pending_t *pending = turn->pending = ghc_hold_fragment(frame, key, &losses);
    ghc_piece_t *piece = pending->newest;

    turn->result.ours = losses.overfull || (pending->is_ghc && !(piece && piece->rival));
    if (!piece)
        return;
    if (start && start->status == GHC_DECODED)
        pending->first_yield = start->len;
    if (turn->result.ours) {
        remark_on_losses(turn, &losses);
        reclaim_pieces(turn, false);
        if (!turn->rfrag && piece->offset + piece->len > pending->datagram_size && !piece->first)
            REMARK(turn, GHC_EI_FRAGMENT_OVERLAP, "This FRAGN ends at %u, but datagram_size is %u",
                   piece->offset + piece->len, pending->datagram_size);
    }
    if (try_to_finish(turn))
        ghc_finish_pending(pending);
    else if (!turn->result.ours)
        piece->shared = true;
    else if (!pending->on_retry)
        remark_on_unfinished(turn);
}

ghc_membership_t
ghc_add_fragment(ghc_frame_t *frame, const ghc_reading_t *start)
{
    const ghc_dispatch_t *dispatch = &frame->dispatch;
    turn_t turn = {.frame = frame, .rfrag = dispatch->kind == GHC_RFRAG};
    ghc_packet_key_t key;

    ghc_make_packet_key(frame, &key);
    turn.id = ghc_hash_packet_key(&key);
    if (PINFO_FD_VISITED(frame->pinfo)) {
        turn.result.head = ghc_recall_packet(frame, turn.id);
        turn.result.remarks = ghc_find_remarks(frame->pinfo->num, turn.id);
        turn.result.ours = turn.result.head || turn.result.remarks;
        if (turn.result.head && !frame->has_ghc)
            ghc_find_endpoints(frame->pinfo, &dispatch->mesh, &frame->endpoints);
        return turn.result;
    }
    if ((dispatch->first ? dispatch->datagram_size : dispatch->offset) > 0)
        take_fragment(&turn, &key, start);
    else if (turn.rfrag && (turn.pending = ghc_find_pending(&key)) != NULL)
        abort_packet(&turn);
    if (turn.result.ours)
        turn.result.remarks = ghc_find_remarks(frame->pinfo->num, turn.id);
    return turn.result;
}

void
ghc_reassembly_register(void)
{
    ghc_links_register();
    ghc_pending_register();
    ghc_remarks_register();
}
