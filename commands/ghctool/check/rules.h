/* The rules of the bytecode, and which of them a piece of bytecode depends on.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_RULES_H
#define GHCTOOL_RULES_H

#include <glib.h>

#include "ghc_codec.h"

/* From the most basic. A case is about the last rule that it depends on. */
typedef enum {
    RULE_LITERAL,
    RULE_EMPTY_LITERAL,
    RULE_LONG_LITERAL,
    RULE_ZEROS,
    RULE_BACKREFERENCE,
    RULE_BACKREFERENCE_LENGTH,
    RULE_BACKREFERENCE_DISTANCE,
    RULE_EXTEND_SA,
    RULE_EXTEND_NA,
    RULE_EXTENDS_ADD_UP,
    RULE_EXTEND_RESET,
    RULE_EXTEND_LASTS,
    RULE_STATIC_DICTIONARY,
    RULE_ADDRESSES,
    RULE_SPAN,
    RULE_SIGNED_DISTANCE,
    RULE_LONG_BYTECODE,
    RULE_LONG_OUTPUT,
    RULE_WIDE_SA,
    RULE_WIDE_NA,
    RULE_STOP,
    RULE_UNUSED_EXTEND,
    RULE_RESERVED_011,
    RULE_RESERVED_1001,
    RULE_LITERAL_OVERRUN,
    RULE_OUT_OF_RANGE,
    RULE_HEADER_STOP,
    RULE_NEEDLESS_ERROR,
    RULE_FRESH_START,
    RULE_COUNT
} rule_t;

typedef uint32_t rule_set_t;

#define RULE_BIT(rule) ((rule_set_t)1 << (rule))

const char *rule_name(rule_t rule);
const char *rule_text(rule_t rule);

/* The set must not be empty. */
rule_t last_rule(rule_set_t set);

/* What RFC 7400 makes of some bytecode. */
typedef struct {
    enum {
        VALID,
        INVALID,
        EITHER, /* the RFC leaves room, so a decoder may also refuse it */
    } validity;
    ghc_result_t result;
    rule_set_t rules;
    size_t code_used;
    GByteArray *output; /* as far as it goes; to be freed */
} verdict_t;

verdict_t judge(const ghc_dictionary_t *dictionary, ghc_framing_t framing, const uint8_t *code,
                size_t len);

#endif
