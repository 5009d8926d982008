/* Bytecode in each dialect and framing. What decodes must encode again, and no longer.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <string.h>

#include "ghc_codec.h"
#include "target.h"

#define MAX_ENCODED_LEN 100

static void
encode_again(const ghc_decoder_t *first)
{
    ghc_encode_cell_t cells[GHC_ENCODE_CELLS(MAX_ENCODED_LEN)];
    uint8_t code[GHC_ENCODE_BOUND(MAX_ENCODED_LEN)], out[MAX_ENCODED_LEN];
    ghc_decoder_t second;
    ghc_step_t step;
    size_t len;

    REQUIRE(ghc_encode(first->dictionary, first->out, first->out_len, cells,
                       sizeof cells / sizeof *cells, code, sizeof code, &len) == GHC_OK);
    REQUIRE(len <= first->code_used);
    ghc_decoder_init(&second, first->dictionary, GHC_PAYLOAD, code, len, out, sizeof out);
    REQUIRE(ghc_decode(&second, &step) == GHC_END && second.out_len == first->out_len);
    REQUIRE(memcmp(out, first->out, first->out_len) == 0);
}

static void
decode_at_once(const ghc_decoder_t *stepped, const ghc_step_t *last, ghc_result_t result)
{
    uint8_t *out = malloc(stepped->out_capacity);
    ghc_decoder_t decoder;
    ghc_step_t step;

    ghc_decoder_init(&decoder, stepped->dictionary, stepped->framing, stepped->code,
                     stepped->code_len, out, stepped->out_capacity);
    REQUIRE(ghc_decode(&decoder, &step) == result && step.code_offset == last->code_offset);
    REQUIRE(decoder.out_len == stepped->out_len && memcmp(out, stepped->out, decoder.out_len) == 0);
    free(out);
}

/* The first byte picks dialect and framing, the second the room for output. */
int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const uint8_t addresses[] = "\xfe\x80\0\0\0\0\0\0source..destination.....";
    ghc_context_t contexts[GHC_CONTEXT_COUNT];
    ghc_dictionary_t dictionary;
    ghc_decoder_t decoder;
    ghc_step_t step;
    ghc_result_t result;
    char text[GHC_TEXT_SIZE];

    if (size < 2)
        return 0;
    for (unsigned i = 0; i < GHC_CONTEXT_COUNT; i++)
        contexts[i] = (ghc_context_t){i > 0, (uint8_t)(i > 0 ? 128 - 9 * (i - 1) : 0), "prefix"};
    if (data[0] & 1)
        ghc_dictionary_draft05(&dictionary, addresses, addresses + 16, 0, 58, contexts);
    else
        ghc_dictionary_rfc7400(&dictionary, addresses, addresses + 16);

    const size_t capacity = data[1] ? data[1] : size * GHC_MAX_EXPANSION;
    uint8_t *out = malloc(capacity);

    ghc_decoder_init(&decoder, &dictionary, data[0] & 2 ? GHC_HEADER : GHC_PAYLOAD, data + 2,
                     size - 2, out, capacity);
    while ((result = ghc_decode_step(&decoder, &step)) == GHC_OK) {
        REQUIRE(step.op != GHC_OP_BACKREF || ghc_source_name(step.source));
        if (decoder.code_used + 4 > decoder.code_len)
            ghc_describe_step(&decoder, &step, text);
    }
    ghc_describe_result(&decoder, &step, result, text);
    REQUIRE(ghc_result_name(result) && (result != GHC_OUTPUT_FULL || data[1]));
    decode_at_once(&decoder, &step, result);
    if (data[0] == 0 && decoder.out_len <= MAX_ENCODED_LEN)
        encode_again(&decoder);
    free(out);
    return 0;
}
