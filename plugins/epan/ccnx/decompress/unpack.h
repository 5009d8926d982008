/* One packet as it was sent, plain or compressed, with what may follow it: a CRC32C and a footer.
 * It draws nothing, changes no state and needs only wsutil, so ccnxztool shares it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_UNPACK_H
#define CCNX_UNPACK_H

#include "state/dictionaries.h"

#define CCNX_CRC_LEN 4

typedef enum {
    CCNX_DATAGRAM, /* the packet and its trailers fill it */
    CCNX_PADDED,   /* an Ethernet frame */
    CCNX_STREAM,   /* the next packet may follow */
} ccnx_framing_t;

typedef struct {
    wmem_allocator_t *pool;
    const uint8_t *bytes;
    size_t len;
    ccnx_framing_t framing;
    ccnxz_options_t options;
    const ccnxz_direction_t *direction; /* may be NULL for a plain packet */
    ccnx_moment_t now;
    bool keep_steps;
} ccnx_input_t;

typedef struct {
    ccnxz_step_t step;
    ccnxz_lookup_t lookup; /* of a learned key */
} ccnxz_line_t;

typedef enum {
    CCNX_NO_CRC,
    CCNX_GOOD_CRC,
    CCNX_GOOD_CRC_OF_PLAIN, /* over the expanded packet, as the slides' figure has it */
    CCNX_BAD_CRC,
} ccnx_crc_t;

typedef struct {
    ccnx_input_t input;
    bool compressed;
    ccnxz_header_t header;
    ccnxz_result_t result; /* CCNXZ_END if the packet is whole */
    wmem_array_t *lines;   /* of ccnxz_line_t: all if they are kept, else those not acknowledged */
    ccnxz_line_t last;     /* the code at fault */
    bool has_counter_definition;

    const uint8_t *plain; /* as much as there is of the plain packet */
    size_t plain_len;
    size_t len;      /* of the input that belongs to the packet, with its trailers */
    bool wants_more; /* the input ends in what may be the start of a trailer */

    ccnx_crc_t crc;
    size_t crc_offset;
    uint32_t right_crc;

    /* Each has NULL for its bytes if it is not there. The footer's offsets are in the input, and
     * the others' in the plain packet. */
    ccnxz_items_t dictionary, ack, footer;
    size_t footer_offset; /* of its type and length */
} ccnx_packet_t;

/* The input must not be empty. */
ccnx_packet_t ccnx_unpack(const ccnx_input_t *input);

/* The context ID whose state the packet concerns. */
unsigned ccnx_context_of(const ccnx_packet_t *packet);

uint32_t ccnx_crc32c(const uint8_t *bytes, size_t len);

/* The verdict of a whole packet's own validation section, if that is a CRC32C. */
ccnx_crc_t ccnx_validation_crc(const ccnx_packet_t *packet);

/* Whether a CRC32C shows that the packet was damaged, so that its receiver would learn nothing. */
bool ccnx_is_damaged(const ccnx_packet_t *packet);

#endif
