/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/findings.h"

static int hf_cause, hf_cause_prefix, hf_cause_meant, hf_evidence_frame;
static int ett_finding = -1;

void
ghc_draw_evidence(proto_tree *tree, tvbuff_t *tvb, uint32_t frame)
{
    if (frame)
        proto_item_set_generated(proto_tree_add_uint(tree, hf_evidence_frame, tvb, 0, 0, frame));
}

static void
draw_details(const ghc_finding_t *found, tvbuff_t *tvb, proto_item *item)
{
    proto_tree *tree = proto_item_add_subtree(item, ett_finding);

    if (found->prefix)
        proto_item_set_generated(
            proto_tree_add_string(tree, hf_cause_prefix, tvb, 0, 0, found->prefix));
    if (found->meant)
        proto_item_set_generated(proto_tree_add_bytes_with_length(
            tree, hf_cause_meant, tvb, 0, 0, found->meant->datagram, (int)found->meant->len));
    ghc_draw_evidence(tree, tvb, found->shown_in);
}

void
ghc_draw_findings(const ghc_reading_t *reading, const ghc_part_t *part, packet_info *pinfo,
                  proto_tree *tree)
{
    tvbuff_t *tvb = reading->packet.tvb;

    for (const ghc_finding_t *found = part->findings; found; found = found->next) {
        if (found->cause)
            proto_item_set_generated(
                proto_tree_add_string(tree, hf_cause, tvb, 0, 0, found->cause));

        proto_item *item = ghc_show_finding(pinfo, tree, found->expert, tvb, found->offset,
                                            found->len, found->text);

        if (found->expert == GHC_EI_CAUSE)
            draw_details(found, tvb, item);
    }
}

void
ghc_findings_register(int proto_ghc)
{
    static hf_register_info hf[] = {
        {&hf_cause,
         {"Cause", "ghc.cause", FT_STRING, BASE_NONE, NULL, 0,
          "What the sender or the capture has wrong", HFILL}},
        {&hf_cause_prefix,
         {"Prefix that fits", "ghc.cause.prefix", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_cause_meant,
         {"Datagram that was meant", "ghc.cause.meant", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_evidence_frame,
         {"Decided by the checksum of frame", "ghc.evidence.frame", FT_FRAMENUM, BASE_NONE, NULL, 0,
          "The frame that showed what this packet's own checksum cannot", HFILL}},
    };
    static int *ett[] = {&ett_finding};

    proto_register_field_array(proto_ghc, hf, G_N_ELEMENTS(hf));
    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
}
