/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "rewrite.h"

#include "command.h"

void
rewrite_give_up(rewrite_t *rewrite, const char *reason)
{
    if (!rewrite->surveying && !rewrite->reported)
        warn_of_kept_frame(&rewrite->totals.failed, rewrite->segment.frame.number, reason);
    rewrite->reported = true;
}

const char *
reason_for(const ccnx_packet_t *packet)
{
    if (packet->result == CCNXZ_UNKNOWN_KEY)
        return "it uses a learned key that has no definition here";
    if (packet->result == CCNXZ_TRUNCATED)
        return "its packet is shorter than its header says";
    return "it holds no sound CCNx packet; tshark with the plugin says why";
}

ccnx_packet_t
rewrite_unpack(rewrite_t *rewrite, const uint8_t *bytes, size_t len, ccnx_framing_t framing)
{
    return ccnx_unpack(&(ccnx_input_t){rewrite->pool,
                                       bytes,
                                       len,
                                       framing,
                                       rewrite->options,
                                       rewrite->sender->dictionaries,
                                       {rewrite->segment.frame.number, rewrite->packets_in_frame++},
                                       false});
}
