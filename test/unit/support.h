/* What the unit tests share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_SUPPORT_H
#define GHC_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "ghc_codec.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* A string literal as bytes and their number. */
#define BYTES(text) (const uint8_t *)(text), sizeof(text) - 1

/* The addresses of the neighbor solicitation in RFC 7400. */
#define SOURCE "\x20\x02\x0d\xb8\x00\x00\x00\x00\x00\x00\x00\xff\xfe\x00\x3b\xd3"
#define DESTINATION "\xfe\x80\x00\x00\x00\x00\x00\x00\x02\x1c\xda\xff\xfe\x00\x30\x23"
#define STATIC "\x16\xfe\xfd\x17\xfe\xfd\x00\x01\x00\x00\x00\x00\x00\x01\x00\x00"
#define SOLICITATION                                                                               \
    "\x87\x00\xa7\x68\x00\x00\x00\x00" DESTINATION "\x01\x01\x3b\xd3\x00\x00\x00\x00"              \
    "\x1f\x02\x00\x00\x00\x00\x00\x06\x00\x1c\xda\xff\xfe\x00\x20\x24"

static inline ghc_dictionary_t
rfc7400(void)
{
    ghc_dictionary_t dictionary;

    ghc_dictionary_rfc7400(&dictionary, (const uint8_t *)SOURCE, (const uint8_t *)DESTINATION);
    return dictionary;
}

/* Context 1 has 20 bits, context 2 has 128, and no other is known. */
static inline ghc_dictionary_t
draft05(void)
{
    static const ghc_context_t contexts[GHC_CONTEXT_COUNT] = {
        [1] = {true, 20, {0xfd, 0x12, 0x34, 0x56}},
        [2] = {true, 128, {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16}},
    };
    ghc_dictionary_t dictionary;

    ghc_dictionary_draft05(&dictionary, (const uint8_t *)SOURCE, (const uint8_t *)DESTINATION,
                           0x01020304, 58, contexts);
    return dictionary;
}

/* Seeded, and the same on every platform. */
static inline unsigned
below(unsigned limit)
{
    static uint64_t state = 7400;

    state = state * 6364136223846793005U + 1442695040888963407U;
    return (unsigned)(state >> 33) % limit;
}

#endif
