/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/fragment-faults.h"

bool
ghc_check_yield(const packet_info *pinfo, uint32_t id, unsigned yield, unsigned datagram_size)
{
    if (yield % 8 == 0 || yield >= datagram_size)
        return false;
    ghc_add_remark(ghc_edit_remarks(id, pinfo->num), GHC_EI_UNALIGNED_FRAGMENT,
                   GHC_UNALIGNED_FORMAT, yield);
    return true;
}

/* Offsets are too low if a FRAGN starts inside what FRAG1 yields. ns-3's may be a little low by
 * right, so a small overlap counts only when the lengths add up to datagram_size. */
bool
ghc_offsets_are_low(unsigned yield, unsigned datagram_size, unsigned start, unsigned end)
{
    const unsigned rest = datagram_size - yield;

    return start < yield && yield % 8 == 0 &&
           (yield - start > 8 + rest / 16 || end - start == rest);
}

bool
ghc_check_offsets(const packet_info *pinfo, uint32_t id, unsigned yield, unsigned datagram_size,
                  unsigned start, unsigned end)
{
    if (!ghc_offsets_are_low(yield, datagram_size, start, end))
        return false;
    ghc_add_remark(ghc_edit_remarks(id, pinfo->num), GHC_EI_FRAGMENT_OVERLAP,
                   GHC_LOW_OFFSETS_FORMAT, yield, start);
    return true;
}

bool
ghc_check_size(const packet_info *pinfo, uint32_t id, const ghc_dispatch_t *dispatch, unsigned len)
{
    if (dispatch->kind != GHC_FRAGN || dispatch->offset + len <= dispatch->datagram_size)
        return false;
    ghc_add_remark(ghc_edit_remarks(id, pinfo->num), GHC_EI_FRAGMENT_OVERLAP, GHC_PAST_SIZE_FORMAT,
                   dispatch->offset + len, dispatch->datagram_size);
    return true;
}

void
ghc_report_losses(const packet_info *pinfo, uint32_t id, const ghc_losses_t *losses)
{
    if (losses->replaced)
        ghc_add_remark(
            ghc_edit_remarks(id, pinfo->num), GHC_EI_TAG_REUSED,
            "The packet begun in frame %u was never completed, and this one reuses its tag",
            losses->replaced);
    if (losses->crowded_out)
        ghc_add_remark(
            ghc_edit_remarks(id, pinfo->num), GHC_EI_FRAGMENTS_DROPPED,
            "The packet begun in frame %u is dropped: more than %u GHC packets are unfinished",
            losses->crowded_out, GHC_MAX_PENDING_PACKETS);
    if (losses->overfull)
        ghc_add_remark(ghc_edit_remarks(id, pinfo->num), GHC_EI_FRAGMENTS_DROPPED,
                       "The packet begun in frame %u is dropped: it has more than %u fragments",
                       losses->overfull, GHC_MAX_PIECES);
}
