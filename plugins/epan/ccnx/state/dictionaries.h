/* What one direction of a link has defined, for each context ID and for any moment of the capture.
 * It needs only wsutil, so ccnxztool shares it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_DICTIONARIES_H
#define CCNX_DICTIONARIES_H

#include <wsutil/wmem/wmem.h>

#include "codec/exchange.h"

/* Definitions in a plain packet have no context ID. They serve any context that lacks the key. */
#define CCNXZ_NO_CONTEXT (CCNXZ_MAX_CONTEXT + 1)

/* For all the definitions of a capture. */
#define CCNXZ_MAX_LEARNED_BYTES ((size_t)64 << 20)

typedef struct {
    uint32_t frame;
    unsigned packet; /* how many came before it in that frame */
} ccnx_moment_t;

typedef struct ccnxz_direction ccnxz_direction_t;

typedef struct {
    enum {
        CCNXZ_NEVER_DEFINED,
        CCNXZ_WITHDRAWN,
        CCNXZ_WAS_RESET,
        CCNXZ_REJECTED,
        CCNXZ_UNACKNOWLEDGED,
        CCNXZ_ACKNOWLEDGED,
    } status;
    const ccnxz_entry_t *entry; /* NULL for the first four */
    uint32_t defined_in;
    uint32_t changed_in; /* the frame that gave it its status */
} ccnxz_lookup_t;

/* What became of a dictionary or an ACK. */
typedef struct {
    enum {
        CCNXZ_TAKEN,
        CCNXZ_NO_SEQNUM,
        CCNXZ_REPEATED,      /* a retransmission */
        CCNXZ_LATE,          /* after one with a higher SEQNUM */
        CCNXZ_SEQNUM_REUSED, /* for other definitions, as after a restart */
        CCNXZ_OVER_LIMIT,
        CCNXZ_NOTHING_TO_ACK,
    } outcome;
    uint32_t earlier; /* the frame with the same SEQNUM, or with the dictionary of this ACK */
    uint32_t answered_in;
} ccnxz_receipt_t;

/* learned_bytes is the count that the limit applies to. */
ccnxz_direction_t *ccnxz_direction_new(wmem_allocator_t *scope, size_t *learned_bytes);

/* What a key meant just before a moment. */
ccnxz_lookup_t ccnxz_look_up(const ccnxz_direction_t *direction, unsigned context, uint32_t key,
                             ccnx_moment_t now);

/* These two are called once for each packet, in the order of the capture. An ACK is given to the
 * direction that sent the dictionary. */
const ccnxz_receipt_t *ccnxz_learn(ccnxz_direction_t *direction, unsigned id, ccnxz_items_t items,
                                   ccnx_moment_t now);
const ccnxz_receipt_t *ccnxz_acknowledge(ccnxz_direction_t *direction, unsigned id,
                                         ccnxz_items_t ack, ccnx_moment_t now);

#endif
