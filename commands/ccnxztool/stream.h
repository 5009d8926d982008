/* One direction of a TCP connection whose packets are being replaced by longer or shorter ones.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNXZTOOL_STREAM_H
#define CCNXZTOOL_STREAM_H

#include <stdbool.h>
#include <stdint.h>

#include <glib.h>

/* A plain packet has its length in its first bytes. */
#define LENGTH_END 4

typedef struct {
    GArray *pieces; /* the recent ones; NULL until the stream has begun */
    uint32_t first; /* the sequence number of its first byte */
    uint64_t read, written;
    GByteArray *held;  /* of a compressed packet that goes on: neither read nor written yet */
    GByteArray *begun; /* of such a packet, if it is to stay as it is: written already */
    size_t passing;    /* bytes of a plain packet that are still to come, and stay as they are */
    uint8_t head[LENGTH_END]; /* of such a packet, until its length is known */
    size_t head_len;
    bool adrift; /* it is not known where the next packet starts */
} stream_t;

void stream_begin(stream_t *stream, uint32_t seq);
void stream_clear(stream_t *stream);

/* The original sequence number that must come next. */
uint32_t stream_next(const stream_t *stream);

/* Each notes what became of the next len bytes. */
void stream_pass(stream_t *stream, size_t len);
void stream_replace(stream_t *stream, size_t len, const uint8_t *written, size_t written_len);

/* The new number for an original one. */
uint32_t stream_map(const stream_t *stream, uint32_t seq);

/* Appends what was written for len bytes that come again, as far as they are captured, and adds
 * the rest to *missing. False if they start or end inside a packet that was replaced, or too long
 * ago. */
bool stream_repeat(const stream_t *stream, uint32_t seq, const uint8_t *bytes, size_t captured,
                   size_t len, GByteArray *out, size_t *missing);

#endif
