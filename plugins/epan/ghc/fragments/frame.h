/* One 6LoWPAN frame, with what the skim found in it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_FRAME_H
#define GHC_FRAME_H

#include "host/lowpan-dissector.h"
#include "state/link-addresses.h"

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
    ghc_endpoints_t endpoints; /* filled only for GHC and for fragments that are held */
} ghc_frame_t;

#endif
