/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "lzss.h"

#include <string.h>

/* With their flags. The length in bytes is their sum, rounded up, so the fewest bits are shortest.
 */
enum {
    LITERAL_BITS = 9,
    REFERENCE_BITS = 17,
};

/* The longest match for the bytes at wanted, and how far back it starts. */
static size_t
longest_match(const uint8_t *wanted, size_t most, size_t *distance)
{
    size_t longest = 0;

    for (size_t back = 1; back <= ROGER_RING_LEN && longest < most; back++) {
        const uint8_t *start = wanted - back;
        size_t len = 0;

        if (start[longest] == wanted[longest]) {
            while (len < most && start[len] == wanted[len])
                len++;
        }
        if (len > longest) {
            longest = len;
            *distance = back;
        }
    }
    return longest;
}

/* All references cost the same, and any start of a match is a match, so the longest at each place
 * gives every choice. */
static void
find_shortest_parse(const uint8_t *message, size_t len, size_t first_position, roger_cell_t *cells)
{
    cells[len].bits = 0;
    for (size_t at = len; at-- > 0;) {
        size_t distance = 0;
        const size_t longest = longest_match(
            message + at, len - at < ROGER_MAX_MATCH ? len - at : ROGER_MAX_MATCH, &distance);

        cells[at] = (roger_cell_t){
            cells[at + 1].bits + LITERAL_BITS,
            (uint16_t)((first_position + at + ROGER_RING_LEN - distance) % ROGER_RING_LEN), 1};
        for (size_t match = ROGER_MIN_MATCH; match <= longest; match++) {
            if (cells[at + match].bits + REFERENCE_BITS <= cells[at].bits) {
                cells[at].bits = cells[at + match].bits + REFERENCE_BITS;
                cells[at].len = (uint8_t)match;
            }
        }
    }
}

size_t
roger_encode(const roger_ring_t *ring, const uint8_t *message, size_t len, uint8_t *window,
             roger_cell_t *cells, uint8_t *out)
{
    const size_t next = (ROGER_RING_START + ring->written) % ROGER_RING_LEN;
    size_t out_len = 0, flags_at = 0;

    memcpy(window, ring->bytes + next, ROGER_RING_LEN - next);
    memcpy(window + ROGER_RING_LEN - next, ring->bytes, next);
    memcpy(window + ROGER_RING_LEN, message, len);
    find_shortest_parse(window + ROGER_RING_LEN, len, next, cells);
    for (size_t at = 0, token = 0; at < len; at += cells[at].len, token++) {
        if (token % 8 == 0)
            out[flags_at = out_len++] = 0;
        if (cells[at].len == 1) {
            out[flags_at] |= (uint8_t)(1U << token % 8);
            out[out_len++] = message[at];
        } else {
            out[out_len++] = (uint8_t)cells[at].position;
            out[out_len++] =
                (uint8_t)((cells[at].position >> 8) << 4 | (cells[at].len - ROGER_MIN_MATCH));
        }
    }
    return out_len;
}
