/* Reassembles the packets that must be joined before they are decompressed: RFRAG's, and those
 * in FRAG1 and FRAGN that read only in another dialect. The stock dissector does all the others.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_REASSEMBLY_H
#define GHC_REASSEMBLY_H

#include <epan/packet.h>
#include <epan/reassemble.h>

#include "decompress/reading.h"
#include "fragments/frame.h"

typedef struct {
    bool ours;           /* the stock dissector must not store this fragment */
    fragment_head *head; /* of the joined packet that it is part of, if that is known */
    bool leftovers;      /* it finishes a packet of which the stock dissector stored earlier ones */
} ghc_membership_t;

void ghc_reassembly_register(void);
void ghc_reassembly_handoff(void);

/* Takes in a fragment on the first pass, and recalls the outcome on later ones. */
ghc_membership_t ghc_add_fragment(ghc_frame_t *frame);

/* Adds the usual links to the 6LoWPAN node. True, with packet filled, in the frame that finishes
 * it. */
bool ghc_show_reassembly(const ghc_frame_t *frame, const ghc_membership_t *membership,
                         ghc_packet_t *packet);

#endif
