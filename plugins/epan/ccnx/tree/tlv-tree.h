/* The TLVs of a plain packet.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_TLV_TREE_H
#define CCNX_TLV_TREE_H

#include "decompress/unpack.h"
#include "state/expert-items.h"

typedef struct {
    size_t offset, len; /* the offset is 0 if it is not there */
} ccnx_span_t;

/* One walk through a packet, and what it has found. */
typedef struct {
    tvbuff_t *tvb;
    const ccnx_packet_t *packet;
    findings_t *findings;

    unsigned message_type; /* of the first TLV after the headers */
    const char *uri;
    ccnx_span_t name, hash_restriction;
    size_t algorithm_offset, validation_payload_offset;
    unsigned algorithm;
    bool in_validation, link_payload;
    bool old_numbers; /* something fits only the numbers of 2015 */
    bool broken;      /* a TLV could not be read, so what follows it is unknown */
} ccnx_walk_t;

void ccnx_tlv_tree_register(int proto_ccnx);

/* Draws the TLVs from one offset to another, as far as the packet has them. */
void ccnx_draw_tlvs(ccnx_walk_t *walk, ccnx_place_t place, size_t start, size_t end,
                    proto_tree *tree);

#endif
