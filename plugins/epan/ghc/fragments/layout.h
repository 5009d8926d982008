/* Where the fragments of a packet go when they are joined as sent.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_LAYOUT_H
#define GHC_LAYOUT_H

#include "decompress/reading.h"
#include "fragments/pending.h"

typedef struct {
    const ghc_pending_t *pending;
    bool rfrag;
    ghc_standing_t admitted; /* the least sure pieces that take part */

    /* ghc_lay_out() sets these. */
    ghc_standing_t worst; /* of the later pieces that do take part */
    int shift;            /* of those, from the offset in their headers */
    unsigned len;         /* of the joined packet */
} ghc_layout_t;

bool ghc_takes_part(const ghc_piece_t *piece, const ghc_layout_t *layout);

/* How far the later pieces reach from start without a gap. *next is the one after the gap. */
unsigned ghc_reach(const ghc_layout_t *layout, unsigned start, const ghc_piece_t **next);

/* False while a piece is missing. The FRAGNs follow their FRAG1 directly, so only decompression
 * can tell whether one is missing just there. */
bool ghc_lay_out(ghc_layout_t *layout);

/* Whether the later pieces fill just the room that the first one leaves. */
bool ghc_fits_exactly(const ghc_layout_t *layout);

/* Where a piece starts in the joined packet, and how much of it lies inside. */
unsigned ghc_piece_place(const ghc_piece_t *piece, const ghc_layout_t *layout);
unsigned ghc_piece_len(const ghc_piece_t *piece, const ghc_layout_t *layout);

tvbuff_t *ghc_join(tvbuff_t *parent, wmem_allocator_t *pool, const ghc_layout_t *layout);

/* False if the first fragment ends before its IPHC header. */
bool ghc_describe_joined(ghc_frame_t *frame, tvbuff_t *joined, unsigned first_len,
                         ghc_packet_t *packet);

#endif
