/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "codes.h"

#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define UNASSIGNED (-1)

enum {
    FIRST_PAIRS = 0x80,
    FIRST_TYPE_4 = 0xc0,
    FIRST_MISS_15_5 = 0xe0,
    FIRST_MISS_16_10 = 0xf8,
    MISS_16_16 = 0xff,
    MAX_OFFSET_LEN = 5,
};

/* As the author's program has it, and as the slides print it. */
static const int types_3[2][8] = {
    {0x00, 0x01, 0x02, 0x0a, 0x13, UNASSIGNED, UNASSIGNED, UNASSIGNED},
    {0x00, 0x01, 0x0a, 0x13, UNASSIGNED, UNASSIGNED, UNASSIGNED, UNASSIGNED},
};

/* Keys 7 and 8 are the program's. The last three are the slides' ACK, token and counter. */
static const int types_4[16] = {
    0,      1,          2,          3,          4,          5, 6, 0xf000,
    0xf001, UNASSIGNED, UNASSIGNED, UNASSIGNED, UNASSIGNED, 6, 2, CCNXZ_T_COUNTER};

/* Up to three pairs of a type and a length. No pair here has type 0. */
static const uint16_t static_pairs[][6] = {
    {0x02, 0x00},
    {0x02, 0x04},
    {0x02, 0x20},
    {0x03, 0x04},
    {0x03, 0x04, 0x02, 0x00, 0x04, 0x04},
    {0x03, 0x0c},
    {0x03, 0x0c, 0x04, 0x08, 0x09, 0x04},
    {0x03, 0x12},
    {0x03, 0x14, 0x04, 0x10, 0x09, 0x04},
    {0x03, 0x20},
    {0x03, 0x34, 0x06, 0x30, 0x09, 0x20},
    {0x04, 0x04},
    {0x04, 0x0e},
    {0x04, 0x10},
    {0x04, 0x14},
    {0x05, 0x01},
    {0x06, 0x08},
    {0x08, 0x11},
    {0x09, 0x04},
    {0x09, 0x10},
    {0x09, 0x20},
    {0x0b, 0xa2},
    {0x0b, 0x126},
    {0x0b, 0x226},
    {0x0f, 0x08},
    {0x19, 0x01},
    {0x19, 0x02},
    {0x19, 0x04},
    {0x03, 0xce, 0x06, 0xca, 0x09, 0x20},
};

static size_t
spell_static_pairs(size_t key, uint8_t *pairs)
{
    size_t len = 0;

    for (size_t i = 0; i < COUNT(static_pairs[key]) && static_pairs[key][i] != 0; i += 2) {
        ccnx_put16(pairs + len, static_pairs[key][i]);
        ccnx_put16(pairs + len + 2, static_pairs[key][i + 1]);
        len += CCNX_TL_LEN;
    }
    return len;
}

size_t
ccnxz_key_len(unsigned first_byte)
{
    if (first_byte >> 3 == 0x1e)
        return 2;
    return first_byte >> 1 == 0x7e ? 3 : first_byte == 0xfe ? 4 : 0;
}

static ccnxz_code_t
classify(unsigned first)
{
    if (first < FIRST_PAIRS)
        return (ccnxz_code_t){.kind = CCNXZ_TYPE_3, .len = 1, .key = first >> 4};
    if (first < FIRST_TYPE_4)
        return (ccnxz_code_t){.kind = CCNXZ_PAIRS, .len = 1, .key = first & 0x3f};
    if (first < FIRST_MISS_15_5)
        return (ccnxz_code_t){.kind = CCNXZ_TYPE_4, .len = 2, .key = first >> 1 & 0x0f};
    if (ccnxz_key_len(first) > 0)
        return (ccnxz_code_t){.kind = CCNXZ_TOKEN, .len = ccnxz_key_len(first)};
    if (first < FIRST_MISS_16_10)
        return (ccnxz_code_t){.kind = CCNXZ_MISS_15_5, .len = 3};
    return first == MISS_16_16 ? (ccnxz_code_t){.kind = CCNXZ_MISS_16_16, .len = 5}
                               : (ccnxz_code_t){.kind = CCNXZ_MISS_16_10, .len = 4};
}

static ccnxz_result_t
set_pair(ccnxz_code_t *code, int type, uint64_t len)
{
    if (type == UNASSIGNED)
        return CCNXZ_UNASSIGNED_KEY;
    ccnx_put16(code->pairs, (size_t)type);
    ccnx_put16(code->pairs + 2, (size_t)len);
    code->pairs_len = CCNX_TL_LEN;
    return CCNXZ_OK;
}

ccnxz_result_t
ccnxz_read_code(const uint8_t *bytes, size_t len, bool slide_table, ccnxz_code_t *code)
{
    *code = classify(len > 0 ? bytes[0] : 0);
    if (code->len > len)
        return CCNXZ_TRUNCATED;

    const uint64_t bits = ccnx_get_number(bytes, code->len);

    switch (code->kind) {
    case CCNXZ_TYPE_3:
        return set_pair(code, types_3[slide_table][code->key], bits & 0x0f);
    case CCNXZ_PAIRS:
        if (code->key >= COUNT(static_pairs))
            return CCNXZ_UNASSIGNED_KEY;
        code->pairs_len = spell_static_pairs(code->key, code->pairs);
        return CCNXZ_OK;
    case CCNXZ_TYPE_4:
        return set_pair(code, types_4[code->key], bits & 0x1ff);
    case CCNXZ_MISS_15_5:
        return set_pair(code, (int)(bits >> 5 & 0x7fff), bits & 0x1f);
    case CCNXZ_MISS_16_10:
        return set_pair(code, (int)(bits >> 10 & 0xffff), bits & 0x3ff);
    case CCNXZ_MISS_16_16:
        return set_pair(code, (int)(bits >> 16 & 0xffff), bits & 0xffff);
    default:
        code->key = (uint32_t)bits;
        return CCNXZ_OK;
    }
}

static size_t
put_bits(uint8_t *bytes, size_t len, uint64_t bits)
{
    for (size_t i = len; i > 0; i--, bits >>= 8)
        bytes[i - 1] = (uint8_t)bits;
    return len;
}

static int
find_key(const int *types, size_t count, unsigned type)
{
    for (size_t key = 0; key < count; key++) {
        if (types[key] == (int)type)
            return (int)key;
    }
    return UNASSIGNED;
}

size_t
ccnxz_write_code(const uint8_t *pairs, size_t *pairs_len, bool slide_table, uint8_t *code)
{
    const uint64_t type = ccnx_get16(pairs), len = ccnx_get16(pairs + 2);
    const int key_3 = find_key(types_3[slide_table], COUNT(types_3[0]), (unsigned)type);
    const int key_4 = find_key(types_4, COUNT(types_4), (unsigned)type);
    size_t longest = 0;

    for (size_t key = 0; key < COUNT(static_pairs); key++) {
        uint8_t entry[sizeof static_pairs[0]];
        const size_t entry_len = static_pairs[key][0] == type ? spell_static_pairs(key, entry) : 0;

        if (entry_len > longest && entry_len <= *pairs_len &&
            memcmp(entry, pairs, entry_len) == 0) {
            longest = entry_len;
            code[0] = (uint8_t)(FIRST_PAIRS + key);
        }
    }
    *pairs_len = longest > 0 ? longest : CCNX_TL_LEN;
    if (longest > 0)
        return 1;
    if (key_3 != UNASSIGNED && len <= 0x0f)
        return put_bits(code, 1, (uint64_t)key_3 << 4 | len);
    if (key_4 != UNASSIGNED && len <= 0x1ff)
        return put_bits(code, 2, (uint64_t)FIRST_TYPE_4 << 8 | (uint64_t)key_4 << 9 | len);
    if (type <= 0x7fff && len <= 0x1f)
        return put_bits(code, 3, (uint64_t)FIRST_MISS_15_5 << 16 | type << 5 | len);
    if (len <= 0x3ff)
        return put_bits(code, 4, (uint64_t)FIRST_MISS_16_10 << 24 | type << 10 | len);
    return put_bits(code, 5, (uint64_t)MISS_16_16 << 32 | type << 16 | len);
}

ccnxz_result_t
ccnxz_read_offset(const uint8_t *bytes, size_t len, int64_t *offset, size_t *used)
{
    size_t width = 1;

    while (len > 0 && width <= MAX_OFFSET_LEN && bytes[0] & 0x100 >> width)
        width++;
    if (width > MAX_OFFSET_LEN)
        return CCNXZ_BAD_OFFSET;
    if (width > len)
        return CCNXZ_TRUNCATED;

    const uint64_t sign = (uint64_t)1 << (7 * width - 1);
    const uint64_t bits = ccnx_get_number(bytes, width) & (2 * sign - 1);

    *offset = (int64_t)(bits ^ sign) - (int64_t)sign;
    *used = width;
    return CCNXZ_OK;
}

size_t
ccnxz_write_offset(int64_t offset, uint8_t *bytes)
{
    for (size_t width = 1; width <= MAX_OFFSET_LEN; width++) {
        const int64_t sign = (int64_t)1 << (7 * width - 1);
        const uint64_t ones = ((uint64_t)1 << width) - 2;

        if (offset >= -sign && offset < sign)
            return put_bits(bytes, width,
                            ones << 7 * width | ((uint64_t)offset & (uint64_t)(2 * sign - 1)));
    }
    return 0;
}
