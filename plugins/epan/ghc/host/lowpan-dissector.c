/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "host/lowpan-dissector.h"

#include <epan/exceptions.h>

#include "common/versions.h"
#include "host/originals.h"
#include "wire/skim.h"

static int proto_6lowpan;
static protocol_t *lowpan;
static heur_dissector_t original_heuristic;

void
ghc_lowpan_handoff(heur_dissector_t heuristic)
{
    proto_6lowpan = proto_get_id_by_filter_name("6lowpan");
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
ghc_lowpan_add_empty_node(const ghc_route_t *route, unsigned len)
{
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
ghc_lowpan_reassemble(tvbuff_t *fragment, packet_info *pinfo, proto_tree *tree)
{
    proto_node *volatile const before = tree ? tree->last_child : NULL;

    /* The heuristic adds no layer. The upper layers of a finished datagram may throw. */
    TRY
    {
        (void)original_heuristic(fragment, pinfo, tree, NULL);
    }
    FINALLY
    {
        if (before && PTREE_DATA(tree)->visible && before->next) {
            proto_item_set_text(before->next,
                                "6LoWPAN first fragment as rebuilt from GHC, not on the wire");
            proto_item_set_generated(before->next);
        }
    }
    ENDTRY;
}

/* The copy of pinfo has its own layers and data sources, and no columns. */
static void
call_unseen(tvbuff_t *parent, const packet_info *pinfo, const uint8_t *bytes, unsigned len)
{
    packet_info *copy = wmem_memdup(pinfo->pool, pinfo, sizeof *pinfo);
    tvbuff_t *tvb =
        tvb_new_child_real_data(parent, wmem_memdup(pinfo->pool, bytes, len), len, (int)len);

    copy->cinfo = NULL;
    copy->data_src = NULL;
    copy->layers = wmem_list_new(pinfo->pool);
    copy->proto_layers = NULL;
    TRY
    {
        (void)original_heuristic(tvb, copy, NULL, NULL);
    }
    CATCH_NONFATAL_ERRORS
    {
        /* It finds the packet too short, but has let go of it by then. */
    }
    ENDTRY;
    g_slist_free(copy->data_src);
    free_added_dependencies(copy, pinfo);
}

/* Only finishing a packet takes it out of that table. So one RFRAG cuts it down to a single byte,
 * too short to reach IPv6, and another ends it. */
void
ghc_lowpan_drop_rfrags(tvbuff_t *parent, const packet_info *pinfo, uint8_t tag)
{
    /* Dispatch, tag, sequence and size, the datagram's size or the offset, and the byte. */
    const uint8_t first[] = {GHC_DISPATCH_RFRAG, tag, 0 << 2, 1, 0, 1, 0};
    const uint8_t last[] = {GHC_DISPATCH_RFRAG, tag, 1 << 2, 1, 0, 0, 0};

    call_unseen(parent, pinfo, first, sizeof first);
    call_unseen(parent, pinfo, last, sizeof last);
}
