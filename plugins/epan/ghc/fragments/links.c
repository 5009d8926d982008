/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "fragments/links.h"

#include "tree/fragment-tree.h"

static reassembly_table table;

/* The table notes which layer completed a packet. The count of layers can differ between passes,
 * but not where the fragment lies in its frame, so that takes its place. */
static uint8_t
place_in_frame(const ghc_frame_t *frame)
{
    return (uint8_t)((unsigned)tvb_raw_offset(frame->tvb) + frame->dispatch.offset / 8 * 131);
}

static fragment_head *
file_piece(const ghc_frame_t *frame, packet_info *origin, const ghc_piece_t *piece,
           const ghc_layout_t *layout, bool alone)
{
    const unsigned len = ghc_piece_len(piece, layout);
    const uint8_t *bytes = wmem_memdup(origin->pool, piece->bytes, piece->len);
    tvbuff_t *tvb = tvb_new_child_real_data(frame->tvb, bytes, len, (int)len);

    origin->num = piece->frame ? piece->frame : frame->pinfo->num;
    return fragment_add_check(&table, tvb, 0, origin, frame->id, NULL,
                              ghc_piece_place(piece, layout), len, !alone);
}

/* The table finishes a packet as soon as it has the length and the bytes, so the length and this
 * frame's piece go in last. A lone piece has no entry to take the length, and gives it by saying
 * that no more come. */
fragment_head *
ghc_file_packet(const ghc_frame_t *frame, const ghc_layout_t *layout)
{
    const ghc_pending_t *pending = layout->pending;
    packet_info origin = *frame->pinfo;
    bool alone = true;

    origin.curr_layer_num = place_in_frame(frame);
    for (const GSList *link = pending->pieces; link; link = link->next) {
        if (link->data == pending->newest || !ghc_takes_part(link->data, layout))
            continue;
        (void)file_piece(frame, &origin, link->data, layout, false);
        alone = false;
    }
    fragment_set_tot_len(&table, &origin, frame->id, NULL, layout->len);
    return file_piece(frame, &origin, pending->newest, layout, alone);
}

fragment_head *
ghc_recall_packet(const ghc_frame_t *frame)
{
    return fragment_get_reassembled_id(&table, frame->pinfo, frame->id);
}

bool
ghc_show_links(ghc_frame_t *frame, fragment_head *head, ghc_packet_t *packet)
{
    proto_tree *node = ghc_lowpan_node(frame->tree);

    if (head->reassembled_in != frame->pinfo->num ||
        head->reas_in_layer_num != place_in_frame(frame)) {
        ghc_draw_reassembled_in(head, frame->tvb, node);
        return false;
    }
    if (!ghc_describe_joined(frame, ghc_draw_fragments(head, frame->tvb, frame->pinfo, node),
                             head->next->len, packet) ||
        packet->plain)
        return false;
    packet->first_frame = head->next->frame;
    return true;
}

void
ghc_links_register(void)
{
    reassembly_table_register(&table, &addresses_reassembly_table_functions);
}
