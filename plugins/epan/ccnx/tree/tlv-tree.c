/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/tlv-tree.h"

#include "common/fields.h"
#include "tree/names.h"
#include "tree/rules.h"
#include "tree/value-tree.h"

enum {
    MAX_DEPTH = 7, /* deeper containers are shown as bytes */
    ENTERPRISE_NICT = 0x00c96c,
    FIRST_CEFORE_TYPE_WITH_LENGTH = 0x2000,
    TYPE_LEN = 2,
};

static int hf_type, hf_len, hf_name, hf_algorithm;
static int ett_tlv = -1;

/* Only the message's own name is the packet's. */
static void
draw_name(ccnx_walk_t *walk, const ccnx_tlv_t *tlv)
{
    const uint8_t *value = walk->packet->plain + tlv->offset;
    const size_t len = MIN(tlv->len, walk->packet->plain_len - tlv->offset);
    const char *uri = ccnx_name_to_uri(walk->findings->pinfo->pool, value, len);
    const bool own = !walk->uri && tlv->depth == 1 &&
                     (tlv->place == CCNX_IN_MESSAGE || tlv->place == CCNX_IN_DISCOVERY);

    if (len < tlv->len) {
        proto_item_append_text(tlv->tree, ": %s (incomplete)", uri);
        return;
    }
    if (own) {
        walk->uri = uri;
        walk->subject.name = (ccnx_bytes_t){value, len};
    }
    if (!tlv->tree)
        return;
    proto_tree_add_string(tlv->tree, own ? hf_name : *tlv->meaning->field, walk->tvb,
                          (int)tlv->offset, (int)len, uri);
    proto_item_append_text(tlv->tree, ": %s", uri);
    if (tlv->place == CCNX_IN_BLOCK)
        proto_item_append_text(proto_item_get_parent(tlv->tree), ": %s", uri);
}

static void
take_note(ccnx_walk_t *walk, const ccnx_tlv_t *tlv)
{
    const ccnx_role_t role = tlv->meaning ? tlv->meaning->role : CCNX_NO_ROLE;

    if (tlv->place == CCNX_IN_PACKET) {
        if (tlv->type == CCNX_T_VALIDATION)
            walk->algorithm_offset = tlv->offset;
        if (tlv->first)
            walk->message_type = tlv->type;
    } else if (tlv->place == CCNX_IN_VALIDATION && tlv->start == walk->algorithm_offset) {
        walk->algorithm = tlv->type;
        add_generated(tlv->tree, hf_algorithm, walk->tvb, tlv->start, TYPE_LEN, tlv->type);
    } else if (tlv->meaning && tlv->meaning->inside == CCNX_IN_NAME) {
        draw_name(walk, tlv);
    } else if (role == CCNX_ASKS_FOR_CHUNKS || role == CCNX_LASTS) {
        walk->manner = walk->manner ? walk->manner : tlv->meaning->name;
        walk->subject.lasting = true;
        walk->subject.prefix |= role == CCNX_ASKS_FOR_CHUNKS;
    }
}

/* RFC 9508 draws the sender's name in the payload type, and its text calls that the data. */
static bool
holds_echo_reply(const ccnx_walk_t *walk, const ccnx_tlv_t *tlv)
{
    const ccnx_packet_t *packet = walk->packet;
    const unsigned type = packet->plain[CCNX_AT_TYPE];

    return (type == CCNX_ECHO_REPLY || type == CCNX_TRACE_REPLY) &&
           ccnx_numbering() != CCNX_OF_2015 &&
           (tlv->type == CCNX_T_PAYLOAD || tlv->meaning->role == CCNX_PAYLOAD_TYPE) &&
           ccnx_starts_with_tlv(packet->plain + tlv->offset, packet->plain_len - tlv->offset,
                                CCNX_T_NAME, tlv->len);
}

static ccnx_place_t
inside_of(const ccnx_walk_t *walk, const ccnx_tlv_t *tlv)
{
    const size_t head = tlv->meaning && tlv->meaning->parts ? ccnx_parts_len(tlv->meaning) : 0;

    if (!tlv->meaning || tlv->depth == MAX_DEPTH ||
        head > MIN(tlv->len, walk->packet->plain_len - tlv->offset))
        return CCNX_IN_VALUE;
    if (tlv->meaning->role == CCNX_VENDOR &&
        ccnx_get_number(walk->packet->plain + tlv->offset, head) == ENTERPRISE_NICT)
        return CCNX_IN_CEFORE;
    if (tlv->place == CCNX_IN_MESSAGE && tlv->depth == 1) {
        if (tlv->type == CCNX_T_PAYLOAD && walk->link_payload)
            return CCNX_IN_MESSAGE;
        if (holds_echo_reply(walk, tlv))
            return CCNX_IN_ECHO_REPLY;
    }
    return tlv->meaning->inside;
}

/* Where no RFC promises TLVs, bytes that are none are no fault. */
static bool
must_be_tlvs(const ccnx_walk_t *walk, ccnx_place_t place)
{
    return (walk->packet->plain[CCNX_AT_TYPE] <= CCNX_RETURN || walk->uri) &&
           place <= CCNX_IN_DISCOVERY;
}

/* Draws its line, type and length. False, having said why, if there is no TLV that fits. */
static bool
begin_tlv(ccnx_walk_t *walk, size_t end, ccnx_tlv_t *tlv)
{
    const uint8_t *plain = walk->packet->plain;
    const size_t at = tlv->start, present = walk->packet->plain_len;
    const bool strict = must_be_tlvs(walk, tlv->place);
    const bool bare = tlv->place == CCNX_IN_CEFORE && at + TYPE_LEN <= MIN(end, present) &&
                      ccnx_get16(plain + at) < FIRST_CEFORE_TYPE_WITH_LENGTH;

    tlv->offset = at + (bare ? TYPE_LEN : CCNX_TL_LEN);
    if (MIN(tlv->offset, end) > present)
        return false;
    if (tlv->offset > end) {
        report(walk->findings, tlv->tree, strict ? CCNX_EI_STRAY_BYTES : CCNX_EI_UNPARSED_BYTES,
               walk->tvb, at, end - at, "%zu byte%s left over, too few for a TLV%s", end - at,
               end - at == 1 ? " is" : "s are",
               tlv->place == CCNX_IN_HOP_BY_HOP
                   ? "; the header length must count only the fixed header and whole TLVs"
                   : "");
        return false;
    }
    tlv->type = ccnx_get16(plain + at);
    tlv->len = bare ? 0 : ccnx_get16(plain + at + 2);
    tlv->entry = ccnx_look_up(tlv->place, tlv->type);
    tlv->meaning = ccnx_meaning_at(walk->packet, at, tlv->place, tlv->entry);

    const char *name =
        tlv->meaning ? tlv->meaning->name
                     : ccnx_type_name(walk->findings->pinfo->pool, walk->packet, at, tlv->place);

    if (tlv->tree) {
        tlv->tree = proto_tree_add_subtree(
            tlv->tree, walk->tvb, (int)at,
            (int)(MIN(tlv->offset + tlv->len, MIN(end, present)) - at), ett_tlv, NULL, name);
        proto_tree_add_uint(tlv->tree, hf_type, walk->tvb, (int)at, 2, tlv->type);
        if (!bare)
            proto_tree_add_uint(tlv->tree, hf_len, walk->tvb, (int)at + 2, 2, (uint32_t)tlv->len);
    }
    if (tlv->len <= end - tlv->offset)
        return true;
    walk->broken |= strict;
    report(walk->findings, tlv->tree, strict ? CCNX_EI_OVERRUN : CCNX_EI_UNPARSED_BYTES, walk->tvb,
           at + 2, 2, "%s has a length of %zu, but its container has room for %zu", name, tlv->len,
           end - tlv->offset);
    return false;
}

void
ccnx_draw_tlvs(ccnx_walk_t *walk, ccnx_place_t place, size_t start, size_t end, proto_tree *tree)
{
    struct level {
        ccnx_place_t place;
        size_t start, end;
        proto_tree *tree;
    } levels[MAX_DEPTH + 1] = {{place, start, end, tree}};
    size_t at = start;

    for (unsigned entered = 1; entered > 0;) {
        struct level *level = &levels[entered - 1];
        ccnx_tlv_t tlv = {.place = level->place,
                          .depth = entered - 1,
                          .first = at == level->start,
                          .start = at,
                          .tree = level->tree};

        if (at == level->end || !begin_tlv(walk, level->end, &tlv)) {
            at = level->end;
            entered--;
            continue;
        }
        /* After the name that starts these two, type 0 means something else. */
        if (level->place == CCNX_IN_BLOCK || level->place == CCNX_IN_ECHO_REPLY)
            level->place =
                level->place == CCNX_IN_BLOCK ? CCNX_AFTER_NODE_NAME : CCNX_AFTER_SENDER_NAME;
        ccnx_check_tlv(walk, &tlv);
        take_note(walk, &tlv);

        const ccnx_place_t inside = inside_of(walk, &tlv);
        const bool whole = tlv.offset + tlv.len <= walk->packet->plain_len;

        at = tlv.offset + tlv.len;
        if (inside != CCNX_IN_VALUE) {
            const size_t first = tlv.offset + ccnx_draw_parts(walk, &tlv);

            if (inside == CCNX_IN_ECHO_REPLY && tlv.type == CCNX_T_PAYLOAD && whole)
                ccnx_draw_value(walk, &tlv);
            levels[entered++] = (struct level){inside, first, at, tlv.tree};
            at = first;
        } else if (!whole) {
            tlv.len = walk->packet->plain_len - tlv.offset;
            ccnx_draw_raw_value(walk, &tlv, 0);
            proto_item_append_text(tlv.tree, " (incomplete)");
        } else if (tlv.meaning) {
            ccnx_draw_value(walk, &tlv);
        } else {
            ccnx_draw_raw_value(walk, &tlv, 0);
        }
    }
}

void
ccnx_tlv_tree_register(int proto_ccnx)
{
    static hf_register_info hf[] = {
        {&hf_type, {"Type", "ccnx.tlv.type", FT_UINT16, BASE_HEX, NULL, 0, NULL, HFILL}},
        {&hf_len, {"Length", "ccnx.tlv.len", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_name,
         {"Name", "ccnx.name", FT_STRING, BASE_NONE, NULL, 0, "The name of the message, as a URI",
          HFILL}},
        {&hf_algorithm,
         {"Algorithm number", "ccnx.algorithm", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL}},
    };
    static int *ett[] = {&ett_tlv};

    proto_register_field_array(proto_ccnx, hf, G_N_ELEMENTS(hf));
    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
}
