/* One walk through the TLVs of a plain packet, and what it has found.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_WALK_H
#define CCNX_WALK_H

#include "state/expert-items.h"
#include "state/pairing.h"
#include "tree/schema.h"

/* Hash functions. */
enum {
    CCNX_T_SHA256 = 1,
    CCNX_T_SHA512 = 2,
};

typedef struct {
    tvbuff_t *tvb;
    const ccnx_packet_t *packet;
    findings_t *findings;

    unsigned message_type; /* of the first TLV after the headers */
    const char *uri;
    const char *manner; /* of an Interest that takes many answers */
    ccnx_subject_t subject;
    ccnx_bytes_t signer;
    size_t algorithm_offset, validation_payload_offset;
    unsigned algorithm;
    unsigned message_hashes;
    bool link_payload;
    bool broken; /* a TLV could not be read, so what follows it is unknown */

    unsigned misfits[CCNX_NUMBERING_COUNT]; /* the TLVs that make no sense in each numbering */
    const char *first_misfit;               /* in the user's */
} ccnx_walk_t;

typedef struct {
    ccnx_place_t place;
    unsigned depth; /* 0 at the top level, and 1 in the message */
    bool first;     /* in its container */
    unsigned type;
    size_t start, offset, len; /* the last two are those of the value */
    const ccnx_entry_t *entry;
    const ccnx_meaning_t *meaning;
    proto_tree *tree;
} ccnx_tlv_t;

#endif
