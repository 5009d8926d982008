/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/step-fields.h"

#include <wsutil/str_util.h>

#include "common/fields.h"

static int hf_op, hf_repeated_op, hf_reserved, hf_output, hf_output_offset;
static int hf_literal_pattern, hf_literal_len;
static int hf_zeros_pattern, hf_zeros_nnnn, hf_zeros_len;
static int hf_stop_pattern;
static int hf_extend_pattern, hf_extend_n, hf_extend_ssss;
static int hf_backref_pattern, hf_backref_nnn, hf_backref_kkk;
static int hf_backref_len, hf_backref_distance, hf_backref_source, hf_backref_read;
static int hf_context_pattern, hf_context_short, hf_context_id;
static int hf_nibblecode_pattern, hf_nibblecode_first;
static int ett_step = -1;

static value_string ops[GHC_OP_RESERVED + 2], sources[2 * GHC_FROM_PSEUDO_HEADER + 1];

static hf_register_info hf[] = {
    {&hf_op, {"Step", "ghc.op", FT_UINT8, BASE_DEC, VALS(ops), 0, NULL, HFILL}},
    {&hf_output_offset,
     {"Output offset", "ghc.output.offset", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL}},
    {&hf_output, {"Bytes written", "ghc.output", FT_BYTES, SEP_SPACE, NULL, 0, NULL, HFILL}},
    {&hf_repeated_op,
     {"Step", "ghc.steps.op", FT_UINT8, BASE_DEC, VALS(ops), 0,
      "A step that is listed a second time", HFILL}},
    {&hf_reserved, {"Code", "ghc.reserved", FT_UINT8, BASE_HEX, NULL, 0xff, NULL, HFILL}},
    {&hf_literal_pattern,
     {"Pattern", "ghc.literal.pattern", FT_UINT8, BASE_HEX, NULL, 0x80, NULL, HFILL}},
    {&hf_literal_len, {"Length", "ghc.literal.len", FT_UINT8, BASE_DEC, NULL, 0x7f, NULL, HFILL}},
    {&hf_zeros_pattern,
     {"Pattern", "ghc.zeros.pattern", FT_UINT8, BASE_HEX, NULL, 0xf0, NULL, HFILL}},
    {&hf_zeros_nnnn, {"nnnn", "ghc.zeros.nnnn", FT_UINT8, BASE_DEC, NULL, 0x0f, NULL, HFILL}},
    {&hf_zeros_len,
     {"Length (nnnn + 2)", "ghc.zeros.len", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL}},
    {&hf_stop_pattern,
     {"Pattern", "ghc.stop.pattern", FT_UINT8, BASE_HEX, NULL, 0xff, NULL, HFILL}},
    {&hf_extend_pattern,
     {"Pattern", "ghc.extend.pattern", FT_UINT8, BASE_HEX, NULL, 0xe0, NULL, HFILL}},
    {&hf_extend_n, {"n", "ghc.extend.n", FT_UINT8, BASE_DEC, NULL, 0x10, "Adds 8 to na", HFILL}},
    {&hf_extend_ssss,
     {"ssss", "ghc.extend.ssss", FT_UINT8, BASE_DEC, NULL, 0x0f, "Adds 8 times this to sa", HFILL}},
    {&hf_backref_pattern,
     {"Pattern", "ghc.backref.pattern", FT_UINT8, BASE_HEX, NULL, 0xc0, NULL, HFILL}},
    {&hf_backref_nnn, {"nnn", "ghc.backref.nnn", FT_UINT8, BASE_DEC, NULL, 0x38, NULL, HFILL}},
    {&hf_backref_kkk, {"kkk", "ghc.backref.kkk", FT_UINT8, BASE_DEC, NULL, 0x07, NULL, HFILL}},
    {&hf_backref_len,
     {"Length (n = na + nnn + 2)", "ghc.backref.len", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL}},
    {&hf_backref_distance,
     {"Distance (s = kkk + sa + n)", "ghc.backref.distance", FT_UINT32, BASE_DEC, NULL, 0, NULL,
      HFILL}},
    {&hf_backref_source,
     {"Source", "ghc.backref.source", FT_UINT8, BASE_DEC, VALS(sources), 0, NULL, HFILL}},
    {&hf_backref_read,
     {"Bytes read", "ghc.backref.read", FT_BYTES, SEP_SPACE, NULL, 0, NULL, HFILL}},
    {&hf_context_pattern,
     {"Pattern", "ghc.context.pattern", FT_UINT8, BASE_HEX, NULL, 0xe0, NULL, HFILL}},
    {&hf_context_short,
     {"8 bytes and 0000:00ff:fe00", "ghc.context.short", FT_BOOLEAN, 8, NULL, 0x10, NULL, HFILL}},
    {&hf_context_id, {"Context", "ghc.context.id", FT_UINT8, BASE_DEC, NULL, 0x0f, NULL, HFILL}},
    {&hf_nibblecode_pattern,
     {"Pattern", "ghc.nibblecode.pattern", FT_UINT8, BASE_HEX, NULL, 0xf0, NULL, HFILL}},
    {&hf_nibblecode_first,
     {"First nibble", "ghc.nibblecode.first", FT_UINT8, BASE_HEX, NULL, 0x0f, NULL, HFILL}},
};

bool
ghc_step_fields_are_wanted(proto_tree *tree)
{
    return is_any_field_referenced(tree, hf, G_N_ELEMENTS(hf));
}

/* The line and its bit fields. */
static proto_item *
add_code(const ghc_panes_t *panes, const ghc_step_t *step, unsigned op, proto_tree *tree)
{
    static int *const bit_fields[][4] = {
        [GHC_OP_LITERAL] = {&hf_literal_pattern, &hf_literal_len},
        [GHC_OP_ZEROS] = {&hf_zeros_pattern, &hf_zeros_nnnn},
        [GHC_OP_STOP] = {&hf_stop_pattern},
        [GHC_OP_EXTEND] = {&hf_extend_pattern, &hf_extend_n, &hf_extend_ssss},
        [GHC_OP_BACKREF] = {&hf_backref_pattern, &hf_backref_nnn, &hf_backref_kkk},
        [GHC_OP_CONTEXT] = {&hf_context_pattern, &hf_context_short, &hf_context_id},
        [GHC_OP_NIBBLECODE] = {&hf_nibblecode_pattern, &hf_nibblecode_first},
        [GHC_OP_RESERVED] = {&hf_reserved},
    };
    const int offset = (int)(panes->part->body_offset + step->code_offset);
    const unsigned code = tvb_get_bits8(panes->packet, 8 * (unsigned)offset, 8);
    proto_item *item =
        proto_tree_add_uint(tree, hf_op, panes->packet, offset, (int)step->code_len, op);

    tree = proto_item_add_subtree(item, ett_step);
    for (int *const *field = bit_fields[op]; *field; field++) {
        if (**field == hf_context_short)
            proto_tree_add_boolean(tree, **field, panes->packet, offset, 1, code);
        else
            proto_tree_add_uint(tree, **field, panes->packet, offset, 1, code);
    }
    if (op == GHC_OP_ZEROS)
        add_generated(tree, hf_zeros_len, panes->packet, offset, 1, step->out_len);
    if (op == GHC_OP_BACKREF)
        add_generated(tree, hf_backref_len, panes->packet, offset, 1, step->out_len);
    return item;
}

static proto_item *
add_distance(const ghc_panes_t *panes, const ghc_step_t *step, proto_tree *tree)
{
    return add_generated(tree, hf_backref_distance, panes->packet,
                         panes->part->body_offset + step->code_offset, 1, step->distance);
}

/* A copy that spans the dictionary and the output selects its bytes in the dictionary. These are
 * generated fields, so that a click on an output byte finds the step that wrote it. */
static void
add_source(const ghc_panes_t *panes, const ghc_step_t *step, proto_tree *tree)
{
    const size_t dictionary_len = panes->part->dictionary.len;
    const bool in_dictionary = step->read_offset < dictionary_len;
    tvbuff_t *pane = in_dictionary ? panes->dictionary : panes->output;
    const size_t offset = step->read_offset - (in_dictionary ? 0 : dictionary_len);
    const size_t len = in_dictionary ? MIN(step->out_len, dictionary_len - offset) : step->out_len;

    add_generated(tree, hf_backref_source, pane, offset, len, step->source);
    proto_item_set_generated(
        proto_tree_add_bytes_with_length(tree, hf_backref_read, pane, (int)offset, (int)len,
                                         panes->written + step->out_offset, (int)step->out_len));
}

proto_item *
ghc_add_step(const ghc_panes_t *panes, const ghc_step_t *step, proto_tree *tree)
{
    proto_item *item = add_code(panes, step, step->op, tree);

    if (step->op == GHC_OP_BACKREF) {
        add_distance(panes, step, item);
        add_source(panes, step, item);
    }
    if (step->out_len > 0) {
        add_generated(item, hf_output_offset, panes->output, step->out_offset, step->out_len,
                      step->out_offset);
        proto_tree_add_item(item, hf_output, panes->output, (int)step->out_offset,
                            (int)step->out_len, ENC_NA);
    }
    return item;
}

proto_item *
ghc_add_faulty_step(const ghc_panes_t *panes, proto_tree *tree)
{
    const ghc_step_t *step = &panes->part->faulty_step;
    const unsigned op = panes->part->failure == GHC_RESERVED_CODE ? GHC_OP_RESERVED : step->op;
    const unsigned code = tvb_get_bits8(
        panes->packet, 8 * (panes->part->body_offset + (unsigned)step->code_offset), 8);
    proto_item *item = add_code(panes, step, op, tree);

    proto_item_set_text(item, "Fault:  %s", ops[op].strptr);
    if (op == GHC_OP_RESERVED)
        proto_item_append_text(item, " 0x%02x", code);
    else if (op <= GHC_OP_BACKREF)
        proto_item_append_text(item, ", %zu byte%s", step->out_len,
                               plurality(step->out_len, "", "s"));
    if (op == GHC_OP_BACKREF) {
        const unsigned kkk = code & 0x07;

        proto_item_append_text(item, " from %zu back (kkk + sa + n = %u + %zu + %zu)",
                               step->distance, kkk, step->distance - step->out_len - kkk,
                               step->out_len);
        add_distance(panes, step, item);
    }
    return item;
}

proto_item *
ghc_add_repeated_step(const ghc_panes_t *panes, const ghc_step_t *step, proto_tree *tree)
{
    proto_item *item = proto_tree_add_uint(tree, hf_repeated_op, panes->output,
                                           (int)step->out_offset, (int)step->out_len, step->op);

    return proto_item_add_subtree(item, ett_step);
}

/* Fills a value_string from one of the codec's lists of names. */
static void
list_names(value_string *list, unsigned count, const char *(*name_of)(unsigned))
{
    for (unsigned value = 0; value < count; value++) {
        if (name_of(value))
            *list++ = (value_string){value, name_of(value)};
    }
}

void
ghc_step_fields_register(int proto_ghc)
{
    static int *ett[] = {&ett_step};

    list_names(ops, GHC_OP_RESERVED, ghc_op_name);
    ops[GHC_OP_RESERVED] = (value_string){GHC_OP_RESERVED, "Reserved code"};
    list_names(sources, G_N_ELEMENTS(sources) - 1, ghc_source_name);
    proto_register_field_array(proto_ghc, hf, G_N_ELEMENTS(hf));
    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
}
