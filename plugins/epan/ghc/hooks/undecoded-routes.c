/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "hooks/undecoded-routes.h"

#include "host/datagram-source.h"
#include "state/expert-items.h"
#include "wire/iphc.h"
#include "wire/skim.h"

/* How far into a data source the IPHC header is looked for. */
#define MAX_SEARCH 256

static int proto_ghc;
static int ett_undecoded = -1;
static uint32_t known_frame;

void
ghc_note_known_route(const packet_info *pinfo)
{
    known_frame = pinfo->num;
}

static void
forget_known_frame(void)
{
    known_frame = 0;
}

/* Whether these bytes lead to GHC and agree with the header that the stock dissector made. */
static bool
is_origin(const uint8_t *bytes, unsigned len, const uint8_t *header)
{
    ghc_iphc_state_t nothing_known = {0};
    uint8_t expanded[GHC_IPV6_LEN];
    ghc_chain_t chain;

    if (!ghc_skim_chain(bytes, len, &chain))
        return false;
    ghc_iphc_expand(bytes + chain.iphc_offset, &nothing_known, expanded);
    return memcmp(expanded, header, GHC_IPV6_PAYLOAD_LEN) == 0 &&
           expanded[GHC_IPV6_HOP_LIMIT] == header[GHC_IPV6_HOP_LIMIT];
}

/* Nothing tells where the caller found 6LoWPAN, so this tries each place. */
static void
search(tvbuff_t *datagram, packet_info *pinfo, proto_tree *tree)
{
    const uint8_t *header = tvb_get_ptr(datagram, 0, GHC_IPV6_LEN);

    for (const GSList *link = pinfo->data_src; link; link = link->next) {
        tvbuff_t *tvb = get_data_source_tvb(link->data);
        const unsigned len = tvb == datagram ? 0 : tvb_captured_length(tvb);
        const uint8_t *bytes = tvb_get_ptr(tvb, 0, (int)len);

        for (unsigned at = 0; at < MIN(len, MAX_SEARCH); at++) {
            if (!is_origin(bytes + at, len - at, header))
                continue;

            proto_item *item = proto_tree_add_item(tree, proto_ghc, tvb, (int)at, -1, ENC_NA);

            ghc_report(pinfo, proto_item_add_subtree(item, ett_undecoded), GHC_EI_UNDECODED_ROUTE,
                       tvb, at, len - at,
                       "This seems to be GHC, but the layer below calls the dissector 6lowpan "
                       "directly: have it call " GHC_DISSECTOR_NAME);

            return;
        }
    }
}

/* At a GHC NHC byte, the stock dissector ends the datagram with "no next header". */
static int
dissect_afterwards(tvbuff_t *tvb _U_, packet_info *pinfo, proto_tree *tree, void *data _U_)
{
    ghc_upper_layer_t upper;
    tvbuff_t *datagram =
        pinfo->num == known_frame ? NULL : ghc_find_datagram(pinfo->data_src, &upper);

    if (datagram && upper.protocol == GHC_PROTO_NONE &&
        upper.offset == tvb_captured_length(datagram) &&
        proto_is_frame_protocol(pinfo->layers, "6lowpan"))
        search(datagram, pinfo, tree);
    return 0;
}

void
ghc_undecoded_routes_register(int proto)
{
    static int *ett[] = {&ett_undecoded};
    /* A protocol in name only adds no layer, and is on when its parent is. */
    const int proto_afterwards = proto_register_protocol_in_name_only(
        "GHC on other routes", "GHC stray", "ghc_stray", proto, FT_PROTOCOL);

    proto_ghc = proto;
    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
    register_postdissector(create_dissector_handle(dissect_afterwards, proto_afterwards));
    register_init_routine(forget_known_frame);
}
