/* RFC 6282's formats are here too, since any of them can follow a GHC extension header, where
 * the 6LoWPAN dissector cannot reach. They differ from their GHC twins only in the body.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "decompress/nhc.h"

#include "decompress/bytecode.h"
#include "state/contexts.h"
#include "wire/nhc_codes.h"

#define NHC_TABLE "ghc.nhc"

enum {
    EXTENSION_FIXED_LEN = 2,
    EXTENSION_MAX_LEN = 2048,
    OPTION_PADN = 1,
};

/* Names the part, and tells the header before it what comes next. */
static void
identify(ghc_cursor_t *cursor, unsigned protocol)
{
    cursor->result.last->protocol = protocol;
    if (cursor->next_header_at)
        cursor->result.datagram[cursor->next_header_at] = (uint8_t)protocol;
    cursor->next_header_at = 0;
}

static const ghc_context_t *
context_of(const ghc_cursor_t *cursor, unsigned id)
{
    for (unsigned i = 0; i < G_N_ELEMENTS(cursor->result.assumed.guesses); i++) {
        if (cursor->result.assumed.guesses[i].prefix && cursor->result.assumed.guesses[i].id == id)
            return cursor->result.assumed.guesses[i].prefix;
    }
    return ghc_find_context(cursor->result.pinfo, cursor->result.packet.endpoints->pan, id);
}

/* What the two addresses take from outside the header, and whether that is known. */
static void
find_surroundings(ghc_cursor_t *cursor, const uint8_t *iphc)
{
    ghc_addresses_t *addresses = &cursor->result.addresses;

    addresses->used_contexts = 0;
    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        const int id = ghc_iphc_context_id(iphc, side);

        addresses->unknown_iid[side] = cursor->iid_unknown[side] && ghc_iphc_elides_iid(iphc, side);
        if (cursor->iid_unknown[side] && ghc_iphc_is_unicast(iphc, side))
            cursor->iid_unknown[side] = addresses->unknown_iid[side];
        cursor->result.origin.iid_from_link[side] &=
            ghc_iphc_elides_iid(iphc, side) || cursor->result.packet.hc1_elided >> side & 1;
        cursor->result.lacking_link_addresses |= (unsigned)addresses->unknown_iid[side] << side;
        addresses->unknown_context[side] = GHC_NO_CONTEXT;
        if (id == GHC_NO_CONTEXT)
            continue;
        addresses->used_contexts |= 1U << id;
        cursor->iphc.context[side] = *context_of(cursor, (unsigned)id);
        if (!cursor->iphc.context[side].known) {
            addresses->unknown_context[side] = id;
            cursor->result.unset_contexts |= 1U << id;
        }
    }
    cursor->result.used_contexts |= addresses->used_contexts;
}

void
ghc_read_iphc(ghc_cursor_t *cursor)
{
    const unsigned offset = cursor->at;

    identify(cursor, GHC_PROTO_IPV6);

    const uint8_t *iphc = ghc_take(cursor, GHC_IPHC_MIN_LEN, "the IPHC flags");

    if (!iphc)
        return;
    if (++cursor->result.ipv6_count > GHC_MAX_IPV6_HEADERS) {
        ghc_find(cursor, GHC_FAILURE, GHC_EI_LIMIT, offset, GHC_IPHC_MIN_LEN,
                 "More than %u nested IPv6 headers", GHC_MAX_IPV6_HEADERS);
        return;
    }

    const unsigned len = ghc_iphc_len(iphc);

    if (len == 0) {
        ghc_find(cursor, GHC_FAILURE, GHC_EI_BAD_IPHC, offset, GHC_IPHC_MIN_LEN,
                 "0x%04x is not IPHC, or has a reserved address mode", ghc_get16(iphc));
        return;
    }
    if (!ghc_take(cursor, len - GHC_IPHC_MIN_LEN, "the IPHC fields"))
        return;

    uint8_t *header = ghc_emit(cursor, GHC_IPV6_LEN);

    if (!header)
        return;
    find_surroundings(cursor, iphc);
    cursor->result.origin.iphc = iphc;
    memcpy(cursor->result.origin.context, cursor->iphc.context, sizeof cursor->iphc.context);
    ghc_iphc_expand(iphc, &cursor->iphc, header);
    cursor->result.addresses.offset = cursor->result.last->header_offset;
    if (cursor->result.assumed.headers &&
        cursor->result.assumed.headers_offset == cursor->result.addresses.offset)
        memcpy(header + GHC_IPV6_SRC, cursor->result.assumed.headers->addresses,
               sizeof cursor->result.assumed.headers->addresses);
    cursor->result.last->fields_read = true;
    if (ghc_iphc_next_is_compressed(iphc))
        cursor->next_header_at = cursor->result.addresses.offset + GHC_IPV6_NEXT_HEADER;
    else
        ghc_copy_rest(cursor);
}

/* The length field counts bytes. A fragment header has its reserved byte in that place. */
static bool
read_plain_extension_body(ghc_cursor_t *cursor, uint8_t *header)
{
    ghc_part_t *part = cursor->result.last;
    const uint8_t *length = ghc_take(cursor, 1, "an extension header's length");

    if (!length)
        return false;

    const unsigned len = part->protocol == GHC_PROTO_FRAGMENT ? FRAGMENT_BODY_LEN : *length;
    const uint8_t *body = ghc_take(cursor, len, "an extension header");
    uint8_t *out = body ? ghc_emit(cursor, len) : NULL;

    if (!out)
        return false;
    header[1] = *length;
    memcpy(out, body, len);
    part->body_offset = cursor->at - len;
    part->out_offset = cursor->result.len - len;
    part->body_len = part->out_len = len;
    part->whole = true;
    return true;
}

/* Why a header cannot have this length, or NULL. */
static const char *
extension_length_rule(unsigned protocol, unsigned len)
{
    if (protocol == GHC_PROTO_FRAGMENT)
        return len == EXTENSION_FIXED_LEN + FRAGMENT_BODY_LEN ? NULL : "be 8";
    if (len > EXTENSION_MAX_LEN)
        return "be at most 2048";
    if (protocol == GHC_PROTO_HOP_BY_HOP || protocol == GHC_PROTO_DESTINATION)
        return NULL;
    return len % 8 == 0 ? NULL : "be a multiple of 8";
}

/* Restores the padding and the length field, which the sender left out. */
static bool
complete_extension(ghc_cursor_t *cursor, uint8_t *header)
{
    ghc_part_t *part = cursor->result.last;
    const unsigned len = EXTENSION_FIXED_LEN + part->out_len;
    const unsigned padding = (8 - len % 8) % 8;
    const char *rule = extension_length_rule(part->protocol, len);

    if (rule) {
        ghc_find(cursor, GHC_FAILURE, GHC_EI_BAD_EXT_LENGTH, cursor->at - 1, 1,
                 "%s of %u bytes (2 + %u), but it must %s", ghc_part_name(part), len, part->out_len,
                 rule);
        return false;
    }

    uint8_t *pad = ghc_emit(cursor, padding);

    if (!pad)
        return false;
    memset(pad, 0, padding);
    if (padding > 1) {
        pad[0] = OPTION_PADN;
        pad[1] = (uint8_t)(padding - 2);
    }
    part->padding = padding;
    if (part->protocol != GHC_PROTO_FRAGMENT)
        header[1] = (uint8_t)((len + padding) / 8 - 1);
    else if (ghc_get16(header + 2) & GHC_FRAGMENT_OFFSET_MASK)
        cursor->in_later_fragment = true;
    return true;
}

static void
read_extension(ghc_cursor_t *cursor)
{
    static const uint8_t protocols[] = {GHC_PROTO_HOP_BY_HOP, GHC_PROTO_ROUTING, GHC_PROTO_FRAGMENT,
                                        GHC_PROTO_DESTINATION, GHC_PROTO_MOBILITY};
    ghc_part_t *part = cursor->result.last;
    const bool next_compressed = part->nhc & NHC_EXT_NEXT_COMPRESSED;

    identify(cursor, protocols[nhc_eid(part->nhc)]);

    const uint8_t *next = ghc_take(cursor, next_compressed ? 0 : 1, "the next header field");
    uint8_t *header = next ? ghc_emit(cursor, EXTENSION_FIXED_LEN) : NULL;

    if (!header)
        return;
    header[0] = next_compressed ? GHC_PROTO_NONE : *next;
    header[1] = 0;
    part->fields_read = true;

    const bool whole = nhc_is_ghc(part->nhc) ? ghc_read_bytecode(cursor, GHC_HEADER)
                                             : read_plain_extension_body(cursor, header);

    if (!whole || !complete_extension(cursor, header))
        return;
    if (next_compressed)
        cursor->next_header_at = part->header_offset;
    else
        ghc_copy_rest(cursor);
}

static void
identify_payload(ghc_cursor_t *cursor, unsigned protocol)
{
    const ghc_part_t *part = cursor->result.last;

    identify(cursor, protocol);
    if (cursor->in_later_fragment && nhc_is_ghc(part->nhc))
        ghc_find(cursor, GHC_REMARK, GHC_EI_LATER_FRAGMENT, part->offset, 1,
                 "%s GHC (0x%02x) on a later IPv6 fragment, which has no %s header; ns-3 does this",
                 ghc_part_name(part), part->nhc, ghc_part_name(part));
}

/* A short port is the low 8 bits of 0xf0xx, or with both short, the low 4 bits of 0xf0bx. */
static void
expand_ports(const uint8_t *sent, unsigned form, uint8_t *header)
{
    if (form == 3) {
        ghc_put16(header, 0xf0b0 | sent[0] >> 4);
        ghc_put16(header + 2, 0xf0b0 | (sent[0] & 0x0f));
    } else {
        ghc_put16(header, form == 2 ? 0xf000 | sent[0] : ghc_get16(sent));
        sent += nhc_source_port_len(form);
        ghc_put16(header + 2, form == 1 ? 0xf000 | sent[0] : ghc_get16(sent));
    }
}

static void
read_udp(ghc_cursor_t *cursor)
{
    ghc_part_t *part = cursor->result.last;
    const unsigned form = part->nhc & NHC_UDP_PORTS;
    const unsigned ports_len = nhc_ports_len(form);
    const bool elided = part->nhc & NHC_UDP_CHECKSUM_ELIDED;

    identify_payload(cursor, GHC_PROTO_UDP);

    const uint8_t *sent = ghc_take(cursor, ports_len + (elided ? 0 : 2), "the UDP header");
    uint8_t *header = sent ? ghc_emit(cursor, GHC_UDP_LEN) : NULL;

    if (!header)
        return;
    expand_ports(sent, form, header);
    if (cursor->result.assumed.headers)
        memcpy(header, cursor->result.assumed.headers->ports,
               sizeof cursor->result.assumed.headers->ports);
    ghc_put16(header + GHC_UDP_LENGTH, 0);
    ghc_put16(header + GHC_UDP_CHECKSUM, elided ? 0xffff : ghc_get16(sent + ports_len));
    part->fields_read = true;

    if (nhc_is_ghc(part->nhc) && cursor->result.assumed.dialect != GHC_DIALECT_NS3) {
        /* Plain zeros are valid bytecode, but of nothing. */
        if (ghc_read_bytecode(cursor, GHC_PAYLOAD) && part->out_len == 0 && part->body_len > 1 &&
            !cursor->result.fault)
            ghc_find(cursor, GHC_FLAW, GHC_EI_EMPTY_PAYLOAD, part->body_offset, part->body_len,
                     "%u bytes of bytecode yield nothing: they may be a plain payload",
                     part->body_len);
        return;
    }
    part->body_offset = cursor->at;
    part->body_len = cursor->end - cursor->at;
    if (nhc_is_ghc(part->nhc))
        ghc_find(cursor, GHC_DEPARTURE, GHC_EI_PLAIN_UDP, part->body_offset, part->body_len,
                 "UDP payload is %u plain bytes, as ns-3 sends it; RFC 7400 has bytecode here",
                 part->body_len);
    ghc_copy_rest(cursor);
}

static void
read_icmpv6(ghc_cursor_t *cursor)
{
    ghc_part_t *part = cursor->result.last;

    identify_payload(cursor, GHC_PROTO_ICMPV6);
    part->fields_read = true;
    if (ghc_read_bytecode(cursor, GHC_PAYLOAD) && part->out_len == 0 &&
        cursor->result.packet.extent == GHC_WHOLE)
        ghc_find(cursor, GHC_FAILURE, GHC_EI_NO_BYTECODE, part->offset, 1,
                 "%u bytes of bytecode yield nothing, but an ICMPv6 message has at least 4 bytes",
                 part->body_len);
}

static const struct {
    void (*read)(ghc_cursor_t *cursor);
    const char *description;
    unsigned first, count;
} formats[] = {
    {read_icmpv6, "ICMPv6 GHC", NHC_GHC_ICMPV6, 1},
    {read_udp, "UDP GHC", NHC_GHC_UDP, 8},
    {read_extension, "Extension header GHC", NHC_GHC_EXT, 2 * (EID_MOBILITY + 1)},
    {ghc_read_iphc, "IPv6 header, draft 05", NHC_GHC_EXT + 2 * EID_IPV6, 2},
    {read_udp, "UDP, RFC 6282", NHC_UDP, 8},
    {read_extension, "Extension header, RFC 6282", NHC_EXT, 2 * (EID_MOBILITY + 1)},
    {ghc_read_iphc, "IPv6 header, RFC 6282", NHC_EXT + 2 * EID_IPV6, 2},
};

void
ghc_read_nhc(ghc_cursor_t *cursor)
{
    const ghc_part_t *part = cursor->result.last;
    const bool wide_eid = (part->nhc & 0xf8) == NHC_GHC_WIDE_EID;

    cursor->at++;
    if (wide_eid && (cursor->result.assumed.dialect == GHC_DIALECT_RFC7400 ||
                     cursor->result.assumed.dialect == GHC_DIALECT_DRAFT06)) {
        ghc_find(cursor, GHC_FAILURE, GHC_EI_UNASSIGNED_NHC, part->offset, 1,
                 "NHC byte 0x%02x (EID %u) is unassigned: RFC 7400 has EID 0 to 3, 0xb0 to 0xb7",
                 part->nhc, nhc_eid(part->nhc));
        return;
    }
    if (wide_eid)
        ghc_find(cursor, GHC_DEPARTURE, GHC_EI_WIDE_EID, part->offset, 1,
                 "NHC byte 0x%02x has the 3-bit EID %u of draft 05; RFC 7400 has EID 0 to 3",
                 part->nhc, nhc_eid(part->nhc));
    for (unsigned i = 0; i < G_N_ELEMENTS(formats); i++) {
        if (part->nhc - formats[i].first < formats[i].count) {
            formats[i].read(cursor);
            return;
        }
    }
    ghc_find(cursor, GHC_FAILURE, GHC_EI_UNASSIGNED_NHC, part->offset, 1,
             "NHC byte 0x%02x is unassigned", part->nhc);
}

/* A header means nothing without the headers before it, which no caller of a table can supply. The
 * frame stays the caller's, which may have cleared the Protocol column for the call. */
static int
decline(tvbuff_t *tvb _U_, packet_info *pinfo, proto_tree *tree _U_, void *data _U_)
{
    if (proto_is_frame_protocol(pinfo->layers, "exported_pdu"))
        col_set_str(pinfo->cinfo, COL_PROTOCOL, "Exported PDU");
    return 0;
}

/* The table lists the formats for "tshark -G decodes" and for scripts. Decompression does not go
 * through it, since any script can change it and any capture can call it. */
void
ghc_nhc_register(int proto_ghc)
{
    register_dissector_table(NHC_TABLE, "6LoWPAN NHC byte", proto_ghc, FT_UINT8, BASE_HEX);
    for (unsigned i = 0; i < G_N_ELEMENTS(formats); i++) {
        dissector_handle_t handle = create_dissector_handle_with_name_and_description(
            decline, proto_ghc, NHC_TABLE, formats[i].description);

        for (unsigned nhc = formats[i].first; nhc < formats[i].first + formats[i].count; nhc++)
            dissector_add_uint(NHC_TABLE, nhc, handle);
    }
}
