/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/tlv-tree.h"

#include "common/fields.h"
#include "tree/names.h"
#include "tree/schema.h"

enum {
    T_HASH_RESTRICTION = 3,
    T_PAYLOAD_TYPE = 5,
    PAYLOAD_IS_LINKS = 2,
    T_SHA256 = 1,
    T_SHA512 = 2,
    ENTERPRISE_LEN = 3,
    LAST_PUBLIC_PACKET_TYPE = 8,
};

typedef struct {
    ccnx_place_t place;
    unsigned type;
    size_t offset, len; /* of the value */
    const ccnx_meaning_t *meaning;
    proto_tree *tree;
} tlv_t;

static int hf_type, hf_len, hf_value, hf_name, hf_link_name, hf_hash_type, hf_algorithm;
static int hf_crc, hf_crc_status;
static int ett_tlv = -1;

static void
add_bytes(const ccnx_walk_t *walk, const tlv_t *tlv, int field, size_t skip)
{
    if (tlv->len > skip)
        proto_tree_add_item(tlv->tree, field, walk->tvb, (int)(tlv->offset + skip),
                            (int)(tlv->len - skip), ENC_NA);
}

static void
draw_hash(ccnx_walk_t *walk, const tlv_t *tlv)
{
    const uint8_t *value = walk->packet->plain + tlv->offset;
    const bool nested = tlv->len >= CCNX_TL_LEN && ccnx_get16(value + 2) == tlv->len - CCNX_TL_LEN;
    const size_t skip = nested ? CCNX_TL_LEN : 0;

    if (nested)
        proto_tree_add_item(tlv->tree, hf_hash_type, walk->tvb, (int)tlv->offset, 2,
                            ENC_BIG_ENDIAN);
    add_bytes(walk, tlv, *tlv->meaning->field, skip);
    walk->old_numbers |= !nested;
    if (tlv->place == CCNX_IN_MESSAGE && tlv->type == T_HASH_RESTRICTION && !walk->in_validation &&
        !walk->link_payload)
        walk->hash_restriction = (ccnx_span_t){tlv->offset + skip, tlv->len - skip};
}

/* It covers the message and the validation algorithm. */
static void
draw_crc(ccnx_walk_t *walk, const tlv_t *tlv)
{
    const uint8_t *plain = walk->packet->plain;
    const size_t start = plain[CCNX_AT_HEADER_LEN];
    const uint32_t right = ccnx_crc32c(plain + start, tlv->offset - CCNX_TL_LEN - start);
    const uint32_t sent = (uint32_t)ccnx_get_number(plain + tlv->offset, CCNX_CRC_LEN);
    /* No document says what it covers in a packet of a private type. */
    const bool verifiable = sent == right || (!walk->packet->has_counter_definition &&
                                              plain[CCNX_AT_TYPE] <= LAST_PUBLIC_PACKET_TYPE);

    proto_tree_add_checksum(tlv->tree, walk->tvb, (unsigned)tlv->offset, hf_crc, hf_crc_status,
                            NULL, walk->findings->pinfo, right, ENC_BIG_ENDIAN,
                            verifiable ? PROTO_CHECKSUM_VERIFY : PROTO_CHECKSUM_NO_FLAGS);
    if (verifiable && sent != right)
        report(walk->findings, tlv->tree, CCNX_EI_BAD_CRC, walk->tvb, tlv->offset, tlv->len,
               "The CRC32C is 0x%08x, but the message and the algorithm give 0x%08x%s", sent, right,
               sent == GUINT32_SWAP_LE_BE(right) ? "; send it high byte first" : "");
}

static bool
has_right_length(ccnx_walk_t *walk, const tlv_t *tlv, size_t least, size_t most)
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

static void
draw_number(ccnx_walk_t *walk, const tlv_t *tlv)
{
    const ccnx_format_t format = tlv->meaning->format;
    const size_t most = format == CCNX_OCTET ? 1 : sizeof(uint64_t);

    if (!has_right_length(walk, tlv, format == CCNX_TIME ? most : 1, most))
        return;

    const uint64_t number = ccnx_get_number(walk->packet->plain + tlv->offset, tlv->len);
    const proto_item *item = proto_tree_add_item(
        tlv->tree, *tlv->meaning->field, walk->tvb, (int)tlv->offset, (int)tlv->len,
        ENC_BIG_ENDIAN | (format == CCNX_TIME ? ENC_TIME_MSECS : 0));

    if (tlv->place == CCNX_IN_MESSAGE && tlv->type == T_PAYLOAD_TYPE)
        walk->link_payload = number == PAYLOAD_IS_LINKS;
    if (item && PTREE_DATA(item)->visible) {
        char label[ITEM_LABEL_LENGTH];

        fill_item_label(item, label);
        proto_item_set_text(tlv->tree, "%s", label);
    }
}

static void
draw_value(ccnx_walk_t *walk, const tlv_t *tlv)
{
    const int field = *tlv->meaning->field;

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
    case CCNX_VENDOR:
        if (has_right_length(walk, tlv, ENTERPRISE_LEN, CCNX_MAX_LEN)) {
            proto_tree_add_item(tlv->tree, field, walk->tvb, (int)tlv->offset, ENTERPRISE_LEN,
                                ENC_BIG_ENDIAN);
            add_bytes(walk, tlv, hf_value, ENTERPRISE_LEN);
        }
        break;
    case CCNX_SEGMENT:
        if (tlv->tree) {
            const char *text = ccnx_segment_to_text(walk->findings->pinfo->pool,
                                                    walk->packet->plain + tlv->offset, tlv->len);

            proto_tree_add_string(tlv->tree, field, walk->tvb, (int)tlv->offset, (int)tlv->len,
                                  text);
            proto_item_append_text(tlv->tree, ": %s", text);
        }
        break;
    case CCNX_BYTES:
        add_bytes(walk, tlv, field, 0);
        proto_item_append_text(tlv->tree, " (%zu byte%s)", tlv->len, tlv->len == 1 ? "" : "s");
        break;
    default:
        draw_number(walk, tlv);
    }
}

/* Only the message's own name is the packet's. The others are those of links. */
static void
draw_name(ccnx_walk_t *walk, const tlv_t *tlv)
{
    const size_t len = MIN(tlv->len, walk->packet->plain_len - tlv->offset);
    const char *uri =
        ccnx_name_to_uri(walk->findings->pinfo->pool, walk->packet->plain + tlv->offset, len);
    const bool own = !walk->uri && !walk->in_validation && !walk->link_payload;

    if (len < tlv->len) {
        proto_item_append_text(tlv->tree, ": %s (incomplete)", uri);
        return;
    }
    if (own) {
        walk->uri = uri;
        walk->name = (ccnx_span_t){tlv->offset, len};
    }
    proto_tree_add_string(tlv->tree, own ? hf_name : hf_link_name, walk->tvb, (int)tlv->offset,
                          (int)len, uri);
    proto_item_append_text(tlv->tree, ": %s", uri);
}

static void
note_place(ccnx_walk_t *walk, const tlv_t *tlv)
{
    if (tlv->place == CCNX_IN_PACKET) {
        walk->in_validation = tlv->type == CCNX_T_VALIDATION;
        if (walk->in_validation)
            walk->algorithm_offset = tlv->offset;
        if (tlv->offset == (size_t)walk->packet->plain[CCNX_AT_HEADER_LEN] + CCNX_TL_LEN)
            walk->message_type = tlv->type;
    } else if (tlv->place == CCNX_IN_VALIDATION &&
               tlv->offset == walk->algorithm_offset + CCNX_TL_LEN) {
        walk->algorithm = tlv->type;
        add_generated(tlv->tree, hf_algorithm, walk->tvb, tlv->offset - CCNX_TL_LEN, 2, tlv->type);
    } else if (tlv->place == CCNX_IN_MESSAGE && tlv->type == CCNX_T_NAME) {
        draw_name(walk, tlv);
    }
}

/* A payload of links holds TLVs, but no payload inside it does. */
static ccnx_place_t
inside_of(const ccnx_walk_t *walk, const tlv_t *tlv, unsigned depth)
{
    if (tlv->place == CCNX_IN_MESSAGE && tlv->type == CCNX_T_PAYLOAD && walk->link_payload &&
        depth == 1)
        return CCNX_IN_MESSAGE;
    return tlv->meaning ? tlv->meaning->inside : CCNX_IN_VALUE;
}

/* Draws its line, type and length. False, having said why, if there is no TLV that fits. */
static bool
begin_tlv(ccnx_walk_t *walk, size_t at, size_t end, tlv_t *tlv)
{
    const uint8_t *plain = walk->packet->plain;
    const size_t present = walk->packet->plain_len;
    const bool foreign = plain[CCNX_AT_TYPE] > CCNX_RETURN;

    if (at + MIN(end - at, CCNX_TL_LEN) > present)
        return false;
    if (end - at < CCNX_TL_LEN) {
        report(walk->findings, tlv->tree, foreign ? CCNX_EI_UNPARSED_BYTES : CCNX_EI_STRAY_BYTES,
               walk->tvb, at, end - at, "%zu byte%s left over, too few for a TLV%s", end - at,
               end - at == 1 ? " is" : "s are",
               tlv->place == CCNX_IN_HOP_BY_HOP
                   ? "; the header length must count only the fixed header and whole TLVs"
                   : "");
        return false;
    }
    tlv->type = ccnx_get16(plain + at);
    tlv->len = ccnx_get16(plain + at + 2);
    tlv->offset = at + CCNX_TL_LEN;
    tlv->meaning = ccnx_meaning_of(tlv->place, tlv->type);

    const char *name = tlv->meaning
                           ? tlv->meaning->name
                           : ccnx_type_name(walk->findings->pinfo->pool, tlv->place, tlv->type);

    if (tlv->tree) {
        tlv->tree = proto_tree_add_subtree(
            tlv->tree, walk->tvb, (int)at,
            (int)(MIN(tlv->offset + tlv->len, MIN(end, present)) - at), ett_tlv, NULL, name);
        proto_tree_add_uint(tlv->tree, hf_type, walk->tvb, (int)at, 2, tlv->type);
        proto_tree_add_uint(tlv->tree, hf_len, walk->tvb, (int)at + 2, 2, (uint32_t)tlv->len);
    }
    if (tlv->len <= end - tlv->offset)
        return true;
    walk->broken = true;
    report(walk->findings, tlv->tree, foreign ? CCNX_EI_UNPARSED_BYTES : CCNX_EI_OVERRUN, walk->tvb,
           at + 2, 2, "%s has a length of %zu, but its container has room for %zu", name, tlv->len,
           end - tlv->offset);
    return false;
}

/* The schema bounds the depth: a segment of a name of a link of an algorithm is the deepest. */
void
ccnx_draw_tlvs(ccnx_walk_t *walk, ccnx_place_t place, size_t start, size_t end, proto_tree *tree)
{
    struct level {
        ccnx_place_t place;
        size_t end;
        proto_tree *tree;
    } levels[5] = {{place, end, tree}};
    size_t at = start;

    for (unsigned depth = 1; depth > 0;) {
        const struct level *level = &levels[depth - 1];
        tlv_t tlv = {.place = level->place, .tree = level->tree};

        if (at == level->end || !begin_tlv(walk, at, level->end, &tlv)) {
            at = level->end;
            depth--;
            continue;
        }
        note_place(walk, &tlv);

        const ccnx_place_t inside = inside_of(walk, &tlv, depth - 1);
        const bool whole = tlv.offset + tlv.len <= walk->packet->plain_len;

        at = tlv.offset + (inside == CCNX_IN_VALUE ? tlv.len : 0);
        if (inside != CCNX_IN_VALUE) {
            DISSECTOR_ASSERT(depth < G_N_ELEMENTS(levels));
            levels[depth++] = (struct level){inside, tlv.offset + tlv.len, tlv.tree};
        } else if (!whole) {
            tlv.len = walk->packet->plain_len - tlv.offset;
            add_bytes(walk, &tlv, hf_value, 0);
            proto_item_append_text(tlv.tree, " (incomplete)");
        } else if (tlv.meaning) {
            draw_value(walk, &tlv);
        } else {
            add_bytes(walk, &tlv, hf_value, 0);
        }
    }
}

void
ccnx_tlv_tree_register(int proto_ccnx)
{
    static const value_string hashes[] = {{T_SHA256, "SHA-256"}, {T_SHA512, "SHA-512"}, {0, NULL}};
    static hf_register_info hf[] = {
        {&hf_type, {"Type", "ccnx.tlv.type", FT_UINT16, BASE_HEX, NULL, 0, NULL, HFILL}},
        {&hf_len, {"Length", "ccnx.tlv.len", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_value,
         {"Value", "ccnx.tlv.value", FT_BYTES, BASE_NONE, NULL, 0, "A value that is not decoded",
          HFILL}},
        {&hf_name,
         {"Name", "ccnx.name", FT_STRING, BASE_NONE, NULL, 0, "The name of the message, as a URI",
          HFILL}},
        {&hf_link_name,
         {"Name", "ccnx.link_name", FT_STRING, BASE_NONE, NULL, 0, "The name in a link, as a URI",
          HFILL}},
        {&hf_hash_type,
         {"Hash function", "ccnx.hash_type", FT_UINT16, BASE_DEC, VALS(hashes), 0, NULL, HFILL}},
        {&hf_algorithm,
         {"Algorithm number", "ccnx.algorithm", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_crc, {"CRC32C", "ccnx.crc32c", FT_UINT32, BASE_HEX, NULL, 0, NULL, HFILL}},
        {&hf_crc_status,
         {"CRC32C status", "ccnx.crc32c.status", FT_UINT8, BASE_NONE, VALS(proto_checksum_vals), 0,
          NULL, HFILL}},
    };
    static int *ett[] = {&ett_tlv};

    proto_register_field_array(proto_ccnx, hf, G_N_ELEMENTS(hf));
    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
}
