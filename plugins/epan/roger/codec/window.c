/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "window.h"

#include <string.h>

#include "crc.h"

/* No walk along a dictionary is longer, even if its messages are empty. */
#define MAX_NODES 8192

static size_t
smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Puts bytes at their place in all that is written, unless later bytes will overwrite them. */
static void
place(roger_ring_t *ring, size_t start, const uint8_t *bytes, const uint8_t *doubts, size_t len,
      unsigned origin)
{
    const size_t oldest = ring->written - smaller(ring->written, ROGER_RING_LEN);

    for (size_t done = oldest > start ? oldest - start : 0, run; done < len; done += run) {
        const size_t at = (ROGER_RING_START + start + done) % ROGER_RING_LEN;

        run = smaller(len - done, ROGER_RING_LEN - at);
        memcpy(ring->bytes + at, bytes + done, run);
        memset(ring->origins + at, (int)origin, run);
        if (doubts)
            memcpy(ring->doubts + at, doubts + done, run);
    }
}

static bool
is_missing(const roger_message_t *message, const roger_message_t *reader)
{
    return message->ordinal == 0 || message->ordinal > reader->ordinal;
}

/* Returns the node to start from, and leaves in *total the bytes from there back. Behind a missing
 * message only the start of the dictionary has a known place, and only if the window never slid. */
static const roger_node_t *
measure(roger_window_t *window, const roger_config_t *config, const roger_message_t *reader,
        size_t *total)
{
    const roger_node_t *first = reader->dictionary;
    size_t known = 0, count = 0;

    *total = 0;
    for (const roger_node_t *node = first; node && count < MAX_NODES; node = node->older, count++) {
        if (known > config->max_dd && !reader->keeps_start)
            break;
        if (is_missing(node->message, reader) && (known < config->max_dd || reader->keeps_start)) {
            window->missing = node->message;
            first = node->older;
            *total = 0;
        } else if (!is_missing(node->message, reader)) {
            known += node->message->len;
            *total += node->message->len;
        }
    }
    window->overflows = known > config->max_dd;
    if (window->missing && window->overflows && !reader->keeps_start)
        *total = 0;
    return first;
}

static void
place_messages(roger_window_t *window, const roger_node_t *node, size_t start, size_t beyond)
{
    size_t left = window->dynamic_len;

    for (unsigned count = 0; node && left > 0 && count < MAX_NODES; node = node->older, count++) {
        const roger_message_t *message = node->message;
        const size_t dropped = smaller(beyond, message->len), end = message->len - dropped,
                     len = smaller(end, left);

        beyond -= dropped;
        left -= len;
        if (count < ROGER_MAX_ORIGINS)
            window->messages[count] = message;
        if (len > 0)
            place(&window->ring, start + left, message->text + end - len,
                  message->doubts ? message->doubts + end - len : NULL, len,
                  count < ROGER_MAX_ORIGINS ? ROGER_FROM_MESSAGES + count : ROGER_FROM_OLDER);
    }
}

static void
doubt_range(roger_ring_t *ring, size_t from, size_t to)
{
    for (size_t i = from; i < smaller(to, ROGER_RING_LEN); i++) {
        uint8_t *doubt = &ring->doubts[(ROGER_RING_START + i) % ROGER_RING_LEN];

        *doubt |= *doubt == ROGER_CERTAIN ? ROGER_GUESSED : 0;
    }
}

/* What was placed may have slid away, and the static bytes that the ring may have come round to
 * are no more than a guess either. */
static void
cast_doubt(roger_window_t *window, size_t fixed_len, size_t most_written)
{
    roger_ring_t *ring = &window->ring;

    ring->adrift = true;
    for (size_t i = ring->written, run; i < ROGER_RING_LEN; i += run) {
        const size_t at = (ROGER_RING_START + i) % ROGER_RING_LEN;

        run = smaller(ROGER_RING_LEN - i, ROGER_RING_LEN - at);
        memset(ring->bytes + at, '?', run);
        memset(ring->doubts + at, ROGER_UNKNOWN, run);
        memset(ring->origins + at, ROGER_FROM_UNKNOWN, run);
    }
    doubt_range(ring, 0, most_written - smaller(most_written, ROGER_RING_LEN));
    doubt_range(ring, fixed_len, ring->written);
}

void
roger_fill_window(roger_window_t *window, const roger_config_t *config,
                  const roger_message_t *message, size_t coded_len)
{
    const roger_text_t *fixed = &config->static_dictionary, *user = &config->user_dictionary;
    const size_t fixed_len = fixed->len + user->len;
    roger_ring_t *ring = &window->ring;
    size_t total;

    window->missing = NULL;

    const roger_node_t *first = measure(window, config, message, &total);

    window->dynamic_len = smaller(total, config->max_dd);
    memset(ring->bytes, ' ', sizeof ring->bytes);
    memset(ring->doubts, ROGER_CERTAIN, sizeof ring->doubts);
    memset(ring->origins, ROGER_FROM_SPACES, sizeof ring->origins);
    ring->written = fixed_len + window->dynamic_len;
    ring->adrift = false;
    place(ring, 0, fixed->bytes, NULL, fixed->len, ROGER_FROM_STATIC);
    place(ring, fixed->len, user->bytes, NULL, user->len, ROGER_FROM_USER);
    place_messages(window, first, fixed_len,
                   message->keeps_start ? total - window->dynamic_len : 0);
    if (window->missing)
        cast_doubt(window, fixed_len, fixed_len + config->max_dd + roger_decoded_bound(coded_len));
}

bool
roger_window_crc(const roger_window_t *window, unsigned *crc)
{
    const roger_ring_t *ring = &window->ring;
    const size_t start = (ROGER_RING_START + ring->written - window->dynamic_len) % ROGER_RING_LEN;
    const size_t first_len = smaller(window->dynamic_len, ROGER_RING_LEN - start);

    if (window->missing || window->dynamic_len > ROGER_RING_LEN ||
        memchr(ring->doubts, ROGER_GUESSED, ROGER_RING_LEN) ||
        memchr(ring->doubts, ROGER_SUSPECT, ROGER_RING_LEN) ||
        memchr(ring->doubts, ROGER_UNKNOWN, ROGER_RING_LEN))
        return false;
    *crc = roger_crc12(roger_crc12(ROGER_CRC12_START, ring->bytes + start, first_len), ring->bytes,
                       window->dynamic_len - first_len);
    return true;
}

const roger_message_t *
roger_origin_message(const roger_window_t *window, unsigned origin)
{
    return origin >= ROGER_FROM_MESSAGES ? window->messages[origin - ROGER_FROM_MESSAGES] : NULL;
}
