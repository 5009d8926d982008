/* Holds fragments as sent until their packet is all there. Only then can one tell what it is.
 * For the first pass.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_PENDING_H
#define GHC_PENDING_H

#include "fragments/frame.h"

typedef struct {
    uint32_t frame;
    unsigned offset; /* as its header says; the first fragment's is 0 */
    unsigned len;
    bool first;
    uint8_t bytes[];
} ghc_piece_t;

typedef struct {
    GSList *pieces;            /* by offset; of two with the same, the earlier comes first */
    const ghc_piece_t *first;  /* NULL until it comes */
    const ghc_piece_t *newest; /* the one added last */
    unsigned datagram_size;    /* from the first fragment */

    /* The caller sets these. */
    bool is_ghc;   /* it takes the fragments as its own */
    bool shared;   /* it left one to the stock dissector */
    bool finished; /* it is done with them */
} ghc_pending_t;

void ghc_pending_register(void);

/* Whether any packet is held, so that other traffic need not look. */
bool ghc_any_pending(void);

/* Adds the frame's fragment to its packet. With no such packet, it starts one or returns NULL. */
ghc_pending_t *ghc_hold_fragment(const ghc_frame_t *frame, bool may_start);

#endif
