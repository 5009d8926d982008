/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/step-tree.h"

#include "common/versions.h"
#include "tree/dictionary-tree.h"
#include "tree/step-fields.h"

enum {
    SHORTEST_RUN = 3 /* of equal steps that are folded into one line */
};

static int hf_decompressed;
static wireshark_bool_t show_steps = true;

typedef struct {
    ghc_panes_t panes;
    packet_info *pinfo;
    ghc_step_line_t **lines; /* NULL if no one will read the lines */
    proto_item *(*add_step)(const ghc_panes_t *panes, const ghc_step_t *step, proto_tree *tree);
} canvas_t;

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
remember_line(const canvas_t *canvas, proto_item *item, size_t offset, size_t len)
{
    ghc_step_line_t *line = wmem_new(canvas->pinfo->pool, ghc_step_line_t);

    *line = (ghc_step_line_t){*canvas->lines, item,
                              canvas->panes.part->out_offset + (unsigned)offset, (unsigned)len};
    *canvas->lines = line;
}

static void
label(const canvas_t *canvas, const ghc_decoder_t *decoder, const ghc_step_t *step,
      proto_item *item)
{
    if (canvas->lines) {
        char text[GHC_TEXT_SIZE];

        ghc_describe_step(decoder, step, text);
        proto_item_set_text(item, "%s", text);
        remember_line(canvas, item, step->out_offset, step->out_len);
    }
}

/* How many steps from this one on are equal. After an extend code, a backreference differs from
 * the same code byte behind it. */
static unsigned
run_length(const ghc_decoder_t *decoder, const ghc_step_t *step, bool extended)
{
    const uint8_t *code = decoder->code + step->code_offset;
    const size_t most = (decoder->code_len - step->code_offset) / step->code_len;
    unsigned count = 1;

    if (extended && step->op == GHC_OP_BACKREF)
        return 1;
    while (count < most && memcmp(code, code + count * step->code_len, step->code_len) == 0)
        count++;
    return count;
}

static void
label_run(const canvas_t *canvas, const ghc_step_t *first, unsigned count, proto_item *item)
{
    const size_t len = count * first->out_len;
    char range[GHC_TEXT_SIZE] = "";

    if (len > 0)
        (void)snprintf(range, sizeof range, "%zu..%zu", first->out_offset,
                       first->out_offset + len - 1);
    proto_item_set_text(item, "%-7s %s, %u equal steps", range, ghc_op_name(first->op), count);
    if (len > 0)
        proto_item_append_text(item, ", %zu bytes in all", len);
    remember_line(canvas, item, first->out_offset, len);
}

static void
hide(proto_item *item)
{
    proto_item_set_hidden(item);
    for (proto_node *child = item->first_child; child; child = child->next)
        proto_item_set_hidden(child);
}

/* The line of a run is its first step, which lists them all. The others stay beside it, hidden,
 * since -T ek would lose steps that have different parents. */
static void
draw_run(const canvas_t *canvas, ghc_decoder_t *decoder, ghc_step_t *step, unsigned count,
         proto_tree *tree)
{
    proto_item *run = canvas->add_step(&canvas->panes, step, tree);

    if (canvas->lines)
        label_run(canvas, step, count, run);
    label(canvas, decoder, step, ghc_add_repeated_step(&canvas->panes, step, run));
    while (--count > 0 && ghc_decode_step(decoder, step) == GHC_OK) {
        proto_item *item = canvas->add_step(&canvas->panes, step, tree);

        if (canvas->lines)
            hide(item);
        label(canvas, decoder, step, ghc_add_repeated_step(&canvas->panes, step, run));
    }
}

/* Steps that are marked as unknown stay in sight. */
static void
draw_lines(const canvas_t *canvas, const ghc_reading_t *reading, proto_tree *tree)
{
    const ghc_part_t *part = canvas->panes.part;
    ghc_decoder_t decoder;
    ghc_step_t step;

    ghc_replay(reading, part, &decoder);
    for (bool extended = false; ghc_decode_step(&decoder, &step) == GHC_OK;
         extended = decoder.sa + decoder.na > 0) {
        const unsigned count = part->doubt ? 1 : run_length(&decoder, &step, extended);

        if (count >= SHORTEST_RUN) {
            draw_run(canvas, &decoder, &step, count, tree);
            continue;
        }

        proto_item *item = canvas->add_step(&canvas->panes, &step, tree);

        label(canvas, &decoder, &step, item);
        if (part->doubt)
            mark_doubt(part, &step, item);
    }
}

/* The output has a pane of its own, where the offsets are those of the steps' lines. */
static canvas_t
make_canvas(const ghc_reading_t *reading, const ghc_part_t *part, packet_info *pinfo)
{
    const uint8_t *written = reading->datagram + part->out_offset;
    tvbuff_t *output =
        tvb_new_child_real_data(reading->packet.tvb, written, part->out_len, (int)part->out_len);

    if (part->out_len > 0)
        add_new_data_source(pinfo, output,
                            wmem_strdup_printf(pinfo->pool, "GHC output: %s", ghc_part_name(part)));
    return (canvas_t){.panes = {part, reading->packet.tvb, NULL, output, written}, .pinfo = pinfo};
}

static void
add_decompressed(const ghc_reading_t *reading, const ghc_part_t *part, tvbuff_t *output,
                 proto_tree *tree)
{
    if (part->out_len > 0)
        proto_item_set_generated(proto_tree_add_bytes_with_length(
            tree, hf_decompressed, output, 0, output ? (int)part->out_len : 0,
            reading->datagram + part->out_offset, (int)part->out_len));
}

void
ghc_draw_steps(const ghc_reading_t *reading, const ghc_part_t *part, packet_info *pinfo,
               proto_tree *tree, ghc_step_line_t **lines)
{
    if (!show_steps || !(ghc_step_fields_are_wanted(tree) || ghc_dictionary_is_wanted(tree))) {
        add_decompressed(reading, part, NULL, tree);
        return;
    }

    tvbuff_t *dictionary = ghc_draw_dictionary(reading, part, pinfo, tree);
    canvas_t canvas = make_canvas(reading, part, pinfo);

    canvas.panes.dictionary = dictionary;
    canvas.lines = PTREE_DATA(tree)->visible ? lines : NULL;
    canvas.add_step = ghc_add_step;
    draw_lines(&canvas, reading, tree);
    if (part->failure != GHC_OK)
        ghc_color(ghc_add_faulty_step(&canvas.panes, tree), reading->fault->expert);
    add_decompressed(reading, part, canvas.panes.output, tree);
}

void
ghc_repeat_steps(const ghc_reading_t *reading, const ghc_part_t *part, packet_info *pinfo,
                 proto_tree *tree, ghc_step_line_t **lines)
{
    if (!show_steps || !ghc_step_fields_are_wanted(tree))
        return;

    canvas_t canvas = make_canvas(reading, part, pinfo);

    canvas.lines = PTREE_DATA(tree)->visible ? lines : NULL;
    canvas.add_step = ghc_add_repeated_step;
    draw_lines(&canvas, reading, tree);
}

void
ghc_step_tree_register(int proto_ghc, module_t *preferences)
{
    static hf_register_info hf[] = {
        {&hf_decompressed,
         {"Decompressed", "ghc.decompressed", FT_BYTES, BASE_NONE, NULL, 0,
          "The bytes that the steps yield", HFILL}},
    };

    proto_register_field_array(proto_ghc, hf, G_N_ELEMENTS(hf));
    ghc_dictionary_tree_register(proto_ghc);
    ghc_step_fields_register(proto_ghc);
    prefs_register_bool_preference(
        preferences, "show_steps", "Show the steps",
        "Show the dictionary and each step of the bytecode. Without them tshark is faster, and "
        "still shows sizes, faults and causes.",
        &show_steps);
}
