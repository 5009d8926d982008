/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/packet-tree.h"

#include <epan/exceptions.h>

#include "diagnosis/dialect.h"
#include "state/neighbors.h"
#include "state/tap.h"
#include "tree/columns.h"
#include "tree/findings.h"
#include "tree/header-tree.h"
#include "tree/savings.h"
#include "tree/step-tree.h"
#include "tree/unfinished.h"
#include "wire/nhc_codes.h"

static int proto_ghc;
static int hf_compressed_len, hf_decompressed_len, hf_dialect, hf_steps_frame;
static int ett_ghc = -1, ett_rfc6282 = -1;
static dissector_handle_t packet_handle, remark_handle, ipv6_handle;

typedef struct {
    const ghc_diagnosis_t *diagnosis;
    ghc_step_line_t *lines;
} drawing_t;

/* The steps of a packet in FRAG1 and FRAGN stay with FRAG1, unless they read differently now. */
static bool
steps_are_elsewhere(const ghc_reading_t *reading)
{
    return reading->packet.extent == GHC_JOINED &&
           reading->packet.first_frame != reading->pinfo->num && !reading->assumed.runs_on &&
           !reading->assumed.trial;
}

/* The first heading is the node of all parts, and a later one is a line in it. With a node for
 * each, or the steps under different parents, -T ek would print a list or repeat its keys. */
static proto_tree *
add_heading(const ghc_reading_t *reading, const ghc_part_t *part, proto_tree *tree,
            proto_tree *node)
{
    if (!tree)
        return NULL;

    proto_item *item = proto_tree_add_item(node ? node : tree, proto_ghc, reading->packet.tvb,
                                           (int)part->offset, (int)part->len, ENC_NA);

    proto_item_append_text(item, ", %s", ghc_part_name(part));
    if (part->has_bytecode)
        proto_item_append_text(item, ", %u -> %u bytes%s", part->body_len, part->out_len,
                               part->whole ? "" : " (incomplete)");
    if (!node)
        return proto_item_add_subtree(item, ett_ghc);
    proto_item_set_end(node, reading->packet.tvb, (int)(part->offset + part->len));
    return node;
}

static void
add_sizes(const ghc_reading_t *reading, const ghc_part_t *part, proto_tree *tree)
{
    tvbuff_t *tvb = reading->packet.tvb;
    const int offset = (int)part->body_offset;
    const int len = (int)part->body_len;

    proto_item_set_generated(
        proto_tree_add_uint(tree, hf_compressed_len, tvb, offset, len, part->body_len));
    proto_item_set_generated(
        proto_tree_add_uint(tree, hf_decompressed_len, tvb, offset, len, part->out_len));
}

/* Expert items are due with or without a tree; fields only if someone will look at them. */
static void
draw_part(drawing_t *drawing, const ghc_part_t *part, packet_info *pinfo, proto_tree *tree,
          bool with_fields)
{
    const ghc_reading_t *reading = drawing->diagnosis->reading;
    const bool counts = part->has_bytecode && part->whole && !ghc_is_preview(reading);

    if (with_fields)
        ghc_draw_header(reading, part, tree);
    if (part->has_bytecode && with_fields)
        ghc_draw_steps(reading, part, pinfo, tree, &drawing->lines);
    if (with_fields && counts)
        add_sizes(reading, part, tree);
    if (with_fields)
        ghc_draw_trailer(reading, part, tree);
    if (counts && ghc_savings_wanted() && ghc_has_true_bytes(drawing->diagnosis, part))
        ghc_draw_waste(reading, part, pinfo, tree);
    if (counts && part->body_len > part->out_len)
        ghc_report(pinfo, tree, GHC_EI_EXPANDS, reading->packet.tvb, part->body_offset,
                   part->body_len, "Bytecode of %u bytes is longer than the %u that it yields",
                   part->body_len, part->out_len);
}

static bool
has_findings(const ghc_diagnosis_t *diagnosis, const ghc_part_t *part)
{
    const ghc_finding_t *found = diagnosis->findings;

    while (found && found->part != part)
        found = found->next;
    return found != NULL;
}

/* The parts before the first GHC part are in the 6LoWPAN dissector's node. Returns the GHC node. */
static proto_tree *
draw_parts(drawing_t *drawing, packet_info *pinfo, proto_tree *tree)
{
    const ghc_reading_t *reading = drawing->diagnosis->reading;
    const bool with_fields = proto_field_is_referenced(tree, proto_ghc);
    proto_tree *node = NULL;
    bool in_ghc = false;

    for (const ghc_part_t *part = reading->first; part; part = part->next) {
        proto_tree *part_tree = node;

        if (nhc_is_ghc(part->nhc)) {
            in_ghc = true;
            part_tree = node = add_heading(reading, part, tree, node);
        } else if (in_ghc) {
            part_tree = proto_tree_add_subtree_format(node, reading->packet.tvb, (int)part->offset,
                                                      (int)part->len, ett_rfc6282, NULL,
                                                      "Next, without GHC: %s", ghc_part_name(part));
        } else if (has_findings(drawing->diagnosis, part)) {
            part_tree = node = add_heading(reading, part, tree, node);
        }
        ghc_draw_findings(drawing->diagnosis, part, pinfo, part_tree);
        if (in_ghc && !steps_are_elsewhere(reading))
            draw_part(drawing, part, pinfo, part_tree, with_fields);
        else if (part->has_bytecode && with_fields)
            ghc_repeat_steps(reading, part, pinfo, part_tree, &drawing->lines);
    }
    return node;
}

static void
draw_capability(const ghc_reading_t *reading, packet_info *pinfo, proto_tree *node)
{
    const ghc_node_t *ends = reading->packet.endpoints->node;

    if (reading->first->fields_read)
        ghc_draw_capability(pinfo, node, reading->packet.tvb, &ends[GHC_DST],
                            reading->datagram[GHC_IPV6_DST] == 0xff);
    /* A lone unassigned NHC byte is no sign of GHC. */
    if (reading->step_count > 0 || reading->status != GHC_FAILED)
        ghc_learn_capability(pinfo, &ends[GHC_SRC], GHC_SENT_GHC);
}

static int
dissect_reading(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    const ghc_diagnosis_t *diagnosis = ((drawing_t *)data)->diagnosis;
    const ghc_reading_t *reading = diagnosis->reading;
    proto_tree *node = draw_parts(data, pinfo, tree);

    if (steps_are_elsewhere(reading))
        proto_item_set_generated(
            proto_tree_add_uint(node, hf_steps_frame, tvb, 0, 0, reading->packet.first_frame));
    proto_item_set_generated(proto_tree_add_string(node, hf_dialect, tvb, 0, 0,
                                                   ghc_dialect_name(reading->assumed.dialect)));
    ghc_summarize(diagnosis, node);
    ghc_draw_evidence(node, tvb, diagnosis->dialect_shown_in);
    if (!steps_are_elsewhere(reading))
        draw_capability(reading, pinfo, node);
    ghc_announce(pinfo, &(ghc_event_t){.kind = GHC_EVENT_PACKET,
                                       .node = &reading->packet.endpoints->node[GHC_SRC],
                                       .diagnosis = diagnosis});
    if (!ghc_is_complete(reading)) {
        ghc_show_unfinished(reading, pinfo, node);
        ghc_note_in_info_column(diagnosis, pinfo);
    }
    /* The exception says what cut the packet short. */
    if (reading->status == GHC_CUT && !pinfo->flags.in_error_pkt)
        tvb_ensure_bytes_exist(tvb, 0, (int)tvb_reported_length(tvb));
    return (int)tvb_captured_length(tvb);
}

/* What the upper layers found is added to what was drawn, even if one of them throws. */
static void
hand_on(const drawing_t *drawing, tvbuff_t *datagram, packet_info *pinfo, proto_tree *tree)
{
    const proto_node *volatile last_before = tree ? tree->last_child : NULL;

    TRY
    {
        call_dissector(ipv6_handle, datagram, pinfo, tree);
    }
    FINALLY
    {
        if (drawing->lines && last_before)
            ghc_name_fields(drawing->lines, pinfo, datagram, last_before);
        ghc_note_in_info_column(drawing->diagnosis, pinfo);
    }
    ENDTRY;
}

void
ghc_show_packet(const ghc_diagnosis_t *diagnosis, packet_info *pinfo, proto_tree *tree)
{
    const ghc_reading_t *reading = diagnosis->reading;
    drawing_t drawing = {diagnosis, NULL};

    (void)call_dissector_only(packet_handle, reading->packet.tvb, pinfo, tree, &drawing);
    if (!ghc_is_complete(reading))
        return;

    tvbuff_t *datagram =
        tvb_new_child_real_data(reading->packet.tvb, reading->datagram, reading->len,
                                (int)(reading->len + reading->uncaptured));

    add_new_data_source(pinfo, datagram, "Decompressed 6LoWPAN GHC");
    hand_on(&drawing, datagram, pinfo, tree);
}

static int
dissect_remark(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    const ghc_finding_t *remark = data;
    proto_item *item = proto_tree_add_item(tree, proto_ghc, tvb, 0, 0, ENC_NA);

    proto_item_append_text(item, ", later fragment");
    ghc_report(pinfo, proto_item_add_subtree(item, ett_ghc), remark->expert, tvb, 0, 0, "%s",
               remark->text);
    return (int)tvb_captured_length(tvb);
}

void
ghc_show_fragment_remark(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, ghc_expert_t expert,
                         const char *text)
{
    (void)call_dissector_only(remark_handle, tvb, pinfo, tree,
                              &(ghc_finding_t){.expert = expert, .text = text});
}

void
ghc_packet_tree_handoff(void)
{
    ipv6_handle = find_dissector_add_dependency("ipv6", proto_ghc);
    ghc_unfinished_handoff();
}

void
ghc_packet_tree_register(int proto)
{
    static hf_register_info hf[] = {
        {&hf_compressed_len,
         {"Compressed length", "ghc.compressed_len", FT_UINT32, BASE_DEC, NULL, 0,
          "Bytes of bytecode, with any STOP code", HFILL}},
        {&hf_decompressed_len,
         {"Decompressed length", "ghc.decompressed_len", FT_UINT32, BASE_DEC, NULL, 0,
          "Bytes that the bytecode yields", HFILL}},
        {&hf_steps_frame,
         {"Steps are in", "ghc.steps.frame", FT_FRAMENUM, BASE_NONE, NULL, 0,
          "The first fragment, which holds the bytecode", HFILL}},
        {&hf_dialect,
         {"Read as", "ghc.dialect", FT_STRING, BASE_NONE, NULL, 0,
          "The dialect in which the packet is shown", HFILL}},
    };
    static int *ett[] = {&ett_ghc, &ett_rfc6282};

    proto_ghc = proto;
    proto_register_field_array(proto_ghc, hf, G_N_ELEMENTS(hf));
    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
    packet_handle = create_dissector_handle(dissect_reading, proto_ghc);
    remark_handle = create_dissector_handle(dissect_remark, proto_ghc);
}
