/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/step-tree.h"

#include <epan/strutil.h>
#include <wsutil/str_util.h>

#include "common/fields.h"
#include "state/settings.h"

enum {
    SHOWN_BYTES = 60,
    MAX_SHOWN_LINES = 500,
};

static const value_string sources[] = {
    {ROGER_FROM_SPACES, "the ring's initial spaces"},
    {ROGER_FROM_STATIC, "the static dictionary"},
    {ROGER_FROM_USER, "the user dictionary"},
    {ROGER_FROM_ITSELF, "this message"},
    {ROGER_FROM_UNKNOWN, "an unknown place"},
    {ROGER_FROM_OLDER, "an earlier message"},
    {0, NULL},
};

static int hf_literals, hf_reference, hf_source, hf_source_frame, hf_text, hf_uncertain;
static int hf_decompressed, hf_unconfirmed, hf_compressed_len, hf_decompressed_len;
static int ett_steps = -1, ett_step = -1, ett_text = -1;

static hf_register_info step_fields[] = {
    {&hf_literals,
     {"Literals", "roger.literals", FT_UINT16, BASE_DEC, NULL, 0,
      "The number of bytes in a run of literals", HFILL}},
    {&hf_reference,
     {"Reference", "roger.reference", FT_UINT16, BASE_DEC, NULL, 0, "Its position in the ring",
      HFILL}},
    {&hf_source, {"Source", "roger.source", FT_UINT8, BASE_DEC, VALS(sources), 0, NULL, HFILL}},
    {&hf_source_frame,
     {"Copied from frame", "roger.source_frame", FT_FRAMENUM, BASE_NONE, NULL, 0, NULL, HFILL}},
    {&hf_text, {"Bytes written", "roger.output", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
    {&hf_uncertain,
     {"These bytes are not certain", "roger.uncertain", FT_BOOLEAN, BASE_NONE, NULL, 0, NULL,
      HFILL}},
};

typedef struct {
    tvbuff_t *tvb, *text;
    wmem_allocator_t *pool;
    const roger_sighting_t *sighting;
    roger_window_t *window;
} canvas_t;

static const char *
name_origin(const canvas_t *canvas, unsigned origin)
{
    const roger_message_t *message = roger_origin_message(canvas->window, origin);

    return message ? wmem_strdup_printf(canvas->pool, "frame %u", message->frame)
                   : sources[origin].strptr;
}

static void
draw_origin(const canvas_t *canvas, unsigned origin, size_t offset, proto_tree *tree)
{
    const roger_message_t *message = roger_origin_message(canvas->window, origin);

    add_generated(tree, hf_source, canvas->tvb, offset, 2, MIN(origin, ROGER_FROM_OLDER));
    if (message)
        add_frame_link(tree, hf_source_frame, canvas->tvb, message->frame);
}

static void
label_step(const canvas_t *canvas, const roger_step_t *step, bool uncertain, proto_item *item)
{
    const char *text =
        format_text(canvas->pool, (const void *)(canvas->sighting->message.text + step->out_offset),
                    MIN(step->out_len, SHOWN_BYTES));
    const bool spans = step->last_origin != step->first_origin;

    if (!step->is_reference)
        proto_item_set_text(item, "%5zu Literals  \"%s\"%s", step->out_offset, text,
                            step->out_len > SHOWN_BYTES ? " ..." : "");
    else
        proto_item_set_text(item, "%5zu Reference \"%s\" from %s%s%s%s", step->out_offset, text,
                            name_origin(canvas, step->first_origin), spans ? " and " : "",
                            spans ? name_origin(canvas, step->last_origin) : "",
                            !uncertain                     ? ""
                            : step->doubt == ROGER_UNKNOWN ? " [unknown]"
                                                           : " [uncertain]");
}

static void
draw_step(const canvas_t *canvas, const roger_step_t *step, proto_tree *tree)
{
    const size_t offset = canvas->sighting->message.header.len + step->in_offset;
    const bool uncertain = step->doubt != ROGER_CERTAIN && canvas->sighting->verdict != ROGER_SOUND;
    proto_item *item = proto_tree_add_uint(
        tree, step->is_reference ? hf_reference : hf_literals, canvas->tvb, (int)offset,
        (int)step->in_len, step->is_reference ? step->position : (uint32_t)step->out_len);

    tree = proto_item_add_subtree(item, ett_step);
    if (PTREE_DATA(tree)->visible)
        label_step(canvas, step, uncertain, item);
    if (step->is_reference)
        draw_origin(canvas, step->first_origin, offset, tree);
    if (step->last_origin != step->first_origin)
        draw_origin(canvas, step->last_origin, offset, tree);
    if (uncertain)
        proto_item_set_generated(
            proto_tree_add_boolean(tree, hf_uncertain, canvas->tvb, (int)offset, 2, true));
    proto_tree_add_item(tree, hf_text, canvas->text, (int)step->out_offset, (int)step->out_len,
                        ENC_NA);
}

/* The message keeps the dictionary of its own time, so it decodes the same as it did then. */
static void
draw_lines(const canvas_t *canvas, proto_tree *tree)
{
    const roger_message_t *message = &canvas->sighting->message;
    const int start = message->header.len, len = tvb_captured_length_remaining(canvas->tvb, start);
    const size_t bound = roger_decoded_bound((size_t)len);
    roger_decoder_t decoder =
        roger_decoder_new(&canvas->window->ring, tvb_get_ptr(canvas->tvb, start, len), (size_t)len,
                          wmem_alloc(canvas->pool, bound), wmem_alloc(canvas->pool, bound));
    roger_step_t step;

    tree = proto_tree_add_subtree(tree, canvas->tvb, start, len, ett_steps, NULL,
                                  "Compressed message");
    roger_fill_window(canvas->window, roger_config(), message, (size_t)len);
    while (roger_decode_step(&decoder, &step) == ROGER_OK && decoder.out_len <= message->len)
        draw_step(canvas, &step, tree);
}

/* A click on a byte selects the last item that has it. In the message's own pane that is SIP's, so
 * the steps have a pane of their own. */
static tvbuff_t *
add_output_pane(const roger_message_t *message, tvbuff_t *text, packet_info *pinfo)
{
    tvbuff_t *pane =
        tvb_new_child_real_data(text, message->text, (unsigned)message->len, (int)message->len);

    add_new_data_source(pinfo, pane, "ROGER output");
    return pane;
}

static void
show_as_text(const roger_message_t *message, tvbuff_t *text, wmem_allocator_t *pool, bool sound,
             proto_item *item)
{
    proto_tree *lines = proto_item_add_subtree(item, ett_text);

    proto_item_set_text(
        item, "%s: %s%s", sound ? "Decompressed" : "Unconfirmed bytes",
        format_text(pool, (const void *)message->text, MIN(message->len, SHOWN_BYTES)),
        message->len > SHOWN_BYTES ? " ..." : "");
    for (size_t start = 0, end = 0, count = 0; start < message->len && count < MAX_SHOWN_LINES;
         start = end, count++) {
        while (end < message->len && message->text[end++] != '\n')
            continue;
        proto_tree_add_subtree(lines, text, (int)start, (int)(end - start), ett_step, NULL,
                               format_text(pool, (const void *)(message->text + start),
                                           MIN(end - start, ITEM_LABEL_LENGTH)));
    }
}

void
roger_draw_steps(tvbuff_t *tvb, tvbuff_t *text, packet_info *pinfo,
                 const roger_sighting_t *sighting, bool sound, proto_tree *tree)
{
    const size_t len = sighting->message.len;
    proto_item *item = proto_tree_add_item(tree, sound ? hf_decompressed : hf_unconfirmed, text, 0,
                                           (int)len, ENC_NA);

    proto_item_set_generated(item);
    if (PTREE_DATA(tree)->visible)
        show_as_text(&sighting->message, text, pinfo->pool, sound, item);
    if (is_any_field_referenced(tree, step_fields, G_N_ELEMENTS(step_fields)))
        draw_lines(&(canvas_t){tvb, add_output_pane(&sighting->message, text, pinfo), pinfo->pool,
                               sighting, wmem_new(pinfo->pool, roger_window_t)},
                   tree);
    if (sighting->verdict == ROGER_BROKEN)
        return;
    add_generated(tree, hf_compressed_len, tvb, 0, tvb_captured_length(tvb),
                  tvb_captured_length(tvb));
    add_generated(tree, hf_decompressed_len, text, 0, len, len);
}

void
roger_step_tree_register(int proto_roger)
{
    static hf_register_info hf[] = {
        {&hf_decompressed,
         {"Decompressed", "roger.decompressed", FT_BYTES, BASE_NONE, NULL, 0, "The message",
          HFILL}},
        {&hf_unconfirmed,
         {"Unconfirmed bytes", "roger.unconfirmed", FT_BYTES, BASE_NONE, NULL, 0,
          "What was decoded of a message that failed, with ? for unknown bytes", HFILL}},
        {&hf_compressed_len,
         {"Compressed length", "roger.compressed_len", FT_UINT32, BASE_DEC, NULL, 0,
          "With the header", HFILL}},
        {&hf_decompressed_len,
         {"Decompressed length", "roger.decompressed_len", FT_UINT32, BASE_DEC, NULL, 0, NULL,
          HFILL}},
    };
    static int *ett[] = {&ett_steps, &ett_step, &ett_text};

    proto_register_field_array(proto_roger, step_fields, G_N_ELEMENTS(step_fields));
    proto_register_field_array(proto_roger, hf, G_N_ELEMENTS(hf));
    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
}
