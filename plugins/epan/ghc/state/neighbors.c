/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "state/neighbors.h"

#include "state/expert-items.h"
#include "state/tap.h"
#include "wire/ipv6.h"

/* Only the first frame of each kind is kept: it answers for every later frame, in any order. */
typedef struct {
    ghc_node_t node;
    uint32_t first_frame[GHC_SENT_GHC + 1];
    uint32_t first_unseen; /* the first frame that it got without having shown anything */
} neighbor_t;

static const value_string evidence_names[] = {
    {GHC_SET_G, "Explicit: set G in a 6CIO"},
    {GHC_SENT_GHC, "Implicit: sent GHC"},
    {0, NULL},
};

static int hf_capability_frame, hf_capability_evidence;
static wmem_map_t *neighbors;

static neighbor_t *
find_or_add(const ghc_node_t *node)
{
    return ghc_find_or_add_node(wmem_file_scope(), neighbors, node, sizeof(neighbor_t));
}

void
ghc_learn_capability(packet_info *pinfo, const ghc_node_t *node, ghc_evidence_t evidence)
{
    if (node->len == 0 || pinfo->flags.in_error_pkt)
        return;
    ghc_announce(pinfo, &(ghc_event_t){.kind = GHC_EVENT_CAPABILITY,
                                       .what = evidence_names[evidence - 1].strptr,
                                       .node = node});
    if (PINFO_FD_VISITED(pinfo))
        return;

    neighbor_t *neighbor = find_or_add(node);

    if (neighbor->first_frame[evidence] == 0)
        neighbor->first_frame[evidence] = pinfo->num;
}

/* RFC 4944 gives multicast the short addresses 100xxxxx xxxxxxxx, but not every network keeps them
 * free, so the IPv6 destination has a say. */
static bool
is_one_node(const ghc_node_t *node, bool multicast_destination)
{
    const unsigned start = ghc_get16(node->bytes);

    if (node->len == 2)
        return start != 0xffff && !(multicast_destination && start >> 13 == 4);
    if (node->len == 6)
        return !(multicast_destination && (start == 0x3333 || start == 0xffff));
    return node->len != 0;
}

void
ghc_draw_capability(packet_info *pinfo, proto_tree *tree, tvbuff_t *tvb, const ghc_node_t *receiver,
                    bool multicast_destination)
{
    if (!is_one_node(receiver, multicast_destination))
        return;

    neighbor_t *neighbor = find_or_add(receiver);

    for (unsigned evidence = GHC_SET_G; evidence <= GHC_SENT_GHC; evidence++) {
        const uint32_t frame = neighbor->first_frame[evidence];

        if (frame == 0 || frame >= pinfo->num)
            continue;
        if (tree) {
            proto_item_set_generated(
                proto_tree_add_uint(tree, hf_capability_frame, tvb, 0, 0, frame));
            proto_item_set_generated(
                proto_tree_add_uint(tree, hf_capability_evidence, tvb, 0, 0, evidence));
        }
        return;
    }
    if (neighbor->first_unseen == 0)
        neighbor->first_unseen = pinfo->num;
    if (neighbor->first_unseen != pinfo->num)
        ghc_mark(tree, GHC_EI_CAPABILITY_UNSEEN,
                 "No earlier frame shows that the receiver speaks GHC");
    else
        ghc_report(pinfo, tree, GHC_EI_CAPABILITY_UNSEEN, tvb, 0, 0,
                   "No earlier frame shows that the receiver, %s, speaks GHC; the capture may have "
                   "begun late",
                   ghc_node_name(pinfo->pool, receiver));
}

void
ghc_neighbors_register(int proto_ghc)
{
    static hf_register_info hf[] = {
        {&hf_capability_frame,
         {"Receiver showed GHC capability in", "ghc.capability.frame", FT_FRAMENUM, BASE_NONE, NULL,
          0, NULL, HFILL}},
        {&hf_capability_evidence,
         {"Receiver's capability", "ghc.capability.evidence", FT_UINT8, BASE_DEC,
          VALS(evidence_names), 0, NULL, HFILL}},
    };

    proto_register_field_array(proto_ghc, hf, G_N_ELEMENTS(hf));
    neighbors =
        wmem_map_new_autoreset(wmem_epan_scope(), wmem_file_scope(), ghc_hash_node, ghc_same_node);
}
