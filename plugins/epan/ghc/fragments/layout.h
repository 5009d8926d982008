/* Where the fragments of a packet go when they are joined as sent.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_LAYOUT_H
#define GHC_LAYOUT_H

#include "decompress/reading.h"
#include "fragments/pending.h"

typedef struct {
    int shift;    /* of all pieces but the first, from the offset in their headers */
    unsigned len; /* of the joined packet */
} ghc_layout_t;

/* False while a piece is missing. The FRAGNs follow their FRAG1 directly, so only decompression
 * can tell whether one is missing just there. */
bool ghc_lay_out(const ghc_pending_t *pending, bool rfrag, ghc_layout_t *layout);

/* The first bytes that are missing, from and up to but without to. False if none are known to be,
 * or if the last fragment has not come either. */
bool ghc_find_gap(const ghc_pending_t *pending, bool rfrag, unsigned *from, unsigned *to);

/* Where a piece starts in the joined packet, and how much of it lies inside. */
unsigned ghc_piece_place(const ghc_piece_t *piece, const ghc_layout_t *layout);
unsigned ghc_piece_len(const ghc_piece_t *piece, const ghc_layout_t *layout);

/* Where pieces overlap, the one at the lower offset wins, as in Wireshark's reassembly. */
tvbuff_t *ghc_join(const ghc_frame_t *frame, const ghc_pending_t *pending,
                   const ghc_layout_t *layout);

/* False if the joined bytes hold no GHC. */
bool ghc_describe_joined(const ghc_frame_t *frame, tvbuff_t *joined, unsigned first_len,
                         ghc_packet_t *packet);

#endif
