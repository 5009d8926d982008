/* Test cases for a codec: a named one for each rule and corner, and random ones.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_CASES_H
#define GHCTOOL_CASES_H

#include <glib.h>

#include "ghc_codec.h"

typedef struct {
    char *name;
    ghc_framing_t framing;
    ghc_dictionary_t dictionary; /* it starts with the two addresses */
    GByteArray *bytes;           /* bytecode; or for an encoder, data */
} case_t;

/* Arrays of case_t pointers, which they own. The named ones go from the most basic. */
GPtrArray *named_cases(void);
void add_random_cases(GPtrArray *cases, unsigned count, uint32_t seed);

/* What can outgrow a decoder's buffers. */
typedef enum {
    OF_OUTPUT,
    OF_BYTECODE,
    MEASURES,
} measure_t;

/* Gives a case that size, with nothing but zeros and literals of one byte. */
void make_plain_case(case_t *test, measure_t measure, unsigned size);

#endif
