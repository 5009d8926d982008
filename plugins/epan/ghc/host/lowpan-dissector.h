/* Calls to Wireshark's own 6LoWPAN dissector.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_LOWPAN_DISSECTOR_H
#define GHC_LOWPAN_DISSECTOR_H

#include <epan/packet.h>

#include "wire/skim.h"

/* The call that was on its way to the 6LoWPAN dissector. */
typedef struct {
    bool by_heuristic;            /* so the frame may yet be declined */
    dissector_handle_t enclosing; /* the dissector that would make the call; usually NULL */
    tvbuff_t *tvb;
    proto_tree *tree;
    void *data;
    unsigned payload_offset; /* of 6LoWPAN in tvb; above 0 with an enclosing dissector */
} ghc_route_t;

void ghc_lowpan_handoff(heur_dissector_t heuristic);

bool ghc_lowpan_is_enabled(void);

/* Makes the call, unchanged. */
int ghc_lowpan_dissect(const ghc_route_t *route, packet_info *pinfo);

/* Lets it draw the first len bytes, which must end inside a header. It then stops short of IPv6
 * and of reassembly. False if the heuristic does not take the frame for 6LoWPAN. */
bool ghc_lowpan_draw(const ghc_route_t *route, packet_info *pinfo, unsigned len);

/* In place of ghc_lowpan_draw(), if nobody will look at 6LoWPAN's fields. */
bool ghc_lowpan_is_wanted(proto_tree *tree);
void ghc_lowpan_add_empty_node(const ghc_route_t *route, packet_info *pinfo, unsigned len);

/* Lets it draw bytes that start with IPHC and end inside a header, as a part of node. */
void ghc_lowpan_draw_within(tvbuff_t *headers, packet_info *pinfo, proto_tree *node,
                            const char *label);

/* Gives a fragment to its reassembly, and tells whether that finished a packet. Shows nothing. */
bool ghc_lowpan_hold_fragment(tvbuff_t *fragment, const packet_info *pinfo);

/* The same for a later fragment of this frame's packet, made from its offset and bytes. */
void ghc_lowpan_give_fragment(tvbuff_t *tvb, const packet_info *pinfo,
                              const ghc_dispatch_t *dispatch, unsigned offset, const uint8_t *data,
                              unsigned len);

/* Empties its reassembly of the fragments with this frame's tag and addresses, which reach up to
 * len and would spoil the next packet to use the tag. Shows nothing. */
void ghc_lowpan_drop_fragments(tvbuff_t *tvb, const packet_info *pinfo,
                               const ghc_dispatch_t *dispatch, unsigned len);

/* The last 6LoWPAN node under the root of a tree, or else the root. */
proto_tree *ghc_lowpan_node(proto_tree *root);

#endif
