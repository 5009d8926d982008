/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "request.h"

#include <stdio.h>

#include "command.h"
#include "input/hex.h"

void
warn_of_assumed_addresses(const request_t *request, const ghc_dictionary_t *dictionary,
                          const uint8_t *code, size_t len)
{
    static uint8_t output[MAX_DATA_LEN];
    ghc_decoder_t decoder;
    ghc_step_t step;
    unsigned sources = 0;

    ghc_decoder_init(&decoder, dictionary, GHC_PAYLOAD, code, len, output, sizeof output);
    while (ghc_decode_step(&decoder, &step) == GHC_OK)
        sources |= step.source;
    if (sources & request->assumed & GHC_FROM_SOURCE)
        warn("warning: the bytecode reads the source address, taken as ::; give --src");
    if (sources & request->assumed & GHC_FROM_DESTINATION)
        warn("warning: the bytecode reads the destination address, taken as ::; give --dst");
}

void
print_json_hex(const char *name, const uint8_t *bytes, size_t len)
{
    printf("\"%s\": \"", name);
    hex_print(bytes, len);
    printf("\"");
}

void
print_json_totals(const uint8_t *code, size_t code_len, const uint8_t *data, size_t len)
{
    printf("\"compressed_len\": %zu, \"decompressed_len\": %zu,\n ", code_len, len);
    print_json_hex("compressed", code, code_len);
    printf(",\n ");
    print_json_hex("decompressed", data, len);
    printf("}\n");
}
