/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "lzss.h"

#include <string.h>

#define RING_INDEX(position) ((position) % ROGER_RING_LEN)

size_t
roger_decoded_bound(size_t in_len)
{
    const size_t per_byte = ROGER_MAX_MATCH / 2;

    return in_len < ROGER_MAX_MESSAGE_LEN / per_byte ? per_byte * in_len + 1
                                                     : ROGER_MAX_MESSAGE_LEN;
}

roger_decoder_t
roger_decoder_new(roger_ring_t *ring, const uint8_t *in, size_t in_len, uint8_t *out,
                  uint8_t *doubts)
{
    roger_decoder_t decoder = {.ring = ring, .in = in, .in_len = in_len, .flags = 1};

    decoder.out = out;
    decoder.doubts = doubts;
    return decoder;
}

static inline void
put(roger_decoder_t *decoder, uint8_t byte, uint8_t doubt)
{
    roger_ring_t *ring = decoder->ring;
    const size_t at = RING_INDEX(ROGER_RING_START + ring->written), out_len = decoder->out_len++;

    decoder->out[out_len] = byte;
    decoder->doubts[out_len] = doubt;
    if (ring->adrift)
        return;
    ring->written++;
    ring->bytes[at] = byte;
    ring->doubts[at] = doubt;
    ring->origins[at] = ROGER_FROM_ITSELF;
}

/* Reads a flag byte if one is due. False at the end of the input. */
static bool
has_token(roger_decoder_t *decoder)
{
    if (decoder->flags == 1 && decoder->in_used < decoder->in_len)
        decoder->flags = 0x100 | decoder->in[decoder->in_used++];
    return decoder->in_used < decoder->in_len;
}

static roger_result_t
literals(roger_decoder_t *decoder, roger_step_t *step)
{
    do {
        if (decoder->out_len == ROGER_MAX_MESSAGE_LEN)
            return decoder->out_len > step->out_offset ? ROGER_OK : ROGER_TOO_LONG;
        put(decoder, decoder->in[decoder->in_used++], ROGER_CERTAIN);
        decoder->flags >>= 1;
        step->in_len = decoder->in_used - step->in_offset;
    } while (has_token(decoder) && decoder->flags & 1);
    return ROGER_OK;
}

/* Most copies are of certain bytes, and neither wrap round nor overlap. False for any other. */
static bool
copy_at_once(roger_decoder_t *decoder, size_t from, size_t len, roger_step_t *step)
{
    static const uint8_t all_certain[ROGER_MAX_MATCH];
    roger_ring_t *ring = decoder->ring;
    const size_t to = RING_INDEX(ROGER_RING_START + ring->written);
    const size_t lower = from < to ? from : to, higher = from < to ? to : from;

    if (ring->adrift || lower + len > higher || higher + len > ROGER_RING_LEN ||
        memcmp(ring->doubts + from, all_certain, len) != 0)
        return false;
    step->last_origin = ring->origins[from + len - 1];
    memcpy(decoder->out + decoder->out_len, ring->bytes + from, len);
    memset(decoder->doubts + decoder->out_len, ROGER_CERTAIN, len);
    memcpy(ring->bytes + to, ring->bytes + from, len);
    memset(ring->doubts + to, ROGER_CERTAIN, len);
    memset(ring->origins + to, ROGER_FROM_ITSELF, len);
    decoder->out_len += len;
    ring->written += len;
    return true;
}

/* The copy goes byte by byte, so it may read what it has just written. */
static roger_result_t
reference(roger_decoder_t *decoder, roger_step_t *step)
{
    const roger_ring_t *ring = decoder->ring;
    const uint8_t *code = decoder->in + decoder->in_used;

    if (decoder->in_len - decoder->in_used < 2)
        return ROGER_HALF_REFERENCE;

    const size_t len = (code[1] & 0x0fU) + ROGER_MIN_MATCH;
    const unsigned position = (code[1] & 0xf0U) << 4 | code[0];
    uint8_t doubt = ROGER_CERTAIN;

    if (len > ROGER_MAX_MESSAGE_LEN - decoder->out_len)
        return ROGER_TOO_LONG;
    step->is_reference = true;
    step->in_len = 2;
    step->position = position;
    step->first_origin = ring->origins[position];
    for (size_t i = copy_at_once(decoder, position, len, step) ? len : 0; i < len; i++) {
        const size_t at = RING_INDEX(position + i);

        step->last_origin = ring->origins[at];
        doubt = ring->doubts[at] > doubt ? ring->doubts[at] : doubt;
        put(decoder, ring->bytes[at], ring->doubts[at]);
    }
    step->doubt = doubt;
    decoder->in_used += 2;
    decoder->flags >>= 1;
    return ROGER_OK;
}

roger_result_t
roger_decode_step(roger_decoder_t *decoder, roger_step_t *step)
{
    const bool more = has_token(decoder);

    *step = (roger_step_t){.in_offset = decoder->in_used, .out_offset = decoder->out_len};
    if (!more)
        return ROGER_END;

    const roger_result_t result =
        decoder->flags & 1 ? literals(decoder, step) : reference(decoder, step);

    step->out_len = decoder->out_len - step->out_offset;
    return result;
}
