/* The two ends of a 6LoWPAN packet: who compressed it, and who must decompress it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_LINK_ADDRESSES_H
#define GHC_LINK_ADDRESSES_H

#include <epan/packet.h>

#include "wire/iphc.h"
#include "wire/skim.h"

enum {
    GHC_SHORT_LEN = 2,
    GHC_MAC48_LEN = 6,
    GHC_UNIVERSAL_LOCAL_BIT = 0x02,
};

/* Unused bytes are zero and there is no padding, so memcmp compares two of these. */
typedef struct ghc_node {
    uint8_t bytes[GHC_ADDRESS_LEN]; /* most significant first */
    uint16_t len;                   /* 2, 6 or 8; 16 for IPv6 with no link; 0 if not known */
    uint16_t pan;                   /* of a 2-byte address */
} ghc_node_t;

/* Behind a mesh header the ends are its originator and its final destination. */
typedef struct {
    ghc_node_t node[2];
    uint8_t iid[2][GHC_IID_LEN]; /* for the addresses that IPHC elides */
    bool iid_unknown[2];         /* zeros stand in for it */
    uint16_t pan;                /* the broadcast PAN on other links than 802.15.4 */
    bool on_wpan;
    bool in_mesh;
} ghc_endpoints_t;

void ghc_endpoints_handoff(void);

/* The preferences 6lowpan.iid_has_universal_local_bit and 6lowpan.rfc4944_short_address_format. */
bool ghc_mac48_iid_is_inverted(void);
bool ghc_short_iid_has_pan(void);

/* The 802.15.4 sequence number plus 1, or 0 if the frame has none. */
unsigned ghc_identify_transmission(packet_info *pinfo);

uint16_t ghc_find_pan(packet_info *pinfo);
void ghc_find_endpoints(packet_info *pinfo, const ghc_mesh_t *mesh, ghc_endpoints_t *endpoints);

/* The same for the layers above 6LoWPAN, which no longer see the mesh header. */
void ghc_remember_mesh(packet_info *pinfo, const ghc_mesh_t *mesh);
void ghc_forget_mesh(packet_info *pinfo);
void ghc_recall_endpoints(packet_info *pinfo, ghc_endpoints_t *endpoints);

/* Gives one end another link address of the same length. */
void ghc_set_end(ghc_endpoints_t *endpoints, unsigned side, const uint8_t *bytes);

/* Quick, since each fragment of any traffic pays for it. */
unsigned ghc_hash_bytes(const void *bytes, size_t len);

/* For a map whose keys are nodes. */
unsigned ghc_hash_node(const void *node);
gboolean ghc_same_node(const void *a, const void *b);

/* The map's entry for a node. A new one has size bytes: the node, and then zeros. */
void *ghc_find_or_add_node(wmem_allocator_t *scope, wmem_map_t *map, const ghc_node_t *node,
                           size_t size);

const char *ghc_node_name(wmem_allocator_t *scope, const ghc_node_t *node);

#endif
