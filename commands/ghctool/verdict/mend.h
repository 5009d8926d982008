/* Follows the advice on the set-up until none is left.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_MEND_H
#define GHCTOOL_MEND_H

#include "report.h"

/* The last verdict, after the findings that were applied on the way. NULL if there is a problem. */
report_t *judge_capture(const char *name, char **user_options, char **problem);

#endif
