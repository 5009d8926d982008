/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "decompress/sum.h"

ghc_headers_t
ghc_headers_of(const ghc_reading_t *reading)
{
    ghc_headers_t headers = {.ports = {0}};

    memcpy(headers.addresses, ghc_innermost_address(reading, GHC_SRC), sizeof headers.addresses);
    if (reading->last->protocol == GHC_PROTO_UDP && reading->last->fields_read)
        memcpy(headers.ports, reading->datagram + reading->last->header_offset,
               sizeof headers.ports);
    return headers;
}

static unsigned
growth(const uint8_t *from, const uint8_t *to, size_t len)
{
    unsigned sum = 0;

    if (memcmp(from, to, len) == 0)
        return 0;
    for (size_t at = 0; at < len; at += 2)
        sum += ghc_get16(to + at) + GHC_MODULUS - ghc_get16(from + at);
    return sum;
}

bool
ghc_sum_fits(const ghc_reading_t *reading, const ghc_headers_t *shown, const ghc_headers_t *meant)
{
    const ghc_sum_t *sum = &reading->sum;
    unsigned added = growth(shown->ports, meant->ports, sizeof meant->ports);

    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        if (sum->covers[side])
            added += growth(shown->addresses[side], meant->addresses[side], GHC_ADDRESS_LEN);
    }
    return added % GHC_MODULUS == sum->error;
}

bool
ghc_copies_difference(const ghc_reading_t *reading, const ghc_headers_t *shown,
                      const ghc_headers_t *meant)
{
    const uint8_t *from = (const uint8_t *)shown->addresses,
                  *to = (const uint8_t *)meant->addresses;

    for (uint32_t left = reading->copied; left; left >>= 1, from++, to++) {
        if (left & 1 && *from != *to)
            return true;
    }
    return false;
}
