/* The usual links between the frames of a packet, in the 6LoWPAN node.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_FRAGMENT_TREE_H
#define GHC_FRAGMENT_TREE_H

#include <epan/packet.h>
#include <epan/reassemble.h>

void ghc_fragment_tree_register(void);
void ghc_fragment_tree_handoff(void);

/* For the fragment that completes the packet. Returns the joined bytes, as a new data source. */
tvbuff_t *ghc_draw_fragments(fragment_head *head, tvbuff_t *tvb, packet_info *pinfo,
                             proto_tree *node);

/* For any other. */
void ghc_draw_reassembled_in(const fragment_head *head, tvbuff_t *tvb, proto_tree *node);

#endif
