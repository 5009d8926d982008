/* The state of a rewrite, which every transport and both conversions share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNXZTOOL_REWRITE_H
#define CCNXZTOOL_REWRITE_H

#include "decompress/unpack.h"
#include "learner.h"
#include "segment.h"
#include "stream.h"

typedef struct {
    stream_t stream;
    learner_t *learner;
    ccnxz_direction_t *dictionaries;
    segment_t last; /* that left a packet unfinished; its frame has bytes of its own */
} side_t;

typedef struct {
    unsigned packets, unchanged, exchanges, failed;
    uint64_t before, after, exchange_bytes;
    uint64_t values; /* of the bytes before, those that are no header, type or length */
} totals_t;

typedef struct rewrite {
    /* From the command line. */
    ccnxz_options_t options;
    unsigned context;
    bool expanding, learn;
    GArray *ports;
    /* Appends what is sent in place of one whole packet. */
    void (*convert)(struct rewrite *rewrite, const ccnx_packet_t *packet, GByteArray *out);

    bool surveying; /* this pass only shows the packets to the learners */
    capture_t *capture;
    wmem_allocator_t *scope, *pool; /* for the capture, and for a frame */
    size_t learned_bytes;
    totals_t totals;

    /* Of the frame in hand. */
    segment_t segment;
    side_t *sender, *receiver;
    unsigned packets_in_frame;
    bool reported;
} rewrite_t;

ccnx_packet_t rewrite_unpack(rewrite_t *rewrite, const uint8_t *bytes, size_t len,
                             ccnx_framing_t framing);

/* Counts and reports the frame in hand, which is not converted. */
void rewrite_give_up(rewrite_t *rewrite, const char *reason);
const char *reason_for(const ccnx_packet_t *packet);

#endif
