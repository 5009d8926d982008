/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/unfinished.h"

static int hf_address, hf_by_side[2];

void
ghc_unfinished_handoff(void)
{
    hf_address = proto_registrar_get_id_byname("ipv6.addr");
    hf_by_side[GHC_SRC] = proto_registrar_get_id_byname("ipv6.src");
    hf_by_side[GHC_DST] = proto_registrar_get_id_byname("ipv6.dst");
}

static void
add_addresses(const uint8_t *header, tvbuff_t *tvb, proto_tree *node)
{
    ws_in6_addr addresses[2];

    memcpy(addresses, header + GHC_IPV6_SRC, sizeof addresses);
    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        proto_item_set_generated(
            proto_tree_add_ipv6(node, hf_by_side[side], tvb, 0, 0, &addresses[side]));
        proto_item_set_hidden(proto_tree_add_ipv6(node, hf_address, tvb, 0, 0, &addresses[side]));
    }
}

void
ghc_show_unfinished(const ghc_reading_t *reading, packet_info *pinfo, proto_tree *node)
{
    const bool broken = reading->status == GHC_FAILED || reading->status == GHC_CUT;

    col_set_str(pinfo->cinfo, COL_PROTOCOL, "GHC");
    col_add_str(pinfo->cinfo, COL_INFO, ghc_part_name(reading->last));
    if (reading->fault)
        col_append_sep_str(pinfo->cinfo, COL_INFO, ": ", reading->fault->text);
    else
        col_append_str(pinfo->cinfo, COL_INFO, broken ? " (incomplete)" : " (first fragment)");
    if (!broken || !reading->first->fields_read)
        return;
    for (const ghc_part_t *part = reading->first; part; part = part->next) {
        if (part->protocol == GHC_PROTO_IPV6 && part->fields_read)
            add_addresses(reading->datagram + part->header_offset, reading->packet.tvb, node);
    }

    const uint8_t *header = reading->datagram + reading->addresses.offset;

    set_address(&pinfo->net_src, AT_IPv6, GHC_ADDRESS_LEN, header + GHC_IPV6_SRC);
    set_address(&pinfo->net_dst, AT_IPv6, GHC_ADDRESS_LEN, header + GHC_IPV6_DST);
    copy_address_shallow(&pinfo->src, &pinfo->net_src);
    copy_address_shallow(&pinfo->dst, &pinfo->net_dst);
}
