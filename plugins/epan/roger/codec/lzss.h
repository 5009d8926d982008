/* Classic LZSS. A flag byte, low bit first, governs 8 tokens: 1 is a literal, and 0 a reference of
 * two bytes into a ring that holds the dictionaries and then the message.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGER_LZSS_H
#define ROGER_LZSS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    ROGER_RING_LEN = 4096,
    ROGER_RING_START = 4078,
    ROGER_MIN_MATCH = 3,
    ROGER_MAX_MATCH = 18,
    ROGER_MAX_MESSAGE_LEN = 65535,
};

/* How well a byte is known. */
typedef enum {
    ROGER_CERTAIN,
    ROGER_GUESSED, /* it holds if a CRC confirms it */
    ROGER_SUSPECT, /* it is from a message that failed, and 8 bits of CRC cannot clear it */
    ROGER_UNKNOWN,
} roger_doubt_t;

/* Where a byte of the ring came from. The earlier messages have the numbers after these. */
enum {
    ROGER_FROM_SPACES,
    ROGER_FROM_STATIC,
    ROGER_FROM_USER,
    ROGER_FROM_ITSELF,
    ROGER_FROM_UNKNOWN, /* a place that is not known, as a message's length is not */
    ROGER_FROM_OLDER,   /* a message that has no number left */
    ROGER_FROM_MESSAGES,
};

typedef struct {
    uint8_t bytes[ROGER_RING_LEN], doubts[ROGER_RING_LEN], origins[ROGER_RING_LEN];
    size_t written; /* since ROGER_RING_START */
    bool adrift;    /* the place of the next byte is not known */
} roger_ring_t;

typedef enum {
    ROGER_OK,
    ROGER_END,
    ROGER_HALF_REFERENCE, /* the input ends after the first byte of one */
    ROGER_TOO_LONG,
} roger_result_t;

/* A reference, or a run of literals with any flag bytes among them. */
typedef struct {
    bool is_reference;
    size_t in_offset, in_len;
    size_t out_offset, out_len;
    unsigned position;
    unsigned first_origin, last_origin;
    roger_doubt_t doubt; /* of its least known byte */
} roger_step_t;

typedef struct {
    roger_ring_t *ring;
    const uint8_t *in;
    size_t in_len, in_used;
    unsigned flags; /* those that are left, below a 1 that marks their end */
    uint8_t *out, *doubts;
    size_t out_len;
} roger_decoder_t;

/* The room that the output needs. */
size_t roger_decoded_bound(size_t in_len);

/* out and doubts each have that room. The ring gets the message too. */
roger_decoder_t roger_decoder_new(roger_ring_t *ring, const uint8_t *in, size_t in_len,
                                  uint8_t *out, uint8_t *doubts);

/* Any result but ROGER_OK is final. */
roger_result_t roger_decode_step(roger_decoder_t *decoder, roger_step_t *step);

/* The encoder's working memory: one cell for each byte of the message, and one more. */
typedef struct {
    uint32_t bits; /* of the shortest parse from here to the end */
    uint16_t position;
    uint8_t len; /* of its first token */
} roger_cell_t;

#define ROGER_ENCODE_BOUND(len) ((len) + (len) / 8 + 1)

/* Finds the shortest parse, and returns its length. window has room for the ring and the message.
 */
size_t roger_encode(const roger_ring_t *ring, const uint8_t *message, size_t len, uint8_t *window,
                    roger_cell_t *cells, uint8_t *out);

#endif
