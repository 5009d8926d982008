/* What a log says about a frame in words: its length and its time.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_NOTES_H
#define GHCTOOL_NOTES_H

#include "input/reading.h"

/* The lines that can speak of a frame: its first, and a heading just before it. */
typedef struct {
    const char *heading; /* may be empty */
    const char *first;
} notes_t;

notes_t notes_of(char **lines, const reading_t *reading, unsigned index);

/* The length that they state, or 0. It is taken for hex only if that agrees with len.
 */
unsigned stated_length(notes_t notes, unsigned len);

/* A length may count an FCS that is not shown, or the other way round. */
bool length_agrees(unsigned stated, unsigned len);

/* Whether they call it a frame to be sent. A radio adds the FCS only as it sends. */
bool is_outgoing(notes_t notes);

/* In microseconds since 1970, or since the node's start. Negative if the log has none. */
gint64 time_of(notes_t notes);

#endif
