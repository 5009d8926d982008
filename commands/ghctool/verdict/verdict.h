/* ghctool verdict: from any capture to who is wrong in it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_VERDICT_H
#define GHCTOOL_VERDICT_H

#include <stdbool.h>

typedef struct {
    const char *program; /* as it was called */
    char **captures;
    unsigned capture_count;
    char **user_options; /* for tshark */
    bool json, strict;
    const char *junit, *profile; /* may be NULL */
} verdict_request_t;

int run_verdict(const verdict_request_t *request);

#endif
