/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "header.h"

#include <string.h>

enum {
    SHORT_CONTEXT = 0x80, /* 10 i{3} crc{3} */
    LONG_CONTEXT = 0xc0,  /* 110 i{6} crc{7} */
    RESERVED_CONTEXT = 0xe0,

    /* The author's program writes version 1 as 0x21, and the slides as 0x22. */
    FULL_FORM = 0x20,
    FULL_FORM_OF_SLIDES = 0x22,
};

static unsigned
crc_bits(size_t context_len)
{
    return context_len == 1 ? 3 : 7;
}

/* Over the whole context ID with its CRC as zeros, high bit first, from a register of ones. */
static unsigned
context_crc(unsigned bits, size_t len)
{
    const unsigned width = crc_bits(len), mask = (1U << width) - 1;
    const unsigned polynomial = len == 1 ? 0x03 : 0x4f;
    unsigned crc = mask;

    bits &= ~mask;
    for (size_t i = 8 * len; i > 0; i--)
        crc = (crc << 1 & mask) ^ ((crc >> (width - 1) ^ bits >> (i - 1)) & 1 ? polynomial : 0);
    return crc;
}

static void
expand_fixed_header(const uint8_t *bytes, unsigned form, uint8_t *plain)
{
    if (form == CCNXZ_FORM_FULL) {
        memcpy(plain, bytes, CCNX_FIXED_LEN);
        plain[0] = bytes[0] == FULL_FORM_OF_SLIDES ? CCNX_VERSION : bytes[0] & 0x1f;
        return;
    }

    const unsigned bits = (unsigned)ccnx_get_number(bytes, 3);
    const bool small = form == CCNXZ_FORM_SMALL;

    plain[0] = bits >> 17 & 0x0f;
    plain[CCNX_AT_TYPE] = bits >> 14 & 0x07;
    ccnx_put16(plain + CCNX_AT_PACKET_LEN, small ? bits >> 8 & 0x3f : bits & 0x1ff);
    plain[CCNX_AT_HEADER_LEN] = small ? CCNX_FIXED_LEN : bits >> 9 & 0x1f;
    if (form != CCNXZ_FORM_NO_HOPS)
        plain[CCNX_AT_HOP_LIMIT] = bytes[small ? 2 : 3];
}

ccnxz_result_t
ccnxz_read_header(const uint8_t *bytes, size_t len, ccnxz_header_t *header)
{
    static const size_t form_lens[8] = {0, CCNX_FIXED_LEN, 3, 3, 4};
    const size_t context_len = len > 0 && bytes[0] >= LONG_CONTEXT ? 2 : 1;

    *header = (ccnxz_header_t){.len = 0};
    if (len > 0 && (bytes[0] < SHORT_CONTEXT || bytes[0] >= RESERVED_CONTEXT))
        return CCNXZ_RESERVED_CONTEXT;
    if (len < context_len)
        return CCNXZ_TRUNCATED;

    const unsigned bits = (unsigned)ccnx_get_number(bytes, context_len),
                   width = crc_bits(context_len);

    header->context_len = context_len;
    header->context = bits >> width & (context_len == 1 ? 0x07 : 0x3f);
    header->crc = bits & ((1U << width) - 1);
    header->right_crc = context_crc(bits, context_len);
    if (len == context_len)
        return CCNXZ_TRUNCATED;
    header->form = bytes[context_len] >> 5;
    if (form_lens[header->form] == 0)
        return CCNXZ_BAD_HEADER_FORM;
    if (len < context_len + form_lens[header->form])
        return CCNXZ_TRUNCATED;
    header->len = context_len + form_lens[header->form];
    expand_fixed_header(bytes + context_len, header->form, header->plain);
    return ccnx_lengths_agree(header->plain) ? CCNXZ_OK : CCNXZ_BAD_LENGTHS;
}

static size_t
write_fixed_header(const uint8_t *plain, uint8_t *bytes)
{
    const unsigned type = plain[CCNX_AT_TYPE], hop_limit = plain[CCNX_AT_HOP_LIMIT];
    const unsigned len = ccnx_get16(plain + CCNX_AT_PACKET_LEN),
                   header_len = plain[CCNX_AT_HEADER_LEN];

    if (type > 7 || plain[CCNX_AT_RETURN_CODE] || plain[CCNX_AT_FLAGS] || len > 0x1ff ||
        header_len > 0x1f) {
        memcpy(bytes, plain, CCNX_FIXED_LEN);
        bytes[0] = FULL_FORM | CCNX_VERSION;
        return CCNX_FIXED_LEN;
    }

    const bool small = header_len == CCNX_FIXED_LEN && len <= 0x3f;
    const unsigned form = small       ? CCNXZ_FORM_SMALL
                          : hop_limit ? CCNXZ_FORM_WITH_HOPS
                                      : CCNXZ_FORM_NO_HOPS;
    const unsigned bits = form << 21 | CCNX_VERSION << 17 | type << 14 |
                          (small ? len << 8 | hop_limit : header_len << 9 | len);

    bytes[0] = (uint8_t)(bits >> 16);
    ccnx_put16(bytes + 1, bits);
    bytes[3] = (uint8_t)hop_limit;
    return form == CCNXZ_FORM_WITH_HOPS ? 4 : 3;
}

size_t
ccnxz_write_header(unsigned context, const uint8_t *plain, uint8_t *bytes)
{
    const size_t len = context <= 7 ? 1 : 2;
    const unsigned bits = (len == 1 ? SHORT_CONTEXT : LONG_CONTEXT << 8) | context << crc_bits(len);

    bytes[0] = (uint8_t)(bits >> 8);
    bytes[len - 1] = (uint8_t)(bits | context_crc(bits, len));
    return len + write_fixed_header(plain, bytes + len);
}
