/* One direction of a TCP connection whose bytes are being replaced by more or fewer.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNXZTOOL_STREAM_H
#define CCNXZTOOL_STREAM_H

#include <stdbool.h>
#include <stdint.h>

#include <glib.h>

typedef struct {
    GArray *marks;  /* NULL until the stream has begun */
    uint32_t first; /* the sequence number of its first byte */
    uint64_t read, written;
    GByteArray *held; /* read, but not yet written, as the packet goes on */
    size_t passing;   /* bytes of a plain packet that are still to come, and stay as they are */
} stream_t;

void stream_begin(stream_t *stream, uint32_t seq);
void stream_clear(stream_t *stream);

/* The original sequence number that must come next. */
uint32_t stream_next(const stream_t *stream);

/* Notes that some bytes were read, and what was written for them. */
void stream_advance(stream_t *stream, size_t read, const GByteArray *written);

/* The new number for an original one. */
uint32_t stream_map(const stream_t *stream, uint32_t seq);

/* What was written for an earlier segment with this number and length, or NULL. */
const GByteArray *stream_repeat(const stream_t *stream, uint32_t seq, size_t len);

#endif
