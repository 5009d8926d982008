/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "check/trial.h"

#include <string.h>

#include "codes.h"
#include "input/hex.h"

enum {
    QUOTED_AROUND = 4,
    WORTH_COMPRESSING = 16, /* bytes */
};

char *
line_of_case(const case_t *test)
{
    char *source = hex_spell(test->dictionary.bytes, GHC_ADDRESS_LEN);
    char *destination = hex_spell(test->dictionary.bytes + GHC_ADDRESS_LEN, GHC_ADDRESS_LEN);
    char *bytes = hex_spell(test->bytes->data, test->bytes->len);
    char *line = g_strdup_printf("%s %s %s\n", source, destination, bytes);

    g_free(source);
    g_free(destination);
    g_free(bytes);
    return line;
}

static GByteArray *
ask(program_t *program, const case_t *test)
{
    char *line = line_of_case(test), *answer = program_ask(program, line);
    GByteArray *bytes = g_byte_array_new();
    const bool refused = answer && g_ascii_strncasecmp(answer, "error", strlen("error")) == 0;

    if (answer && strcmp(answer, g_strchomp(line)) == 0)
        program->trouble = g_strdup("answered with the line that it was sent");
    else if (answer && !refused && !hex_try(answer, bytes))
        program->trouble =
            g_strdup_printf("answered \"%.60s\", which is neither hex nor \"error\"; "
                            "other output belongs on standard error",
                            answer);
    if (refused || program->trouble)
        g_clear_pointer(&bytes, g_byte_array_unref);
    g_free(line);
    g_free(answer);
    return bytes;
}

static unsigned
first_difference(const GByteArray *a, const GByteArray *b)
{
    unsigned at = 0;

    while (at < MIN(a->len, b->len) && a->data[at] == b->data[at])
        at++;
    return at;
}

static bool
is_equal(const GByteArray *a, const GByteArray *b)
{
    return a->len == b->len && first_difference(a, b) == a->len;
}

/* A few bytes around one, which is in brackets. NULL bytes are the answer "error". */
static void
quote(GString *report, const char *label, const GByteArray *bytes, unsigned marked,
      const char *remark)
{
    const unsigned from = marked - MIN(marked, QUOTED_AROUND);

    g_string_append_printf(report, "  %-9s%s", label, !bytes ? " error" : from > 0 ? " ..." : "");
    for (unsigned at = from; bytes && at < MIN(bytes->len, marked + 1 + QUOTED_AROUND); at++)
        g_string_append_printf(report, at == marked ? " [%02x]" : " %02x", bytes->data[at]);
    if (bytes)
        g_string_append_printf(report, "%s  (byte %u of %u)",
                               marked >= bytes->len                      ? " [end]"
                               : marked + 1 + QUOTED_AROUND < bytes->len ? " ..."
                                                                         : "",
                               marked, bytes->len);
    g_string_append_printf(report, "%s\n", remark);
}

/* The RFC does not say what STOP means in a payload, so a decoder may also go on behind it. */
static bool
goes_on_after_stop(const case_t *test, const verdict_t *verdict, const GByteArray *answer)
{
    GByteArray *rest = g_byte_array_append(g_byte_array_new(), test->bytes->data, test->bytes->len);

    g_byte_array_remove_index(rest, (unsigned)verdict->code_used - 1);

    const verdict_t other = judge(&test->dictionary, GHC_PAYLOAD, rest->data, rest->len);
    const bool same = is_equal(answer, other.output);

    g_byte_array_unref(other.output);
    g_byte_array_unref(rest);
    return same;
}

/* Every header ends in STOP, so that is the point only of a case that lacks it. */
static verdict_t
judge_case(const case_t *test)
{
    verdict_t verdict =
        judge(&test->dictionary, test->framing, test->bytes->data, test->bytes->len);

    if (verdict.result != GHC_MISSING_STOP && verdict.rules != RULE_BIT(RULE_HEADER_STOP))
        verdict.rules &= ~RULE_BIT(RULE_HEADER_STOP);
    if (verdict.validity == VALID && verdict.code_used < test->bytes->len)
        verdict.validity = EITHER;
    return verdict;
}

rule_set_t
rules_of_case(const case_t *test)
{
    const verdict_t verdict = judge_case(test);

    g_byte_array_unref(verdict.output);
    return verdict.rules;
}

unsigned
size_of_case(const case_t *test, measure_t measure)
{
    const verdict_t verdict = judge_case(test);
    const unsigned size = measure == OF_OUTPUT ? verdict.output->len : test->bytes->len;

    g_byte_array_unref(verdict.output);
    return verdict.validity == INVALID && measure == OF_BYTECODE ? 0 : size;
}

trial_t
try_decoder(program_t *program, const case_t *test)
{
    const verdict_t verdict = judge_case(test);
    const GByteArray *expected = verdict.validity == INVALID ? NULL : verdict.output;
    trial_t trial = {.rules = verdict.rules, .answer = ask(program, test)};
    const unsigned at = trial.answer && expected ? first_difference(trial.answer, expected) : 0;
    GString *report = g_string_new(NULL);

    if (!trial.answer)
        trial.failed = verdict.validity == VALID && !program->trouble;
    else if (!expected || !is_equal(trial.answer, expected))
        trial.failed = verdict.result != GHC_BYTES_AFTER_STOP ||
                       !goes_on_after_stop(test, &verdict, trial.answer);
    if (!program->trouble)
        quote(report, "answer:", trial.answer, at, "");
    quote(report, "expected:", expected, at, verdict.validity == EITHER ? ", or error" : "");
    trial.report = g_string_free(report, false);
    g_byte_array_unref(verdict.output);
    return trial;
}

/* An encoder need not look for copies, so only runs of zeros count here. They must save half. */
static bool
compresses_well(const GByteArray *data)
{
    unsigned saved = 0, run = 0;

    for (unsigned at = 0; at < data->len; at++) {
        run = data->data[at] == 0 ? run % ZEROS_MAX + 1 : 0;
        saved += run > RUN_MIN;
    }
    return data->len >= WORTH_COMPRESSING && 2 * saved >= data->len;
}

trial_t
try_encoder(program_t *program, const case_t *test)
{
    trial_t trial = {.rules = RULE_BIT(RULE_NEEDLESS_ERROR), .answer = ask(program, test)};

    if (!trial.answer) {
        trial.failed = !program->trouble && compresses_well(test->bytes);
        trial.report =
            g_strdup(program->trouble ? ""
                                      : "  answer:   error\n  expected: bytecode, as runs of zeros "
                                        "alone would save half of this data\n");
        return trial;
    }

    const verdict_t verdict =
        judge(&test->dictionary, test->framing, trial.answer->data, trial.answer->len);
    const unsigned at = first_difference(verdict.output, test->bytes);
    GString *report = g_string_new(NULL);

    trial.failed = verdict.validity == INVALID || verdict.result == GHC_BYTES_AFTER_STOP ||
                   !is_equal(verdict.output, test->bytes) ||
                   (test->framing == GHC_HEADER && verdict.code_used < trial.answer->len);
    if (trial.failed) {
        trial.step = find_wrong_step(&test->dictionary, trial.answer, test->bytes);
        trial.rules = RULE_BIT(trial.step.rule);
        quote(report, "answer:", trial.answer, trial.step.offset, ", the first wrong step");
        quote(report, "it gives:", verdict.output, at,
              verdict.validity == INVALID ? ", and then is invalid" : "");
        quote(report, "expected:", test->bytes, at, "");
    }
    trial.report = g_string_free(report, false);
    g_byte_array_unref(verdict.output);
    return trial;
}

void
trial_clear(trial_t *trial)
{
    if (trial->answer)
        g_byte_array_unref(trial->answer);
    g_free(trial->report);
}
