/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/packet-tree.h"

#include "tree/pairing-tree.h"
#include "tree/rules.h"
#include "tree/tlv-tree.h"

static const value_string return_codes[] = {
    {1, "No route"},           {2, "Hop limit exceeded"},
    {3, "No resources"},       {4, "Path error"},
    {5, "Prohibited"},         {6, "Congested"},
    {7, "MTU too large"},      {8, "Unsupported hash restriction"},
    {9, "Malformed Interest"}, {0, NULL},
};

static const value_string ccninfo_codes[] = {
    {0x00, "No error"},
    {0x01, "Wrong interface"},
    {0x02, "Invalid request"},
    {0x03, "No route"},
    {0x04, "No information"},
    {0x05, "No space"},
    {0x06, "Information hidden"},
    {0x0e, "Administratively prohibited"},
    {0x0f, "Unknown request"},
    {0x80, "Fatal error"},
    {0, NULL},
};

static int proto_ccnx;
static int hf_version, hf_packet_type, hf_packet_len, hf_hop_limit, hf_return_code, hf_reserved;
static int hf_flags, hf_header_len, hf_ccninfo_code;
static int ett_ccnx = -1;

static const char *
kind_of(const ccnx_packet_t *packet, packet_info *pinfo)
{
    const unsigned type = packet->plain[CCNX_AT_TYPE];
    const char *name = ccnx_is_exchange(packet->plain, packet->plain_len)
                           ? "State exchange"
                           : ccnx_packet_type_name(type);

    return name ? name : wmem_strdup_printf(pinfo->pool, "Packet type 0x%02x", type);
}

/* Whether the packet's type is one of RFC 8609, or a later RFC's that is not taken otherwise. */
static bool
has_public_type(const ccnx_packet_t *packet)
{
    const unsigned type = packet->plain[CCNX_AT_TYPE];

    return type <= CCNX_RETURN || (type <= CCNX_TRACE_REPLY && ccnx_numbering() != CCNX_OF_2015 &&
                                   !ccnx_is_exchange(packet->plain, packet->plain_len));
}

/* What the bytes after the packet length mean depends on the packet type. */
static void
draw_fixed_header(tvbuff_t *tvb, const ccnx_packet_t *packet, const char *kind, proto_tree *tree)
{
    const unsigned type = packet->plain[CCNX_AT_TYPE];
    const bool has_hop_limit = has_public_type(packet) && type != CCNX_CONTENT &&
                               type != CCNX_ECHO_REPLY && type != CCNX_TRACE_REPLY;
    const int reserved = has_hop_limit ? CCNX_AT_RETURN_CODE : CCNX_AT_HOP_LIMIT;

    proto_tree_add_uint_format_value(tree, hf_packet_type, tvb, CCNX_AT_TYPE, 1, type, "%s (%u)",
                                     kind, type);
    proto_tree_add_item(tree, hf_packet_len, tvb, CCNX_AT_PACKET_LEN, 2, ENC_BIG_ENDIAN);
    if (has_hop_limit)
        proto_tree_add_item(tree, hf_hop_limit, tvb, CCNX_AT_HOP_LIMIT, 1, ENC_NA);
    if (type == CCNX_RETURN)
        proto_tree_add_item(tree, hf_return_code, tvb, CCNX_AT_RETURN_CODE, 1, ENC_NA);
    else if (type == CCNX_CCNINFO_REPLY && has_hop_limit)
        proto_tree_add_item(tree, hf_ccninfo_code, tvb, CCNX_AT_RETURN_CODE, 1, ENC_NA);
    else
        proto_tree_add_item(tree, hf_reserved, tvb, reserved, CCNX_AT_FLAGS - reserved, ENC_NA);
    proto_tree_add_item(tree, hf_flags, tvb, CCNX_AT_FLAGS, 1, ENC_NA);
    proto_tree_add_item(tree, hf_header_len, tvb, CCNX_AT_HEADER_LEN, 1, ENC_NA);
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

    ccnx_check_fixed_header(walk, tree);
    ccnx_draw_tlvs(walk, CCNX_IN_HOP_BY_HOP, CCNX_FIXED_LEN, plain[CCNX_AT_HEADER_LEN], tree);
    ccnx_draw_tlvs(walk, CCNX_IN_PACKET, plain[CCNX_AT_HEADER_LEN],
                   ccnx_get16(plain + CCNX_AT_PACKET_LEN), tree);
    if (!has_public_type(walk->packet))
        return;
    if (plain[CCNX_AT_TYPE] <= CCNX_RETURN && walk->packet->result == CCNXZ_END && !walk->broken &&
        (missing = find_missing_part(walk)))
        report(walk->findings, tree, CCNX_EI_BAD_STRUCTURE, walk->tvb, CCNX_AT_TYPE, 1, "%s",
               missing);
    ccnx_advise_numbering(walk, tree);
    ccnx_draw_pairing(walk, tree);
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
    proto_item *item = NULL;

    if (tree) {
        item = proto_tree_add_item(tree, proto_ccnx, tvb, 0, (int)packet->plain_len, ENC_NA);
        tree = proto_item_add_subtree(item, ett_ccnx);
        proto_tree_add_item(tree, hf_version, tvb, 0, 1, ENC_NA);
    }
    if (plain[0] != CCNX_VERSION)
        report(findings, tree, CCNX_EI_BAD_VERSION, tvb, 0, 1,
               "The version is %u, but only version 1 is defined", plain[0]);
    report_shortness(&walk, lacking, tree);
    if (plain[0] != CCNX_VERSION || packet->plain_len < CCNX_FIXED_LEN) {
        col_append_sep_str(pinfo->cinfo, COL_INFO, ", ", "Packet");
        return tree;
    }

    const unsigned type = plain[CCNX_AT_TYPE];
    const char *kind = kind_of(packet, pinfo);

    col_append_sep_str(pinfo->cinfo, COL_INFO, ", ", kind);
    if (tree)
        draw_fixed_header(tvb, packet, kind, tree);
    if (ccnx_lengths_agree(plain))
        draw_body(&walk, tree);
    else
        report(findings, tree, CCNX_EI_BAD_LENGTHS, tvb, CCNX_AT_HEADER_LEN, 1,
               "The header length is %u, but it must lie between 8 and the packet length, %u",
               plain[CCNX_AT_HEADER_LEN], ccnx_get16(plain + CCNX_AT_PACKET_LEN));
    if (type == CCNX_RETURN)
        col_append_fstr(pinfo->cinfo, COL_INFO, " (%s)",
                        val_to_str_const(plain[CCNX_AT_RETURN_CODE], return_codes, "Unknown code"));
    if (type == CCNX_CCNINFO_REPLY && walk.uri)
        col_append_fstr(
            pinfo->cinfo, COL_INFO, " (%s)",
            val_to_str_const(plain[CCNX_AT_RETURN_CODE], ccninfo_codes, "Unknown code"));
    if (walk.uri)
        col_append_sep_str(pinfo->cinfo, COL_INFO, " ", walk.uri);
    if (walk.manner)
        col_append_fstr(pinfo->cinfo, COL_INFO, " (%s)", walk.manner);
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
        {&hf_ccninfo_code,
         {"Return code", "ccnx.ccninfo.return_code", FT_UINT8, BASE_DEC, VALS(ccninfo_codes), 0,
          NULL, HFILL}},
    };
    static int *ett[] = {&ett_ccnx};

    proto_ccnx = proto;
    proto_register_field_array(proto_ccnx, hf, G_N_ELEMENTS(hf));
    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
}
