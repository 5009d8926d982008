/* The CCNx codec. After a byte of options, the input is expanded as a compressed packet, read as
 * items of the state exchange, and compressed as a plain packet, which must expand to itself.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <string.h>

#include "encode.h"
#include "exchange.h"
#include "target.h"

/* A key's meaning is a piece of the input, chosen by the key. */
typedef struct {
    const uint8_t *bytes;
    size_t len;
    ccnxz_entry_t entry;
} dictionary_t;

static const ccnxz_entry_t *
find(void *context, uint32_t key)
{
    dictionary_t *dictionary = context;
    const bool is_counter = key & 0x80;
    const size_t len = is_counter ? 1 + key % 8 : 1 + key % 64;

    if (len > dictionary->len)
        return NULL;
    dictionary->entry =
        (ccnxz_entry_t){is_counter, key % 7, dictionary->bytes + dictionary->len - len, len};
    return &dictionary->entry;
}

/* Returns the packet if all of it expands. Its buffer has no spare byte for an overrun to hide in.
 */
static uint8_t *
expand(const uint8_t *in, size_t len, ccnxz_options_t options, size_t *packet_len)
{
    dictionary_t dictionary = {.bytes = in, .len = len};
    ccnxz_header_t header;
    ccnxz_decoder_t decoder;
    ccnxz_step_t step;
    ccnxz_result_t result;

    if (ccnxz_read_header(in, len, &header) != CCNXZ_OK)
        return NULL;
    *packet_len = ccnx_get16(header.plain + CCNX_AT_PACKET_LEN);

    uint8_t *out = malloc(*packet_len);

    ccnxz_decoder_init(&decoder, &header, in, len, out, options, find, &dictionary);
    while ((result = ccnxz_decode_step(&decoder, &step)) == CCNXZ_OK)
        REQUIRE(step.in_len > 0 && step.in_offset + step.in_len <= len);
    REQUIRE(decoder.out_len <= *packet_len);
    if (result == CCNXZ_END)
        return out;
    free(out);
    return NULL;
}

static void
require_round_trip(const uint8_t *packet, size_t len, ccnxz_options_t options)
{
    if (!ccnxz_can_encode(packet, len, options))
        return;

    uint8_t *code = malloc(CCNXZ_ENCODE_BOUND(len));
    const size_t code_len =
        ccnxz_encode(packet, len % (CCNXZ_MAX_CONTEXT + 1), options, NULL, NULL, code);
    size_t again_len = 0;
    uint8_t *again = expand(code, code_len, options, &again_len);

    REQUIRE(again && again_len == len && memcmp(again, packet, len) == 0);
    free(again);
    free(code);
}

static void
read_items(const uint8_t *bytes, size_t len, unsigned section)
{
    ccnxz_items_t items = {section, bytes, 0, len, bytes, len};
    ccnxz_item_t item;
    size_t value_offset, value_len;

    while (ccnxz_next_item(&items, &item)) {
        REQUIRE(item.len > 0 && item.offset + item.len <= len);
        if (item.kind == CCNXZ_ACCEPTED)
            (void)ccnxz_list_has_key(bytes + item.value_offset, item.value_len, 0xf001);
    }
    (void)ccnxz_find_footer(bytes, len, &value_offset, &value_len);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2)
        return 0;

    const ccnxz_options_t options = {data[0] & 1, data[0] & 2};
    size_t len = 0;
    uint8_t *packet = expand(data + 1, size - 1, options, &len);

    if (packet)
        require_round_trip(packet, len, options);
    free(packet);
    require_round_trip(data + 1, size - 1, options);
    read_items(data + 1, size - 1, (data[0] >> 2) % (CCNXZ_ACK + 1));
    return 0;
}
