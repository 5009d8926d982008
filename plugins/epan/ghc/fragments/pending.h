/* Holds fragments as sent until their packet is all there, and decides which packet a fragment
 * belongs to when tags come round again. For the first pass only.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_PENDING_H
#define GHC_PENDING_H

#include "diagnosis/fragment-faults.h"
#include "fragments/frame.h"

enum {
    GHC_TIMEOUT_SECONDS = 60, /* RFC 4944, section 5.3 */
    GHC_SEVERAL_PACKETS = 3,
};

/* How sure it is that a piece belongs to the packet that holds it. */
typedef enum {
    GHC_SURE,
    GHC_DOUBTFUL, /* it may be an earlier packet's, or damaged */
    GHC_LATE,     /* it may be the next packet's */
    GHC_STALE,    /* it is taken for an earlier packet's, unless the checksum says otherwise */
} ghc_standing_t;

typedef struct {
    uint32_t frame;  /* 0 if that frame has completed another packet */
    uint32_t begun;  /* how many packets its sender had begun when it came */
    unsigned offset; /* as its header says; the first fragment's is 0 */
    unsigned len;    /* 0 if the capture does not have all of it */
    ghc_standing_t standing;
    bool first;
    bool bad_fcs;
    bool replaces; /* other bytes at its offset */
    bool shared;   /* the 6LoWPAN dissector holds it too */
    bool withheld; /* from that dissector, though its packet may be a plain one */
    uint8_t bytes[];
} ghc_piece_t;

typedef struct {
    GSList *pieces;         /* by offset */
    ghc_piece_t *first;     /* NULL until it comes */
    ghc_piece_t *newest;    /* NULL if the frame's fragment is not held */
    unsigned datagram_size; /* from the first fragment */
    bool is_repeat;         /* its first fragment is the same as that of the packet before */
    bool is_ghc;            /* of the latest first fragment, even if its packet is over */

    /* The caller sets these. */
    unsigned first_yield; /* the datagram bytes that a FRAG1 stands for; 0 if not known */
    uint32_t shown;       /* a hash of the bytes of an unconfirmed join, or 0 */
    bool blamed;          /* a fault in its offsets has been reported */
} ghc_pending_t;

void ghc_pending_register(void);

bool ghc_same_piece(const ghc_piece_t *a, const ghc_piece_t *b);
bool ghc_contradict(const ghc_piece_t *a, const ghc_piece_t *b);
int ghc_compare_offsets(const void *added, const void *held);

/* Adds the frame's fragment to its packet, or starts one. */
ghc_pending_t *ghc_hold_fragment(const ghc_frame_t *frame, ghc_losses_t *losses);

/* The packet with the frame's key, which may be over, or NULL. */
ghc_pending_t *ghc_find_pending(const ghc_frame_t *frame);

/* Ends a packet. Its late pieces stay for the next one if keep_late is set, and the others only
 * serve to recognize repeats. */
void ghc_finish_pending(ghc_pending_t *packet, bool keep_late);

#endif
