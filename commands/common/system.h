/* What the commands need of the operating system, on POSIX and on Windows.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef COMMANDS_SYSTEM_H
#define COMMANDS_SYSTEM_H

#include <stdbool.h>
#include <stdint.h>

#include <glib.h>

/* For read(), close() and isatty(). */
#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

enum {
    STANDARD_INPUT = 0,
    STANDARD_OUTPUT = 1,
    STANDARD_ERROR = 2,
};

/* The same for every name of one file. */
typedef struct {
    uint64_t device, number;
} file_id_t;

/* Makes standard input and output binary. Returns the arguments as GLib wants them, to be freed. */
char **prepare_process(char **argv);

/* Whether a read would not block, within some milliseconds. Below 0 means any time. */
bool wait_for_input(int descriptor, int milliseconds);

/* False unless it is a regular file. The name "-" stands for a descriptor. */
bool identify_file(const char *name, int descriptor, file_id_t *id);

bool is_root(void);

/* The name behind any symbolic links, to be freed. */
char *resolve_name(const char *name);

#endif
