/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "host/lowpan-dissector.h"

#include <epan/exceptions.h>

#include "common/versions.h"
#include "host/originals.h"
#include "wire/ipv6.h"

/* An RFRAG of 1,023 bytes at the highest offset ends here. */
#define MAX_FRAGMENT_END (UINT16_MAX + 1023)

/* Sequence number 1, in the field that it shares with the length. */
#define SECOND_RFRAG 0x400

static int proto_6lowpan, proto_ipv6;
static protocol_t *lowpan;
static heur_dissector_t original_heuristic;

void
ghc_lowpan_handoff(heur_dissector_t heuristic)
{
    proto_6lowpan = proto_get_id_by_filter_name("6lowpan");
    proto_ipv6 = proto_get_id_by_filter_name("ipv6");
    lowpan = find_protocol_by_id(proto_6lowpan);
    original_heuristic = heuristic;
    ghc_originals_handoff();
}

bool
ghc_lowpan_is_enabled(void)
{
    return proto_is_protocol_enabled(lowpan);
}

static int
call(const ghc_route_t *route, tvbuff_t *tvb, packet_info *pinfo)
{
    if (route->by_heuristic)
        return original_heuristic(tvb, pinfo, route->tree, route->data);
    if (route->enclosing)
        return call_dissector_only(route->enclosing, tvb, pinfo, route->tree, route->data);
    return ghc_call_original(GHC_ORIGINAL_6LOWPAN, tvb, pinfo, route->tree, route->data);
}

int
ghc_lowpan_dissect(const ghc_route_t *route, packet_info *pinfo)
{
    return call(route, route->tvb, pinfo);
}

bool
ghc_lowpan_draw(const ghc_route_t *route, packet_info *pinfo, unsigned len)
{
    const int end = (int)(route->payload_offset + len);
    tvbuff_t *headers = tvb_new_subset_length(route->tvb, 0, end);
    const char *const current_proto = pinfo->current_proto;
    const uint16_t can_desegment = pinfo->can_desegment;
    volatile bool taken = true;

    TRY
    {
        taken = call(route, headers, pinfo) != 0;
    }
    CATCH_BOUNDS_ERRORS
    {
        pinfo->current_proto = current_proto;
        pinfo->can_desegment = can_desegment;
    }
    ENDTRY;
    return taken;
}

bool
ghc_lowpan_is_wanted(proto_tree *tree)
{
    return proto_field_is_referenced(tree, proto_6lowpan);
}

/* The protocol hierarchy statistics go by the nodes at the top of the tree. */
void
ghc_lowpan_add_empty_node(const ghc_route_t *route, packet_info *pinfo, unsigned len)
{
    col_set_str(pinfo->cinfo, COL_PROTOCOL, "6LoWPAN");
    proto_tree_add_item(route->tree, proto_6lowpan, route->tvb, 0, (int)len, ENC_NA);
}

proto_tree *
ghc_lowpan_node(proto_tree *root)
{
    proto_tree *found = root;

    for (proto_node *node = root ? root->first_child : NULL; node; node = node->next) {
        if (PNODE_FINFO(node) && PNODE_FINFO(node)->hfinfo->id == proto_6lowpan)
            found = node;
    }
    return found;
}

void
ghc_lowpan_draw_within(tvbuff_t *headers, packet_info *pinfo, proto_tree *node, const char *label)
{
    const ghc_route_t route = {.by_heuristic = true, .tvb = headers, .tree = node};

    (void)ghc_lowpan_draw(&route, pinfo, tvb_captured_length(headers));
    if (PTREE_DATA(node)->visible)
        proto_item_set_text(node->last_child, "%s", label);
}

/* The copy of pinfo has its own layers and data sources, and no columns. IPv6 is off meanwhile, so
 * that a packet which this finishes reaches no statistics or export. */
bool
ghc_lowpan_hold_fragment(tvbuff_t *fragment, const packet_info *pinfo)
{
    const bool ipv6_was_on = proto_is_protocol_enabled(find_protocol_by_id(proto_ipv6));
    packet_info *copy = wmem_memdup(pinfo->pool, pinfo, sizeof *pinfo);

    copy->cinfo = NULL;
    copy->data_src = NULL;
    copy->layers = wmem_list_new(pinfo->pool);
    copy->proto_layers = NULL;
    proto_set_decoding(proto_ipv6, false);
    TRY
    {
        (void)original_heuristic(fragment, copy, NULL, NULL);
    }
    CATCH_NONFATAL_ERRORS
    {
        /* Its own fragments contradicted each other, which is not this frame's concern. */
    }
    ENDTRY;
    proto_set_decoding(proto_ipv6, ipv6_was_on);

    const bool finished = copy->data_src != NULL;

    g_slist_free(copy->data_src);
    free_added_dependencies(copy, pinfo);
    return finished;
}

void
ghc_lowpan_give_fragment(tvbuff_t *tvb, const packet_info *pinfo, const ghc_dispatch_t *dispatch,
                         unsigned offset, const uint8_t *data, unsigned len)
{
    const bool rfrag = dispatch->kind == GHC_RFRAG;
    const unsigned start = dispatch->mesh.len,
                   size = start + (rfrag ? GHC_RFRAG_LEN : GHC_FRAGN_LEN) + len;
    uint8_t *bytes = wmem_alloc(pinfo->pool, size), *header = bytes + start;

    tvb_memcpy(tvb, bytes, 0, start);
    if (rfrag) {
        ghc_put16(header, GHC_DISPATCH_RFRAG << 8 | dispatch->tag);
        ghc_put16(header + 2, SECOND_RFRAG | len);
        ghc_put16(header + 4, offset);
    } else {
        ghc_put16(header, GHC_DISPATCH_FRAGN << 8 | dispatch->datagram_size);
        ghc_put16(header + 2, dispatch->tag);
        header[4] = (uint8_t)(offset / 8);
    }
    memcpy(bytes + size - len, data, len);
    (void)ghc_lowpan_hold_fragment(tvb_new_child_real_data(tvb, bytes, size, (int)size), pinfo);
}

/* Gives it a last FRAGN of len zeros at offset 0, behind the frame's own mesh header. */
static bool
cover_packet(tvbuff_t *tvb, const packet_info *pinfo, const ghc_dispatch_t *dispatch, unsigned len)
{
    const unsigned start = dispatch->mesh.len, size = start + GHC_FRAGN_LEN + len;
    uint8_t *bytes = wmem_alloc0(pinfo->pool, size);

    tvb_memcpy(tvb, bytes, 0, start);
    bytes[start] = GHC_DISPATCH_FRAGN;
    ghc_put16(bytes + start + 2, dispatch->tag);
    return ghc_lowpan_hold_fragment(tvb_new_child_real_data(tvb, bytes, size, (int)size), pinfo);
}

/* Only finishing a packet takes it out of that table. An older packet there may have set a greater
 * length. */
void
ghc_lowpan_drop_fragments(tvbuff_t *tvb, const packet_info *pinfo, const ghc_dispatch_t *dispatch,
                          unsigned len)
{
    if (!cover_packet(tvb, pinfo, dispatch, len))
        (void)cover_packet(tvb, pinfo, dispatch, MAX_FRAGMENT_END);
}
