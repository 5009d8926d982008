/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/step-tree.h"

#include "decompress/bytecode.h"

static int hf_dictionary, hf_dictionary_src, hf_dictionary_dst, hf_dictionary_static;
static int hf_dictionary_length, hf_dictionary_next_header;
static int hf_op, hf_output, hf_output_offset, hf_decompressed;
static int hf_literal_pattern, hf_literal_len;
static int hf_zeros_pattern, hf_zeros_nnnn, hf_zeros_len;
static int hf_stop_pattern;
static int hf_extend_pattern, hf_extend_n, hf_extend_ssss;
static int hf_backref_pattern, hf_backref_nnn, hf_backref_kkk;
static int hf_backref_len, hf_backref_distance, hf_backref_source, hf_backref_read;
static int hf_context_pattern, hf_context_short, hf_context_id;
static int hf_nibblecode_pattern, hf_nibblecode_first;
static int ett_dictionary = -1, ett_step = -1;

typedef struct {
    const ghc_part_t *part;
    packet_info *pinfo;
    tvbuff_t *packet;
    tvbuff_t *window; /* the dictionary, then the output, as a backreference sees them */
} canvas_t;

static tvbuff_t *
add_window(const ghc_reading_t *reading, const ghc_part_t *part, packet_info *pinfo)
{
    const unsigned len = (unsigned)part->dictionary.len + part->out_len;
    uint8_t *bytes = wmem_alloc(pinfo->pool, len);

    memcpy(bytes, part->dictionary.bytes, part->dictionary.len);
    memcpy(bytes + part->dictionary.len, reading->datagram + part->out_offset, part->out_len);

    tvbuff_t *window = tvb_new_child_real_data(reading->packet.tvb, bytes, len, (int)len);

    add_new_data_source(
        pinfo, window, wmem_strdup_printf(pinfo->pool, "GHC dictionary + %s", ghc_part_name(part)));
    return window;
}

static void
mark_doubt(const ghc_part_t *part, const ghc_step_t *step, proto_item *item)
{
    unsigned kinds = 0;

    for (size_t i = 0; i < step->out_len; i++)
        kinds |= part->doubt[step->out_offset + i];
    if (kinds & 3 * GHC_DOUBT_PREFIX) {
        proto_item_append_text(item, " [unknown context]");
        ghc_mark(item, GHC_EI_UNKNOWN_CONTEXT, "These bytes copy a prefix that is not known");
    }
    if (kinds & 3 * GHC_DOUBT_IID) {
        proto_item_append_text(item, " [unknown link address]");
        ghc_mark(item, GHC_EI_UNKNOWN_LINK_ADDRESS,
                 "These bytes copy a link address that is not known");
    }
}

static void
draw_dictionary(const canvas_t *canvas, proto_tree *tree)
{
    const ghc_dictionary_t *dictionary = &canvas->part->dictionary;
    const int rest = 2 * GHC_ADDRESS_LEN, static_len = GHC_DICTIONARY_LEN - rest;
    const bool draft = dictionary->len != GHC_DICTIONARY_LEN;
    proto_item *item =
        proto_tree_add_item(tree, hf_dictionary, canvas->window, 0, (int)dictionary->len, ENC_NA);

    proto_item_set_text(item, "Dictionary: source, destination, %s",
                        dictionary->draft05 ? "length, next header"
                        : draft             ? "length, next header, static"
                                            : "static");
    proto_item_set_generated(item);
    tree = proto_item_add_subtree(item, ett_dictionary);
    proto_tree_add_item(tree, hf_dictionary_src, canvas->window, 0, GHC_ADDRESS_LEN, ENC_NA);
    proto_tree_add_item(tree, hf_dictionary_dst, canvas->window, GHC_ADDRESS_LEN, GHC_ADDRESS_LEN,
                        ENC_NA);
    if (draft) {
        proto_tree_add_item(tree, hf_dictionary_length, canvas->window, rest, 4, ENC_BIG_ENDIAN);
        proto_tree_add_item(tree, hf_dictionary_next_header, canvas->window, rest + 7, 1, ENC_NA);
    }
    if (!dictionary->draft05)
        proto_tree_add_item(tree, hf_dictionary_static, canvas->window,
                            (int)dictionary->len - static_len, static_len, ENC_NA);
}

static void
add_derived(proto_tree *tree, int hf, tvbuff_t *tvb, size_t offset, size_t len, size_t value)
{
    proto_item_set_generated(
        proto_tree_add_uint(tree, hf, tvb, (int)offset, (int)len, (uint32_t)value));
}

static void
draw_step_fields(const canvas_t *canvas, const ghc_step_t *step, unsigned offset, proto_tree *tree)
{
    static int *const bit_fields[][4] = {
        [GHC_OP_LITERAL] = {&hf_literal_pattern, &hf_literal_len},
        [GHC_OP_ZEROS] = {&hf_zeros_pattern, &hf_zeros_nnnn},
        [GHC_OP_STOP] = {&hf_stop_pattern},
        [GHC_OP_EXTEND] = {&hf_extend_pattern, &hf_extend_n, &hf_extend_ssss},
        [GHC_OP_BACKREF] = {&hf_backref_pattern, &hf_backref_nnn, &hf_backref_kkk},
        [GHC_OP_CONTEXT] = {&hf_context_pattern, &hf_context_short, &hf_context_id},
        [GHC_OP_NIBBLECODE] = {&hf_nibblecode_pattern, &hf_nibblecode_first},
    };
    const size_t written = canvas->part->dictionary.len + step->out_offset;

    for (int *const *hf = bit_fields[step->op]; *hf; hf++)
        proto_tree_add_item(tree, **hf, canvas->packet, (int)offset, 1, ENC_NA);
    if (step->op == GHC_OP_ZEROS)
        add_derived(tree, hf_zeros_len, canvas->packet, offset, 1, step->out_len);
    if (step->op == GHC_OP_BACKREF) {
        add_derived(tree, hf_backref_len, canvas->packet, offset, 1, step->out_len);
        add_derived(tree, hf_backref_distance, canvas->packet, offset, 1, step->distance);
        add_derived(tree, hf_backref_source, canvas->window, step->read_offset, step->out_len,
                    step->source);
        proto_tree_add_item(tree, hf_backref_read, canvas->window, (int)step->read_offset,
                            (int)step->out_len, ENC_NA);
    }
    if (step->out_len > 0) {
        add_derived(tree, hf_output_offset, canvas->window, written, step->out_len,
                    step->out_offset);
        proto_tree_add_item(tree, hf_output, canvas->window, (int)written, (int)step->out_len,
                            ENC_NA);
    }
}

static proto_item *
draw_step(const canvas_t *canvas, const ghc_decoder_t *decoder, const ghc_step_t *step,
          proto_tree *tree)
{
    const unsigned offset = canvas->part->body_offset + (unsigned)step->code_offset;
    proto_item *item = proto_tree_add_uint(tree, hf_op, canvas->packet, (int)offset,
                                           (int)step->code_len, step->op);

    if (tree && PTREE_DATA(tree)->visible) {
        char text[GHC_TEXT_SIZE];

        ghc_describe_step(decoder, step, text);
        proto_item_set_text(item, "%s", text);
    }
    draw_step_fields(canvas, step, offset, proto_item_add_subtree(item, ett_step));
    return item;
}

void
ghc_draw_steps(const ghc_reading_t *reading, const ghc_part_t *part, packet_info *pinfo,
               proto_tree *tree)
{
    const canvas_t canvas = {
        .part = part,
        .pinfo = pinfo,
        .packet = reading->packet.tvb,
        .window = add_window(reading, part, pinfo),
    };
    ghc_decoder_t decoder;
    ghc_step_t step;

    draw_dictionary(&canvas, tree);
    ghc_replay(reading, part, &decoder);
    while (ghc_decode_step(&decoder, &step) == GHC_OK) {
        proto_item *item = draw_step(&canvas, &decoder, &step, tree);

        if (part->doubt)
            mark_doubt(part, &step, item);
    }
    if (part->out_len > 0)
        proto_tree_add_item(tree, hf_decompressed, canvas.window, (int)part->dictionary.len,
                            (int)part->out_len, ENC_NA);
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
ghc_step_tree_register(int proto_ghc)
{
    static value_string ops[GHC_OP_NIBBLECODE + 2], sources[2 * GHC_FROM_PSEUDO_HEADER + 1];
    static hf_register_info hf[] = {
        {&hf_dictionary,
         {"Dictionary", "ghc.dictionary", FT_BYTES, BASE_NONE, NULL, 0,
          "What stands before the output", HFILL}},
        {&hf_dictionary_src,
         {"Source address", "ghc.dictionary.src", FT_IPv6, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_dictionary_dst,
         {"Destination address", "ghc.dictionary.dst", FT_IPv6, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_dictionary_static,
         {"Static dictionary", "ghc.dictionary.static", FT_BYTES, SEP_SPACE, NULL, 0, NULL, HFILL}},
        {&hf_dictionary_length,
         {"Length", "ghc.dictionary.length", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_dictionary_next_header,
         {"Next header", "ghc.dictionary.next_header", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_op, {"Step", "ghc.op", FT_UINT8, BASE_DEC, VALS(ops), 0, NULL, HFILL}},
        {&hf_output_offset,
         {"Output offset", "ghc.output.offset", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_output, {"Bytes written", "ghc.output", FT_BYTES, SEP_SPACE, NULL, 0, NULL, HFILL}},
        {&hf_decompressed,
         {"Decompressed", "ghc.decompressed", FT_BYTES, BASE_NONE, NULL, 0,
          "The bytes that the steps yield", HFILL}},
        {&hf_literal_pattern,
         {"Pattern", "ghc.literal.pattern", FT_UINT8, BASE_HEX, NULL, 0x80, NULL, HFILL}},
        {&hf_literal_len,
         {"Length", "ghc.literal.len", FT_UINT8, BASE_DEC, NULL, 0x7f, NULL, HFILL}},
        {&hf_zeros_pattern,
         {"Pattern", "ghc.zeros.pattern", FT_UINT8, BASE_HEX, NULL, 0xf0, NULL, HFILL}},
        {&hf_zeros_nnnn, {"nnnn", "ghc.zeros.nnnn", FT_UINT8, BASE_DEC, NULL, 0x0f, NULL, HFILL}},
        {&hf_zeros_len,
         {"Length (nnnn + 2)", "ghc.zeros.len", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_stop_pattern,
         {"Pattern", "ghc.stop.pattern", FT_UINT8, BASE_HEX, NULL, 0xff, NULL, HFILL}},
        {&hf_extend_pattern,
         {"Pattern", "ghc.extend.pattern", FT_UINT8, BASE_HEX, NULL, 0xe0, NULL, HFILL}},
        {&hf_extend_n,
         {"n", "ghc.extend.n", FT_UINT8, BASE_DEC, NULL, 0x10, "Adds 8 to na", HFILL}},
        {&hf_extend_ssss,
         {"ssss", "ghc.extend.ssss", FT_UINT8, BASE_DEC, NULL, 0x0f, "Adds 8 times this to sa",
          HFILL}},
        {&hf_backref_pattern,
         {"Pattern", "ghc.backref.pattern", FT_UINT8, BASE_HEX, NULL, 0xc0, NULL, HFILL}},
        {&hf_backref_nnn, {"nnn", "ghc.backref.nnn", FT_UINT8, BASE_DEC, NULL, 0x38, NULL, HFILL}},
        {&hf_backref_kkk, {"kkk", "ghc.backref.kkk", FT_UINT8, BASE_DEC, NULL, 0x07, NULL, HFILL}},
        {&hf_backref_len,
         {"Length (n = na + nnn + 2)", "ghc.backref.len", FT_UINT32, BASE_DEC, NULL, 0, NULL,
          HFILL}},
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
         {"8 bytes and 0000:00ff:fe00", "ghc.context.short", FT_BOOLEAN, 8, NULL, 0x10, NULL,
          HFILL}},
        {&hf_context_id,
         {"Context", "ghc.context.id", FT_UINT8, BASE_DEC, NULL, 0x0f, NULL, HFILL}},
        {&hf_nibblecode_pattern,
         {"Pattern", "ghc.nibblecode.pattern", FT_UINT8, BASE_HEX, NULL, 0xf0, NULL, HFILL}},
        {&hf_nibblecode_first,
         {"First nibble", "ghc.nibblecode.first", FT_UINT8, BASE_HEX, NULL, 0x0f, NULL, HFILL}},
    };
    static int *ett[] = {&ett_dictionary, &ett_step};

    list_names(ops, G_N_ELEMENTS(ops) - 1, ghc_op_name);
    list_names(sources, G_N_ELEMENTS(sources) - 1, ghc_source_name);
    proto_register_field_array(proto_ghc, hf, G_N_ELEMENTS(hf));
    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
}
