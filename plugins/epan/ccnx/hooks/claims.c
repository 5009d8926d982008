/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "hooks/claims.h"

#include "decompress/find-packet.h"
#include "hooks/dissect-packet.h"
#include "state/links.h"

static bool
came_before(uint32_t frame, const packet_info *pinfo)
{
    return frame != 0 && frame < pinfo->num;
}

/* A damaged packet counts only if it goes to CCNx's own port or EtherType, and nothing else was
 * sent there before. A packet is looked for inside a segment only if the stream may have begun as
 * CCNx. */
static ccnx_start_t
judge(tvbuff_t *tvb, packet_info *pinfo, ccnx_framing_t framing, bool at_start,
      const ccnx_link_t *link)
{
    const unsigned len = tvb_captured_length(tvb);
    const bool expected = (framing == CCNX_PADDED || pinfo->destport == CCNX_REGISTERED_PORT) &&
                          !(link && came_before(link->first_foreign_frame, pinfo));
    const ccnx_start_t start = ccnx_judge_start(tvb_get_ptr(tvb, 0, (int)len), len);

    if (start == CCNX_STARTS && expected && !ccnxz_is_compressed(*tvb_get_ptr(tvb, 0, 1)))
        return CCNX_STARTS;
    if (start != CCNX_STARTS && !expected && framing != CCNX_STREAM)
        return CCNX_NO_START;

    const ccnx_input_t input = ccnx_input_at(tvb, 0, pinfo, framing);

    if (ccnx_judge_packet(&input, false) == CCNX_STARTS ||
        (framing == CCNX_STREAM && !at_start && !(link && link->starts_otherwise) &&
         ccnx_find_next_packet(&input, false) < input.len))
        return CCNX_STARTS;
    return expected ? ccnx_judge_damaged(&input) : CCNX_NO_START;
}

/* After one frame that is surely CCNx, the rest of its conversation is taken too. */
bool
ccnx_claims(tvbuff_t *tvb, packet_info *pinfo, ccnx_framing_t framing, bool at_start)
{
    ccnx_link_t *link = ccnx_find_link(pinfo);

    if (link && came_before(link->first_sure_frame, pinfo))
        return true;

    const ccnx_start_t start = judge(tvb, pinfo, framing, at_start, link);

    if (start == CCNX_STARTS && !(link && link->first_sure_frame))
        ccnx_link_of(pinfo)->first_sure_frame = pinfo->num;
    if (start == CCNX_NO_START && link && !link->first_foreign_frame)
        link->first_foreign_frame = pinfo->num;
    if (start == CCNX_NO_START && link && at_start)
        link->starts_otherwise = true;
    return start != CCNX_NO_START;
}
