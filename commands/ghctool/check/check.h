/* ghctool check: puts the named and the random cases to the user's decoder or encoder.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_CHECK_H
#define GHCTOOL_CHECK_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool encoder;
    bool header; /* the bytecode ends in STOP */
    char **command;
    unsigned random_cases;
    uint32_t seed;
    double timeout;
} check_t;

int run_check(const check_t *check);

#endif
