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

/* Pieces outside the packet are ignored. One that is in doubt must lie wholly in the room that the
 * first fragment leaves. */
bool
ghc_takes_part(const ghc_piece_t *piece, const ghc_layout_t *layout)
{
    const ghc_pending_t *pending = layout->pending;

    if (piece->first || piece->len == 0)
        return piece->len > 0;
    if (piece->standing == GHC_SURE)
        return piece->offset < pending->datagram_size;
    return piece->standing <= layout->admitted &&
           piece->offset >= (layout->rfrag ? pending->first->len : pending->first_yield) &&
           piece->offset + piece->len <= pending->datagram_size;
}

unsigned
ghc_reach(const ghc_layout_t *layout, unsigned start, const ghc_piece_t **next)
{
    *next = NULL;
    for (const GSList *link = layout->pending->pieces; link && !*next; link = link->next) {
        const ghc_piece_t *piece = link->data;

        if (piece->first || !ghc_takes_part(piece, layout))
            continue;
        if (piece->offset > start)
            *next = piece;
        else
            start = MAX(start, piece->offset + piece->len);
    }
    return start;
}

/* An RFRAG's offset counts compressed bytes. A FRAGN's does not, and ns-3 counts it back from the
 * end and rounds down. So the last FRAGN may end a few bytes short of datagram_size here, which
 * decompression accepts only when it reads the packet as ns-3's. */
bool
ghc_lay_out(ghc_layout_t *layout)
{
    const ghc_pending_t *pending = layout->pending;
    const ghc_piece_t *lowest, *next;

    if (!pending->first || pending->first->len == 0)
        return false;
    layout->worst = GHC_SURE;
    for (const GSList *link = pending->pieces; link; link = link->next) {
        const ghc_piece_t *piece = link->data;

        if (!piece->first && ghc_takes_part(piece, layout))
            layout->worst = MAX(layout->worst, piece->standing);
    }
    layout->shift = 0;
    layout->len = pending->datagram_size;
    if (layout->rfrag)
        return ghc_reach(layout, pending->first->len, &next) >= pending->datagram_size;
    (void)ghc_reach(layout, 0, &lowest);
    if (!lowest)
        return false;

    const unsigned end = MIN(ghc_reach(layout, lowest->offset, &next), pending->datagram_size);

    layout->shift = (int)pending->first->len - (int)lowest->offset;
    layout->len = pending->first->len + end - lowest->offset;
    return !next && end + OFFSET_UNIT > pending->datagram_size;
}

bool
ghc_fits_exactly(const ghc_layout_t *layout)
{
    const ghc_pending_t *pending = layout->pending;
    const int shift = (int)pending->first->len - (int)pending->first_yield;

    return layout->rfrag ||
           (layout->shift == shift && (int)layout->len - shift == (int)pending->datagram_size);
}

tvbuff_t *
ghc_join(tvbuff_t *parent, wmem_allocator_t *pool, const ghc_layout_t *layout)
{
    uint8_t *bytes = wmem_alloc(pool, layout->len);
    unsigned filled = 0;

    for (const GSList *link = layout->pending->pieces; link; link = link->next) {
        const ghc_piece_t *piece = link->data;
        const unsigned place = ghc_piece_place(piece, layout);
        const unsigned end = place + ghc_piece_len(piece, layout);

        if (ghc_takes_part(piece, layout) && place <= filled && end > filled) {
            memcpy(bytes + filled, piece->bytes + (filled - place), end - filled);
            filled = end;
        }
    }
    return tvb_new_child_real_data(parent, bytes, filled, (int)filled);
}

bool
ghc_describe_joined(ghc_frame_t *frame, tvbuff_t *joined, unsigned first_len, ghc_packet_t *packet)
{
    const bool rfrag = frame->dispatch.kind == GHC_RFRAG;
    const unsigned len = tvb_captured_length(joined);
    ghc_chain_t chain;

    const bool has_ghc =
        ghc_skim_chain(tvb_get_ptr(joined, 0, (int)len), rfrag ? len : MIN(len, first_len), &chain);

    ghc_find_endpoints(frame->pinfo, &frame->dispatch.mesh, &frame->endpoints);
    *packet = (ghc_packet_t){
        .tvb = joined,
        .iphc_offset = chain.iphc_offset,
        .extent = rfrag ? GHC_WHOLE : GHC_JOINED,
        .datagram_size = rfrag ? 0 : frame->dispatch.datagram_size,
        .first_len = MIN(len, first_len),
        .plain = !has_ghc,
        .endpoints = &frame->endpoints,
    };
    return chain.iphc_offset < MIN(len, first_len);
}
