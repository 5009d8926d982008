/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/columns.h"

G_STATIC_ASSERT(GHC_EI_COUNT <= 64);

void
ghc_note_in_info_column(const ghc_reading_t *reading, packet_info *pinfo)
{
    uint64_t noted = 0;

    for (const ghc_part_t *part = reading->first; part; part = part->next) {
        for (const ghc_finding_t *found = part->findings; found; found = found->next) {
            const uint64_t bit = UINT64_C(1) << found->expert;

            if (found->cause)
                col_append_fstr(pinfo->cinfo, COL_INFO, " [GHC cause: %s]", found->cause);
            else if (!(noted & bit) &&
                     (ghc_is_fault(found->expert) || found->expert == GHC_EI_BAD_CHECKSUM))
                ghc_note_expert(pinfo, found->expert);
            noted |= bit;
        }
    }
}
