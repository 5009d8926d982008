/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "fragments/links.h"

static reassembly_table table;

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

/* The table notes which layer completed a packet. The count of layers can differ between passes,
 * but not where the fragment lies in its frame, so that takes its place. */
static uint8_t
place_in_frame(const ghc_frame_t *frame)
{
    return (uint8_t)((unsigned)tvb_raw_offset(frame->tvb) + frame->dispatch.offset / 8 * 131);
}

static fragment_head *
file_piece(const ghc_frame_t *frame, packet_info *origin, uint32_t id, const ghc_piece_t *piece,
           const ghc_layout_t *layout, bool alone)
{
    const unsigned len = ghc_piece_len(piece, layout);
    const uint8_t *bytes = wmem_memdup(origin->pool, piece->bytes, piece->len);
    tvbuff_t *tvb = tvb_new_child_real_data(frame->tvb, bytes, len, (int)len);

    origin->num = piece->frame;
    return fragment_add_check(&table, tvb, 0, origin, id, NULL, ghc_piece_place(piece, layout), len,
                              !alone);
}

/* The table finishes a packet as soon as it has the length and the bytes, so the length and this
 * frame's piece go in last. A lone piece has no entry to take the length, and gives it by saying
 * that no more come. */
fragment_head *
ghc_file_packet(const ghc_frame_t *frame, uint32_t id, const ghc_pending_t *pending,
                const ghc_layout_t *layout)
{
    packet_info origin = *frame->pinfo;
    bool alone = true;

    origin.curr_layer_num = place_in_frame(frame);
    for (const GSList *link = pending->pieces; link; link = link->next) {
        if (link->data == pending->newest || ((const ghc_piece_t *)link->data)->len == 0)
            continue;
        (void)file_piece(frame, &origin, id, link->data, layout, false);
        alone = false;
    }
    fragment_set_tot_len(&table, &origin, id, NULL, layout->len);
    return file_piece(frame, &origin, id, pending->newest, layout, alone);
}

fragment_head *
ghc_recall_packet(const ghc_frame_t *frame, uint32_t id)
{
    return fragment_get_reassembled_id(&table, frame->pinfo, id);
}

bool
ghc_show_links(const ghc_frame_t *frame, fragment_head *head, ghc_packet_t *packet)
{
    proto_tree *node = ghc_lowpan_node(frame->tree);
    proto_item *item;

    if (head->reassembled_in != frame->pinfo->num ||
        head->reas_in_layer_num != place_in_frame(frame)) {
        proto_item_set_generated(
            proto_tree_add_uint(node, hf_reassembled_in, frame->tvb, 0, 0, head->reassembled_in));
        return false;
    }

    tvbuff_t *joined = tvb_new_chain(frame->tvb, head->tvb_data);

    add_new_data_source(frame->pinfo, joined, "Reassembled 6LoWPAN");
    (void)show_fragment_tree(head, &fragment_fields, node, frame->pinfo, joined, &item);
    if (!ghc_describe_joined(frame, joined, head->next->len, packet))
        return false;
    packet->first_frame = head->next->frame;
    packet->fragments_disagree = head->flags & FD_OVERLAPCONFLICT;
    return true;
}

void
ghc_links_register(void)
{
    static int *ett[] = {&ett_fragment, &ett_fragments};

    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
    reassembly_table_register(&table, &addresses_reassembly_table_functions);
}

void
ghc_links_handoff(void)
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
