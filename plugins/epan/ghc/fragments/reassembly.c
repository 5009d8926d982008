/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "fragments/reassembly.h"

#include "diagnosis/dialect.h"
#include "fragments/pending.h"

static reassembly_table table;

/* The stock dissector's fields, so that one filter serves for all fragments. */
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

/* Where the pieces go in the joined packet. */
typedef struct {
    int shift; /* of all but the first, from the offset in its header */
    unsigned len;
} layout_t;

static unsigned
place(const ghc_piece_t *piece, const layout_t *layout)
{
    return piece->first ? 0 : (unsigned)((int)piece->offset + layout->shift);
}

/* An RFRAG's offset counts compressed bytes. A FRAGN's does not, and ns-3 counts it back from the
 * end and rounds down, so the FRAGNs simply follow the FRAG1. False while a piece is missing. */
static bool
lay_out(const ghc_pending_t *pending, bool rfrag, layout_t *layout)
{
    bool anchored = rfrag;

    if (!pending->first)
        return false;
    *layout = (layout_t){0, pending->first->len};
    for (const GSList *link = pending->pieces; link; link = link->next) {
        const ghc_piece_t *piece = link->data;

        if (piece->first)
            continue;
        if (!anchored)
            layout->shift = (int)pending->first->len - (int)piece->offset;
        anchored = true;
        if (place(piece, layout) > layout->len)
            break;
        layout->len = MAX(layout->len, place(piece, layout) + piece->len);
    }
    if (!rfrag)
        return anchored && (int)layout->len - layout->shift + 8 > (int)pending->datagram_size;

    const bool covered = layout->len >= pending->datagram_size;

    layout->len = pending->datagram_size;
    return covered;
}

/* How much of a piece lies inside the joined packet. */
static unsigned
len_inside(const ghc_piece_t *piece, const layout_t *layout)
{
    return MIN(piece->len, layout->len - MIN(place(piece, layout), layout->len));
}

/* Where pieces overlap, the one at the lower offset wins, as in Wireshark's reassembly. */
static tvbuff_t *
join(const ghc_frame_t *frame, const ghc_pending_t *pending, const layout_t *layout)
{
    uint8_t *bytes = wmem_alloc(frame->pinfo->pool, layout->len);
    GSList *backwards = g_slist_reverse(g_slist_copy(pending->pieces));

    for (const GSList *link = backwards; link; link = link->next) {
        const ghc_piece_t *piece = link->data;

        if (len_inside(piece, layout) > 0)
            memcpy(bytes + place(piece, layout), piece->bytes, len_inside(piece, layout));
    }
    g_slist_free(backwards);
    return tvb_new_child_real_data(frame->tvb, bytes, layout->len, (int)layout->len);
}

/* False if the joined bytes hold no GHC. */
static bool
describe_packet(const ghc_frame_t *frame, tvbuff_t *joined, unsigned first_len,
                ghc_packet_t *packet)
{
    const bool rfrag = frame->dispatch.kind == GHC_RFRAG;
    const unsigned len = tvb_captured_length(joined);
    ghc_chain_t chain;

    if (!ghc_skim_chain(tvb_get_ptr(joined, 0, (int)len), rfrag ? len : MIN(len, first_len),
                        &chain))
        return false;
    *packet = (ghc_packet_t){
        .tvb = joined,
        .iphc_offset = chain.iphc_offset,
        .extent = rfrag ? GHC_WHOLE : GHC_JOINED,
        .datagram_size = rfrag ? 0 : frame->dispatch.datagram_size,
        .first_len = first_len,
        .endpoints = &frame->endpoints,
    };
    return true;
}

static bool
reads_in_another_dialect(packet_info *pinfo, const ghc_packet_t *packet)
{
    const ghc_reading_t *reading = ghc_best_reading(pinfo, packet);

    return reading->dialect != GHC_DIALECT_RFC7400 && reading->status == GHC_DECODED &&
           !reading->fault;
}

static uint32_t
reassembly_id(const ghc_frame_t *frame)
{
    return frame->dispatch.tag << 1 | (frame->dispatch.kind == GHC_RFRAG);
}

static fragment_head *
file_piece(const ghc_frame_t *frame, const ghc_piece_t *piece, const layout_t *layout, bool alone)
{
    packet_info origin = *frame->pinfo;
    const unsigned len = len_inside(piece, layout);
    const uint8_t *bytes = wmem_memdup(origin.pool, piece->bytes, piece->len);
    tvbuff_t *tvb = tvb_new_child_real_data(frame->tvb, bytes, len, (int)len);

    origin.num = piece->frame;
    return fragment_add_check(&table, tvb, 0, &origin, reassembly_id(frame), NULL,
                              MIN(place(piece, layout), layout->len), len, !alone);
}

/* Wireshark's table keeps the result for later passes and makes the links. It finishes a packet as
 * soon as it has the length and the bytes, so the length and this frame's piece go in last. A
 * lone piece has no entry to take the length, and gives it by saying that no more come. */
static fragment_head *
file_packet(const ghc_frame_t *frame, const ghc_pending_t *pending, const layout_t *layout)
{
    for (const GSList *link = pending->pieces; link; link = link->next) {
        if (link->data != pending->newest)
            (void)file_piece(frame, link->data, layout, false);
    }
    fragment_set_tot_len(&table, frame->pinfo, reassembly_id(frame), NULL, layout->len);
    return file_piece(frame, pending->newest, layout, !pending->pieces->next);
}

static ghc_membership_t
not_joined(ghc_pending_t *pending)
{
    if (!pending->is_ghc)
        pending->shared = true;
    return (ghc_membership_t){.ours = pending->is_ghc};
}

static ghc_membership_t
collect(const ghc_frame_t *frame, bool may_start)
{
    const bool rfrag = frame->dispatch.kind == GHC_RFRAG;
    ghc_pending_t *pending = ghc_hold_fragment(frame, may_start);
    ghc_packet_t packet;
    layout_t layout;

    if (!pending)
        return (ghc_membership_t){.ours = false};
    if (rfrag && frame->has_ghc)
        pending->is_ghc = true;
    if (!lay_out(pending, rfrag, &layout))
        return not_joined(pending);

    const bool ours =
        describe_packet(frame, join(frame, pending, &layout), pending->first->len, &packet) &&
        (rfrag || reads_in_another_dialect(frame->pinfo, &packet));

    /* An earlier FRAGN may yet come and change the reading. */
    pending->finished = ours || rfrag;
    if (!ours)
        return not_joined(pending);
    pending->is_ghc = true;
    return (ghc_membership_t){
        .ours = true,
        .head = file_packet(frame, pending, &layout),
        .leftovers = rfrag && pending->shared,
    };
}

/* Cut fragments cannot be joined. An RFRAG with no size or offset aborts its packet. */
static bool
can_be_joined(const ghc_frame_t *frame)
{
    const ghc_dispatch_t *dispatch = &frame->dispatch;

    if (frame->data_len == 0 || (dispatch->first ? dispatch->datagram_size : dispatch->offset) == 0)
        return false;
    if (dispatch->kind == GHC_RFRAG)
        return frame->data_len == dispatch->rfrag_len;
    return tvb_captured_length(frame->tvb) == tvb_reported_length(frame->tvb);
}

ghc_membership_t
ghc_add_fragment(ghc_frame_t *frame)
{
    const ghc_dialect_t dialect = ghc_chosen_dialect();
    const bool rfrag = frame->dispatch.kind == GHC_RFRAG;
    /* Under "auto", fragments wait only behind a GHC FRAG1, so that other traffic pays nothing. */
    const bool may_start =
        rfrag || dialect == GHC_DIALECT_NS3 || (dialect == GHC_DIALECT_AUTO && frame->has_ghc);
    ghc_membership_t membership = {.ours = false};

    if (!may_start && !ghc_any_pending())
        return membership;
    if (!frame->has_ghc)
        ghc_find_endpoints(frame->pinfo, &frame->dispatch.mesh, &frame->endpoints);
    if (PINFO_FD_VISITED(frame->pinfo)) {
        membership.head = fragment_get_reassembled_id(&table, frame->pinfo, reassembly_id(frame));
        membership.ours =
            membership.head && (rfrag || membership.head->reassembled_in == frame->pinfo->num);
    } else if (can_be_joined(frame)) {
        membership = collect(frame, may_start);
    }
    return membership;
}

bool
ghc_show_reassembly(const ghc_frame_t *frame, const ghc_membership_t *membership,
                    ghc_packet_t *packet)
{
    fragment_head *head = membership->head;
    proto_item *item;

    if (!head)
        return false;

    proto_tree *node = ghc_lowpan_node(frame->tree);

    if (head->reassembled_in != frame->pinfo->num) {
        proto_item_set_generated(
            proto_tree_add_uint(node, hf_reassembled_in, frame->tvb, 0, 0, head->reassembled_in));
        return false;
    }

    tvbuff_t *joined = tvb_new_chain(frame->tvb, head->tvb_data);

    add_new_data_source(frame->pinfo, joined, "Reassembled 6LoWPAN");
    (void)show_fragment_tree(head, &fragment_fields, node, frame->pinfo, joined, &item);
    return describe_packet(frame, joined, head->next->len, packet);
}

void
ghc_reassembly_register(void)
{
    static int *ett[] = {&ett_fragment, &ett_fragments};

    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
    reassembly_table_register(&table, &addresses_reassembly_table_functions);
    ghc_pending_register();
}

void
ghc_reassembly_handoff(void)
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
