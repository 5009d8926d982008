/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "encode.h"

#include <string.h>

/* Takes the type and length at an offset. Returns the length of the raw value that follows. */
static size_t
take_pair(ccnx_nesting_t *nesting, const uint8_t *packet, size_t at)
{
    const size_t len = ccnx_get16(packet + at + 2);
    const size_t value_len = ccnx_enter(nesting, at, ccnx_get16(packet + at), len) ? 0 : len;

    ccnx_leave(nesting, at + CCNX_TL_LEN + value_len);
    return value_len;
}

bool
ccnxz_can_encode(const uint8_t *packet, size_t len, ccnxz_options_t options)
{
    if (len < CCNX_FIXED_LEN || packet[0] != CCNX_VERSION || !ccnx_lengths_agree(packet) ||
        ccnx_get16(packet + CCNX_AT_PACKET_LEN) != len)
        return false;

    ccnx_nesting_t nesting = ccnx_nesting_new(packet, options.manifests);

    for (size_t at = CCNX_FIXED_LEN; at < len;
         at += CCNX_TL_LEN + take_pair(&nesting, packet, at)) {
        const size_t room = ccnx_room(&nesting, at);

        if (room < CCNX_TL_LEN || ccnx_get16(packet + at + 2) > room - CCNX_TL_LEN)
            return false;
    }
    return true;
}

/* The bytes of the types and lengths, up to three, that follow each other with no value between. */
static size_t
adjacent_pairs_len(ccnx_nesting_t nesting, const uint8_t *packet, size_t start, size_t end)
{
    size_t at = start;

    for (size_t value_len = 0; value_len == 0 && at < end && at - start < 12; at += CCNX_TL_LEN)
        value_len = take_pair(&nesting, packet, at);
    return at - start;
}

size_t
ccnxz_encode(const uint8_t *packet, unsigned context, ccnxz_options_t options, ccnxz_match_t match,
             void *dictionary, uint8_t *out)
{
    const size_t end = ccnx_get16(packet + CCNX_AT_PACKET_LEN);
    ccnx_nesting_t nesting = ccnx_nesting_new(packet, options.manifests);
    size_t len = ccnxz_write_header(context, packet, out);

    for (size_t at = CCNX_FIXED_LEN; at < end;) {
        const ccnx_place_t place = ccnx_place(&nesting);
        const ccnxz_use_t use = match
                                    ? match(dictionary, place, packet + at, ccnx_room(&nesting, at))
                                    : (ccnxz_use_t){.covers = 0};
        size_t covers = use.covers, value_len = 0;

        if (use.covers > 0) {
            memcpy(out + len, use.bytes, use.len);
            len += use.len;
        } else {
            covers = adjacent_pairs_len(nesting, packet, at, end);
            len += ccnxz_write_code(packet + at, &covers,
                                    options.slide_table && place != CCNX_IN_EXCHANGE, out + len);
        }
        for (const size_t stop = at + covers; at < stop; at += CCNX_TL_LEN + value_len)
            value_len = take_pair(&nesting, packet, at);
        if (use.covers == 0) {
            memcpy(out + len, packet + at - value_len, value_len);
            len += value_len;
        }
    }
    return len;
}
