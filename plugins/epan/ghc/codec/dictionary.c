/* What bytecode can refer to besides its own output.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "ghc_codec.h"

#include <string.h>

enum {
    ADDRESSES_LEN = 2 * GHC_ADDRESS_LEN
};

static const uint8_t static_bytes[] = {0x16, 0xfe, 0xfd, 0x17, 0xfe, 0xfd, 0x00, 0x01,
                                       0x00, 0x00, 0x00, 0x00, 0x00, 0x01, 0x00, 0x00};

static void
fill(ghc_dictionary_t *dictionary, const uint8_t *source, const uint8_t *destination,
     const uint8_t *rest, size_t rest_len)
{
    memcpy(dictionary->bytes, source, GHC_ADDRESS_LEN);
    memcpy(dictionary->bytes + GHC_ADDRESS_LEN, destination, GHC_ADDRESS_LEN);
    memcpy(dictionary->bytes + ADDRESSES_LEN, rest, rest_len);
    dictionary->len = ADDRESSES_LEN + rest_len;
}

void
ghc_dictionary_rfc7400(ghc_dictionary_t *dictionary, const uint8_t *source,
                       const uint8_t *destination)
{
    fill(dictionary, source, destination, static_bytes, sizeof static_bytes);
    dictionary->draft05 = false;
    dictionary->contexts = NULL;
}

void
ghc_dictionary_draft05(ghc_dictionary_t *dictionary, const uint8_t *source,
                       const uint8_t *destination, uint32_t length, uint8_t next_header,
                       const ghc_context_t *contexts)
{
    uint8_t rest[8] = {[7] = next_header};

    for (unsigned i = 0; i < 4; i++)
        rest[i] = (uint8_t)(length >> (24 - 8 * i));
    fill(dictionary, source, destination, rest, sizeof rest);
    dictionary->draft05 = true;
    dictionary->contexts = contexts;
}

void
ghc_dictionary_draft06(ghc_dictionary_t *dictionary, const uint8_t *source,
                       const uint8_t *destination, uint32_t length, uint8_t next_header)
{
    ghc_dictionary_draft05(dictionary, source, destination, length, next_header, NULL);
    memcpy(dictionary->bytes + dictionary->len, static_bytes, sizeof static_bytes);
    dictionary->len += sizeof static_bytes;
    dictionary->draft05 = false;
}

void
ghc_context_apply(const ghc_context_t *context, uint8_t *bytes)
{
    const unsigned whole = context->bits / 8;
    const unsigned kept = 0xffU >> context->bits % 8;

    memcpy(bytes, context->prefix, whole);
    if (kept != 0xff)
        bytes[whole] = (uint8_t)((context->prefix[whole] & ~kept) | (bytes[whole] & kept));
}
