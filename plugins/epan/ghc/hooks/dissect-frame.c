/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "hooks/dissect-frame.h"

#include <epan/exceptions.h>

#include "diagnosis/dialect.h"
#include "diagnosis/fcs.h"
#include "fragments/reassembly.h"
#include "host/datagram-source.h"
#include "tree/packet-tree.h"
#include "tree/savings.h"

#define DISPATCH_IPV6 0x41

static protocol_t *ghc;
static dissector_handle_t ipv6_handle;
static int hf_frag_offset, hf_rfrag_offset, hf_rfrag_datagram_size;

void
ghc_dissect_handoff(int proto_ghc)
{
    ghc = find_protocol_by_id(proto_ghc);
    ipv6_handle = find_dissector_add_dependency("ipv6", proto_ghc);
    hf_frag_offset = proto_registrar_get_id_byname("6lowpan.frag.offset");
    hf_rfrag_offset = proto_registrar_get_id_byname("6lowpan.rfrag.offset");
    hf_rfrag_datagram_size = proto_registrar_get_id_byname("6lowpan.rfrag.datagram_size");
}

static void
draw_savings(const ghc_frame_t *frame, const GSList *sources_before)
{
    ghc_upper_layer_t upper;
    tvbuff_t *datagram = ghc_find_datagram(sources_before, &upper);

    /* An uncompressed datagram gets no data source of its own. */
    if (!datagram && frame->dispatch.kind == GHC_UNFRAGMENTED && frame->data_len > 1 &&
        frame->data[0] == DISPATCH_IPV6)
        datagram = tvb_new_subset_remaining(frame->tvb, (int)frame->dispatch.data_offset + 1);
    if (datagram)
        ghc_draw_possible_savings(datagram, frame->pinfo, ghc_lowpan_node(frame->tree));
}

static int
leave_to_stock(const ghc_frame_t *frame)
{
    if (!ghc_savings_wanted())
        return ghc_lowpan_dissect(frame->route, frame->pinfo);

    const GSList *const sources_before = g_slist_last(frame->pinfo->data_src);
    volatile int len = 0;

    /* A payload that its own dissector throws on could be compressed all the same. */
    TRY
    {
        len = ghc_lowpan_dissect(frame->route, frame->pinfo);
    }
    FINALLY
    {
        draw_savings(frame, sources_before);
    }
    ENDTRY;
    return len;
}

/* The stock dissector stores a fragment once it has read the header, so it is stopped before the
 * last field, and that field is added for it. */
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
        node = node->last_child;
        proto_item_set_len(node, rfrag ? GHC_RFRAG_LEN : GHC_FRAGN_LEN);
    }
    proto_tree_add_uint(node, hf, frame->tvb, (int)field, (int)field_len,
                        dispatch->first ? dispatch->datagram_size : dispatch->offset);
}

/* Has the stock dissector show the headers before GHC. False if it declines the frame. */
static bool
draw_stock_headers(const ghc_frame_t *frame)
{
    const ghc_dispatch_t *dispatch = &frame->dispatch;
    const bool paged = frame->has_ghc && frame->chain.iphc_offset > 0;

    /* It knows no pages inside a fragment. */
    if (!frame->has_ghc || (dispatch->kind == GHC_RFRAG && paged)) {
        draw_fragment_header(frame);
        return true;
    }
    if (dispatch->data_offset == 0 && frame->chain.iphc_only && frame->route->payload_offset == 0 &&
        !ghc_lowpan_is_wanted(frame->tree)) {
        ghc_lowpan_add_empty_node(frame->route, frame->chain.lowpan_end);
        return true;
    }

    unsigned len = frame->chain.lowpan_end;

    /* Its heuristic must see the page to decline the frame, as it does without GHC. And in a FRAG1
     * it reads no further than datagram_size. */
    if (dispatch->kind == GHC_FRAG1 && (paged || len > dispatch->datagram_size))
        len = paged && !frame->route->by_heuristic ? 0 : 1;
    return ghc_lowpan_draw(frame->route, frame->pinfo, dispatch->data_offset + len);
}

/* FRAG1, the dispatch for plain IPv6, and the bytes: FRAGN frames then need nothing from us. */
static void
hand_to_reassembly(const ghc_frame_t *frame, const ghc_reading_t *reading)
{
    const unsigned len = GHC_FRAG1_LEN + 1 + reading->len;
    uint8_t *bytes = wmem_alloc(frame->pinfo->pool, len);

    memcpy(bytes, frame->data - GHC_FRAG1_LEN, GHC_FRAG1_LEN);
    bytes[GHC_FRAG1_LEN] = DISPATCH_IPV6;
    memcpy(bytes + GHC_FRAG1_LEN + 1, reading->datagram, reading->len);

    tvbuff_t *fragment = tvb_new_child_real_data(frame->tvb, bytes, len, (int)len);

    add_new_data_source(frame->pinfo, fragment, "First fragment rebuilt from GHC");
    ghc_lowpan_reassemble(fragment, frame->pinfo, frame->tree);
}

static void
hand_to_ipv6(const ghc_frame_t *frame, const ghc_reading_t *reading)
{
    tvbuff_t *datagram = tvb_new_child_real_data(frame->tvb, reading->datagram, reading->len,
                                                 (int)(reading->len + reading->uncaptured));

    add_new_data_source(frame->pinfo, datagram, "Decompressed 6LoWPAN GHC");
    call_dissector(ipv6_handle, datagram, frame->pinfo, frame->tree);
}

static void
dissect_reading(const ghc_frame_t *frame, const ghc_reading_t *reading)
{
    ghc_show_reading(reading, frame->pinfo, frame->tree);
    if (reading->status != GHC_DECODED)
        return;
    if (ghc_awaits_fragn(reading))
        hand_to_reassembly(frame, reading);
    else
        hand_to_ipv6(frame, reading);
}

/* The packet that starts in this frame, as far as the frame has it. */
static void
dissect_start(const ghc_frame_t *frame)
{
    const ghc_dispatch_t *dispatch = &frame->dispatch;
    ghc_packet_t packet = {
        .tvb = frame->tvb,
        .iphc_offset = dispatch->data_offset + frame->chain.iphc_offset,
        .extent = GHC_WHOLE,
        .endpoints = &frame->endpoints,
    };

    if (dispatch->kind == GHC_FRAG1) {
        packet.extent = GHC_FIRST_FRAGMENT;
        packet.datagram_size = dispatch->datagram_size;
    } else if (dispatch->kind == GHC_RFRAG) {
        const unsigned end =
            MIN(dispatch->data_offset + dispatch->rfrag_len, tvb_reported_length(frame->tvb));

        packet.extent = GHC_FIRST_RFRAG;
        packet.tvb = tvb_new_subset_length(frame->tvb, 0, (int)end);
    }

    ghc_reading_t *reading = ghc_best_reading(frame->pinfo, &packet);

    ghc_hint_at_fcs(reading, frame->pinfo);
    dissect_reading(frame, reading);
}

static bool
skim(ghc_frame_t *frame)
{
    const unsigned len = tvb_captured_length(frame->tvb);
    const uint8_t *bytes = tvb_get_ptr(frame->tvb, 0, (int)len);
    ghc_dispatch_t *dispatch = &frame->dispatch;

    if (len == 0 || !ghc_skim_dispatch(bytes, len, dispatch))
        return false;
    frame->data = bytes + dispatch->data_offset;
    frame->data_len = len - dispatch->data_offset;
    if (dispatch->kind == GHC_RFRAG)
        frame->data_len = MIN(frame->data_len, dispatch->rfrag_len);
    frame->has_ghc = dispatch->first && ghc_skim_chain(frame->data, frame->data_len, &frame->chain);
    return true;
}

/* Most frames are none of these, and go to the stock dissector with nothing else done. */
static bool
is_of_interest(const ghc_frame_t *frame)
{
    return (frame->has_ghc || frame->dispatch.data_offset > 0 || ghc_savings_wanted()) &&
           proto_is_protocol_enabled(ghc) && ghc_lowpan_is_enabled();
}

static int
dissect_skimmed(ghc_frame_t *frame)
{
    const ghc_dispatch_t *dispatch = &frame->dispatch;
    ghc_membership_t membership = {.ours = false};
    ghc_packet_t joined;

    if (frame->has_ghc)
        ghc_find_endpoints(frame->pinfo, &dispatch->mesh, &frame->endpoints);
    if (dispatch->kind != GHC_UNFRAGMENTED)
        membership = ghc_add_fragment(frame);

    if (!frame->has_ghc && !membership.ours) {
        const int len = leave_to_stock(frame);

        (void)ghc_show_reassembly(frame, &membership, &joined);
        return len;
    }
    if (!draw_stock_headers(frame))
        return 0;
    if (membership.leftovers)
        ghc_lowpan_drop_rfrags(frame->tvb, frame->pinfo, (uint8_t)dispatch->tag);
    if (ghc_show_reassembly(frame, &membership, &joined))
        dissect_reading(frame, ghc_best_reading(frame->pinfo, &joined));
    else if (frame->has_ghc)
        dissect_start(frame);
    else
        call_data_dissector(tvb_new_subset_remaining(frame->tvb, (int)dispatch->data_offset),
                            frame->pinfo, frame->tree);
    return (int)tvb_reported_length(frame->route->tvb);
}

static int
dissect_in_mesh(ghc_frame_t *frame)
{
    volatile int len = 0;

    ghc_remember_mesh(frame->pinfo, &frame->dispatch.mesh);
    TRY
    {
        len = dissect_skimmed(frame);
    }
    FINALLY
    {
        ghc_forget_mesh(frame->pinfo);
    }
    ENDTRY;
    return len;
}

int
ghc_dissect_frame(const ghc_route_t *route, tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree)
{
    /* Not zeroed, which would cost as much as the skim. */
    ghc_frame_t frame;

    frame.route = route;
    frame.tvb = tvb;
    frame.pinfo = pinfo;
    frame.tree = tree;
    if (skim(&frame) && is_of_interest(&frame))
        return frame.dispatch.mesh.originator ? dissect_in_mesh(&frame) : dissect_skimmed(&frame);
    return ghc_lowpan_dissect(route, pinfo);
}
