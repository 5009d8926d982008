/* The handles here belong to no protocol, so they add no layer and are never switched off.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "hooks/routes.h"

#include <epan/packet.h>

#include <epan/dissectors/packet-ieee802154.h>
#include <epan/etypes.h>

#include "common/versions.h"
#include "hooks/dissect-frame.h"
#include "hooks/icmpv6-hook.h"
#include "hooks/undecoded-routes.h"
#include "wire/ipv6.h"

#define NO_PROTOCOL (-1)
#define PSM_IPSP 0x0023

typedef struct {
    dissector_handle_t stock;
    dissector_handle_t front; /* for the entries that Wireshark comes with */
    dissector_handle_t twin;  /* for those of Decode As */
} stand_in_t;

static stand_in_t lowpan, icmpv6;
static dissector_handle_t stock_mpx;

static int
enter(const ghc_route_t *route, tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree)
{
    ghc_note_known_route(pinfo);
    return ghc_dissect_frame(route, tvb, pinfo, tree);
}

static wireshark_bool_t
before_heuristic(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    return enter(&(ghc_route_t){NULL, tvb, tree, data, 0}, tvb, pinfo, tree) != 0;
}

static int
before_6lowpan(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    return enter(&(ghc_route_t){lowpan.stock, tvb, tree, data, 0}, tvb, pinfo, tree);
}

static int
before_icmpv6(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    return ghc_dissect_icmpv6(icmpv6.stock, tvb, pinfo, tree, data);
}

/* Where 6LoWPAN starts in an MPX IE (IEEE 802.15.9) with a whole Wi-SUN frame, or 0. */
static unsigned
find_wisun_payload(tvbuff_t *ie)
{
    const unsigned len = tvb_captured_length(ie);
    const uint8_t *bytes = tvb_get_ptr(ie, 0, (int)len);
    const uint8_t compact = IEEE802159_MPX_MULTIPLEX_ID_WISUN
                                << IEEE802159_MPX_TRANSACTION_ID_SHIFT |
                            IEEE802159_MPX_FULL_FRAME_NO_MUXID;
    unsigned sub_id = 0;

    if (len > 4 && bytes[2] == compact)
        sub_id = 3;
    else if (len > 6 &&
             (bytes[2] & IEEE802159_MPX_TRANSFER_TYPE_MASK) == IEEE802159_MPX_FULL_FRAME &&
             tvb_get_letohs(ie, 3) == IEEE802159_MPX_MULTIPLEX_ID_WISUN)
        sub_id = 5;
    return sub_id && bytes[sub_id] == IEEE802159_MPX_WISUN_SUBID_6LOWPAN ? sub_id + 1 : 0;
}

/* The MPX dissector holds the stock handle, so the place to stand is one step earlier. */
static int
before_mpx(tvbuff_t *ie, packet_info *pinfo, proto_tree *tree, void *data)
{
    const ghc_route_t route = {stock_mpx, ie, tree, data, find_wisun_payload(ie)};

    if (route.payload_offset == 0)
        return ghc_lowpan_dissect(&route, pinfo);
    return enter(&route, tvb_new_subset_remaining(ie, (int)route.payload_offset), pinfo,
                 proto_tree_get_root(tree));
}

/* A twin has the stock description, which is what Decode As saves, so the saved file stays good
 * without the plugin. A table's own entries cannot have that: it would be listed twice. */
static void
make_twin(stand_in_t *stand_in, const char *name, dissector_t dissector)
{
    stand_in->stock = find_dissector(name);
    stand_in->twin = create_dissector_handle_with_name_and_description(
        dissector, NO_PROTOCOL, NULL, dissector_handle_get_description(stand_in->stock));
}

static void
swap_entry(const char *table, ftenum_t selector_type, void *key, void *entry, void *data)
{
    const stand_in_t *stand_in = data;

    if (dtbl_entry_get_handle(entry) == stand_in->stock && selector_type >= FT_UINT8 &&
        selector_type <= FT_UINT32)
        dissector_change_uint(table, GPOINTER_TO_UINT(key), stand_in->twin);
}

/* Runs before each pass over a file, which follows any change to Decode As. */
static void
swap_decode_as_entries(void)
{
    dissector_all_tables_foreach_changed(swap_entry, &lowpan);
    dissector_all_tables_foreach_changed(swap_entry, &icmpv6);
}

void
ghc_routes_register(void)
{
    lowpan.front = register_dissector_with_description(GHC_DISSECTOR_NAME, "6LoWPAN with GHC",
                                                       before_6lowpan, NO_PROTOCOL);
    icmpv6.front = create_dissector_handle_with_name_and_description(before_icmpv6, NO_PROTOCOL,
                                                                     NULL, "ICMPv6 with 6CIO");
    register_init_routine(swap_decode_as_entries);
}

void
ghc_routes_handoff(void)
{
    /* A second heuristic would lose, as the one that matched last goes first. This way the entry
     * also keeps its rank against ZigBee, and the user's choice of on or off. */
    heur_dtbl_entry_t *heuristic = find_heur_dissector_by_unique_short_name("6lowpan_wlan");

    ghc_lowpan_handoff(heuristic->dissector);
    heuristic->dissector = before_heuristic;

    make_twin(&lowpan, "6lowpan", before_6lowpan);
    dissector_add_uint("ethertype", ETHERTYPE_6LOWPAN, lowpan.front);
    dissector_add_uint("btl2cap.psm", PSM_IPSP, lowpan.front);

    stock_mpx = dissector_get_uint_handle(find_dissector_table(IEEE802154_PAYLOAD_IE_DTABLE),
                                          IEEE802154_PAYLOAD_IE_MPX);
    dissector_add_uint(IEEE802154_PAYLOAD_IE_DTABLE, IEEE802154_PAYLOAD_IE_MPX,
                       create_dissector_handle(before_mpx, NO_PROTOCOL));

    make_twin(&icmpv6, "icmpv6", before_icmpv6);
    dissector_add_uint("ip.proto", GHC_PROTO_ICMPV6, icmpv6.front);
}
