/* One capture's verdict, as the plugin gives it and as ghctool adds to it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_REPORT_H
#define GHCTOOL_REPORT_H

#include <stdbool.h>

#include <glib.h>

/* In the order of a report. */
typedef enum {
    BLAME_SET_UP,
    BLAME_NODE,
    BLAME_UNCLEAR
} blame_t;

typedef enum {
    RESULT_PASS,
    RESULT_FAIL,
    RESULT_INCOMPLETE
} result_t;

extern const char *const blame_names[], *const result_names[];

typedef struct {
    blame_t blame;
    char *who, *name, *filter, *advice;
    char *encapsulation; /* for editcap -T, or NULL */
    GPtrArray *options;  /* for tshark */
    unsigned packets, out_of, first_frame;
    int key_index; /* of frames that lack a key; else -1 */
    bool unread, applied;
    bool overruled; /* the user has given another value */
} finding_t;

typedef struct {
    result_t result;
    unsigned total, judged, unread, other, mic_verified, unverified;
    GPtrArray *nodes, *findings;
    /* What ghctool has added. */
    GPtrArray *options;
    char *encapsulation;
    bool cut; /* the file ends inside a frame */
} report_t;

/* From the output of -z ghc,json. NULL if that has no verdict. */
report_t *parse_report(const char *output);

void free_report(report_t *report);
void free_finding(void *data);

#endif
