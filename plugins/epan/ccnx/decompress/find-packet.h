/* Tells CCNx from other bytes: those of another protocol, or the rest of a packet whose start is
 * lost. Like unpack.h, it is shared with ccnxztool.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_FIND_PACKET_H
#define CCNX_FIND_PACKET_H

#include "decompress/unpack.h"

typedef enum {
    CCNX_NO_START,
    CCNX_MAY_START, /* too little is there, or sound, to tell */
    CCNX_STARTS,
} ccnx_start_t;

/* Whether a sound header stands at the start. There must be a byte. */
ccnx_start_t ccnx_judge_start(const uint8_t *bytes, size_t len);

/* The same, where nothing says that a packet should start. Unless the conversation is known to be
 * CCNx, a compressed packet must be whole and beyond doubt. */
ccnx_start_t ccnx_judge_packet(const ccnx_input_t *input, bool known);

/* The offset of the first such packet after the first byte, or else the input's length. */
size_t ccnx_find_next_packet(const ccnx_input_t *input, bool known);

/* Whether the input is one packet whose header has a fault. */
ccnx_start_t ccnx_judge_damaged(const ccnx_input_t *input);

#endif
