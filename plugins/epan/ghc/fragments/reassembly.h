/* The one reassembly for GHC packets, in FRAG1 and FRAGN or in RFRAGs. They are joined as sent and
 * decompressed afterwards. Other packets are followed only to know where they end.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_REASSEMBLY_H
#define GHC_REASSEMBLY_H

#include "fragments/links.h"
#include "fragments/remarks.h"

typedef struct {
    bool ours;           /* the 6LoWPAN dissector must not store this fragment */
    fragment_head *head; /* of the joined packet that it is part of, if that is known */
    const ghc_remark_t *remarks;
    /* Above 0 if the 6LoWPAN dissector holds fragments of this GHC packet, which came before they
     * could be known as that: the offset up to which they reach. */
    unsigned misplaced_len;
} ghc_membership_t;

void ghc_reassembly_register(void);

/* Takes in a fragment on the first pass, and recalls the outcome on later ones. start is what a
 * first fragment with GHC reads as by itself, and NULL for any other fragment. */
ghc_membership_t ghc_add_fragment(ghc_frame_t *frame, const ghc_reading_t *start);

#endif
