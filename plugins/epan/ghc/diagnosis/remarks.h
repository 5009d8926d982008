/* What the first pass found out about a fragment, kept so that later passes say the same. Most
 * fragments have nothing of the kind. The id of its packet tells two fragments in one frame apart.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_REMARKS_H
#define GHC_REMARKS_H

#include "decompress/reading.h"

typedef struct {
    ghc_finding_t *findings;
    bool ours;     /* it is a GHC packet's, though it may be in no join */
    bool repeat;   /* it is a first fragment that has come before */
    bool doubtful; /* the packet that it completes may not have been sent as one */
} ghc_remarks_t;

void ghc_remarks_register(void);

/* Never NULL. */
const ghc_remarks_t *ghc_find_remarks(uint32_t id, uint32_t frame);
ghc_remarks_t *ghc_edit_remarks(uint32_t id, uint32_t frame);

void ghc_add_remark(ghc_remarks_t *remarks, ghc_expert_t expert, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

#endif
