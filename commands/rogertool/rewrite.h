/* Rewrites the SIP conversations of a capture as ROGER, or the reverse. Each prints its report and
 * returns the exit status.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGERTOOL_REWRITE_H
#define ROGERTOOL_REWRITE_H

#include <stdio.h>

#include <glib.h>

#include "codec/message.h"

typedef struct {
    const char *in, *out;
    FILE *report;
    roger_config_t config;
    GArray *ports;
    double loss; /* in percent */
    uint32_t seed;
} request_t;

int run_compress(const request_t *request);
int run_expand(const request_t *request);

#endif
