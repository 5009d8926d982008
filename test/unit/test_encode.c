/* The encoder: what it writes decodes, and nothing shorter does.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <string.h>

#include "support.h"

#define MAX_LEN 1280

static ghc_encode_cell_t cells[GHC_ENCODE_CELLS(MAX_LEN)];

static size_t
round_trip(const uint8_t *data, size_t len)
{
    static uint8_t code[GHC_ENCODE_BOUND(MAX_LEN)], out[MAX_LEN];
    const ghc_dictionary_t dictionary = rfc7400();
    ghc_decoder_t decoder;
    ghc_step_t step;
    size_t code_len;

    assert_int_equal(ghc_encode(&dictionary, data, len, cells, GHC_ENCODE_CELLS(len), code,
                                GHC_ENCODE_BOUND(len), &code_len),
                     GHC_OK);
    ghc_decoder_init(&decoder, &dictionary, GHC_PAYLOAD, code, code_len, out, len);
    assert_int_equal(ghc_decode(&decoder, &step), GHC_END);
    assert_int_equal(decoder.out_len, len);
    assert_memory_equal(out, data, len);
    return code_len;
}

static void
known_lengths(void **state)
{
    static const uint8_t zeros[MAX_LEN];

    (void)state;
    assert_int_equal(round_trip(BYTES(SOLICITATION)), 26);
    assert_int_equal(round_trip(BYTES("")), 0);
    assert_int_equal(round_trip(zeros, MAX_LEN), (MAX_LEN + 16) / 17);
}

static void
small_buffers(void **state)
{
    const ghc_dictionary_t dictionary = rfc7400();
    uint8_t code[3];
    size_t len = 0;

    (void)state;
    assert_int_equal(
        ghc_encode(&dictionary, BYTES("xyz"), cells, GHC_ENCODE_CELLS(3) - 1, code, 3, &len),
        GHC_WORKSPACE_TOO_SMALL);
    assert_int_equal(ghc_encode(&dictionary, BYTES("xyz"), cells, COUNT(cells), code, 3, &len),
                     GHC_OUTPUT_FULL);
    assert_int_equal(len, 4);
    assert_int_equal(ghc_encode(&dictionary, BYTES("xy"), cells, COUNT(cells), NULL, 0, &len),
                     GHC_OK);
    assert_int_equal(len, 3);
}

static void
random_data_survives(void **state)
{
    static uint8_t data[MAX_LEN];

    (void)state;
    for (unsigned round = 0; round < 200; round++) {
        const size_t len = below(MAX_LEN + 1);
        const unsigned alphabet = 1U << below(9), period = 1 + below(600);

        for (size_t i = 0; i < len; i++)
            data[i] = i < period || below(50) == 0 ? (uint8_t)below(alphabet) : data[i - period];
        assert_true(round_trip(data, len) <= GHC_ENCODE_BOUND(len));
    }
}

/* Whether any bytecode of up to budget more bytes gives the data. It tries all 256 values of each
 * code byte with the decoder, and drops a branch only once its output is wrong. */
static bool
// NOLINTNEXTLINE(misc-no-recursion)
can_encode(const uint8_t *data, size_t len, uint8_t *code, size_t used, size_t budget)
{
    const ghc_dictionary_t dictionary = rfc7400();
    uint8_t out[16];
    ghc_decoder_t decoder;
    ghc_step_t step;

    ghc_decoder_init(&decoder, &dictionary, GHC_PAYLOAD, code, used, out, len);
    if (!ghc_output_is_whole(ghc_decode(&decoder, &step)) ||
        memcmp(out, data, decoder.out_len) != 0)
        return false;
    if (decoder.out_len == len)
        return true;
    for (unsigned byte = 0; byte < 256 && budget > 0 && !decoder.stopped; byte++) {
        const size_t argument = byte < 96 ? byte : 0;

        if (argument >= budget || argument > len - decoder.out_len)
            continue;
        code[used] = (uint8_t)byte;
        memcpy(code + used + 1, data + decoder.out_len, argument);
        if (can_encode(data, len, code, used + 1 + argument, budget - 1 - argument))
            return true;
    }
    return false;
}

static void
exhaustive_search_finds_nothing_shorter(void **state)
{
    static const uint8_t window[] = SOURCE DESTINATION STATIC;
    uint8_t data[16], code[8];

    (void)state;
    for (unsigned checked = 0; checked < 60;) {
        const size_t len = 1 + below(sizeof data);

        for (size_t i = 0, from = 0; i < len; i++, from++) {
            if (i == 0 || from == GHC_DICTIONARY_LEN || below(5) == 0)
                from = below(GHC_DICTIONARY_LEN);
            data[i] = window[from];
        }

        const size_t shortest = round_trip(data, len);

        if (shortest <= 5) {
            assert_false(can_encode(data, len, code, 0, shortest - 1));
            assert_true(shortest == 5 || can_encode(data, len, code, 0, shortest));
            checked++;
        }
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_lengths),
        cmocka_unit_test(small_buffers),
        cmocka_unit_test(random_data_survives),
        cmocka_unit_test(exhaustive_search_finds_nothing_shorter),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
