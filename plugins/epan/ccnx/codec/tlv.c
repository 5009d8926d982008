/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tlv.h"

uint64_t
ccnx_get_number(const uint8_t *bytes, size_t len)
{
    uint64_t number = 0;

    for (size_t i = 0; i < len; i++)
        number = number << 8 | bytes[i];
    return number;
}

bool
ccnx_lengths_agree(const uint8_t *fixed_header)
{
    const unsigned header_len = fixed_header[CCNX_AT_HEADER_LEN];

    return header_len >= CCNX_FIXED_LEN &&
           header_len <= ccnx_get16(fixed_header + CCNX_AT_PACKET_LEN);
}

bool
ccnx_is_exchange(const uint8_t *plain, size_t len)
{
    const size_t at = plain[CCNX_AT_HEADER_LEN], inner = at + CCNX_TL_LEN;

    return plain[CCNX_AT_TYPE] == CCNX_EXCHANGE && inner <= len &&
           (ccnx_get16(plain + at) == CCNX_T_DICTIONARY || ccnx_get16(plain + at) == CCNX_T_ACK) &&
           !ccnx_starts_with_tlv(plain + inner, len - inner, CCNX_T_NAME,
                                 ccnx_get16(plain + at + 2));
}

ccnx_nesting_t
ccnx_nesting_new(const uint8_t *fixed_header, bool manifests)
{
    ccnx_nesting_t nesting = {
        .open = {{CCNX_IN_PACKET, ccnx_get16(fixed_header + CCNX_AT_PACKET_LEN)},
                 {CCNX_IN_HOP_BY_HOP, fixed_header[CCNX_AT_HEADER_LEN]}},
        .depth = 1,
        .packet_type = fixed_header[CCNX_AT_TYPE],
        .manifests = manifests,
    };

    ccnx_leave(&nesting, CCNX_FIXED_LEN);
    return nesting;
}

static ccnx_place_t
inside_top_level(const ccnx_nesting_t *nesting, unsigned type)
{
    if (type == CCNX_T_INTEREST || type == CCNX_T_OBJECT)
        return CCNX_IN_MESSAGE;
    if (type == CCNX_T_VALIDATION)
        return CCNX_IN_VALIDATION;
    if ((type == CCNX_T_DICTIONARY || type == CCNX_T_ACK) &&
        nesting->packet_type == CCNX_EXCHANGE && !nesting->validated)
        return CCNX_IN_EXCHANGE;
    return CCNX_IN_VALUE;
}

static ccnx_place_t
inside(const ccnx_nesting_t *nesting, unsigned type)
{
    switch (ccnx_place(nesting)) {
    case CCNX_IN_PACKET:
        return inside_top_level(nesting, type);
    case CCNX_IN_MESSAGE:
        if (type == CCNX_T_MANIFEST && nesting->manifests)
            return CCNX_IN_MANIFEST;
        return type == CCNX_T_NAME ? CCNX_IN_NAME : CCNX_IN_VALUE;
    case CCNX_IN_MANIFEST:
        return CCNX_IN_SECTION;
    case CCNX_IN_VALIDATION:
        return CCNX_IN_ALGORITHM;
    default:
        return CCNX_IN_VALUE;
    }
}

bool
ccnx_enter(ccnx_nesting_t *nesting, size_t at, unsigned type, size_t len)
{
    const ccnx_place_t place = inside(nesting, type);

    if (place == CCNX_IN_VALUE)
        return false;
    nesting->validated |= place == CCNX_IN_VALIDATION;
    nesting->depth++;
    nesting->open[nesting->depth].place = place;
    nesting->open[nesting->depth].end = at + CCNX_TL_LEN + len;
    return true;
}

void
ccnx_leave(ccnx_nesting_t *nesting, size_t at)
{
    while (nesting->depth > 0 && nesting->open[nesting->depth].end == at)
        nesting->depth--;
}
