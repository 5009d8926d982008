/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "hooks/lowpan-headers.h"

static int hf_frag_offset, hf_rfrag_offset, hf_rfrag_datagram_size;

void
ghc_lowpan_headers_handoff(void)
{
    hf_frag_offset = proto_registrar_get_id_byname("6lowpan.frag.offset");
    hf_rfrag_offset = proto_registrar_get_id_byname("6lowpan.rfrag.offset");
    hf_rfrag_datagram_size = proto_registrar_get_id_byname("6lowpan.rfrag.datagram_size");
}

/* The dissector stores a fragment once it has read the header, so it is stopped before the last
 * field, and that field is added for it. */
static void
draw_fragment_header(const ghc_frame_t *frame)
{
    const ghc_dispatch_t *dispatch = &frame->dispatch;
    const bool rfrag = dispatch->kind == GHC_RFRAG;
    const unsigned field_len = rfrag ? 2 : 1;
    const unsigned field = dispatch->data_offset - field_len;
    const int hf = !rfrag            ? hf_frag_offset
                   : dispatch->first ? hf_rfrag_datagram_size
                                     : hf_rfrag_offset;

    (void)ghc_lowpan_draw(frame->route, frame->pinfo, field);

    proto_tree *node = ghc_lowpan_node(frame->tree);

    if (node && node != frame->tree && PTREE_DATA(node)->visible) {
        proto_item_set_len(node, (int)dispatch->data_offset);
        /* The last node is the fragment header's, unless the dissector stopped before it. */
        if (node->last_child && proto_item_get_subtree(node->last_child)) {
            node = node->last_child;
            proto_item_set_len(node, rfrag ? GHC_RFRAG_LEN : GHC_FRAGN_LEN);
        }
    }
    proto_tree_add_uint(node, hf, frame->tvb, (int)field, (int)field_len,
                        dispatch->first ? dispatch->datagram_size : dispatch->offset);
}

/* Where the dissector cannot get past the 6LoRHs, it starts again behind them. It would derive
 * wrong addresses there behind a mesh header, which it no longer sees. */
static void
draw_iphc_apart(const ghc_frame_t *frame)
{
    const ghc_chain_t *chain = &frame->chain;

    if (!frame->dispatch.mesh.originator && ghc_lowpan_is_wanted(frame->tree))
        ghc_lowpan_draw_within(
            tvb_new_subset_length(frame->tvb,
                                  (int)(frame->dispatch.data_offset + chain->iphc_offset),
                                  (int)(chain->lowpan_end - chain->iphc_offset)),
            frame->pinfo, ghc_lowpan_node(frame->tree), "Headers behind the 6LoRH");
}

/* The heuristic must see the page to decline the frame, as it does without GHC. Inside a fragment
 * the dissector knows no pages. */
static bool
draw_paged(const ghc_frame_t *frame)
{
    const ghc_dispatch_t *dispatch = &frame->dispatch;
    unsigned len = frame->chain.lorh_readable_len;

    if (dispatch->kind == GHC_FRAG1)
        len = frame->route->by_heuristic ? 1 : 0;
    if (dispatch->kind == GHC_RFRAG)
        draw_fragment_header(frame);
    else if (!ghc_lowpan_draw(frame->route, frame->pinfo, dispatch->data_offset + len))
        return false;
    if (dispatch->kind != GHC_UNFRAGMENTED || len < frame->chain.lowpan_end)
        draw_iphc_apart(frame);
    return true;
}

/* No header here changes the frame's addresses or could be declined. */
static bool
has_only_plain_headers(const ghc_frame_t *frame)
{
    const ghc_dispatch_t *dispatch = &frame->dispatch;

    if (dispatch->kind == GHC_FRAGN)
        return dispatch->data_offset == GHC_FRAGN_LEN;
    return frame->has_ghc && frame->chain.iphc_only &&
           dispatch->data_offset == (dispatch->kind == GHC_FRAG1 ? GHC_FRAG1_LEN : 0);
}

bool
ghc_draw_lowpan_headers(const ghc_frame_t *frame)
{
    const ghc_dispatch_t *dispatch = &frame->dispatch;
    unsigned len = frame->has_ghc ? frame->chain.lowpan_end : 0;

    if (has_only_plain_headers(frame) && !frame->route->enclosing &&
        !ghc_lowpan_is_wanted(frame->tree)) {
        ghc_lowpan_add_empty_node(frame->route, frame->pinfo, dispatch->data_offset + len);
        return true;
    }
    if (!frame->has_ghc) {
        draw_fragment_header(frame);
        return true;
    }
    if (frame->chain.iphc_offset > 0)
        return draw_paged(frame);
    /* In a FRAG1 the dissector reads no further than datagram_size. */
    if (dispatch->kind == GHC_FRAG1 && len > dispatch->datagram_size)
        len = 1;
    return ghc_lowpan_draw(frame->route, frame->pinfo, dispatch->data_offset + len);
}
