/* A child process with pipes to its standard input and output, on POSIX and on Windows.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_PROCESS_H
#define GHCTOOL_PROCESS_H

#include <glib.h>

typedef struct {
    GPid pid; /* 0 once it has ended */
    int input, output;
} process_t;

/* Ends the command if the program cannot be started. */
process_t process_start(char **command);

/* As much as its pipe takes at once, which may be nothing. Below 0 if it has closed its input. */
gssize process_write(const process_t *process, const char *bytes, size_t len);

/* It is killed at the deadline. Returns how it failed before then, to be freed, or NULL. */
char *process_await_end(process_t *process, gint64 deadline);

#endif
