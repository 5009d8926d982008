/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/code-tree.h"

#include "common/fields.h"
#include "tree/schema.h"

static const value_string kinds[] = {
    {CCNXZ_TYPE_3, "3-bit dictionary"},
    {CCNXZ_PAIRS, "Static dictionary"},
    {CCNXZ_TYPE_4, "4-bit dictionary"},
    {CCNXZ_MISS_15_5, "No dictionary, 3 bytes"},
    {CCNXZ_MISS_16_10, "No dictionary, 4 bytes"},
    {CCNXZ_MISS_16_16, "No dictionary, 5 bytes"},
    {CCNXZ_TOKEN, "Learned token"},
    {CCNXZ_COUNTER, "Learned counter"},
    {0, NULL},
};

static int hf_context, hf_context_crc, hf_context_crc_status, hf_form, hf_code, hf_key, hf_offset;
static int hf_expansion, hf_value, hf_defined_in, hf_acknowledged_in, hf_crc, hf_crc_status;
static int hf_decompressed, hf_compressed_len, hf_decompressed_len;
static int ett_code = -1;

typedef struct {
    tvbuff_t *tvb, *plain;
    const ccnx_packet_t *packet;
    findings_t *findings;
} canvas_t;

const char *
ccnxz_kind_name(ccnxz_kind_t kind)
{
    return kinds[kind].strptr;
}

static void
draw_header(const canvas_t *canvas, proto_tree *tree)
{
    const ccnxz_header_t *header = &canvas->packet->header;
    const int context_len = (int)header->context_len;

    if (context_len == 0)
        return;
    proto_tree_add_uint(tree, hf_context, canvas->tvb, 0, context_len, header->context);
    proto_tree_add_uint(tree, hf_context_crc, canvas->tvb, context_len - 1, 1, header->crc);
    add_generated(tree, hf_context_crc_status, canvas->tvb, 0, header->context_len,
                  header->crc == header->right_crc ? PROTO_CHECKSUM_E_GOOD : PROTO_CHECKSUM_E_BAD);
    if (header->crc != header->right_crc)
        report(canvas->findings, tree, CCNXZ_EI_BAD_CONTEXT_CRC, canvas->tvb, 0,
               header->context_len, "The CRC of context ID %u is 0x%02x, but should be 0x%02x",
               header->context, header->crc, header->right_crc);
    if (header->len == 0)
        return;

    proto_item *item = proto_tree_add_uint(tree, hf_form, canvas->tvb, context_len,
                                           (int)header->len - context_len, header->form);

    if (canvas->plain)
        proto_tree_add_item(proto_item_add_subtree(item, ett_code), hf_expansion, canvas->plain, 0,
                            CCNX_FIXED_LEN, ENC_NA);
}

/* The first three TLVs that the bytes start, as in "Name (9 bytes), Name segment (5 bytes)". */
static const char *
describe_tlvs(wmem_allocator_t *pool, const canvas_t *canvas, const ccnxz_step_t *step)
{
    const uint8_t *plain = canvas->packet->plain;
    const size_t end = step->out_offset + step->out_len;
    wmem_strbuf_t *text = wmem_strbuf_new(pool, "");
    ccnx_nesting_t nesting = step->nesting;
    size_t at = step->out_offset;

    for (unsigned count = 0; count < 3 && at + CCNX_TL_LEN <= end; count++) {
        const unsigned type = ccnx_get16(plain + at), len = ccnx_get16(plain + at + 2);
        const ccnx_place_t place = ccnx_place(&nesting);
        const bool opens = ccnx_enter(&nesting, at, type, len);

        wmem_strbuf_append_printf(text, "%s%s (%u byte%s)", count > 0 ? ", " : "",
                                  ccnx_type_name(pool, canvas->packet, at, place), len,
                                  len == 1 ? "" : "s");
        at += CCNX_TL_LEN + (opens && step->code.kind != CCNXZ_COUNTER ? 0 : len);
        ccnx_leave(&nesting, at);
    }
    wmem_strbuf_append(text, at < end ? ", ..." : "");
    return wmem_strbuf_get_str(text);
}

static void
label_code(const canvas_t *canvas, const ccnxz_step_t *step, proto_item *item)
{
    wmem_allocator_t *pool = canvas->findings->pinfo->pool;

    if (step->out_len == 0) {
        proto_item_set_text(item, "Fault:   %s",
                            step->code.kind == CCNXZ_TOKEN ? "Learned key"
                                                           : ccnxz_kind_name(step->code.kind));
    } else {
        const size_t last = step->out_offset + step->out_len - step->value_len - 1;

        proto_item_set_text(item, "%-8s %s: %s",
                            wmem_strdup_printf(pool, "%zu..%zu", step->out_offset, last),
                            ccnxz_kind_name(step->code.kind), describe_tlvs(pool, canvas, step));
    }
    if (step->code.kind >= CCNXZ_TOKEN)
        proto_item_append_text(item, ", key 0x%x", step->code.key);
    if (step->code.kind == CCNXZ_COUNTER && step->out_len > 0)
        proto_item_append_text(item, " %+" PRId64, step->offset);
}

static proto_tree *
draw_code(const canvas_t *canvas, const ccnxz_line_t *line, proto_tree *tree)
{
    const ccnxz_step_t *step = &line->step;
    const int start = (int)step->in_offset, code_len = (int)(step->in_len - step->value_len);
    proto_item *item =
        proto_tree_add_uint(tree, hf_code, canvas->tvb, start, code_len, step->code.kind);

    tree = proto_item_add_subtree(item, ett_code);
    if (PTREE_DATA(tree)->visible)
        label_code(canvas, step, item);
    if (step->code.kind <= CCNXZ_TYPE_4 || step->code.kind >= CCNXZ_TOKEN)
        proto_tree_add_uint(tree, hf_key, canvas->tvb, start, (int)step->code.len, step->code.key);
    if (step->code.kind == CCNXZ_COUNTER && code_len > (int)step->code.len)
        proto_tree_add_int64(tree, hf_offset, canvas->tvb, start + (int)step->code.len,
                             code_len - (int)step->code.len, step->offset);
    if (step->out_len > 0)
        proto_tree_add_item(tree, hf_expansion, canvas->plain, (int)step->out_offset,
                            (int)(step->out_len - step->value_len), ENC_NA);
    if (step->value_len > 0)
        proto_tree_add_item(tree, hf_value, canvas->tvb, start + code_len, (int)step->value_len,
                            ENC_NA);
    add_frame_link(tree, hf_defined_in, canvas->tvb, line->lookup.defined_in);
    if (line->lookup.status == CCNXZ_ACKNOWLEDGED)
        add_frame_link(tree, hf_acknowledged_in, canvas->tvb, line->lookup.changed_in);
    return tree;
}

static void
draw_lines(const canvas_t *canvas, proto_tree *tree)
{
    const ccnx_packet_t *packet = canvas->packet;

    for (unsigned i = 0; packet->lines && i < wmem_array_get_count(packet->lines); i++) {
        const ccnxz_line_t *line = wmem_array_index(packet->lines, i);
        proto_tree *node = tree ? draw_code(canvas, line, tree) : NULL;

        if (line->lookup.status == CCNXZ_UNACKNOWLEDGED)
            report(canvas->findings, node, CCNXZ_EI_UNACKNOWLEDGED_KEY, canvas->tvb,
                   line->step.in_offset, line->step.code.len,
                   "Key 0x%x of frame %u is not yet acknowledged: the sender did not wait, or the "
                   "capture lacks the ACK",
                   line->step.code.key, line->lookup.defined_in);
    }
    if (tree && packet->last.step.in_len > 0)
        (void)draw_code(canvas, &packet->last, tree);
}

static void
draw_crc(const canvas_t *canvas, proto_tree *tree)
{
    const ccnx_packet_t *packet = canvas->packet;
    const uint32_t sent = tvb_get_ntohl(canvas->tvb, (int)packet->crc_offset);
    const bool bad = packet->crc == CCNX_BAD_CRC;
    proto_item *item = proto_tree_add_checksum(tree, canvas->tvb, (unsigned)packet->crc_offset,
                                               hf_crc, hf_crc_status, NULL, canvas->findings->pinfo,
                                               bad ? packet->right_crc : sent, ENC_BIG_ENDIAN,
                                               PROTO_CHECKSUM_VERIFY);

    if (packet->crc == CCNX_GOOD_CRC_OF_PLAIN)
        proto_item_append_text(item, " (over the expanded packet)");
    if (bad)
        report(canvas->findings, tree, CCNXZ_EI_BAD_CRC, canvas->tvb, packet->crc_offset,
               CCNX_CRC_LEN, "The 4 bytes after the packet are 0x%08x, but its CRC32C is 0x%08x%s",
               sent, packet->right_crc,
               sent == GUINT32_SWAP_LE_BE(packet->right_crc) ? "; send it high byte first"
               : packet->input.framing == CCNX_PADDED
                   ? "; if they are the frame's FCS, set the preference eth.fcs"
                   : "");
}

void
ccnxz_draw_codes(tvbuff_t *tvb, tvbuff_t *plain, const ccnx_packet_t *packet, findings_t *findings,
                 proto_tree *tree)
{
    const canvas_t canvas = {tvb, plain, packet, findings};

    draw_header(&canvas, tree);
    draw_lines(&canvas, tree);
    if (packet->crc != CCNX_NO_CRC)
        draw_crc(&canvas, tree);
    if (!tree || packet->result != CCNXZ_END)
        return;
    proto_item_set_generated(
        proto_tree_add_item(tree, hf_decompressed, plain, 0, (int)packet->plain_len, ENC_NA));
    add_generated(tree, hf_compressed_len, tvb, 0, packet->len, packet->len);
    add_generated(tree, hf_decompressed_len, plain, 0, packet->plain_len, packet->plain_len);
}

void
ccnxz_code_tree_register(int proto_ccnxz)
{
    static const value_string forms[] = {
        {CCNXZ_FORM_FULL, "001, all 8 bytes"},
        {CCNXZ_FORM_SMALL, "010, a small packet"},
        {CCNXZ_FORM_NO_HOPS, "011, no hop limit"},
        {CCNXZ_FORM_WITH_HOPS, "100, with a hop limit"},
        {0, NULL},
    };
    static hf_register_info hf[] = {
        {&hf_context, {"Context ID", "ccnxz.context", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_context_crc,
         {"Context CRC", "ccnxz.context.crc", FT_UINT8, BASE_HEX, NULL, 0, NULL, HFILL}},
        {&hf_context_crc_status,
         {"Context CRC status", "ccnxz.context.crc.status", FT_UINT8, BASE_NONE,
          VALS(checksum_statuses), 0, NULL, HFILL}},
        {&hf_form,
         {"Fixed header", "ccnxz.header_form", FT_UINT8, BASE_DEC, VALS(forms), 0, NULL, HFILL}},
        {&hf_code, {"Code", "ccnxz.code", FT_UINT8, BASE_DEC, VALS(kinds), 0, NULL, HFILL}},
        {&hf_key, {"Key", "ccnxz.key", FT_UINT32, BASE_HEX, NULL, 0, NULL, HFILL}},
        {&hf_offset,
         {"Offset from the base", "ccnxz.counter_offset", FT_INT64, BASE_DEC, NULL, 0, NULL,
          HFILL}},
        {&hf_expansion,
         {"Expands to", "ccnxz.expansion", FT_BYTES, SEP_SPACE, NULL, 0, NULL, HFILL}},
        {&hf_value,
         {"Value", "ccnxz.value", FT_BYTES, BASE_NONE, NULL, 0,
          "The bytes after a code, which are not compressed", HFILL}},
        {&hf_defined_in,
         {"Defined in", "ccnxz.defined_in", FT_FRAMENUM, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_acknowledged_in,
         {"Acknowledged in", "ccnxz.acknowledged_in", FT_FRAMENUM, BASE_NONE, NULL, 0, NULL,
          HFILL}},
        {&hf_crc, {"CRC32C", "ccnxz.crc32c", FT_UINT32, BASE_HEX, NULL, 0, NULL, HFILL}},
        {&hf_crc_status,
         {"CRC32C status", "ccnxz.crc32c.status", FT_UINT8, BASE_NONE, VALS(checksum_statuses), 0,
          NULL, HFILL}},
        {&hf_decompressed,
         {"Decompressed", "ccnxz.decompressed", FT_BYTES, BASE_NONE, NULL, 0,
          "The whole plain packet", HFILL}},
        {&hf_compressed_len,
         {"Compressed length", "ccnxz.compressed_len", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_decompressed_len,
         {"Decompressed length", "ccnxz.decompressed_len", FT_UINT32, BASE_DEC, NULL, 0, NULL,
          HFILL}},
    };
    static int *ett[] = {&ett_code};

    proto_register_field_array(proto_ccnxz, hf, G_N_ELEMENTS(hf));
    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
}
