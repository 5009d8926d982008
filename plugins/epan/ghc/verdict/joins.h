/* Joins the fragments of any packet for the verdict. Unlike the dissector's reassembly, it also
 * runs on later passes, and it never has to show a guess: it starts afresh at any contradiction.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_JOINS_H
#define GHC_JOINS_H

#include "verdict/sighting.h"

typedef struct ghc_join ghc_join_t;

/* What a node has sent last. It starts as zeros. */
typedef struct {
    ghc_node_t node;
    unsigned sequence;
    uint32_t frame_hash;
    ghc_tally_t tally; /* of its last packet in one frame */
    ghc_join_t *join;  /* that its last frame belongs to, or NULL */
    bool retried;      /* its last frame was sent again, so the receiver may not have answered */
    unsigned begun;    /* packets in fragments */
    uint16_t tag;      /* of its last FRAG1 */
} ghc_sender_t;

typedef struct ghc_joins ghc_joins_t;

ghc_joins_t *ghc_joins_new(ghc_facts_t *facts);
void ghc_joins_free(ghc_joins_t *joins);

/* Adds the frame's fragment, and returns the tally of its packet. If that changes the packet, *fact
 * becomes the packet's and *changed is set. *reading is then that of the packet so far, or NULL. */
ghc_tally_t *ghc_join_fragment(ghc_joins_t *joins, ghc_sender_t *sender, ghc_sighting_t *sighting,
                               ghc_fact_t *fact, const ghc_reading_t **reading, bool *changed);

/* The sender has sent something other than a fragment of its last packet. */
void ghc_leave_join(ghc_joins_t *joins, ghc_sender_t *sender, const ghc_sighting_t *sighting);

#endif
