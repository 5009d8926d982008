/* Expands a compressed packet, one code at a time. It allocates nothing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_DECODE_H
#define CCNX_DECODE_H

#include "header.h"

/* Where the slides and their author's program leave a choice. */
typedef struct {
    bool slide_table; /* the 3-bit table as the slides print it */
    bool manifests;   /* type 7 in a message is a container */
} ccnxz_options_t;

/* What a learned key stands for. */
typedef struct {
    bool is_counter;
    unsigned type;        /* of a counter */
    const uint8_t *bytes; /* a token's TLVs, or a counter's base */
    size_t len;
} ccnxz_entry_t;

/* Returns NULL for a key that has no meaning. */
typedef const ccnxz_entry_t *(*ccnxz_find_t)(void *dictionary, uint32_t key);

/* A code, and the value that is sent after it. After a fault, what is known of the code at fault.
 */
typedef struct {
    ccnxz_code_t code;
    ccnx_nesting_t nesting; /* before the code */
    size_t in_offset, in_len;
    size_t out_offset, out_len;
    size_t value_len;   /* of the input, the bytes that are copied as they are */
    int64_t offset;     /* of a counter */
    size_t needs, room; /* of a TLV that overruns */
} ccnxz_step_t;

typedef struct {
    const uint8_t *in;
    size_t in_len, in_used;
    uint8_t *out;
    size_t out_len, packet_len;
    ccnxz_options_t options;
    ccnx_nesting_t nesting;
    ccnxz_find_t find;
    void *dictionary;
} ccnxz_decoder_t;

/* The header was read from in without a fault, and out has room for its packet length. */
void ccnxz_decoder_init(ccnxz_decoder_t *decoder, const ccnxz_header_t *header, const uint8_t *in,
                        size_t in_len, uint8_t *out, ccnxz_options_t options, ccnxz_find_t find,
                        void *dictionary);

/* Any result but CCNXZ_OK is final. The output then holds all that could be expanded. */
ccnxz_result_t ccnxz_decode_step(ccnxz_decoder_t *decoder, ccnxz_step_t *step);

#endif
