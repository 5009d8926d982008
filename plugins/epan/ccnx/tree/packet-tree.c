/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/packet-tree.h"

#include "common/fields.h"
#include "state/links.h"
#include "tree/schema.h"
#include "tree/tlv-tree.h"

enum {
    SHA256_LEN = 32
};

static const value_string return_codes[] = {
    {1, "No route"},           {2, "Hop limit exceeded"},
    {3, "No resources"},       {4, "Path error"},
    {5, "Prohibited"},         {6, "Congested"},
    {7, "MTU too large"},      {8, "Unsupported hash restriction"},
    {9, "Malformed Interest"}, {0, NULL},
};

static int proto_ccnx;
static int hf_version, hf_packet_type, hf_packet_len, hf_hop_limit, hf_return_code, hf_reserved;
static int hf_flags, hf_header_len, hf_response_in, hf_response_to, hf_response_time;
static int ett_ccnx = -1;

static const char *
kind_of(const ccnx_packet_t *packet, packet_info *pinfo)
{
    const unsigned type = packet->plain[CCNX_AT_TYPE];
    const char *name = packet->dictionary.bytes || packet->ack.bytes ? "State exchange"
                                                                     : ccnx_packet_type_name(type);

    return name ? name : wmem_strdup_printf(pinfo->pool, "Packet type 0x%02x", type);
}

/* What the bytes after the packet length mean depends on the packet type. */
static void
draw_fixed_header(tvbuff_t *tvb, unsigned type, const char *kind, proto_tree *tree)
{
    const bool has_hop_limit = type == CCNX_INTEREST || type == CCNX_RETURN;
    const int reserved = has_hop_limit ? CCNX_AT_RETURN_CODE : CCNX_AT_HOP_LIMIT;

    proto_tree_add_uint_format_value(tree, hf_packet_type, tvb, CCNX_AT_TYPE, 1, type, "%s (%u)",
                                     kind, type);
    proto_tree_add_item(tree, hf_packet_len, tvb, CCNX_AT_PACKET_LEN, 2, ENC_BIG_ENDIAN);
    if (has_hop_limit)
        proto_tree_add_item(tree, hf_hop_limit, tvb, CCNX_AT_HOP_LIMIT, 1, ENC_NA);
    if (type == CCNX_RETURN)
        proto_tree_add_item(tree, hf_return_code, tvb, CCNX_AT_RETURN_CODE, 1, ENC_NA);
    else
        proto_tree_add_item(tree, hf_reserved, tvb, reserved, CCNX_AT_FLAGS - reserved, ENC_NA);
    proto_tree_add_item(tree, hf_flags, tvb, CCNX_AT_FLAGS, 1, ENC_NA);
    proto_tree_add_item(tree, hf_header_len, tvb, CCNX_AT_HEADER_LEN, 1, ENC_NA);
}

/* A Content Object without a name can only be asked for by its hash. */
static const ccnx_pairing_t *
answer_by_hash(const ccnx_packet_t *packet, packet_info *pinfo)
{
    const size_t start = packet->plain[CCNX_AT_HEADER_LEN];
    GChecksum *checksum = g_checksum_new(G_CHECKSUM_SHA256);
    uint8_t hash[SHA256_LEN];
    gsize len = sizeof hash;

    g_checksum_update(checksum, packet->plain + start, (gssize)(packet->plain_len - start));
    g_checksum_get_digest(checksum, hash, &len);
    g_checksum_free(checksum);
    return ccnx_answer(pinfo, hash, len);
}

static const ccnx_pairing_t *
pair_up(const ccnx_walk_t *walk, packet_info *pinfo)
{
    const uint8_t *plain = walk->packet->plain;
    const unsigned type = plain[CCNX_AT_TYPE];

    if (!walk->uri)
        return type == CCNX_CONTENT ? answer_by_hash(walk->packet, pinfo) : NULL;
    if (type != CCNX_INTEREST)
        return ccnx_answer(pinfo, plain + walk->name.offset, walk->name.len);

    ccnx_pairing_t *pairing = ccnx_ask(pinfo, NULL, plain + walk->name.offset, walk->name.len);

    if (walk->hash_restriction.len == SHA256_LEN)
        (void)ccnx_ask(pinfo, pairing, plain + walk->hash_restriction.offset, SHA256_LEN);
    return pairing;
}

static void
draw_pairing(const ccnx_walk_t *walk, packet_info *pinfo, proto_tree *tree)
{
    const ccnx_packet_t *packet = walk->packet;
    nstime_t taken;

    if (!PINFO_FD_VISITED(pinfo) && !pinfo->flags.in_error_pkt &&
        (walk->uri || packet->result == CCNXZ_END))
        ccnx_keep(pinfo, packet->input.now, CCNX_KEPT_PAIRING, pair_up(walk, pinfo));

    const ccnx_pairing_t *pairing =
        tree ? ccnx_recall(pinfo, packet->input.now, CCNX_KEPT_PAIRING) : NULL;

    if (!pairing)
        return;
    if (packet->plain[CCNX_AT_TYPE] == CCNX_INTEREST) {
        add_frame_link(tree, hf_response_in, walk->tvb, pairing->answer_frame);
        return;
    }
    add_frame_link(tree, hf_response_to, walk->tvb, pairing->interest_frame);
    nstime_delta(&taken, &pinfo->abs_ts, &pairing->interest_time);
    proto_item_set_generated(proto_tree_add_time(tree, hf_response_time, walk->tvb, 0, 0, &taken));
}

/* NULL if a whole Interest or answer has all the parts that it needs. */
static const char *
find_missing_part(const ccnx_walk_t *walk)
{
    const bool content = walk->packet->plain[CCNX_AT_TYPE] == CCNX_CONTENT;

    if (walk->message_type == (content ? CCNX_T_INTEREST : CCNX_T_OBJECT))
        return "The packet type does not fit the message: it is 0 for an Interest, 1 for a Content "
               "Object and 2 for an Interest Return";
    if (walk->message_type != (content ? CCNX_T_OBJECT : CCNX_T_INTEREST))
        return "No message follows the headers";
    if (!content && !walk->uri)
        return "An Interest must have a name";
    if (walk->validation_payload_offset && !walk->algorithm_offset)
        return "A validation payload must follow a validation algorithm";
    if (walk->algorithm_offset && !walk->validation_payload_offset)
        return "A validation algorithm must be followed by a validation payload";
    return NULL;
}

static void
draw_body(ccnx_walk_t *walk, proto_tree *tree)
{
    const uint8_t *plain = walk->packet->plain;
    const char *missing;

    ccnx_draw_tlvs(walk, CCNX_IN_HOP_BY_HOP, CCNX_FIXED_LEN, plain[CCNX_AT_HEADER_LEN], tree);
    ccnx_draw_tlvs(walk, CCNX_IN_PACKET, plain[CCNX_AT_HEADER_LEN],
                   ccnx_get16(plain + CCNX_AT_PACKET_LEN), tree);
    if (plain[CCNX_AT_TYPE] > CCNX_RETURN)
        return;
    if (walk->packet->result == CCNXZ_END && !walk->broken && (missing = find_missing_part(walk)))
        report(walk->findings, tree, CCNX_EI_BAD_STRUCTURE, walk->tvb, CCNX_AT_TYPE, 1, "%s",
               missing);
    if (walk->old_numbers && !ccnx_uses_2015_numbers())
        report(walk->findings, tree, CCNX_EI_OTHER_NUMBERS, walk->tvb, 0, 0,
               "If the sender is from before RFC 8609, set the preference ccnx.numbers to 2015: a "
               "hash here is not a TLV");
    draw_pairing(walk, walk->findings->pinfo, tree);
}

/* The faults of a compressed packet are in its own node. */
static void
report_shortness(const ccnx_walk_t *walk, bool lacking, proto_tree *tree)
{
    const ccnx_packet_t *packet = walk->packet;
    const size_t needed = packet->plain_len < CCNX_FIXED_LEN
                              ? CCNX_FIXED_LEN
                              : ccnx_get16(packet->plain + CCNX_AT_PACKET_LEN);

    if (!packet->compressed && packet->result == CCNXZ_TRUNCATED)
        report(walk->findings, tree, lacking ? CCNX_EI_CUT : CCNX_EI_TRUNCATED, walk->tvb, 0,
               packet->plain_len, "%s %zu of the %zu bytes of the %s",
               lacking ? "The capture has only" : "There are only", packet->plain_len, needed,
               packet->plain_len < CCNX_FIXED_LEN ? "fixed header" : "packet length");
}

proto_tree *
ccnx_draw_packet(tvbuff_t *tvb, const ccnx_packet_t *packet, bool lacking, findings_t *findings,
                 proto_tree *tree)
{
    const uint8_t *plain = packet->plain;
    packet_info *pinfo = findings->pinfo;
    ccnx_walk_t walk = {.tvb = tvb, .packet = packet, .findings = findings};
    proto_item *item =
        proto_tree_add_item(tree, proto_ccnx, tvb, 0, (int)packet->plain_len, ENC_NA);

    tree = proto_item_add_subtree(item, ett_ccnx);
    proto_tree_add_item(tree, hf_version, tvb, 0, 1, ENC_NA);
    if (plain[0] != CCNX_VERSION)
        report(findings, tree, CCNX_EI_BAD_VERSION, tvb, 0, 1,
               "The version is %u, but only version 1 is defined%s", plain[0],
               packet->input.framing == CCNX_STREAM
                   ? "; the capture may lack the start of this packet"
                   : "");
    report_shortness(&walk, lacking, tree);
    if (plain[0] != CCNX_VERSION || packet->plain_len < CCNX_FIXED_LEN) {
        col_append_sep_str(pinfo->cinfo, COL_INFO, ", ", "Packet");
        return tree;
    }

    const unsigned type = plain[CCNX_AT_TYPE];
    const char *kind = kind_of(packet, pinfo);

    col_append_sep_str(pinfo->cinfo, COL_INFO, ", ", kind);
    if (tree)
        draw_fixed_header(tvb, type, kind, tree);
    if (ccnx_lengths_agree(plain))
        draw_body(&walk, tree);
    else
        report(findings, tree, CCNX_EI_BAD_LENGTHS, tvb, CCNX_AT_HEADER_LEN, 1,
               "The header length is %u, but it must lie between 8 and the packet length, %u",
               plain[CCNX_AT_HEADER_LEN], ccnx_get16(plain + CCNX_AT_PACKET_LEN));
    if (type == CCNX_RETURN)
        col_append_fstr(pinfo->cinfo, COL_INFO, " (%s)",
                        val_to_str_const(plain[CCNX_AT_RETURN_CODE], return_codes, "Unknown code"));
    if (walk.uri)
        col_append_sep_str(pinfo->cinfo, COL_INFO, " ", walk.uri);
    proto_item_append_text(item, ", %s%s%s", kind, walk.uri ? " " : "", walk.uri ? walk.uri : "");
    return tree;
}

void
ccnx_packet_tree_register(int proto)
{
    static hf_register_info hf[] = {
        {&hf_version, {"Version", "ccnx.version", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_packet_type,
         {"Packet type", "ccnx.packet_type", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_packet_len,
         {"Packet length", "ccnx.packet_len", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_hop_limit, {"Hop limit", "ccnx.hop_limit", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_return_code,
         {"Return code", "ccnx.return_code", FT_UINT8, BASE_DEC, VALS(return_codes), 0, NULL,
          HFILL}},
        {&hf_reserved, {"Reserved", "ccnx.reserved", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_flags, {"Flags", "ccnx.flags", FT_UINT8, BASE_HEX, NULL, 0, NULL, HFILL}},
        {&hf_header_len,
         {"Header length", "ccnx.header_len", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_response_in,
         {"Answered in", "ccnx.response_in", FT_FRAMENUM, BASE_NONE,
          FRAMENUM_TYPE(FT_FRAMENUM_RESPONSE), 0, NULL, HFILL}},
        {&hf_response_to,
         {"Answers the Interest in", "ccnx.response_to", FT_FRAMENUM, BASE_NONE,
          FRAMENUM_TYPE(FT_FRAMENUM_REQUEST), 0, NULL, HFILL}},
        {&hf_response_time,
         {"Time since the Interest", "ccnx.response_time", FT_RELATIVE_TIME, BASE_NONE, NULL, 0,
          NULL, HFILL}},
    };
    static int *ett[] = {&ett_ccnx};

    proto_ccnx = proto;
    proto_register_field_array(proto_ccnx, hf, G_N_ELEMENTS(hf));
    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
}
