/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "fragments/layout.h"

enum {
    OFFSET_UNIT = 8
};

unsigned
ghc_piece_place(const ghc_piece_t *piece, const ghc_layout_t *layout)
{
    return piece->first ? 0 : MIN((unsigned)((int)piece->offset + layout->shift), layout->len);
}

unsigned
ghc_piece_len(const ghc_piece_t *piece, const ghc_layout_t *layout)
{
    return MIN(piece->len, layout->len - ghc_piece_place(piece, layout));
}

/* How far the later fragments reach from start without a gap. *next is the one after the gap. */
static unsigned
reach(const ghc_pending_t *pending, unsigned start, const ghc_piece_t **next)
{
    *next = NULL;
    for (const GSList *link = pending->pieces; link && !*next; link = link->next) {
        const ghc_piece_t *piece = link->data;

        if (piece->first || piece->len == 0)
            continue;
        if (piece->offset > start)
            *next = piece;
        else
            start = MAX(start, piece->offset + piece->len);
    }
    return start;
}

/* An RFRAG's offset counts compressed bytes. A FRAGN's does not, and ns-3 counts it back from the
 * end and rounds down, so that its last FRAGN can end a few bytes short of datagram_size. */
bool
ghc_lay_out(const ghc_pending_t *pending, bool rfrag, ghc_layout_t *layout)
{
    const ghc_piece_t *lowest, *next;

    if (!pending->first || pending->first->len == 0)
        return false;
    if (rfrag) {
        *layout = (ghc_layout_t){0, pending->datagram_size};
        return reach(pending, pending->first->len, &next) >= pending->datagram_size;
    }
    (void)reach(pending, 0, &lowest);
    if (!lowest || lowest->offset >= pending->datagram_size)
        return false;

    const unsigned end = MIN(reach(pending, lowest->offset, &next), pending->datagram_size);

    layout->shift = (int)pending->first->len - (int)lowest->offset;
    layout->len = pending->first->len + end - lowest->offset;
    return !next && end + OFFSET_UNIT > pending->datagram_size;
}

bool
ghc_find_gap(const ghc_pending_t *pending, bool rfrag, unsigned *from, unsigned *to)
{
    const ghc_piece_t *last = g_slist_last(pending->pieces)->data, *next;
    const unsigned start = rfrag ? pending->first->len : pending->first_yield;

    if (start == 0 || last->offset + last->len < pending->datagram_size)
        return false;
    *from = reach(pending, start, &next);
    *to = next ? next->offset : 0;
    return next != NULL;
}

tvbuff_t *
ghc_join(const ghc_frame_t *frame, const ghc_pending_t *pending, const ghc_layout_t *layout)
{
    uint8_t *bytes = wmem_alloc(frame->pinfo->pool, layout->len);
    unsigned filled = 0;

    for (const GSList *link = pending->pieces; link; link = link->next) {
        const ghc_piece_t *piece = link->data;
        const unsigned place = ghc_piece_place(piece, layout);
        const unsigned end = place + ghc_piece_len(piece, layout);

        if (place <= filled && end > filled) {
            memcpy(bytes + filled, piece->bytes + (filled - place), end - filled);
            filled = end;
        }
    }
    return tvb_new_child_real_data(frame->tvb, bytes, filled, (int)filled);
}

bool
ghc_describe_joined(const ghc_frame_t *frame, tvbuff_t *joined, unsigned first_len,
                    ghc_packet_t *packet)
{
    const bool rfrag = frame->dispatch.kind == GHC_RFRAG;
    const unsigned len = tvb_captured_length(joined);
    ghc_chain_t chain;

    if (!ghc_skim_chain(tvb_get_ptr(joined, 0, (int)len), rfrag ? len : MIN(len, first_len),
                        &chain))
        return false;
    *packet = (ghc_packet_t){
        .tvb = joined,
        .iphc_offset = chain.iphc_offset,
        .extent = rfrag ? GHC_WHOLE : GHC_JOINED,
        .datagram_size = rfrag ? 0 : frame->dispatch.datagram_size,
        .first_len = MIN(len, first_len),
        .endpoints = &frame->endpoints,
    };
    return true;
}
