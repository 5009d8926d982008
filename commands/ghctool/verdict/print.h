/* A report for people, for scripts, and for the test view of a CI server.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_PRINT_H
#define GHCTOOL_PRINT_H

#include "report.h"

void print_screen(const char *name, const report_t *report, char **user_options);

void print_json(const char *name, const report_t *report);

/* Adds a test suite. Without a report, it has the problem as its one error. */
void add_junit_suite(GString *xml, const char *name, const report_t *report, const char *problem,
                     bool strict);

#endif
