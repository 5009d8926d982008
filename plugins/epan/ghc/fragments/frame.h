/* One 6LoWPAN frame, with what the skim found in it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_FRAME_H
#define GHC_FRAME_H

#include "host/lowpan-dissector.h"
#include "state/packet-key.h"

typedef struct {
    const ghc_route_t *route;
    tvbuff_t *tvb; /* from the first 6LoWPAN header */
    packet_info *pinfo;
    proto_tree *tree; /* where protocols go */
    ghc_dispatch_t dispatch;
    const uint8_t *data; /* after the dispatch headers */
    unsigned data_len;   /* captured */
    bool has_ghc;        /* it starts a packet, and chain leads to GHC */
    ghc_chain_t chain;
    ghc_endpoints_t endpoints; /* filled only where there is a packet to decompress */
    ghc_packet_key_t key;      /* of a fragment */
    uint32_t id;               /* the key's hash, which tells the packets in one frame apart */
} ghc_frame_t;

/* Whether the capture has all of a fragment's data. */
static inline bool
ghc_fragment_is_whole(const ghc_frame_t *frame)
{
    if (frame->dispatch.kind == GHC_RFRAG)
        return frame->data_len == frame->dispatch.rfrag_len;
    return frame->dispatch.data_offset + frame->data_len == tvb_reported_length(frame->tvb);
}

#endif
