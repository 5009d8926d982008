/* Interface identifiers follow the rules and the preferences of the 6LoWPAN dissector.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "state/link-addresses.h"

#include <epan/dissectors/packet-ieee802154.h>
#include <epan/prefs-int.h>
#include <epan/prefs.h>
#include <epan/proto_data.h>
#include <epan/to_str.h>

#include "wire/ipv6.h"

enum {
    MESH_KEY = 0,
};

typedef struct {
    ghc_mesh_t mesh;
    const void *link_source; /* a frame that is tunnelled in this one has another */
} mesh_in_use_t;

static int proto_ghc, proto_wpan;
static pref_t *iid_has_pan, *iid_has_universal_local_bit;

void
ghc_endpoints_handoff(void)
{
    module_t *lowpan = prefs_find_module("6lowpan");

    proto_ghc = proto_get_id_by_filter_name("ghc");
    proto_wpan = proto_get_id_by_filter_name(IEEE802154_PROTOABBREV_WPAN);
    iid_has_pan = prefs_find_preference(lowpan, "rfc4944_short_address_format");
    iid_has_universal_local_bit = prefs_find_preference(lowpan, "iid_has_universal_local_bit");
}

bool
ghc_mac48_iid_is_inverted(void)
{
    return prefs_get_bool_value(iid_has_universal_local_bit, pref_current);
}

bool
ghc_short_iid_has_pan(void)
{
    return prefs_get_bool_value(iid_has_pan, pref_current);
}

static void
set_node(ghc_node_t *node, const void *bytes, unsigned len, uint16_t pan)
{
    *node = (ghc_node_t){.len = (uint16_t)len, .pan = len == GHC_SHORT_LEN ? pan : 0};
    memcpy(node->bytes, bytes, len);
}

static void
set_link_node(ghc_node_t *node, const address *link, const ieee802154_hints_t *hints, unsigned side)
{
    if ((link->type == AT_EUI64 && link->len == GHC_IID_LEN) ||
        (link->type == AT_ETHER && link->len == GHC_MAC48_LEN)) {
        set_node(node, link->data, (unsigned)link->len, 0);
    } else if (hints && link->len == GHC_SHORT_LEN) {
        uint8_t bytes[GHC_SHORT_LEN];

        ghc_put16(bytes, side == GHC_SRC ? hints->src16 : hints->dst16);
        set_node(node, bytes, GHC_SHORT_LEN, hints->src_pan);
    } else {
        *node = (ghc_node_t){.len = 0};
    }
}

/* False if the link address is not in the capture. Bluetooth gives zeros for one it has not seen.
 */
static bool
derive_iid(const ghc_endpoints_t *endpoints, const ghc_node_t *node, uint8_t *iid)
{
    static const uint8_t unknown_mac[GHC_MAC48_LEN];

    memset(iid, 0, GHC_IID_LEN);
    if (node->len == GHC_IID_LEN) {
        memcpy(iid, node->bytes, GHC_IID_LEN);
        iid[0] ^= GHC_UNIVERSAL_LOCAL_BIT;
    } else if (node->len == GHC_MAC48_LEN) {
        if (memcmp(node->bytes, unknown_mac, GHC_MAC48_LEN) == 0)
            return false;
        memcpy(iid, node->bytes, 3);
        ghc_put16(iid + 3, 0xfffe);
        memcpy(iid + 5, node->bytes + 3, 3);
        if (ghc_mac48_iid_is_inverted())
            iid[0] ^= GHC_UNIVERSAL_LOCAL_BIT;
    } else if (node->len == GHC_SHORT_LEN || endpoints->on_wpan) {
        /* An 802.15.4 frame that leaves an address out means the coordinator's, 0x0000. */
        if (endpoints->on_wpan && ghc_short_iid_has_pan())
            ghc_put16(iid, endpoints->pan & ~(GHC_UNIVERSAL_LOCAL_BIT << 8U));
        ghc_put16(iid + 3, 0xfffe);
        memcpy(iid + 6, node->bytes, GHC_SHORT_LEN);
    }
    return node->len > 0 || endpoints->on_wpan;
}

unsigned
ghc_identify_transmission(packet_info *pinfo)
{
    const ieee802154_hints_t *hints = p_get_proto_data(wmem_file_scope(), pinfo, proto_wpan, 0);
    const ieee802154_packet *header = hints ? hints->packet : NULL;

    return header && !header->seqno_suppression ? header->seqno + 1U : 0;
}

uint16_t
ghc_find_pan(packet_info *pinfo)
{
    const ieee802154_hints_t *hints = p_get_proto_data(wmem_file_scope(), pinfo, proto_wpan, 0);

    return hints ? hints->src_pan : IEEE802154_BCAST_PAN;
}

void
ghc_find_endpoints(packet_info *pinfo, const ghc_mesh_t *mesh, ghc_endpoints_t *endpoints)
{
    const ieee802154_hints_t *hints = p_get_proto_data(wmem_file_scope(), pinfo, proto_wpan, 0);
    ghc_node_t *node = endpoints->node;

    endpoints->on_wpan = hints != NULL;
    endpoints->pan = hints ? hints->src_pan : IEEE802154_BCAST_PAN;
    endpoints->in_mesh = mesh && mesh->originator;
    if (endpoints->in_mesh) {
        set_node(&node[GHC_SRC], mesh->originator, mesh->originator_len, endpoints->pan);
        set_node(&node[GHC_DST], mesh->final, mesh->final_len, endpoints->pan);
    } else {
        set_link_node(&node[GHC_SRC], &pinfo->dl_src, hints, GHC_SRC);
        set_link_node(&node[GHC_DST], &pinfo->dl_dst, hints, GHC_DST);
    }
    for (unsigned side = GHC_SRC; side <= GHC_DST; side++)
        endpoints->iid_unknown[side] = !derive_iid(endpoints, &node[side], endpoints->iid[side]);
}

void
ghc_set_end(ghc_endpoints_t *endpoints, unsigned side, const uint8_t *bytes)
{
    memcpy(endpoints->node[side].bytes, bytes, endpoints->node[side].len);
    (void)derive_iid(endpoints, &endpoints->node[side], endpoints->iid[side]);
}

void
ghc_remember_mesh(packet_info *pinfo, const ghc_mesh_t *mesh)
{
    const mesh_in_use_t in_use = {*mesh, pinfo->dl_src.data};

    p_add_proto_data(pinfo->pool, pinfo, proto_ghc, MESH_KEY,
                     wmem_memdup(pinfo->pool, &in_use, sizeof in_use));
}

void
ghc_forget_mesh(packet_info *pinfo)
{
    p_remove_proto_data(pinfo->pool, pinfo, proto_ghc, MESH_KEY);
}

void
ghc_recall_endpoints(packet_info *pinfo, ghc_endpoints_t *endpoints)
{
    const mesh_in_use_t *in_use = p_get_proto_data(pinfo->pool, pinfo, proto_ghc, MESH_KEY);

    ghc_find_endpoints(pinfo,
                       in_use && in_use->link_source == pinfo->dl_src.data ? &in_use->mesh : NULL,
                       endpoints);
}

unsigned
ghc_hash_bytes(const void *bytes, size_t len)
{
    const uint8_t *at = bytes;
    uint64_t hash = len, word;

    for (; len >= sizeof word; len -= sizeof word, at += sizeof word) {
        memcpy(&word, at, sizeof word);
        hash = (hash ^ hash >> 29 ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    }
    for (word = 0; len > 0; len--)
        word = word << 8 | *at++;
    return (unsigned)((hash ^ hash >> 29 ^ word) * UINT64_C(0x9e3779b97f4a7c15) >> 32);
}

unsigned
ghc_hash_node(const void *node)
{
    return ghc_hash_bytes(node, sizeof(ghc_node_t));
}

gboolean
ghc_same_node(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(ghc_node_t)) == 0;
}

void *
ghc_find_or_add_node(wmem_allocator_t *scope, wmem_map_t *map, const ghc_node_t *node, size_t size)
{
    ghc_node_t *entry = wmem_map_lookup(map, node);

    if (!entry) {
        entry = wmem_alloc0(scope, size);
        *entry = *node;
        wmem_map_insert(map, entry, entry);
    }
    return entry;
}

const char *
ghc_node_name(wmem_allocator_t *scope, const ghc_node_t *node)
{
    if (node->len == 0)
        return "unknown";
    if (node->len == GHC_SHORT_LEN)
        return wmem_strdup_printf(scope, "0x%04x in PAN 0x%04x", ghc_get16(node->bytes), node->pan);
    if (node->len == GHC_ADDRESS_LEN) {
        const address ipv6 = ADDRESS_INIT(AT_IPv6, GHC_ADDRESS_LEN, node->bytes);

        return address_to_str(scope, &ipv6);
    }
    return bytes_to_str_punct(scope, node->bytes, node->len, ':');
}
