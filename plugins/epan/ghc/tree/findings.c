/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/findings.h"

static int hf_cause, hf_cause_prefix, hf_cause_meant, hf_cause_difference, hf_evidence_frame;
static int ett_finding = -1;

void
ghc_draw_evidence(proto_tree *tree, tvbuff_t *tvb, uint32_t frame)
{
    if (frame)
        proto_item_set_generated(proto_tree_add_uint(tree, hf_evidence_frame, tvb, 0, 0, frame));
}

static void
draw_cause(const ghc_reading_t *reading, const ghc_finding_t *found, packet_info *pinfo,
           proto_tree *tree, proto_item *item)
{
    tvbuff_t *tvb = reading->packet.tvb;
    proto_tree *details = proto_item_add_subtree(item, ett_finding);

    proto_item_set_hidden(ghc_mark(details, GHC_EI_CAUSE, found->text));
    if (found->difference)
        proto_item_set_generated(proto_tree_add_string_format(
            tree, hf_cause_difference, tvb, 0, 0, found->difference, "%s", found->difference));
    if (found->context.prefix)
        proto_item_set_generated(
            proto_tree_add_string(details, hf_cause_prefix, tvb, 0, 0,
                                  ghc_prefix_text(pinfo->pool, found->context.prefix)));
    if (found->meant)
        proto_item_set_generated(proto_tree_add_bytes_with_length(
            details, hf_cause_meant, tvb, 0, 0, found->meant->datagram, (int)found->meant->len));
    ghc_draw_evidence(details, tvb, found->shown_in);
}

void
ghc_draw_findings(const ghc_diagnosis_t *diagnosis, const ghc_part_t *part, packet_info *pinfo,
                  proto_tree *tree)
{
    const ghc_reading_t *reading = diagnosis->reading;
    tvbuff_t *tvb = reading->packet.tvb;
    uint32_t named = 0;

    for (const ghc_finding_t *found = diagnosis->findings; found; found = found->next) {
        const unsigned offset = reading->packet.rebuilt ? 0 : found->offset,
                       len = reading->packet.rebuilt ? 0 : found->len;

        if (found->part != part)
            continue;
        if (!found->cause) {
            (void)ghc_show_finding(pinfo, tree, found->expert, tvb, offset, len, found->text);
            ghc_draw_evidence(tree, tvb, found->shown_in);
            continue;
        }
        if (!(named & 1U << found->cause))
            proto_item_set_generated(
                proto_tree_add_string(tree, hf_cause, tvb, 0, 0, ghc_cause_name(found->cause)));
        named |= 1U << found->cause;
        draw_cause(reading, found, pinfo, tree,
                   ghc_show_cause(pinfo, tree, found->cause, tvb, offset, len, found->text));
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
        {&hf_cause_difference,
         {"What was meant", "ghc.cause.difference", FT_STRING, BASE_NONE, NULL, 0,
          "The bytes or addresses that differ from those shown", HFILL}},
        {&hf_cause_meant,
         {"Datagram that was meant", "ghc.cause.meant", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_evidence_frame,
         {"Decided by frame", "ghc.evidence.frame", FT_FRAMENUM, BASE_NONE, NULL, 0,
          "The frame that showed what this packet's own checksum cannot", HFILL}},
    };
    static int *ett[] = {&ett_finding};

    proto_register_field_array(proto_ghc, hf, G_N_ELEMENTS(hf));
    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
}
