/* Finds the first wrong step in an encoder's answer, and the rule that it breaks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_WRONG_STEP_H
#define GHC_WRONG_STEP_H

#include "check/rules.h"

/* Each has a bit in a set. */
typedef enum {
    KIND_LITERAL = 1,
    KIND_ZEROS = 2,
    KIND_COPY = 4,
    KIND_LONG_LITERAL = 8,
    KIND_OTHER = 16,
} step_kind_t;

typedef struct {
    rule_t rule;
    step_kind_t kind;
    unsigned suspects; /* the kinds of step whose fault could have led to this one */
    unsigned offset;   /* in the bytecode */
} wrong_step_t;

/* For bytecode that does not give the data, or that lacks a header's STOP. */
wrong_step_t find_wrong_step(const ghc_dictionary_t *dictionary, const GByteArray *code,
                             const GByteArray *data);

#endif
