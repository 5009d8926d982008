/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/columns.h"

G_STATIC_ASSERT(GHC_EI_COUNT <= 64 && GHC_CAUSE_END <= 32);

void
ghc_note_in_info_column(const ghc_diagnosis_t *diagnosis, packet_info *pinfo)
{
    const bool has_ghc = !diagnosis->reading->packet.plain;
    uint64_t noted = 0;
    uint32_t named = 0;

    for (const ghc_finding_t *found = diagnosis->findings; found; found = found->next) {
        const ghc_expert_t expert = found->expert;

        if (found->cause && !(named >> found->cause & 1))
            col_append_fstr(pinfo->cinfo, COL_INFO, " [%s cause: %s]%s",
                            has_ghc ? "GHC" : "6LoWPAN", ghc_cause_name(found->cause),
                            found->weak ? " [or a damaged bit]" : "");
        else if (!(noted >> expert & 1) &&
                 (ghc_is_fault(expert) || expert == GHC_EI_BAD_CHECKSUM ||
                  expert == GHC_EI_UNCONFIRMED_JOIN || expert == GHC_EI_CHANGED_IN_TRANSIT))
            ghc_note_expert(pinfo, expert, has_ghc);
        noted |= UINT64_C(1) << expert;
        named |= 1U << found->cause;
    }
}

static unsigned
weight_of(const ghc_finding_t *found)
{
    static const uint8_t of_notes[GHC_EI_COUNT] = {
        [GHC_EI_CAUSE] = 6,        [GHC_EI_CHECK_FCS] = 5,        [GHC_EI_CHANGED_IN_TRANSIT] = 5,
        [GHC_EI_BAD_CHECKSUM] = 3, [GHC_EI_UNCONFIRMED_JOIN] = 2, [GHC_EI_TRY_DIALECT] = 1,
    };

    return ghc_is_fault(found->expert) ? 4 : of_notes[found->expert];
}

void
ghc_summarize(const ghc_diagnosis_t *diagnosis, proto_tree *tree)
{
    const ghc_finding_t *best = NULL;

    for (const ghc_finding_t *found = diagnosis->findings; found; found = found->next) {
        if (weight_of(found) > (best ? weight_of(best) : 0))
            best = found;
    }
    if (best)
        ghc_add_summary(tree,
                        best->cause ? ghc_cause_name(best->cause) : ghc_short_name(best->expert));
}
