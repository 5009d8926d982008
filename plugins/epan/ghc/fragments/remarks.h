/* What the first pass found out about a fragment, kept so that later passes say the same.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_REMARKS_H
#define GHC_REMARKS_H

#include <epan/packet.h>

#include "state/expert-items.h"

typedef struct ghc_remark {
    const struct ghc_remark *next;
    ghc_expert_t expert;
    const char *text; /* NULL only says that the fragment is a GHC packet's */
} ghc_remark_t;

void ghc_remarks_register(void);

/* id tells the packets in one frame apart. */
void ghc_add_remark(uint32_t frame, uint32_t id, ghc_expert_t expert, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
void ghc_claim_fragment(uint32_t frame, uint32_t id);

const ghc_remark_t *ghc_find_remarks(uint32_t frame, uint32_t id);

#endif
