/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/header-tree.h"

#include "common/versions.h"
#include <epan/tfs.h>

#include "wire/nhc_codes.h"

static int hf_nhc, hf_rfc6282_nhc, hf_eid, hf_next_compressed, hf_checksum_elided, hf_ports;
static int hf_next_header, hf_ext_len, hf_ext_padding, hf_plain, hf_inner_src, hf_inner_dst;
static int hf_srcport, hf_dstport, hf_checksum;
static int ett_nhc = -1;

static void
draw_udp(const ghc_reading_t *reading, const ghc_part_t *part, proto_tree *tree)
{
    tvbuff_t *tvb = reading->packet.tvb;
    const uint8_t *header = reading->datagram + part->header_offset;
    const int start = (int)part->offset + 1;
    const int src_len = (int)nhc_source_port_len(part->nhc & NHC_UDP_PORTS);
    const int ports_len = (int)nhc_ports_len(part->nhc & NHC_UDP_PORTS);
    const unsigned checksum = ghc_get16(header + GHC_UDP_CHECKSUM);

    proto_tree_add_uint(tree, hf_srcport, tvb, start, MAX(src_len, 1), ghc_get16(header));
    proto_tree_add_uint(tree, hf_dstport, tvb, start + src_len, ports_len - src_len,
                        ghc_get16(header + 2));
    if (!(part->nhc & NHC_UDP_CHECKSUM_ELIDED)) {
        proto_tree_add_uint(tree, hf_checksum, tvb, start + ports_len, 2, checksum);
    } else if (reading->checksum_recomputed) {
        proto_item *item = proto_tree_add_uint(tree, hf_checksum, tvb, start, 0, checksum);

        proto_item_append_text(item, " (elided, recomputed)");
        proto_item_set_generated(item);
    }
}

static void
draw_inner_addresses(const ghc_reading_t *reading, const ghc_part_t *part, proto_tree *tree)
{
    ws_in6_addr addresses[2];

    memcpy(addresses, reading->datagram + part->header_offset + GHC_IPV6_SRC, sizeof addresses);
    for (unsigned side = GHC_SRC; side <= GHC_DST; side++)
        proto_item_set_generated(proto_tree_add_ipv6(
            tree, side == GHC_SRC ? hf_inner_src : hf_inner_dst, reading->packet.tvb,
            (int)part->offset + 1, (int)part->len - 1, &addresses[side]));
}

static bool
is_extension(const ghc_part_t *part)
{
    return (part->nhc & NHC_EXT_PATTERN) == NHC_GHC_EXT || (part->nhc & NHC_EXT_PATTERN) == NHC_EXT;
}

void
ghc_draw_header(const ghc_reading_t *reading, const ghc_part_t *part, proto_tree *tree)
{
    tvbuff_t *tvb = reading->packet.tvb;
    const int offset = (int)part->offset;
    proto_item *item = proto_tree_add_item(tree, nhc_is_ghc(part->nhc) ? hf_nhc : hf_rfc6282_nhc,
                                           tvb, offset, 1, ENC_NA);

    if (part->protocol == GHC_PROTO_UDP || is_extension(part)) {
        const bool udp = part->protocol == GHC_PROTO_UDP;
        proto_tree *bits = proto_item_add_subtree(item, ett_nhc);

        proto_tree_add_item(bits, udp ? hf_checksum_elided : hf_eid, tvb, offset, 1, ENC_NA);
        proto_tree_add_item(bits, udp ? hf_ports : hf_next_compressed, tvb, offset, 1, ENC_NA);
    }
    if (!part->fields_read)
        return;
    if (part->protocol == GHC_PROTO_UDP) {
        draw_udp(reading, part, tree);
    } else if (part->protocol == GHC_PROTO_IPV6) {
        draw_inner_addresses(reading, part, tree);
    } else if (is_extension(part) && !(part->nhc & NHC_EXT_NEXT_COMPRESSED)) {
        const int next = reading->input[offset + 1];

        proto_tree_add_uint_format_value(tree, hf_next_header, tvb, offset + 1, 1, (uint32_t)next,
                                         "%s (%d)", ip_protocol_name(next), next);
    }
}

void
ghc_draw_trailer(const ghc_reading_t *reading, const ghc_part_t *part, proto_tree *tree)
{
    tvbuff_t *tvb = reading->packet.tvb;

    if (!part->has_bytecode && part->body_len > 0)
        proto_tree_add_item(tree, hf_plain, tvb, (int)part->body_offset, (int)part->body_len,
                            ENC_NA);
    if (!is_extension(part) || !part->whole)
        return;
    if (part->padding > 0)
        proto_item_set_generated(
            proto_tree_add_uint(tree, hf_ext_padding, tvb, 0, 0, part->padding));
    proto_item_set_generated(proto_tree_add_uint(tree, hf_ext_len, tvb, 0, 0,
                                                 part->out_offset - part->header_offset +
                                                     part->out_len + part->padding));
}

void
ghc_header_tree_register(int proto_ghc)
{
    static const range_string formats[] = {
        {NHC_GHC_EXT, NHC_GHC_WIDE_EID - 1, "Extension header GHC"},
        {NHC_GHC_WIDE_EID, NHC_GHC_WIDE_EID + 7, "Unassigned"},
        {NHC_GHC_UDP, NHC_GHC_UDP + 7, "UDP GHC"},
        {NHC_GHC_ICMPV6, NHC_GHC_ICMPV6, "ICMPv6 GHC"},
        {0, 0, NULL},
    };
    static const value_string eids[] = {
        {EID_HOP_BY_HOP, "Hop-by-Hop Options"},
        {EID_ROUTING, "Routing"},
        {EID_FRAGMENT, "Fragment"},
        {EID_DESTINATION, "Destination Options"},
        {EID_MOBILITY, "Mobility"},
        {EID_IPV6, "IPv6"},
        {0, NULL},
    };
    static const value_string port_forms[] = {
        {0, "Inline"},
        {1, "Source inline, 8 bits of destination"},
        {2, "8 bits of source, destination inline"},
        {3, "4 bits of each"},
        {0, NULL},
    };
    static const true_false_string compressed = {"Compressed", "Inline"};
    static const true_false_string elided = {"Elided", "Inline"};
    static hf_register_info hf[] = {
        {&hf_nhc,
         {"NHC", "ghc.nhc", FT_UINT8, BASE_HEX | BASE_RANGE_STRING, RVALS(formats), 0, NULL,
          HFILL}},
        {&hf_rfc6282_nhc,
         {"NHC", "ghc.rfc6282_nhc", FT_UINT8, BASE_HEX, NULL, 0,
          "An NHC byte without GHC, after one with it", HFILL}},
        {&hf_eid,
         {"Header ID", "ghc.ext.eid", FT_UINT8, BASE_DEC, VALS(eids), NHC_EXT_EID, NULL, HFILL}},
        {&hf_next_compressed,
         {"Next header", "ghc.ext.nh", FT_BOOLEAN, 8, TFS(&compressed), NHC_EXT_NEXT_COMPRESSED,
          NULL, HFILL}},
        {&hf_next_header,
         {"Next header", "ghc.ext.next", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_ext_padding,
         {"Restored padding", "ghc.ext.padding", FT_UINT8, BASE_DEC, NULL, 0, "In bytes", HFILL}},
        {&hf_ext_len,
         {"Header length", "ghc.ext.len", FT_UINT32, BASE_DEC, NULL, 0,
          "Of the rebuilt header, in bytes", HFILL}},
        {&hf_checksum_elided,
         {"Checksum", "ghc.udp.checksum_elided", FT_BOOLEAN, 8, TFS(&elided),
          NHC_UDP_CHECKSUM_ELIDED, NULL, HFILL}},
        {&hf_ports,
         {"Ports", "ghc.udp.ports", FT_UINT8, BASE_DEC, VALS(port_forms), NHC_UDP_PORTS, NULL,
          HFILL}},
        {&hf_srcport,
         {"Source port", "ghc.udp.srcport", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_dstport,
         {"Destination port", "ghc.udp.dstport", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_checksum,
         {"UDP checksum", "ghc.udp.checksum", FT_UINT16, BASE_HEX, NULL, 0, NULL, HFILL}},
        {&hf_inner_src,
         {"Source", "ghc.inner.src", FT_IPv6, BASE_NONE, NULL, 0,
          "Of an IPv6 header after a GHC header", HFILL}},
        {&hf_inner_dst,
         {"Destination", "ghc.inner.dst", FT_IPv6, BASE_NONE, NULL, 0,
          "Of an IPv6 header after a GHC header", HFILL}},
        {&hf_plain,
         {"Plain bytes", "ghc.plain", FT_BYTES, BASE_NONE, NULL, 0,
          "A header body or UDP payload that is not bytecode", HFILL}},
    };
    static int *ett[] = {&ett_nhc};

    proto_register_field_array(proto_ghc, hf, G_N_ELEMENTS(hf));
    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
}
