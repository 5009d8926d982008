/* Each stand-in has the name, description and protocol of the dissector that it stands before, so
 * exports, reports and saved Decode As entries cannot tell the two apart.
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
#include "verdict/collector.h"
#include "verdict/sighting.h"
#include "wire/ipv6.h"

#define NO_PROTOCOL (-1)
#define PSM_IPSP 0x0023

typedef struct {
    dissector_handle_t original;
    dissector_handle_t stand_in;
    dissector_handle_t alias; /* under the description that release 1.0 saved in Decode As */
} hook_t;

static hook_t lowpan, icmpv6;
static dissector_handle_t original_mpx;

static int
enter(const ghc_route_t *route, tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree)
{
    ghc_sighting_t *sighting = ghc_verdicts_open > 0 ? ghc_sight_payload(tvb, pinfo) : NULL;

    ghc_note_known_route(pinfo);
    if (!sighting)
        return ghc_dissect_frame(route, tvb, pinfo, tree);

    const int len = ghc_dissect_frame(route, tvb, pinfo, tree);

    sighting->declined = len == 0;
    return len;
}

static wireshark_bool_t
before_heuristic(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    return enter(&(ghc_route_t){.by_heuristic = true, .tvb = tvb, .tree = tree, .data = data}, tvb,
                 pinfo, tree) != 0;
}

static int
before_6lowpan(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    return enter(&(ghc_route_t){.tvb = tvb, .tree = tree, .data = data}, tvb, pinfo, tree);
}

static int
alias_of_6lowpan(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    return call_dissector_only(lowpan.stand_in, tvb, pinfo, tree, data);
}

static int
alias_of_icmpv6(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    return call_dissector_only(icmpv6.stand_in, tvb, pinfo, tree, data);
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

/* The MPX dissector holds 6LoWPAN's own handle, so the place to stand is one step earlier. */
static int
before_mpx(tvbuff_t *ie, packet_info *pinfo, proto_tree *tree, void *data)
{
    const ghc_route_t route = {
        .enclosing = original_mpx,
        .tvb = ie,
        .tree = tree,
        .data = data,
        .payload_offset = find_wisun_payload(ie),
    };

    if (route.payload_offset == 0)
        return ghc_lowpan_dissect(&route, pinfo);
    return enter(&route, tvb_new_subset_remaining(ie, (int)route.payload_offset), pinfo,
                 proto_tree_get_root(tree));
}

/* The alias has no protocol, or "tshark -d" would find two dissectors for one name. */
static void
make_hook(hook_t *hook, const char *name, dissector_t dissector, dissector_t alias,
          const char *alias_description)
{
    hook->original = find_dissector(name);
    hook->stand_in = create_dissector_handle_with_name_and_description(
        dissector, dissector_handle_get_protocol_index(hook->original), name,
        DESCRIPTIONS_ARE_INDEXED ? alias_description
                                 : dissector_handle_get_description(hook->original));
    hook->alias = create_dissector_handle_with_name_and_description(alias, NO_PROTOCOL, name,
                                                                    alias_description);
}

static void
replace_choice(const char *table, dissector_handle_t old, dissector_handle_t replacement)
{
    GSList *choice =
        g_slist_find(dissector_table_get_dissector_handles(find_dissector_table(table)), old);

    if (choice)
        choice->data = replacement;
}

/* Adding an entry also makes its handle a choice in Decode As, where no two may have one
 * description or one protocol. So the stand-in takes the original's place among the choices, or
 * where Wireshark would notice that, comes in with the alias's description and then leaves its
 * place to the alias. */
static void
take_over(const hook_t *hook, const char *table, uint32_t key)
{
    if (DESCRIPTIONS_ARE_INDEXED) {
        dissector_add_uint(table, key, hook->stand_in);
        replace_choice(table, hook->stand_in, hook->alias);
    } else {
        replace_choice(table, hook->original, hook->stand_in);
        dissector_add_uint(table, key, hook->stand_in);
        dissector_add_for_decode_as(table, hook->alias);
    }
}

static void
swap_entry(const char *table, ftenum_t selector_type, void *key, void *entry, void *data)
{
    const hook_t *hook = data;

    if (dtbl_entry_get_handle(entry) == hook->original && selector_type >= FT_UINT8 &&
        selector_type <= FT_UINT32)
        dissector_change_uint(table, GPOINTER_TO_UINT(key), hook->stand_in);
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
    register_dissector_with_description(GHC_DISSECTOR_NAME, "6LoWPAN with GHC", before_6lowpan,
                                        proto_get_id_by_filter_name("6lowpan"));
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

    make_hook(&lowpan, "6lowpan", before_6lowpan, alias_of_6lowpan, "6LoWPAN with GHC");
    take_over(&lowpan, "ethertype", ETHERTYPE_6LOWPAN);
    take_over(&lowpan, "btl2cap.psm", PSM_IPSP);

    original_mpx = dissector_get_uint_handle(find_dissector_table(IEEE802154_PAYLOAD_IE_DTABLE),
                                             IEEE802154_PAYLOAD_IE_MPX);
    dissector_add_uint(
        IEEE802154_PAYLOAD_IE_DTABLE, IEEE802154_PAYLOAD_IE_MPX,
        create_dissector_handle_with_name_and_description(
            before_mpx, NO_PROTOCOL, dissector_handle_get_dissector_name(original_mpx), NULL));

    make_hook(&icmpv6, "icmpv6", ghc_dissect_icmpv6, alias_of_icmpv6, "ICMPv6 with 6CIO");
    take_over(&icmpv6, "ip.proto", GHC_PROTO_ICMPV6);
    ghc_icmpv6_hook_handoff();
}
