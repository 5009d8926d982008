/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "request.h"

#include <stdio.h>
#include <stdlib.h>

#include "command.h"
#include "framing.h"
#include "hex-map.h"
#include "input/hex.h"
#include "ipv6.h"
#include "system.h"

static uint8_t output[MAX_DATA_LEN];

static void
start(ghc_decoder_t *decoder, const ghc_dictionary_t *dictionary, const uint8_t *code, size_t len)
{
    ghc_decoder_init(decoder, dictionary, GHC_PAYLOAD, code, len, output, sizeof output);
}

static void
print_json_step(const ghc_decoder_t *decoder, const ghc_step_t *step)
{
    printf("%s\n  {\"op\": \"%s\", \"offset\": %zu, ", step->code_offset ? "," : "",
           ghc_op_name(step->op), step->code_offset);
    print_json_hex("code", decoder->code + step->code_offset, step->code_len);
    printf(", \"output_offset\": %zu, \"len\": %zu, ", step->out_offset, step->out_len);
    print_json_hex("output", decoder->out + step->out_offset, step->out_len);
    if (step->op == GHC_OP_BACKREF)
        printf(", \"distance\": %zu, \"source\": \"%s\"", step->distance,
               ghc_source_name(step->source));
    printf("}");
}

static void
choose_dictionary(const request_t *request, ghc_dictionary_t *dictionary)
{
    ghc_decoder_t decoder = {.out_len = 0};
    ghc_step_t step;

    if (!request->draft) {
        ghc_dictionary_rfc7400(dictionary, request->source, request->destination);
        return;
    }
    /* The first run finds the length for the second dictionary. */
    for (unsigned run = 0; run < 2; run++) {
        const uint32_t length =
            (uint32_t)decoder.out_len + (request->next_header == GHC_PROTO_UDP ? GHC_UDP_LEN : 0);

        if (request->draft == 5)
            ghc_dictionary_draft05(dictionary, request->source, request->destination, length,
                                   request->next_header, request->contexts);
        else
            ghc_dictionary_draft06(dictionary, request->source, request->destination, length,
                                   request->next_header);
        start(&decoder, dictionary, request->input, request->input_len);
        (void)ghc_decode(&decoder, &step);
    }
}

static bool
is_sound_in_draft05(request_t request)
{
    ghc_dictionary_t dictionary;
    ghc_decoder_t decoder;
    ghc_step_t step;

    request.draft = 5;
    choose_dictionary(&request, &dictionary);
    start(&decoder, &dictionary, request.input, request.input_len);

    const ghc_result_t result = ghc_decode(&decoder, &step);

    return result == GHC_END || result == GHC_UNKNOWN_CONTEXT;
}

static const char *
advice_for(const request_t *request, ghc_result_t result)
{
    if (result == GHC_RESERVED_CODE && is_sound_in_draft05(*request))
        return "; if the sender follows draft 05, give --dialect draft05";
    return result == GHC_UNKNOWN_CONTEXT ? "; give --context" : "";
}

int
run_decode(const request_t *request)
{
    ghc_dictionary_t dictionary;
    ghc_decoder_t decoder;
    ghc_step_t step;
    ghc_result_t result;
    char text[GHC_TEXT_SIZE];

    choose_dictionary(request, &dictionary);

    const bool framed = warn_of_framing(&dictionary, request->input, request->input_len);

    warn_of_assumed_addresses(request, &dictionary, request->input, request->input_len);
    start(&decoder, &dictionary, request->input, request->input_len);

    const ghc_decoder_t at_start = decoder;

    if (request->json)
        printf("{\"steps\": [");
    while ((result = ghc_decode_step(&decoder, &step)) == GHC_OK) {
        ghc_describe_step(&decoder, &step, text);
        if (request->json)
            print_json_step(&decoder, &step);
        else
            puts(text);
    }

    ghc_describe_result(&decoder, &step, result, text);
    if (request->json) {
        printf("],\n ");
        if (result != GHC_END)
            printf("\"fault\": {\"name\": \"%s\", \"offset\": %zu, \"message\": \"%s\"},\n ",
                   ghc_result_name(result), step.code_offset, text);
        print_json_totals(decoder.code, decoder.code_used, output, decoder.out_len);
    } else {
        const char *no_color = g_getenv("NO_COLOR");

        if (isatty(STANDARD_OUTPUT))
            print_hex_map(at_start,
                          (!no_color || !*no_color) && g_strcmp0(g_getenv("TERM"), "dumb") != 0);
        printf("%zu -> %zu bytes%s\n", decoder.code_used, decoder.out_len,
               ghc_output_is_whole(result) ? "" : " (incomplete)");
        hex_print(output, decoder.out_len);
        printf("\n");
    }
    if (result == GHC_END)
        return EXIT_SUCCESS;
    warn("byte %zu: %s%s", step.code_offset, text, framed ? "" : advice_for(request, result));
    return EXIT_FAULT;
}
