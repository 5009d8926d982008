/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/fragment-tree.h"

/* The 6LoWPAN dissector's fields, so that one filter serves for all fragments. */
static int hf_fragments, hf_fragment, hf_overlap, hf_conflict, hf_multiple_tails, hf_too_long;
static int hf_error, hf_count, hf_reassembled_in, hf_reassembled_length;
static int ett_fragment = -1, ett_fragments = -1;

static const fragment_items fragment_fields = {
    .ett_fragment = &ett_fragment,
    .ett_fragments = &ett_fragments,
    .hf_fragments = &hf_fragments,
    .hf_fragment = &hf_fragment,
    .hf_fragment_overlap = &hf_overlap,
    .hf_fragment_overlap_conflict = &hf_conflict,
    .hf_fragment_multiple_tails = &hf_multiple_tails,
    .hf_fragment_too_long_fragment = &hf_too_long,
    .hf_fragment_error = &hf_error,
    .hf_fragment_count = &hf_count,
    .hf_reassembled_length = &hf_reassembled_length,
    .tag = "6LoWPAN fragments",
};

tvbuff_t *
ghc_draw_fragments(fragment_head *head, tvbuff_t *tvb, packet_info *pinfo, proto_tree *node)
{
    tvbuff_t *joined = tvb_new_chain(tvb, head->tvb_data);
    proto_item *item;

    add_new_data_source(pinfo, joined, "Reassembled 6LoWPAN");
    (void)show_fragment_tree(head, &fragment_fields, node, pinfo, joined, &item);
    return joined;
}

void
ghc_draw_reassembled_in(const fragment_head *head, tvbuff_t *tvb, proto_tree *node)
{
    proto_item_set_generated(
        proto_tree_add_uint(node, hf_reassembled_in, tvb, 0, 0, head->reassembled_in));
}

void
ghc_fragment_tree_register(void)
{
    static int *ett[] = {&ett_fragment, &ett_fragments};

    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
}

void
ghc_fragment_tree_handoff(void)
{
    static const struct {
        int *hf;
        const char *name;
    } fields[] = {
        {&hf_fragments, "6lowpan.fragments"},
        {&hf_fragment, "6lowpan.fragment"},
        {&hf_overlap, "6lowpan.fragment.overlap"},
        {&hf_conflict, "6lowpan.fragment.overlap.conflicts"},
        {&hf_multiple_tails, "6lowpan.fragment.multiple_tails"},
        {&hf_too_long, "6lowpan.fragment.too_long_fragment"},
        {&hf_error, "6lowpan.fragment.error"},
        {&hf_count, "6lowpan.fragment.count"},
        {&hf_reassembled_in, "6lowpan.reassembled.in"},
        {&hf_reassembled_length, "6lowpan.reassembled.length"},
    };

    for (unsigned i = 0; i < G_N_ELEMENTS(fields); i++)
        *fields[i].hf = proto_registrar_get_id_byname(fields[i].name);
}
