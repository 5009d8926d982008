/* SPDX-License-Identifier: GPL-2.0-or-later */
#include <stdio.h>
#include <stdlib.h>

#include "command.h"
#include "input/hex.h"
#include "request.h"

int
run_encode(const request_t *request)
{
    static ghc_encode_cell_t cells[GHC_ENCODE_CELLS(MAX_DATA_LEN)];
    static uint8_t code[GHC_ENCODE_BOUND(MAX_DATA_LEN)];
    ghc_dictionary_t dictionary;
    size_t code_len;

    ghc_dictionary_rfc7400(&dictionary, request->source, request->destination);
    if (ghc_encode(&dictionary, request->input, request->input_len, cells, G_N_ELEMENTS(cells),
                   code, sizeof code, &code_len) != GHC_OK)
        fail("%zu bytes, but an IPv6 payload has at most %d", request->input_len, MAX_DATA_LEN);
    warn_of_assumed_addresses(request, &dictionary, code, code_len);
    if (request->json) {
        printf("{");
        print_json_totals(code, code_len, request->input, request->input_len);
    } else {
        hex_print(code, code_len);
        printf("\n");
    }
    return EXIT_SUCCESS;
}
