/* What tells one packet's fragments from another's.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_PACKET_KEY_H
#define GHC_PACKET_KEY_H

#include "state/link-addresses.h"

/* There is no padding, so memcmp compares two. */
typedef struct {
    ghc_node_t ends[2];
    uint8_t next_hop[GHC_IID_LEN];
    uint16_t tag;
    uint16_t datagram_size; /* of FRAG1 and FRAGN; UINT16_MAX for RFRAG */
} ghc_packet_key_t;

void ghc_make_packet_key(packet_info *pinfo, const ghc_dispatch_t *dispatch, ghc_packet_key_t *key);

unsigned ghc_hash_packet_key(const void *key);

#endif
