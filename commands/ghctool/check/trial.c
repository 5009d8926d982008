/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "check/trial.h"

#include <string.h>

#include "codes.h"
#include "input/hex.h"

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

static bool
starts_with(const GByteArray *bytes, const GByteArray *start)
{
    return bytes->len >= start->len &&
           (start->len == 0 || memcmp(bytes->data, start->data, start->len) == 0);
}

static bool
is_equal(const GByteArray *a, const GByteArray *b)
{
    return a->len == b->len && starts_with(a, b);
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

trial_t
try_decoder(program_t *program, const case_t *test)
{
    const verdict_t verdict =
        judge(&test->dictionary, GHC_PAYLOAD, test->bytes->data, test->bytes->len);
    trial_t trial = {.rules = verdict.rules, .answer = ask(program, test)};
    char *output = hex_spell(verdict.output->data, verdict.output->len);

    if (!trial.answer)
        trial.failed = verdict.validity == VALID && !program->trouble;
    else if (verdict.validity == INVALID || !is_equal(trial.answer, verdict.output))
        trial.failed = verdict.result != GHC_BYTES_AFTER_STOP ||
                       !goes_on_after_stop(test, &verdict, trial.answer);
    trial.expected =
        verdict.validity == INVALID
            ? g_strdup("error")
            : g_strconcat(output, verdict.validity == EITHER ? ", or error" : "", NULL);
    g_free(output);
    g_byte_array_unref(verdict.output);
    return trial;
}

static char *
describe_mismatch(const verdict_t *verdict)
{
    if (verdict->validity == INVALID)
        return g_strdup_printf("valid bytecode, but byte %zu is at fault (%s)", verdict->code_used,
                               ghc_result_name(verdict->result));

    char *output = hex_spell(verdict->output->data, verdict->output->len);
    char *text = g_strdup_printf("bytecode for the data, but it decodes to %s",
                                 output[0] ? output : "nothing");

    g_free(output);
    return text;
}

trial_t
try_encoder(program_t *program, const case_t *test)
{
    trial_t trial = {.rules = RULE_BIT(RULE_LITERAL), .answer = ask(program, test)};

    if (!trial.answer) {
        trial.failed = !program->trouble;
        trial.rules = RULE_BIT(test->bytes->len > UINT8_MAX ? RULE_LONG_OUTPUT : RULE_LITERAL);
        trial.expected = g_strdup("bytecode, as any data can be sent in literals");
        return trial;
    }

    const verdict_t verdict =
        judge(&test->dictionary, GHC_PAYLOAD, trial.answer->data, trial.answer->len);

    trial.failed = verdict.validity == INVALID || verdict.result == GHC_BYTES_AFTER_STOP ||
                   !is_equal(verdict.output, test->bytes);
    if (starts_with(test->bytes, verdict.output) && verdict.result != GHC_END)
        trial.rules = RULE_BIT(last_rule(verdict.rules));
    else
        trial.rules = rules_of_first_difference(&test->dictionary, trial.answer, test->bytes);
    trial.expected = describe_mismatch(&verdict);
    g_byte_array_unref(verdict.output);
    return trial;
}

void
trial_clear(trial_t *trial)
{
    if (trial->answer)
        g_byte_array_unref(trial->answer);
    g_free(trial->expected);
}
