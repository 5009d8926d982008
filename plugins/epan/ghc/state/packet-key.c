/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "state/packet-key.h"

unsigned
ghc_hash_packet_key(const void *key)
{
    return ghc_hash_bytes(key, sizeof(ghc_packet_key_t));
}

static void
set_end(ghc_node_t *end, const address *from)
{
    end->len = (uint16_t)MIN(from->len, GHC_ADDRESS_LEN);
    if (end->len > 0)
        memcpy(end->bytes, from->data, end->len);
}

/* The addresses are those that the 6LoWPAN dissector goes by: a mesh header's or else the packet's
 * so far, which inside an IP tunnel are IP addresses, and the next hop on 802.15.4. */
void
ghc_make_packet_key(packet_info *pinfo, const ghc_dispatch_t *dispatch, ghc_packet_key_t *key)
{
    const ghc_mesh_t *mesh = &dispatch->mesh;
    const address *next_hop = &pinfo->dl_dst;

    memset(key, 0, sizeof *key);
    if (mesh->originator) {
        set_end(&key->ends[GHC_SRC],
                &(address)ADDRESS_INIT(AT_NONE, (int)mesh->originator_len, mesh->originator));
        set_end(&key->ends[GHC_DST],
                &(address)ADDRESS_INIT(AT_NONE, (int)mesh->final_len, mesh->final));
    } else {
        set_end(&key->ends[GHC_SRC], &pinfo->src);
        set_end(&key->ends[GHC_DST], &pinfo->dst);
    }
    if (next_hop->type != AT_ETHER && next_hop->len > 0)
        memcpy(key->next_hop, next_hop->data, MIN((size_t)next_hop->len, sizeof key->next_hop));
    if (key->ends[GHC_SRC].len == 2)
        key->ends[GHC_SRC].pan = ghc_find_pan(pinfo);
    key->tag = (uint16_t)dispatch->tag;
    key->datagram_size =
        dispatch->kind == GHC_RFRAG ? UINT16_MAX : (uint16_t)dispatch->datagram_size;
}
