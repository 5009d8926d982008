/* Finds the payload of a frame, and makes the same frame with another payload.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef COMMON_SEGMENT_H
#define COMMON_SEGMENT_H

#include "capture.h"

enum {
    PROTOCOL_NONE = 0, /* the payload follows the link's header */
    PROTOCOL_TCP = 6,
    PROTOCOL_UDP = 17,
};

/* One end of a conversation. It has no padding, so it can be compared and hashed as bytes. */
typedef struct {
    uint8_t address[16];
    uint16_t port, protocol;
} endpoint_t;

typedef struct {
    frame_t frame;
    unsigned ethertype, protocol;
    size_t network, transport, payload; /* offsets in the frame */
    bool in_pppoe;
    size_t len;         /* of the payload */
    size_t missing;     /* bytes of it that the snapshot length cut off */
    bool partial;       /* cut short, or the first of several IP fragments */
    endpoint_t ends[2]; /* the source, and the destination */
    uint32_t seq, ack;
    unsigned tcp_flags;
} segment_t;

/* A frame with no UDP or TCP header has PROTOCOL_NONE. An unknown link type gets one message. */
void segment_parse(const frame_t *frame, segment_t *segment);

static inline const uint8_t *
segment_payload(const segment_t *segment)
{
    return segment->frame.bytes + segment->payload;
}

/* Whether either end has one of the ports, which are of type unsigned. */
bool segment_has_port(const segment_t *segment, const GArray *ports);

typedef enum {
    IN_ITS_PLACE,
    ADDED,
    ADDED_REPLY, /* it goes the other way */
} placing_t;

/* Whether IP can carry a payload of this length in the segment's place. */
bool segment_can_carry(const segment_t *segment, size_t len);

/* Writes the frame with this payload, and with the segment's TCP numbers and flags. missing more
 * bytes count as sent but not captured. False, with nothing written, if IP cannot carry so much. */
bool segment_write(capture_t *capture, const segment_t *segment, placing_t placing,
                   const uint8_t *payload, size_t len, size_t missing);

/* Finds or makes the zeroed state of a conversation. *side is 0 or 1, the same for each sender. */
void *conversation_of(GHashTable *table, const segment_t *segment, size_t size, unsigned *side);

GHashTable *conversation_table_new(GDestroyNotify free_state);

#endif
