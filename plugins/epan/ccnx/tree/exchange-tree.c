/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/exchange-tree.h"

#include "common/fields.h"

enum {
    CODE_OF_CRC_VALIDATION = 0x84
};

static int hf_seqnum, hf_reset, hf_withdrawn, hf_token, hf_counter, hf_string, hf_counter_type;
static int hf_base, hf_back, hf_accepted, hf_verdict, hf_other, hf_footer_crc, hf_footer_crc_status;
static int hf_answered_in, hf_answers;
static int ett_exchange = -1, ett_definition = -1;

typedef enum {
    ALL_ACCEPTED,
    SOME_ACCEPTED,
    ALL_REJECTED,
    NOT_RECEIVED,
    UNREADABLE,
} verdict_t;

static const value_string verdicts[] = {
    {ALL_ACCEPTED, "ACK"},  {SOME_ACCEPTED, "Selective ACK"}, {ALL_REJECTED, "Reject"},
    {NOT_RECEIVED, "NACK"}, {UNREADABLE, "Malformed ACK"},    {0, NULL},
};

typedef struct {
    tvbuff_t *tvb;
    const ccnx_packet_t *packet;
    findings_t *findings;
    proto_tree *tree;
} canvas_t;

/* In a footer, the bytes that are defined lie elsewhere, so the fields select the whole item. */
static void
draw_definition(const canvas_t *canvas, const ccnxz_item_t *item)
{
    const ccnxz_entry_t *entry = &item->entry;
    proto_item *line =
        proto_tree_add_uint(canvas->tree, entry->is_counter ? hf_counter : hf_token, canvas->tvb,
                            (int)item->offset, (int)item->len, item->key);
    proto_tree *tree = proto_item_add_subtree(line, ett_definition);
    const size_t len = item->back ? item->len : entry->len;

    proto_item_append_text(line, ", %zu byte%s", entry->len, entry->len == 1 ? "" : "s");
    if (item->back)
        proto_tree_add_uint(tree, hf_back, canvas->tvb, (int)item->offset, (int)item->len,
                            (uint32_t)item->back);
    if (entry->is_counter)
        proto_tree_add_uint(tree, hf_counter_type, canvas->tvb,
                            (int)(item->value_offset + item->key_len), 2, entry->type);
    proto_tree_add_bytes_with_length(tree, entry->is_counter ? hf_base : hf_string, canvas->tvb,
                                     (int)(item->offset + item->len - len), (int)len, entry->bytes,
                                     (int)entry->len);
}

/* The slides do not say what it covers, so it is tried with and without the footer's own code. */
static void
draw_footer_crc(const canvas_t *canvas, const ccnxz_item_t *item)
{
    const ccnx_packet_t *packet = canvas->packet;
    const uint8_t *bytes = packet->input.bytes;
    const size_t end = item->value_offset;
    const uint32_t sent = tvb_get_ntohl(canvas->tvb, (int)end);
    const bool good =
        sent == ccnx_crc32c(bytes + packet->footer_offset, end - packet->footer_offset) ||
        sent == ccnx_crc32c(bytes + packet->footer.at, end - packet->footer.at);

    proto_tree_add_checksum(canvas->tree, canvas->tvb, (unsigned)end, hf_footer_crc,
                            hf_footer_crc_status, NULL, canvas->findings->pinfo, sent,
                            ENC_BIG_ENDIAN, good ? PROTO_CHECKSUM_VERIFY : PROTO_CHECKSUM_NO_FLAGS);
    if (!good)
        report(canvas->findings, canvas->tree, CCNXZ_EI_UNVERIFIED_CRC, canvas->tvb, end,
               CCNX_CRC_LEN,
               "This CRC32C is unverified: it does not cover the footer's bytes, but the slides do "
               "not say what it covers");
}

static void
draw_item(const canvas_t *canvas, const ccnxz_item_t *item)
{
    const int offset = (int)item->offset, len = (int)item->len;
    tvbuff_t *tvb = canvas->tvb;

    switch (item->kind) {
    case CCNXZ_SEQNUM:
        proto_tree_add_uint64(canvas->tree, hf_seqnum, tvb, offset, len, item->seqnum);
        break;
    case CCNXZ_RESET:
        proto_tree_add_boolean(canvas->tree, hf_reset, tvb, offset, len, true);
        break;
    case CCNXZ_WITHDRAWAL:
        proto_tree_add_uint(canvas->tree, hf_withdrawn, tvb, offset, len, item->key);
        break;
    case CCNXZ_DEFINITION:
        draw_definition(canvas, item);
        break;
    case CCNXZ_ACCEPTED:
        for (int at = (int)item->value_offset, key_len; at < offset + len; at += key_len) {
            key_len = (int)ccnxz_key_len(*tvb_get_ptr(tvb, at, 1));
            proto_tree_add_item(canvas->tree, hf_accepted, tvb, at, key_len, ENC_BIG_ENDIAN);
        }
        break;
    case CCNXZ_MALFORMED:
        report(canvas->findings, canvas->tree, CCNXZ_EI_BAD_EXCHANGE, tvb, item->offset, item->len,
               "%s", item->problem);
        break;
    default:
        if (item->kind == CCNXZ_VALIDATION && item->value_len == CCNX_CRC_LEN &&
            *tvb_get_ptr(tvb, offset, 1) == CODE_OF_CRC_VALIDATION)
            draw_footer_crc(canvas, item);
        else if (item->kind != CCNXZ_NACK)
            proto_tree_add_item(canvas->tree, hf_other, tvb, offset, len, ENC_NA);
    }
}

static void
draw_receipt(const canvas_t *canvas, const ccnxz_receipt_t *receipt, const ccnxz_items_t *items)
{
    findings_t *findings = canvas->findings;
    const size_t at = items->at, len = items->end - at;

    add_frame_link(canvas->tree, items->section == CCNXZ_ACK ? hf_answers : hf_answered_in,
                   canvas->tvb,
                   items->section == CCNXZ_ACK ? receipt->earlier : receipt->answered_in);
    if (receipt->outcome == CCNXZ_NO_SEQNUM)
        report(findings, canvas->tree, CCNXZ_EI_BAD_EXCHANGE, canvas->tvb, at, len,
               "There is no SEQNUM, so this changes nothing");
    else if (receipt->outcome == CCNXZ_REPEATED)
        report(findings, canvas->tree, CCNXZ_EI_RETRANSMISSION, canvas->tvb, at, len,
               "This is a retransmission of frame %u", receipt->earlier);
    else if (receipt->outcome == CCNXZ_LATE)
        report(findings, canvas->tree, CCNXZ_EI_OUT_OF_ORDER, canvas->tvb, at, len,
               "A higher SEQNUM came first, so what that changed stands");
    else if (receipt->outcome == CCNXZ_SEQNUM_REUSED)
        report(findings, canvas->tree, CCNXZ_EI_SEQNUM_REUSED, canvas->tvb, at, len,
               "Frame %u had this SEQNUM with other definitions; these are taken as the newer, as "
               "after a restart",
               receipt->earlier);
    else if (receipt->outcome == CCNXZ_OVER_LIMIT)
        report(findings, canvas->tree, CCNXZ_EI_LIMIT, canvas->tvb, at, len,
               "The definitions of this capture pass %zu MiB, so this one is not kept; split the "
               "capture",
               CCNXZ_MAX_LEARNED_BYTES >> 20);
    else if (receipt->outcome == CCNXZ_NOTHING_TO_ACK)
        report(findings, canvas->tree, CCNXZ_EI_UNMATCHED_ACK, canvas->tvb, at, len,
               "No earlier frame from the other side has a dictionary with this SEQNUM");
}

static verdict_t
verdict_after(verdict_t before, const ccnxz_item_t *item)
{
    if (item->kind == CCNXZ_NACK || item->kind == CCNXZ_MALFORMED)
        return item->kind == CCNXZ_NACK ? NOT_RECEIVED : UNREADABLE;
    if (item->kind == CCNXZ_ACCEPTED && before < NOT_RECEIVED)
        return item->value_len > 0 ? SOME_ACCEPTED : ALL_REJECTED;
    return before;
}

const char *
ccnxz_draw_exchange(tvbuff_t *tvb, const ccnx_packet_t *packet, ccnxz_items_t items,
                    const ccnxz_receipt_t *receipt, findings_t *findings, proto_tree *tree)
{
    const size_t len = items.end - items.at;
    const canvas_t canvas = {tvb, packet, findings,
                             proto_tree_add_subtree(tree, tvb, len ? (int)items.at : 0, (int)len,
                                                    ett_exchange, NULL, "")};
    verdict_t verdict = ALL_ACCEPTED;
    const char *seqnum = "";
    ccnxz_item_t item;

    if (receipt)
        draw_receipt(&canvas, receipt, &items);
    else if (!findings->pinfo->flags.in_error_pkt)
        report(findings, canvas.tree, CCNXZ_EI_NOT_LEARNED, tvb, items.at, len,
               "The packet's CRC32C is wrong, so this changes nothing, as at its receiver");
    while (ccnxz_next_item(&items, &item)) {
        draw_item(&canvas, &item);
        verdict = verdict_after(verdict, &item);
        if (item.kind == CCNXZ_SEQNUM && seqnum[0] == '\0')
            seqnum = wmem_strdup_printf(findings->pinfo->pool, " %" PRIu64, item.seqnum);
    }
    if (items.section == CCNXZ_ACK)
        add_generated(canvas.tree, hf_verdict, tvb, 0, 0, verdict);

    const char *summary = wmem_strdup_printf(findings->pinfo->pool, "%s%s",
                                             items.section == CCNXZ_ACK ? verdicts[verdict].strptr
                                             : items.section == CCNXZ_FOOTER ? "Footer dictionary"
                                                                             : "Dictionary",
                                             seqnum);

    proto_item_set_text(canvas.tree, "%s", summary);
    return summary;
}

void
ccnxz_exchange_tree_register(int proto_ccnxz)
{
    static hf_register_info hf[] = {
        {&hf_seqnum, {"SEQNUM", "ccnxz.seqnum", FT_UINT64, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_reset,
         {"RESET", "ccnxz.reset", FT_BOOLEAN, BASE_NONE, NULL, 0, "Clears all earlier definitions",
          HFILL}},
        {&hf_withdrawn,
         {"Withdraws key", "ccnxz.withdrawn", FT_UINT32, BASE_HEX, NULL, 0, NULL, HFILL}},
        {&hf_token, {"Defines token", "ccnxz.token", FT_UINT32, BASE_HEX, NULL, 0, NULL, HFILL}},
        {&hf_string,
         {"Stands for", "ccnxz.token.bytes", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_counter,
         {"Defines counter", "ccnxz.counter", FT_UINT32, BASE_HEX, NULL, 0, NULL, HFILL}},
        {&hf_counter_type,
         {"Type", "ccnxz.counter.type", FT_UINT16, BASE_HEX, NULL, 0, NULL, HFILL}},
        {&hf_base, {"Base", "ccnxz.counter.base", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_back,
         {"Bytes back", "ccnxz.back_offset", FT_UINT32, BASE_DEC, NULL, 0,
          "From the footer's value to what is defined", HFILL}},
        {&hf_accepted,
         {"Accepts key", "ccnxz.accepted", FT_UINT32, BASE_HEX, NULL, 0, NULL, HFILL}},
        {&hf_verdict, {"Answer", "ccnxz.ack", FT_UINT8, BASE_DEC, VALS(verdicts), 0, NULL, HFILL}},
        {&hf_other,
         {"Not decoded", "ccnxz.undecoded", FT_BYTES, BASE_NONE, NULL, 0,
          "A static definition, or an item of an unknown type", HFILL}},
        {&hf_footer_crc,
         {"CRC32C", "ccnxz.footer.crc32c", FT_UINT32, BASE_HEX, NULL, 0, NULL, HFILL}},
        {&hf_footer_crc_status,
         {"CRC32C status", "ccnxz.footer.crc32c.status", FT_UINT8, BASE_NONE,
          VALS(checksum_statuses), 0, NULL, HFILL}},
        {&hf_answered_in,
         {"Answered in", "ccnxz.ack_in", FT_FRAMENUM, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_answers,
         {"Answers the dictionary in", "ccnxz.ack_of", FT_FRAMENUM, BASE_NONE,
          FRAMENUM_TYPE(FT_FRAMENUM_ACK), 0, NULL, HFILL}},
    };
    static int *ett[] = {&ett_exchange, &ett_definition};

    proto_register_field_array(proto_ccnxz, hf, G_N_ELEMENTS(hf));
    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
}
