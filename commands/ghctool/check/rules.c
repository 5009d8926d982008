/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "check/rules.h"

#include "codes.h"
#include "request.h"

static const struct {
    const char *name, *text;
} rules[RULE_COUNT] = {
    [RULE_LITERAL] = {"literal", "0kkkkkkk appends the k bytes that follow it"},
    [RULE_EMPTY_LITERAL] = {"empty_literal", "a literal may have no bytes"},
    [RULE_LONG_LITERAL] = {"long_literal", "a literal may have up to 95 bytes"},
    [RULE_ZEROS] = {"zeros", "1000nnnn appends nnnn + 2 zeros"},
    [RULE_BACKREFERENCE] = {"backreference",
                            "11nnnkkk copies n = na + nnn + 2 bytes from s = kkk + sa + n back"},
    [RULE_BACKREFERENCE_LENGTH] = {"backreference_length",
                                   "nnn adds to the length n, and so to the distance s"},
    [RULE_BACKREFERENCE_DISTANCE] = {"backreference_distance", "kkk adds to the distance s"},
    [RULE_EXTEND_SA] = {"extend_sa", "101nssss adds 8 times ssss to sa"},
    [RULE_EXTEND_NA] = {"extend_na", "101nssss adds 8 times n to na"},
    [RULE_EXTENDS_ADD_UP] = {"extends_add_up", "several extend codes add up in sa and na"},
    [RULE_EXTEND_RESET] = {"extend_reset", "a backreference sets sa and na back to 0"},
    [RULE_EXTEND_LASTS] = {"extend_lasts", "literals and zeros leave sa and na as they are"},
    [RULE_STATIC_DICTIONARY] = {"static_dictionary",
                                "the 16 static bytes stand right before the output"},
    [RULE_ADDRESSES] = {"addresses",
                        "the dictionary starts with the source address, and then the destination"},
    [RULE_SPAN] = {"span", "a copy may run from one part of the dictionary into the next part, or "
                           "into the output"},
    [RULE_SIGNED_DISTANCE] = {"signed_distance",
                              "the distance s can pass 127, so a signed byte is too small"},
    [RULE_LONG_BYTECODE] = {"long_bytecode",
                            "the bytecode may be longer than a frame of 127 bytes"},
    [RULE_LONG_OUTPUT] = {"long_output",
                          "the output may be longer than a frame, and than 255 bytes"},
    [RULE_WIDE_SA] = {"wide_sa", "sa and the distance s can pass 255, so 8 bits are too few"},
    [RULE_WIDE_NA] = {"wide_na", "na and the length n can pass 255, so 8 bits are too few"},
    [RULE_STOP] = {"stop", "10010000 is STOP, which appends nothing"},
    [RULE_UNUSED_EXTEND] = {"unused_extend", "an extend code appends nothing"},
    [RULE_RESERVED_011] = {"reserved_011", "the codes 0x60 to 0x7f are reserved, not literals"},
    [RULE_RESERVED_1001] = {"reserved_1001", "the codes 0x91 to 0x9f are reserved"},
    [RULE_LITERAL_OVERRUN] = {"literal_overrun", "a literal must end within the bytecode"},
    [RULE_OUT_OF_RANGE] = {"backref_out_of_range",
                           "a backreference must not start before the dictionary"},
    [RULE_HEADER_STOP] = {"header_stop", "the bytecode of an extension header ends with STOP"},
    [RULE_NEEDLESS_ERROR] = {"needless_error",
                             "an encoder may decline only data that does not compress well"},
    [RULE_FRESH_START] = {"fresh_start",
                          "each packet starts afresh, with sa and na at 0 and no earlier output"},
};

static uint8_t output[MAX_DATA_LEN];

const char *
rule_name(rule_t rule)
{
    return rules[rule].name;
}

const char *
rule_text(rule_t rule)
{
    return rules[rule].text;
}

rule_t
last_rule(rule_set_t set)
{
    return (rule_t)g_bit_nth_msf(set, -1);
}

static rule_set_t
when(bool condition, rule_t rule)
{
    return condition ? RULE_BIT(rule) : 0;
}

/* before is the decoder as it was before the step. */
static rule_set_t
rules_of_copy(const ghc_decoder_t *before, const ghc_step_t *step)
{
    const unsigned code = before->code[step->code_offset];
    const unsigned addresses = GHC_FROM_SOURCE | GHC_FROM_DESTINATION;

    return RULE_BIT(RULE_BACKREFERENCE) | when(code & 0x38, RULE_BACKREFERENCE_LENGTH) |
           when(code & 0x07, RULE_BACKREFERENCE_DISTANCE) | when(before->sa > 0, RULE_EXTEND_SA) |
           when(before->na > 0, RULE_EXTEND_NA) |
           when(step->source & (addresses | GHC_FROM_STATIC), RULE_STATIC_DICTIONARY) |
           when(step->source & addresses, RULE_ADDRESSES) |
           when(step->source & (step->source - 1), RULE_SPAN) |
           when(step->distance > INT8_MAX, RULE_SIGNED_DISTANCE) |
           when(step->distance > UINT8_MAX, RULE_WIDE_SA) |
           when(step->out_len > UINT8_MAX, RULE_WIDE_NA);
}

static rule_set_t
rules_of_step(const ghc_decoder_t *before, const ghc_step_t *step, rule_set_t earlier)
{
    const bool extended = before->sa + before->na > 0;
    const rule_set_t lasts = when(extended, RULE_EXTEND_LASTS);

    switch (step->op) {
    case GHC_OP_LITERAL:
        return RULE_BIT(RULE_LITERAL) | when(step->out_len == 0, RULE_EMPTY_LITERAL) |
               when(step->out_len >= 64, RULE_LONG_LITERAL) | lasts;
    case GHC_OP_ZEROS:
        return RULE_BIT(RULE_ZEROS) | lasts;
    case GHC_OP_EXTEND:
        return when(extended, RULE_EXTENDS_ADD_UP);
    case GHC_OP_BACKREF:
        return rules_of_copy(before, step) |
               when(earlier & (RULE_BIT(RULE_EXTEND_SA) | RULE_BIT(RULE_EXTEND_NA)),
                    RULE_EXTEND_RESET);
    default:
        return RULE_BIT(before->framing == GHC_HEADER ? RULE_HEADER_STOP : RULE_STOP);
    }
}

static rule_set_t
rules_of_result(const ghc_decoder_t *decoder, const ghc_step_t *step, ghc_result_t result)
{
    switch (result) {
    case GHC_UNUSED_EXTEND:
        return RULE_BIT(RULE_UNUSED_EXTEND);
    case GHC_RESERVED_CODE:
        return RULE_BIT(decoder->code[step->code_offset] < CODE_ZEROS ? RULE_RESERVED_011
                                                                      : RULE_RESERVED_1001);
    case GHC_LITERAL_OVERRUN:
        return RULE_BIT(RULE_LITERAL_OVERRUN);
    case GHC_BACKREF_OUT_OF_RANGE:
        return RULE_BIT(RULE_OUT_OF_RANGE) | rules_of_copy(decoder, step);
    case GHC_MISSING_STOP:
        return RULE_BIT(RULE_HEADER_STOP);
    default:
        return 0;
    }
}

verdict_t
judge(const ghc_dictionary_t *dictionary, ghc_framing_t framing, const uint8_t *code, size_t len)
{
    verdict_t verdict = {.output = g_byte_array_new()};
    ghc_decoder_t decoder, before;
    ghc_step_t step;

    ghc_decoder_init(&decoder, dictionary, framing, code, len, output, sizeof output);
    for (before = decoder; (verdict.result = ghc_decode_step(&decoder, &step)) == GHC_OK;
         before = decoder)
        verdict.rules |= rules_of_step(&before, &step, verdict.rules);
    verdict.rules |= rules_of_result(&decoder, &step, verdict.result) |
                     when(decoder.out_len > UINT8_MAX, RULE_LONG_OUTPUT);
    if (verdict.rules == 0)
        verdict.rules = RULE_BIT(RULE_LITERAL);
    if (!ghc_output_is_whole(verdict.result))
        verdict.validity = INVALID;
    else if (verdict.result != GHC_END || verdict.rules & RULE_BIT(RULE_STOP))
        verdict.validity = EITHER;
    verdict.code_used = decoder.code_used;
    g_byte_array_append(verdict.output, output, (unsigned)decoder.out_len);
    return verdict;
}
