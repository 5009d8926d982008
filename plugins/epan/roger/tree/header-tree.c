/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/header-tree.h"

#include "common/fields.h"

static int hf_format, hf_flags, hf_flag_b, hf_flag_r, hf_flag_a, hf_flag_f, hf_flush, hf_mid,
    hf_ignore;
static int hf_ack_type, hf_ack, hf_dd_full, hf_dd_crc, hf_dd_crc_status, hf_crc, hf_crc_status;
static int hf_acknowledged_in, hf_acknowledges;
static int ett_flags = -1;

static int
bytes_of(unsigned first_nibble, unsigned nibbles)
{
    return (int)((first_nibble + nibbles + 1) / 2 - first_nibble / 2);
}

static void
draw_ack(tvbuff_t *tvb, const roger_message_t *message, proto_tree *tree)
{
    const roger_header_t *header = &message->header;
    const int offset = header->ack_at / 2, len = bytes_of(header->ack_at, header->ack_nibbles);

    proto_tree_add_uint(tree, hf_ack_type, tvb, offset, len, header->ack);
    if (header->dd_full)
        proto_tree_add_boolean(tree, hf_dd_full, tvb, offset, len, true);
    for (unsigned i = 0; i < header->ack_count; i++)
        proto_tree_add_uint(tree, hf_ack, tvb, offset, len, header->acks[i]);
    for (unsigned i = 0; i < message->acked_count; i++) {
        if (message->acked[i]->ordinal < message->ordinal)
            add_frame_link(tree, hf_acknowledges, tvb, message->acked[i]->frame);
    }
}

static void
draw_crc(tvbuff_t *tvb, int field, int status_field, int offset, int len, unsigned sent,
         const unsigned *right, proto_tree *tree)
{
    proto_item *item = proto_tree_add_uint(tree, field, tvb, offset, len, sent);

    if (right && *right != sent)
        proto_item_append_text(item, " [incorrect, should be 0x%0*x]", len + 1, *right);
    else
        proto_item_append_text(item, right ? " [correct]" : " [unverified]");
    add_generated(tree, status_field, tvb, (size_t)offset, (size_t)len,
                  !right           ? PROTO_CHECKSUM_E_UNVERIFIED
                  : *right == sent ? PROTO_CHECKSUM_E_GOOD
                                   : PROTO_CHECKSUM_E_BAD);
}

void
roger_draw_header(tvbuff_t *tvb, const roger_sighting_t *sighting, proto_tree *tree)
{
    static int *const flags[] = {&hf_flag_b, &hf_flag_r, &hf_flag_a, &hf_flag_f, NULL};
    const roger_header_t *header = &sighting->message.header;
    const bool checked = sighting->verdict == ROGER_SOUND || sighting->verdict == ROGER_BAD_CRC;

    proto_tree_add_uint(tree, hf_format, tvb, 0, 1, header->format);
    if (header->format == 4)
        proto_tree_add_bitmask(tree, tvb, 0, hf_flags, ett_flags, flags, ENC_NA);
    if (header->has_mid_field && header->flush)
        proto_tree_add_boolean(tree, hf_flush, tvb, header->mid_at / 2, 1, true);
    if (header->mid)
        proto_tree_add_uint(tree, hf_mid, tvb, header->mid_at / 2, 1, header->mid);
    else if (header->has_mid_field)
        proto_tree_add_boolean(tree, hf_ignore, tvb, header->mid_at / 2, 1, true);
    if (sighting->header_result != ROGER_HEADER_OK)
        return;
    if (header->ack != ROGER_NO_ACK)
        draw_ack(tvb, &sighting->message, tree);
    if (header->has_dd_crc)
        draw_crc(tvb, hf_dd_crc, hf_dd_crc_status, header->dd_crc_at / 2, 2, header->dd_crc,
                 sighting->dd_crc_known ? &sighting->dd_crc : NULL, tree);
    if (header->has_crc)
        draw_crc(tvb, hf_crc, hf_crc_status, header->len - 1, 1, header->crc,
                 checked ? &sighting->crc : NULL, tree);
    add_frame_link(tree, hf_acknowledged_in, tvb, sighting->message.acknowledged_in);
}

const char *
roger_describe_header(wmem_allocator_t *pool, const roger_header_t *header)
{
    wmem_strbuf_t *text = wmem_strbuf_new(pool, header->flush ? "Flush, " : "");

    if (header->mid)
        wmem_strbuf_append_printf(text, "MID %u", header->mid);
    else
        wmem_strbuf_append(text, header->has_crc || !header->format ? "Message" : "Feedback");
    if (header->flags & ROGER_FLAG_R)
        wmem_strbuf_append(text, ", requests acknowledgements");
    for (unsigned i = 0; i < header->ack_count; i++)
        wmem_strbuf_append_printf(text, "%s%u",
                                  i > 0                          ? " "
                                  : header->flags & ROGER_FLAG_A ? ", forced ACK "
                                                                 : ", ACK ",
                                  header->acks[i]);
    if (header->dd_full)
        wmem_strbuf_append(text, ", DD full");
    return wmem_strbuf_get_str(text);
}

void
roger_header_tree_register(int proto_roger)
{
    static const value_string formats[] = {
        {1, "Plain"}, {2, "CP-DD"}, {3, "CP-FLUSH"}, {4, "CP-FLAG"}, {0, NULL}};
    static const value_string ack_types[] = {{ROGER_CUMULATIVE, "Cumulative"},
                                             {ROGER_BIT_MASK, "Bit mask"},
                                             {ROGER_LIST, "List"},
                                             {0, NULL}};
    static hf_register_info hf[] = {
        {&hf_format,
         {"Header format", "roger.format", FT_UINT8, BASE_DEC, VALS(formats), 0, NULL, HFILL}},
        {&hf_flags, {"Flags", "roger.flags", FT_UINT8, BASE_HEX, NULL, 0x0f, NULL, HFILL}},
        {&hf_flag_b,
         {"Bit mask or list (B)", "roger.flags.b", FT_BOOLEAN, 8, NULL, ROGER_FLAG_B, NULL, HFILL}},
        {&hf_flag_r,
         {"Request for acknowledgements (R)", "roger.flags.r", FT_BOOLEAN, 8, NULL, ROGER_FLAG_R,
          NULL, HFILL}},
        {&hf_flag_a,
         {"Forced acknowledgement (A)", "roger.flags.a", FT_BOOLEAN, 8, NULL, ROGER_FLAG_A, NULL,
          HFILL}},
        {&hf_flag_f,
         {"Answer to a flush (F)", "roger.flags.f", FT_BOOLEAN, 8, NULL, ROGER_FLAG_F, NULL,
          HFILL}},
        {&hf_flush,
         {"Flush the dictionaries (CP-FLUSH)", "roger.flush", FT_BOOLEAN, BASE_NONE, NULL, 0, NULL,
          HFILL}},
        {&hf_mid, {"Message ID", "roger.mid", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_ignore,
         {"Goes into no dictionary (CP-IGNORE)", "roger.ignore", FT_BOOLEAN, BASE_NONE, NULL, 0,
          NULL, HFILL}},
        {&hf_ack_type,
         {"Acknowledgement", "roger.ack_type", FT_UINT8, BASE_DEC, VALS(ack_types), 0, NULL,
          HFILL}},
        {&hf_ack, {"Acknowledged MID", "roger.ack", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_dd_full,
         {"The dynamic dictionary is full", "roger.dd_full", FT_BOOLEAN, BASE_NONE, NULL, 0, NULL,
          HFILL}},
        {&hf_dd_crc,
         {"CRC of the dynamic dictionary", "roger.dd_crc", FT_UINT16, BASE_HEX, NULL, 0, NULL,
          HFILL}},
        {&hf_dd_crc_status,
         {"Dictionary CRC status", "roger.dd_crc.status", FT_UINT8, BASE_NONE,
          VALS(checksum_statuses), 0, NULL, HFILL}},
        {&hf_crc, {"CRC of the message", "roger.crc", FT_UINT8, BASE_HEX, NULL, 0, NULL, HFILL}},
        {&hf_crc_status,
         {"Message CRC status", "roger.crc.status", FT_UINT8, BASE_NONE, VALS(checksum_statuses), 0,
          NULL, HFILL}},
        {&hf_acknowledges,
         {"Acknowledges frame", "roger.acknowledges", FT_FRAMENUM, BASE_NONE,
          FRAMENUM_TYPE(FT_FRAMENUM_ACK), 0, NULL, HFILL}},
        {&hf_acknowledged_in,
         {"Acknowledged in", "roger.acknowledged_in", FT_FRAMENUM, BASE_NONE, NULL, 0, NULL,
          HFILL}},
    };
    static int *ett[] = {&ett_flags};

    proto_register_field_array(proto_roger, hf, G_N_ELEMENTS(hf));
    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
}
