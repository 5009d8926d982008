/* The codes that stand for a type and a length, in Mosko's header compression for CCNx.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_CODES_H
#define CCNX_CODES_H

#include "tlv.h"

/* The slides give a counter definition no type, so this one stands in for it. */
#define CCNXZ_T_COUNTER 0xffff

#define CCNXZ_MAX_CODE_LEN 5

typedef enum {
    CCNXZ_OK,
    CCNXZ_END,
    CCNXZ_TRUNCATED,
    CCNXZ_RESERVED_CONTEXT, /* the first byte is no context ID */
    CCNXZ_BAD_HEADER_FORM,
    CCNXZ_BAD_LENGTHS, /* the header length is below 8, or above the packet length */
    CCNXZ_UNASSIGNED_KEY,
    CCNXZ_UNKNOWN_KEY, /* a learned key that the caller has no entry for */
    CCNXZ_BAD_OFFSET,  /* a counter's offset starts with 11111 */
    CCNXZ_OVERRUN,     /* a TLV runs past the end of its container */
    CCNXZ_BAD_TOKEN,   /* a token ends inside a type and length */
} ccnxz_result_t;

typedef enum {
    CCNXZ_TYPE_3,     /* 0zzzllll */
    CCNXZ_PAIRS,      /* 10zzzzzz */
    CCNXZ_TYPE_4,     /* 110zzzzl l{8} */
    CCNXZ_MISS_15_5,  /* 1110 t{15} l{5} */
    CCNXZ_MISS_16_10, /* 111110 t{16} l{10} */
    CCNXZ_MISS_16_16, /* 11111111 t{16} l{16} */
    CCNXZ_TOKEN,      /* 11110 z{11}, 1111110 z{17} or 11111110 z{24} */
    CCNXZ_COUNTER,    /* the same, and an offset; only its definition tells it from a token */
    CCNXZ_KIND_COUNT
} ccnxz_kind_t;

typedef struct {
    ccnxz_kind_t kind;
    size_t len;        /* of the code */
    uint32_t key;      /* in its dictionary; a learned key is all its bytes, such as 0xf001 */
    uint8_t pairs[12]; /* the types and lengths that it stands for; none for a learned key */
    size_t pairs_len;
} ccnxz_code_t;

/* The slides print another 3-bit table than their author's program has. */
ccnxz_result_t ccnxz_read_code(const uint8_t *bytes, size_t len, bool slide_table,
                               ccnxz_code_t *code);

/* Writes the shortest code for the first of the pairs, or one for several. Returns its length, and
 * leaves in *pairs_len how many of the bytes it stands for. */
size_t ccnxz_write_code(const uint8_t *pairs, size_t *pairs_len, bool slide_table, uint8_t *code);

/* The length of the learned key that starts with this byte, or 0. */
size_t ccnxz_key_len(unsigned first_byte);

/* The offset after a counter's key, which has 7 bits for each of its 1 to 5 bytes. */
ccnxz_result_t ccnxz_read_offset(const uint8_t *bytes, size_t len, int64_t *offset, size_t *used);

/* Returns its length, or 0 if the offset is too large. */
size_t ccnxz_write_offset(int64_t offset, uint8_t *bytes);

#endif
