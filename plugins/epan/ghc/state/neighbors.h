/* Which nodes have shown that they speak GHC (RFC 7400, section 3.3), and in which frame.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_NEIGHBORS_H
#define GHC_NEIGHBORS_H

#include "state/link-addresses.h"

typedef enum {
    GHC_SET_G = 1,
    GHC_SENT_GHC = 2,
} ghc_evidence_t;

void ghc_neighbors_register(int proto_ghc);

/* A packet quoted in an ICMPv6 error teaches nothing. */
void ghc_learn_capability(packet_info *pinfo, const ghc_node_t *node, ghc_evidence_t evidence);

/* Links a unicast GHC frame to the earlier frame in which its receiver showed the capability. */
void ghc_draw_capability(packet_info *pinfo, proto_tree *tree, tvbuff_t *tvb,
                         const ghc_node_t *receiver, bool multicast_destination);

#endif
