/* One case put to the user's decoder or encoder.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_TRIAL_H
#define GHCTOOL_TRIAL_H

#include "check/cases.h"
#include "check/program.h"
#include "check/wrong-step.h"

typedef struct {
    bool failed;        /* with a wrong answer; the program's trouble is not counted here */
    rule_set_t rules;   /* that the failure depends on */
    wrong_step_t step;  /* of an encoder's answer */
    GByteArray *answer; /* NULL for "error", or for trouble */
    char *report;       /* lines on the answer, and on what was expected */
} trial_t;

/* The rules that a case of a decoder depends on. */
rule_set_t rules_of_case(const case_t *test);
unsigned size_of_case(const case_t *test, measure_t measure);

trial_t try_decoder(program_t *program, const case_t *test);
trial_t try_encoder(program_t *program, const case_t *test);

void trial_clear(trial_t *trial);

/* What the program is sent, to be freed. */
char *line_of_case(const case_t *test);

#endif
