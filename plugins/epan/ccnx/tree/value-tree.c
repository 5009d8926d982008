/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/value-tree.h"

#include <wsutil/crc32.h>

#include "common/fields.h"
#include "tree/names.h"
#include "tree/rules.h"

enum {
    PAYLOAD_IS_LINKS = 2,
    RANGE_HEAD_LEN = 8,
};

static int hf_value, hf_hash_type, hf_time_code, hf_crc, hf_crc_status;

static void
add_bytes(const ccnx_walk_t *walk, const ccnx_tlv_t *tlv, int field, size_t skip)
{
    if (tlv->tree && tlv->len > skip)
        proto_tree_add_item(tlv->tree, field, walk->tvb, (int)(tlv->offset + skip),
                            (int)(tlv->len - skip), ENC_NA);
}

void
ccnx_draw_raw_value(const ccnx_walk_t *walk, const ccnx_tlv_t *tlv, size_t skip)
{
    add_bytes(walk, tlv, hf_value, skip);
}

/* Only the message's own restrictions count, and not those of a link. */
static void
draw_hash(ccnx_walk_t *walk, const ccnx_tlv_t *tlv)
{
    const uint8_t *value = walk->packet->plain + tlv->offset;
    const bool nested = tlv->len >= CCNX_TL_LEN && ccnx_get16(value + 2) == tlv->len - CCNX_TL_LEN;
    const size_t skip = nested ? CCNX_TL_LEN : 0;
    const ccnx_bytes_t hash = {value + skip, tlv->len - skip};
    const ccnx_role_t role = tlv->meaning->role;

    if (nested)
        proto_tree_add_item(tlv->tree, hf_hash_type, walk->tvb, (int)tlv->offset, 2,
                            ENC_BIG_ENDIAN);
    add_bytes(walk, tlv, *tlv->meaning->field, skip);
    ccnx_check_hash(walk, tlv, nested);
    if (role == CCNX_SIGNER && tlv->depth == 2)
        walk->signer = hash;
    if (role == CCNX_KEYID_RESTRICTION && tlv->depth == 1)
        walk->subject.keyid = hash;
    if (role == CCNX_HASH_RESTRICTION && tlv->depth == 1) {
        walk->subject.hash = hash;
        walk->subject.sha512 = nested && ccnx_get16(value) == CCNX_T_SHA512;
    }
}

static const char *
explain_crc(uint32_t sent, uint32_t right, const uint8_t *covered, size_t len)
{
    const uint32_t plain_crc = crc32_ccitt(covered, (unsigned)len);

    if (sent == GUINT32_SWAP_LE_BE(right))
        return "; send it high byte first";
    if (sent == plain_crc || sent == GUINT32_SWAP_LE_BE(plain_crc))
        return "; the sender computes a plain CRC-32, and needs the Castagnoli polynomial instead";
    return "";
}

/* It covers the message and the validation algorithm. */
static void
draw_crc(ccnx_walk_t *walk, const ccnx_tlv_t *tlv)
{
    const uint8_t *plain = walk->packet->plain;
    const size_t start = plain[CCNX_AT_HEADER_LEN];
    const uint32_t right = ccnx_crc32c(plain + start, tlv->start - start);
    const uint32_t sent = (uint32_t)ccnx_get_number(plain + tlv->offset, CCNX_CRC_LEN);
    /* No document says what it covers in a packet of a private type. */
    const bool verifiable = sent == right || (!walk->packet->has_counter_definition &&
                                              plain[CCNX_AT_TYPE] <= CCNX_TRACE_REPLY);

    proto_tree_add_checksum(tlv->tree, walk->tvb, (unsigned)tlv->offset, hf_crc, hf_crc_status,
                            NULL, walk->findings->pinfo, right, ENC_BIG_ENDIAN,
                            verifiable ? PROTO_CHECKSUM_VERIFY : PROTO_CHECKSUM_NO_FLAGS);
    if (verifiable && sent != right)
        report(walk->findings, tlv->tree, CCNX_EI_BAD_CRC, walk->tvb, tlv->offset, tlv->len,
               "The CRC32C is 0x%08x, but the message and the algorithm give 0x%08x%s", sent, right,
               explain_crc(sent, right, plain + start, tlv->start - start));
}

static bool
has_right_length(ccnx_walk_t *walk, const ccnx_tlv_t *tlv, size_t least, size_t most)
{
    if (tlv->len >= least && tlv->len <= most)
        return true;
    add_bytes(walk, tlv, hf_value, 0);
    report(walk->findings, tlv->tree, CCNX_EI_BAD_VALUE_LENGTH, walk->tvb, tlv->offset - 2, 2,
           "%s has a length of %zu, but it must be %s%zu", tlv->meaning->name, tlv->len,
           least == most      ? ""
           : tlv->len < least ? "at least "
                              : "at most ",
           tlv->len < least ? least : most);
    return false;
}

/* The TLV's line shows the value, as it stands in the field's own line. */
static void
show_in_title(const ccnx_tlv_t *tlv, const proto_item *item)
{
    char label[ITEM_LABEL_LENGTH];

    if (!item || !PTREE_DATA(item)->visible)
        return;
    fill_item_label(item, label);

    const char *value = strstr(label, ": ");

    if (value && tlv->place >= CCNX_IN_CEFORE)
        proto_item_append_text(tlv->tree, "%s", value);
    else if (value)
        proto_item_set_text(tlv->tree, "%s", label);
}

/* RFC 9510: an exponent of 5 bits and a mantissa of 3, for multiples of 1/256 s. */
static void
draw_time_code(const ccnx_walk_t *walk, const ccnx_tlv_t *tlv)
{
    const unsigned code = walk->packet->plain[tlv->offset], exponent = code >> 3,
                   mantissa = code & 7;
    const uint64_t ticks = exponent == 0 ? 2ULL * mantissa : (8ULL + mantissa) << exponent;

    proto_tree_add_item(tlv->tree, hf_time_code, walk->tvb, (int)tlv->offset, 1, ENC_NA);
    show_in_title(tlv, proto_tree_add_uint64(tlv->tree, *tlv->meaning->time_code_field, walk->tvb,
                                             (int)tlv->offset, 1, (ticks * 1000 + 128) / 256));
    proto_item_append_text(tlv->tree, " (time code 0x%02x)", code);
}

static void
draw_number(ccnx_walk_t *walk, const ccnx_tlv_t *tlv)
{
    const ccnx_format_t format = tlv->meaning->format;
    const size_t most = format == CCNX_OCTET ? 1 : format == CCNX_CODE ? 2 : sizeof(uint64_t);
    const bool by_type = format == CCNX_CODE && tlv->len == 0;

    if (tlv->len == 1 && tlv->meaning->time_code_field) {
        draw_time_code(walk, tlv);
        return;
    }
    if (!by_type && !has_right_length(walk, tlv, format == CCNX_TIME ? most : 1, most))
        return;
    if (tlv->meaning->role == CCNX_PAYLOAD_TYPE)
        walk->link_payload = walk->packet->plain[tlv->offset] == PAYLOAD_IS_LINKS;
    if (!tlv->tree)
        return;
    show_in_title(tlv, proto_tree_add_item(
                           tlv->tree, *tlv->meaning->field, walk->tvb,
                           (int)(by_type ? tlv->start : tlv->offset), by_type ? 2 : (int)tlv->len,
                           ENC_BIG_ENDIAN | (format == CCNX_TIME ? ENC_TIME_MSECS : 0)));
}

/* The lengths of the first and the last number, the count, and then those numbers. */
static void
draw_range(ccnx_walk_t *walk, const ccnx_tlv_t *tlv)
{
    const uint8_t *value = walk->packet->plain + tlv->offset;
    const ccnx_part_t *parts = tlv->meaning->parts;
    size_t at = RANGE_HEAD_LEN;

    if (!has_right_length(walk, tlv, RANGE_HEAD_LEN, CCNX_MAX_LEN))
        return;
    proto_tree_add_item(tlv->tree, *parts[0].field, walk->tvb, (int)(tlv->offset + parts[0].offset),
                        (int)parts[0].len, ENC_BIG_ENDIAN);
    for (size_t i = 0; i < 2; i++) {
        const size_t len = ccnx_get16(value + 2 * i);

        if (len > MIN(sizeof(uint64_t), tlv->len - at))
            break;
        if (len > 0)
            proto_tree_add_item(tlv->tree, *parts[1 + i].field, walk->tvb, (int)(tlv->offset + at),
                                (int)len, ENC_BIG_ENDIAN);
        at += len;
    }
    ccnx_draw_raw_value(walk, tlv, at);
}

size_t
ccnx_parts_len(const ccnx_meaning_t *meaning)
{
    size_t len = 0;

    for (const ccnx_part_t *part = meaning->parts; part && part->field && !part->optional; part++)
        len = part->offset + part->len;
    return len;
}

size_t
ccnx_draw_parts(ccnx_walk_t *walk, const ccnx_tlv_t *tlv)
{
    size_t len = 0;

    for (const ccnx_part_t *part = tlv->meaning->parts;
         part && part->field && part->offset + part->len <= tlv->len; part++) {
        proto_tree_add_item(tlv->tree, *part->field, walk->tvb, (int)(tlv->offset + part->offset),
                            (int)part->len, ENC_BIG_ENDIAN);
        len = part->offset + part->len;
    }
    if (tlv->meaning->role == CCNX_REQUEST_ID)
        walk->subject.request_id = ccnx_get16(walk->packet->plain + tlv->offset);
    return len;
}

static void
draw_segment(const ccnx_walk_t *walk, const ccnx_tlv_t *tlv)
{
    const char *text = ccnx_segment_to_text(walk->findings->pinfo->pool,
                                            walk->packet->plain + tlv->offset, tlv->len);

    proto_tree_add_string(tlv->tree, *tlv->meaning->field, walk->tvb, (int)tlv->offset,
                          (int)tlv->len, text);
    proto_item_append_text(tlv->tree, ": %s", text);
}

void
ccnx_draw_value(ccnx_walk_t *walk, const ccnx_tlv_t *tlv)
{
    if (tlv->place == CCNX_IN_PACKET && tlv->type == CCNX_T_VALIDATION_PAYLOAD) {
        walk->validation_payload_offset = tlv->offset;
        if (walk->algorithm == CCNX_T_CRC32C) {
            if (has_right_length(walk, tlv, CCNX_CRC_LEN, CCNX_CRC_LEN))
                draw_crc(walk, tlv);
            return;
        }
    }
    switch (tlv->meaning->format) {
    case CCNX_HASH:
        draw_hash(walk, tlv);
        break;
    case CCNX_COMPOUND:
        if (has_right_length(walk, tlv, ccnx_parts_len(tlv->meaning), CCNX_MAX_LEN))
            ccnx_draw_raw_value(walk, tlv, ccnx_draw_parts(walk, tlv));
        break;
    case CCNX_RANGE:
        draw_range(walk, tlv);
        break;
    case CCNX_SEGMENT:
        if (tlv->tree)
            draw_segment(walk, tlv);
        break;
    case CCNX_BYTES:
        add_bytes(walk, tlv, *tlv->meaning->field, 0);
        proto_item_append_text(tlv->tree, " (%zu byte%s)", tlv->len, tlv->len == 1 ? "" : "s");
        break;
    default:
        draw_number(walk, tlv);
    }
}

void
ccnx_value_tree_register(int proto_ccnx)
{
    static const value_string hashes[] = {
        {CCNX_T_SHA256, "SHA-256"}, {CCNX_T_SHA512, "SHA-512"}, {0, NULL}};
    static hf_register_info hf[] = {
        {&hf_value,
         {"Value", "ccnx.tlv.value", FT_BYTES, BASE_NONE, NULL, 0, "A value that is not decoded",
          HFILL}},
        {&hf_hash_type,
         {"Hash function", "ccnx.hash_type", FT_UINT16, BASE_DEC, VALS(hashes), 0, NULL, HFILL}},
        {&hf_time_code,
         {"Time code", "ccnx.time_code", FT_UINT8, BASE_HEX, NULL, 0,
          "A time in the compact form of RFC 9510", HFILL}},
        {&hf_crc, {"CRC32C", "ccnx.crc32c", FT_UINT32, BASE_HEX, NULL, 0, NULL, HFILL}},
        {&hf_crc_status,
         {"CRC32C status", "ccnx.crc32c.status", FT_UINT8, BASE_NONE, VALS(checksum_statuses), 0,
          NULL, HFILL}},
    };

    proto_register_field_array(proto_ccnx, hf, G_N_ELEMENTS(hf));
}
