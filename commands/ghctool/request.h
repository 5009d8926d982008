/* What ghctool decode and encode are asked for, and what they share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_REQUEST_H
#define GHCTOOL_REQUEST_H

#include "ghc_codec.h"

/* An IPv6 payload can be no longer. */
#define MAX_DATA_LEN 65535

typedef struct {
    const uint8_t *input;
    size_t input_len;
    uint8_t source[GHC_ADDRESS_LEN], destination[GHC_ADDRESS_LEN];
    unsigned assumed; /* GHC_FROM_ bits of the addresses that were not given */
    bool json;
    unsigned draft; /* 5 or 6, or 0 for RFC 7400 */
    uint8_t next_header;
    ghc_context_t contexts[GHC_CONTEXT_COUNT];
} request_t;

/* Each prints its result and returns the exit status. */
int run_decode(const request_t *request);
int run_encode(const request_t *request);

void warn_of_assumed_addresses(const request_t *request, const ghc_dictionary_t *dictionary,
                               const uint8_t *code, size_t len);

void print_json_hex(const char *name, const uint8_t *bytes, size_t len);
void print_json_totals(const uint8_t *code, size_t code_len, const uint8_t *data, size_t len);

#endif
