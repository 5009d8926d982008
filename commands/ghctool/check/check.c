/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "check/check.h"

#include <stdio.h>
#include <stdlib.h>

#include "check/shrink.h"
#include "check/trial.h"
#include "codes.h"
#include "command.h"
#include "request.h"

enum {
    MAX_RESTARTS = 20,
    LONG_DATA = 64, /* an encoder that dies on less is not taken to lack room */
};

typedef struct {
    const check_t *options;
    program_t program;
    trial_t trial; /* of the case at hand */
    rule_set_t broken;
    rule_set_t fatal;      /* the rules whose cases have ended the program */
    unsigned broken_kinds; /* of an encoder's steps */
    unsigned tried, failed, declined, skipped, restarts;
    /* The largest size that has passed, and the smallest that is known to be too large, or 0. */
    unsigned fits[MEASURES], too_long[MEASURES], skipped_as_long;
    size_t data_len, code_len, shortest_len;
} session_t;

static trial_t
try_case(session_t *session, const case_t *test)
{
    return (session->options->encoder ? try_encoder : try_decoder)(&session->program, test);
}

/* A rule that is known to be broken explains the failure of every case that depends on it. So does
 * a kind of step that an encoder is known to get wrong. */
static bool
is_explained(const session_t *session, const trial_t *trial)
{
    return trial->rules & session->broken || trial->step.suspects & session->broken_kinds ||
           session->broken & RULE_BIT(RULE_FRESH_START);
}

/* A smaller case must fail too, and a decoder's by no later rule. One that troubles the program is
 * taken as well, since it is the one to report. */
static bool
fails_too(const case_t *smaller, void *data, bool *done)
{
    session_t *session = data;
    trial_t other = try_case(session, smaller);

    *done = session->program.trouble != NULL;

    const bool better =
        *done ||
        (other.failed && !is_explained(session, &other) &&
         (session->options->encoder || last_rule(other.rules) <= last_rule(session->trial.rules)));

    trial_clear(better ? &session->trial : &other);
    if (better)
        session->trial = other;
    return better;
}

static void
print_case(const session_t *session, const case_t *test, const char *remark)
{
    char *line = line_of_case(test);

    printf("  case:     %s%s\n  sent:     %s%s", test->name, remark, line, session->trial.report);
    g_free(line);
}

static void
report(session_t *session, const case_t *test, rule_t rule, const char *remark)
{
    session->broken |= RULE_BIT(rule);
    session->broken_kinds |= session->trial.step.kind;
    printf("FAIL %s: %s\n", rule_name(rule), rule_text(rule));
    print_case(session, test, remark);
    printf("\n");
}

static bool
passes(session_t *session, const case_t *test)
{
    trial_t trial = try_case(session, test);
    const bool passed = !trial.failed && !session->program.trouble;

    trial_clear(&trial);
    return passed;
}

static void
end_with_stop(case_t *test)
{
    g_byte_array_append(test->bytes, &(uint8_t){CODE_STOP}, 1);
    test->framing = GHC_HEADER;
}

/* An encoder's case has one size, that of its data. */
static unsigned
size_of(const session_t *session, const case_t *test, measure_t measure)
{
    return session->options->encoder ? test->bytes->len : size_of_case(test, measure);
}

static bool
is_too_long(const session_t *session, const case_t *test, measure_t measure)
{
    return session->too_long[measure] &&
           size_of(session, test, measure) >= session->too_long[measure];
}

/* A small buffer fails the cases of any rule. So when a decoder fails at a new size, plain cases
 * of each size up to that one are tried. If they fail from some size on, the first that does
 * becomes the case, and this returns its rule. Otherwise it returns RULE_COUNT. */
static rule_t
find_small_buffer(session_t *session, case_t *test)
{
    for (measure_t measure = 0; measure < MEASURES && !session->options->encoder; measure++) {
        const unsigned from = session->fits[measure], to = size_of(session, test, measure);
        case_t plain = *test;
        unsigned size = from;

        plain.bytes = g_byte_array_new();
        for (; from > ZEROS_MAX && from < to && size <= to && !session->too_long[measure]; size++) {
            make_plain_case(&plain, measure,
                            size - (measure == OF_BYTECODE && session->options->header));
            if (session->options->header)
                end_with_stop(&plain);
            if (passes(session, &plain))
                session->fits[measure] = size;
            else if (size == from)
                break;
            else
                session->too_long[measure] = size;
        }
        if (size > from && is_too_long(session, test, measure))
            g_byte_array_append(g_byte_array_set_size(test->bytes, 0), plain.bytes->data,
                                plain.bytes->len);
        g_byte_array_unref(plain.bytes);
        if (is_too_long(session, test, measure))
            return measure == OF_OUTPUT ? RULE_LONG_OUTPUT : RULE_LONG_BYTECODE;
    }
    return RULE_COUNT;
}

/* A copy of the source address is 16 bytes off for several reasons, which differ for the
 * destination. */
static void
try_destination(session_t *session, case_t *test)
{
    case_t other = *test;
    bool done;

    other.bytes = g_byte_array_append(g_byte_array_new(), test->dictionary.bytes + GHC_ADDRESS_LEN,
                                      GHC_ADDRESS_LEN / 2);

    const bool fails = fails_too(&other, session, &done);

    g_byte_array_unref(fails ? test->bytes : other.bytes);
    test->bytes = fails ? other.bytes : test->bytes;
}

static void
examine_failure(session_t *session, case_t *test)
{
    const unsigned len = test->bytes->len;

    if (is_explained(session, &session->trial))
        return;
    /* A case that passes when it is sent again failed because of the case before it. */
    if (passes(session, test)) {
        report(session, test, RULE_FRESH_START, ", which passes when it is sent again");
        return;
    }

    const rule_t of_buffer = find_small_buffer(session, test);

    if (of_buffer != RULE_COUNT) {
        trial_clear(&session->trial);
        session->trial = try_case(session, test);
        if (!session->program.trouble)
            report(session, test, of_buffer, ", replaced by the shortest that fails");
        return;
    }
    shrink(test, !session->options->encoder, fails_too, session);
    if (session->options->encoder && session->trial.rules == RULE_BIT(RULE_ADDRESSES))
        try_destination(session, test);
    if (!session->program.trouble)
        report(session, test, last_rule(session->trial.rules),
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
    session->shortest_len += shortest + session->options->header;
}

/* An encoder gets the output of each valid case. False if the case is not for this program. */
static bool
prepare(const check_t *check, case_t *test)
{
    if (test->framing == GHC_HEADER)
        return check->header && !check->encoder;

    const verdict_t verdict =
        judge(&test->dictionary, GHC_PAYLOAD, test->bytes->data, test->bytes->len);

    if (check->header && !check->encoder && verdict.result != GHC_LITERAL_OVERRUN &&
        !(verdict.rules & RULE_BIT(RULE_STOP)))
        end_with_stop(test);
    test->framing = check->header ? GHC_HEADER : GHC_PAYLOAD;
    g_byte_array_unref(check->encoder ? test->bytes : verdict.output);
    if (check->encoder)
        test->bytes = verdict.output;
    return !check->encoder || (verdict.validity == VALID && test->bytes->len > 0);
}

/* Whether a decoder refuses each named case without STOP, and takes the first one with it. */
static bool
needs_stop(session_t *session)
{
    GPtrArray *cases = named_cases();
    bool refuses = true;

    for (unsigned i = 0; i < cases->len && refuses; i++) {
        trial_t trial = try_decoder(&session->program, cases->pdata[i]);

        refuses = !trial.answer || trial.rules & RULE_BIT(RULE_STOP) ||
                  ((case_t *)cases->pdata[i])->framing == GHC_HEADER;
        trial_clear(&trial);
    }
    end_with_stop(cases->pdata[0]);
    refuses = refuses && passes(session, cases->pdata[0]);
    g_ptr_array_unref(cases);
    return refuses;
}

/* A program that has ended is started again. One that hangs or babbles would only do so again. */
static void
restart(session_t *session)
{
    if (!session->program.trouble || session->program.process.pid ||
        session->restarts == MAX_RESTARTS)
        return;
    program_finish(&session->program);
    g_free(session->program.trouble);
    session->program = program_start(session->options->command, session->options->timeout);
    session->restarts++;
}

static void
report_trouble(session_t *session, case_t *test)
{
    const bool encoder = session->options->encoder;
    rule_t rule = last_rule(session->trial.rules);
    const bool is_new = !(session->fatal & RULE_BIT(rule));

    if (is_new) {
        printf("FAIL: the program %s\n", session->program.trouble);
        print_case(session, test, "");
    }
    if (encoder && test->bytes->len >= LONG_DATA)
        session->too_long[OF_OUTPUT] = test->bytes->len;
    restart(session);

    const rule_t of_buffer =
        session->program.trouble ? RULE_COUNT : find_small_buffer(session, test);

    restart(session);
    rule = of_buffer != RULE_COUNT ? of_buffer : rule;
    session->fatal |= RULE_BIT(rule);
    if (is_new && !encoder)
        printf("  rule:     %s: %s\n", rule_name(rule), rule_text(rule));
    printf("%s", is_new ? "\n" : "");
}

/* False if the check should not go on. */
static bool
run_case(session_t *session, case_t *test)
{
    const check_t *check = session->options;
    const trial_t *trial = &session->trial;
    bool for_headers = false;

    if (!check->encoder && session->fatal && rules_of_case(test) & session->fatal) {
        session->skipped++;
        return true;
    }
    if (is_too_long(session, test, OF_OUTPUT) || is_too_long(session, test, OF_BYTECODE)) {
        session->skipped_as_long++;
        return true;
    }
    session->trial = try_case(session, test);
    for (measure_t of = 0; of < MEASURES && trial->answer && !trial->failed; of++)
        session->fits[of] = MAX(session->fits[of], size_of(session, test, of));
    session->tried++;
    session->failed += trial->failed || session->program.trouble;
    if (trial->failed && session->tried == 1 && !check->encoder && !check->header)
        for_headers = needs_stop(session);
    if (for_headers)
        printf("FAIL: the program refuses every case without STOP. If it decodes extension "
               "headers, give --header\n\n");
    else if (trial->failed && !session->program.trouble)
        examine_failure(session, test);
    else if (check->encoder && trial->answer)
        measure(session, test, trial->answer);
    else
        session->declined += check->encoder && !session->program.trouble;
    if (session->program.trouble)
        report_trouble(session, test);
    trial_clear(&session->trial);
    return !for_headers && !session->program.trouble;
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
    if (session->restarts > 0)
        printf("Restarts of the program: %u. Cases left out as they depend on a rule that ended "
               "it: %u.\n",
               session->restarts, session->skipped);
    if (session->skipped_as_long > 0)
        printf("Cases left out as they are too long for the program: %u. The shortest that failed "
               "has %u bytes.\n",
               session->skipped_as_long,
               session->too_long[session->too_long[OF_OUTPUT] ? OF_OUTPUT : OF_BYTECODE]);
    if (session->broken_kinds)
        printf("One fault can hide another in the same kind of step, so check again once it is "
               "mended.\n");
    if (session->declined > 0)
        printf("The encoder declined %u cases that do not compress well, which is allowed.\n",
               session->declined);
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
    bool stopped = false;

    add_random_cases(cases, check->random_cases, check->seed);
    for (unsigned i = 0; i < cases->len && !stopped; i++)
        stopped = prepare(check, cases->pdata[i]) && !run_case(&session, cases->pdata[i]);
    g_ptr_array_unref(cases);
    program_finish(&session.program);
    summarize(&session, stopped);
    if (session.program.trouble && !stopped)
        printf("FAIL: after the last case, the program %s\n", session.program.trouble);

    const bool passed = session.failed == 0 && !session.program.trouble;

    g_free(session.program.trouble);
    return passed ? EXIT_SUCCESS : EXIT_FAULT;
}
