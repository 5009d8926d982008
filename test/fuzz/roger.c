/* The ROGER codec and state machine. The input has the format of frames.c, and its frames are the
 * datagrams of one dialogue. A message that comes out sound must have the CRC of its header.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <string.h>

#include "crc.h"
#include "observer.h"
#include "target.h"

enum {
    MAX_DATAGRAMS = 64,
    FLAG_CUT = 0x08,
    FLAG_ROUND_TRIP = 0x80,
    /* The encoder searches the whole ring for each byte, which would starve the rest. */
    MAX_ROUND_TRIP_LEN = 12,
};

/* Each block is a malloc of its own, so that the sanitizer sees its bounds. */
typedef union block {
    union block *older;
    max_align_t alignment;
} block_t;

static void *
allocate(void *pool, size_t size)
{
    block_t **newest = pool, *block = malloc(sizeof *block + size);

    REQUIRE(block);
    block->older = *newest;
    *newest = block;
    return block + 1;
}

static void
free_pool(block_t **newest)
{
    for (block_t *block; (block = *newest); free(block))
        *newest = block->older;
}

static void
require_round_trip(const roger_config_t *config, const uint8_t *text, size_t len,
                   roger_memory_t memory)
{
    static roger_window_t window;
    const roger_message_t message = {0};
    uint8_t *code = allocate(memory.pool, ROGER_ENCODE_BOUND(len));

    roger_fill_window(&window, config, &message, 0);

    const size_t code_len =
        roger_encode(&window.ring, text, len, allocate(memory.pool, ROGER_RING_LEN + len),
                     allocate(memory.pool, (len + 1) * sizeof(roger_cell_t)), code);
    const size_t bound = roger_decoded_bound(code_len);
    roger_decoder_t decoder = roger_decoder_new(
        &window.ring, code, code_len, allocate(memory.pool, bound), allocate(memory.pool, bound));
    roger_step_t step;

    while (roger_decode_step(&decoder, &step) == ROGER_OK)
        continue;
    REQUIRE(decoder.out_len == len && memcmp(decoder.out, text, len) == 0);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;

    const roger_config_t config = {
        .mode = data[0] & 2 ? ROGER_NO_CONTACT : data[0] & 1,
        .reordering = data[0] & 4 ? 3 : 0,
        .max_dd = data[0] & 8 ? 20 : ROGER_DEFAULT_MAX_DD,
        .static_dictionary = roger_built_in_dictionary(),
        .user_dictionary = {data, data[0] & 16 ? size : 0},
    };
    block_t *kept = NULL, *scratch = NULL;
    roger_dialogue_t dialogue = {.config = &config, .memory = {allocate, &kept}};
    const roger_memory_t memory = {allocate, &scratch};

    for (size_t at = 1, frame = 1, len; at + 3 < size && frame <= MAX_DATAGRAMS; at += 3 + len) {
        len = (size_t)(data[at + 1] & 0x07) << 8 | data[at + 2];
        len = len == 0 || len > size - at - 3 ? size - at - 3 : len;

        const roger_datagram_t datagram = {data[at] & 1, (uint32_t)frame++,
                                           memcpy(allocate(&scratch, len), data + at + 3, len), len,
                                           data[at] & FLAG_CUT};
        const roger_sighting_t *sighting = roger_observe(&dialogue, &datagram, memory);
        const roger_message_t *message = &sighting->message;

        if (sighting->verdict == ROGER_SOUND && message->header.has_crc)
            REQUIRE(roger_crc8(message->text, message->len) == message->header.crc);
        if (data[at] == FLAG_ROUND_TRIP && len <= MAX_ROUND_TRIP_LEN)
            require_round_trip(&config, datagram.bytes, len, memory);
        free_pool(&scratch);
    }
    free_pool(&kept);
    return 0;
}
