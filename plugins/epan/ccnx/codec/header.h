/* The context ID and the compressed fixed header.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_HEADER_H
#define CCNX_HEADER_H

#include "codes.h"

#define CCNXZ_MAX_CONTEXT 63
#define CCNXZ_MAX_HEADER_LEN (2 + CCNX_FIXED_LEN)

/* Each is named by its first three bits. */
typedef enum {
    CCNXZ_FORM_FULL = 1,      /* 001: a version, and seven plain bytes */
    CCNXZ_FORM_SMALL = 2,     /* 010: no hop-by-hop headers, and at most 63 bytes */
    CCNXZ_FORM_NO_HOPS = 3,   /* 011: a hop limit of 0 */
    CCNXZ_FORM_WITH_HOPS = 4, /* 100 */
} ccnxz_form_t;

typedef struct {
    unsigned context;
    size_t context_len; /* 0 until it has been read */
    unsigned crc, right_crc;
    unsigned form;
    size_t len; /* of the context ID and the fixed header; 0 until that has been read */
    uint8_t plain[CCNX_FIXED_LEN];
} ccnxz_header_t;

/* Below this, the first byte is the version of a plain packet. */
static inline bool
ccnxz_is_compressed(unsigned first_byte)
{
    return first_byte >= 0x20;
}

/* A wrong CRC is left to the caller. */
ccnxz_result_t ccnxz_read_header(const uint8_t *bytes, size_t len, ccnxz_header_t *header);

/* For a packet of version 1. Returns the length. */
size_t ccnxz_write_header(unsigned context, const uint8_t *plain, uint8_t *bytes);

#endif
