/* The user's program, which answers each line that it gets with one line.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_PROGRAM_H
#define GHCTOOL_PROGRAM_H

#include <stdbool.h>

#include "check/process.h"

typedef struct {
    process_t process;
    double patience; /* in seconds */
    GString *unread;
    char *trouble; /* what it did wrong, as in "crashed"; after that it is asked no more */
} program_t;

/* Ends the command if the program cannot be started. */
program_t program_start(char **command, double patience);

/* The answer, to be freed; or NULL, with trouble set. */
char *program_ask(program_t *program, const char *line);

/* Ends its input and waits for it. This may set trouble too, which the caller frees. */
void program_finish(program_t *program);

#endif
