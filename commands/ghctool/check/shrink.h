/* Cuts a failing case down to a small one.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_SHRINK_H
#define GHCTOOL_SHRINK_H

#include "check/cases.h"

/* Whether a smaller case is as good as the one at hand. Setting *done ends the search. */
typedef bool (*shrink_test_t)(const case_t *smaller, void *data, bool *done);

/* is_code tells bytecode from an encoder's data. */
void shrink(case_t *test, bool is_code, shrink_test_t is_as_good, void *data);

#endif
