/* The one reassembly for GHC packets, in FRAG1 and FRAGN or in RFRAGs. They are joined as sent and
 * decompressed afterwards. Other packets are followed only to know where they end.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_REASSEMBLY_H
#define GHC_REASSEMBLY_H

#include "diagnosis/remarks.h"
#include "fragments/links.h"

typedef struct {
    bool ours;           /* the 6LoWPAN dissector must not get this frame */
    fragment_head *head; /* of the joined packet that it is part of, if that is known */
    /* Above 0 if the 6LoWPAN dissector holds fragments of a GHC packet, which came before they
     * could be known as that: the offset up to which they reach. */
    unsigned misplaced_len;
    bool also_theirs; /* it may be a plain packet's after all, so that dissector must hold it too */
    const ghc_remarks_t *remarks;
} ghc_membership_t;

void ghc_reassembly_register(void);

/* Takes in a fragment on the first pass, and recalls the outcome on later ones. start is what a
 * first fragment with GHC reads as by itself, and NULL for any other fragment. */
ghc_membership_t ghc_add_fragment(ghc_frame_t *frame, const ghc_reading_t *start);

/* On the first pass: with this frame's fragment, the 6LoWPAN dissector has joined these bytes. */
void ghc_note_plain_join(const ghc_frame_t *frame, tvbuff_t *joined);

#endif
