/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "check/check.h"

#include <stdio.h>
#include <stdlib.h>

#include "check/trial.h"
#include "codes.h"
#include "command.h"
#include "input/hex.h"
#include "request.h"

enum {
    MAX_SHRINKING_TRIALS = 3000
};

typedef struct {
    const check_t *options;
    program_t program;
    rule_set_t broken;
    unsigned tried, failed;
    size_t data_len, code_len, shortest_len;
} session_t;

static trial_t
try_case(session_t *session, const case_t *test)
{
    return (session->options->encoder ? try_encoder : try_decoder)(&session->program, test);
}

/* Takes the candidate in place of the case's bytes if it fails too, and by no later rule. A case
 * that troubles the program is taken as well, since it is the one to report. */
static bool
try_smaller(session_t *session, case_t *test, trial_t *trial, GByteArray *candidate)
{
    case_t smaller = *test;

    smaller.bytes = candidate;

    trial_t other = try_case(session, &smaller);
    const bool better = session->program.trouble ||
                        (other.failed && last_rule(other.rules) <= last_rule(trial->rules) &&
                         !(other.rules & session->broken));

    trial_clear(better ? trial : &other);
    g_byte_array_unref(better ? test->bytes : candidate);
    if (better) {
        *trial = other;
        test->bytes = candidate;
    }
    return better;
}

static GByteArray *
without(const GByteArray *bytes, unsigned start, unsigned len)
{
    GByteArray *copy = g_byte_array_append(g_byte_array_new(), bytes->data, bytes->len);

    return g_byte_array_remove_range(copy, start, len);
}

/* The same, for a piece inside a literal, whose length goes down with it. NULL for other pieces. */
static GByteArray *
with_shorter_literal(const GByteArray *code, unsigned start, unsigned len)
{
    for (unsigned at = 0; at < start;
         at += 1 + (code->data[at] <= LITERAL_MAX ? code->data[at] : 0)) {
        if (code->data[at] <= LITERAL_MAX && start + len <= at + 1 + code->data[at]) {
            GByteArray *shorter = without(code, start, len);

            shorter->data[at] -= (uint8_t)len;
            return shorter;
        }
    }
    return NULL;
}

/* Cuts out ever smaller pieces. */
static void
shrink(session_t *session, case_t *test, trial_t *trial)
{
    unsigned left = MAX_SHRINKING_TRIALS;

    for (unsigned len = test->bytes->len / 2; len > 0; len = len > 8 ? len / 2 : len - 1) {
        for (unsigned at = 0; at + len <= test->bytes->len && len < test->bytes->len && left > 0 &&
                              !session->program.trouble;
             left--) {
            GByteArray *candidate =
                session->options->encoder ? NULL : with_shorter_literal(test->bytes, at, len);

            if (!try_smaller(session, test, trial,
                             candidate ? candidate : without(test->bytes, at, len)))
                at += len > 8 ? len / 2 : 1;
        }
    }
}

static void
print_case(const case_t *test, const char *remark)
{
    char *line = line_of_case(test);

    printf("  case:     %s%s\n  sent:     %s", test->name, remark, line);
    g_free(line);
}

static void
report(session_t *session, const case_t *test, const trial_t *trial, rule_t rule,
       const char *remark)
{
    session->broken |= RULE_BIT(rule);
    printf("FAIL %s: %s\n", rule_name(rule), rule_text(rule));
    print_case(test, remark);
    printf("  answer:   %s", !trial->answer ? "error" : trial->answer->len ? "" : "an empty line");
    if (trial->answer)
        hex_print(trial->answer->data, trial->answer->len);
    printf("\n  expected: %s\n\n", trial->expected);
}

/* A case that passes when it is sent again failed because of the case before it. */
static bool
depends_on_earlier_case(session_t *session, const case_t *test)
{
    trial_t again = try_case(session, test);
    const bool passes = !again.failed && !session->program.trouble;

    trial_clear(&again);
    return passes;
}

/* A rule that is known to be broken explains the failure of every case that depends on it. */
static void
examine_failure(session_t *session, case_t *test, trial_t *trial)
{
    const unsigned len = test->bytes->len;

    session->failed++;
    if (trial->rules & session->broken || session->broken & RULE_BIT(RULE_FRESH_START))
        return;
    if (depends_on_earlier_case(session, test)) {
        report(session, test, trial, RULE_FRESH_START, ", which passes when it is sent again");
        return;
    }
    shrink(session, test, trial);
    if (!session->program.trouble)
        report(session, test, trial, last_rule(trial->rules),
               test->bytes->len < len ? ", shrunk" : "");
}

static void
measure(session_t *session, const case_t *test, const GByteArray *code)
{
    static ghc_encode_cell_t cells[GHC_ENCODE_CELLS(MAX_DATA_LEN)];
    size_t shortest;

    (void)ghc_encode(&test->dictionary, test->bytes->data, test->bytes->len, cells,
                     G_N_ELEMENTS(cells), NULL, 0, &shortest);
    session->data_len += test->bytes->len;
    session->code_len += code->len;
    session->shortest_len += shortest;
}

/* An encoder gets the output of each valid case. False if the case is not for this program. */
static bool
prepare(const session_t *session, case_t *test)
{
    if (test->framing != GHC_PAYLOAD || !session->options->encoder)
        return test->framing == GHC_PAYLOAD;

    const verdict_t verdict =
        judge(&test->dictionary, GHC_PAYLOAD, test->bytes->data, test->bytes->len);

    g_byte_array_unref(test->bytes);
    test->bytes = verdict.output;
    return verdict.validity == VALID && test->bytes->len > 0;
}

static void
run_case(session_t *session, case_t *test)
{
    trial_t trial = try_case(session, test);

    session->tried++;
    if (trial.failed)
        examine_failure(session, test, &trial);
    else if (session->options->encoder && trial.answer)
        measure(session, test, trial.answer);
    if (session->program.trouble) {
        const rule_t rule = last_rule(trial.rules);

        printf("FAIL: the program %s\n", session->program.trouble);
        print_case(test, "");
        if (!session->options->encoder)
            printf("  expected: %s\n  rule:     %s: %s\n", trial.expected, rule_name(rule),
                   rule_text(rule));
        printf("\n");
    }
    trial_clear(&trial);
}

static void
summarize(const session_t *session, bool stopped)
{
    if (stopped)
        printf("The check stopped at case %u", session->tried);
    else if (session->failed > 0)
        printf("%u of %u cases failed", session->failed, session->tried);
    else
        printf("All %u cases passed", session->tried);
    printf(" (seed %u).\n", session->options->seed);
    if (session->shortest_len > 0)
        printf(
            "Size: %zu bytes of data became %zu of bytecode, %.1f%% more than the shortest, %zu.\n",
            session->data_len, session->code_len,
            100.0 * (double)session->code_len / (double)session->shortest_len - 100,
            session->shortest_len);
}

int
run_check(const check_t *check)
{
    session_t session = {.options = check,
                         .program = program_start(check->command, check->timeout)};
    GPtrArray *cases = named_cases();

    add_random_cases(cases, check->random_cases, check->seed);
    for (unsigned i = 0; i < cases->len && !session.program.trouble; i++) {
        if (prepare(&session, cases->pdata[i]))
            run_case(&session, cases->pdata[i]);
    }
    g_ptr_array_unref(cases);

    const bool stopped = session.program.trouble != NULL;

    program_finish(&session.program);
    summarize(&session, stopped);
    if (session.program.trouble && !stopped)
        printf("FAIL: after the last case, the program %s\n", session.program.trouble);

    const bool passed = session.failed == 0 && !session.program.trouble;

    g_free(session.program.trouble);
    return passed ? EXIT_SUCCESS : EXIT_FAULT;
}
