/* What the commands share: their messages and exit statuses.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef COMMON_COMMAND_H
#define COMMON_COMMAND_H

#include <stdbool.h>

#include <glib.h>

enum {
    EXIT_FAULT = 1, /* in the data that the command was asked about */
    EXIT_USAGE = 2, /* or input that cannot be read at all */
};

/* Each prints one line on standard error, after the command's name. */
void warn(const char *format, ...) G_GNUC_PRINTF(1, 2);
G_NORETURN void fail(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* fail() calls this before it ends the command. */
void undo_on_failure(void (*undo)(void));

/* Parses the options, and answers --help and --version. */
void start_command(const char *name, char **argv, const char *usage, const char *summary,
                   const GOptionEntry *entries);

/* For the words "compress IN OUT" and "expand IN OUT". Any others end the command. */
bool is_compress_command(char **words);

/* The usual ports, up to a 0, and the values of --port. */
GArray *parse_ports(const unsigned *usual, char **texts);

/* Counts a frame that cannot be rewritten, and names the first few. The other then sums up the
 * rest. */
void warn_of_kept_frame(unsigned *count, unsigned frame, const char *reason);
void warn_of_other_kept_frames(unsigned count);

/* Returns the status, unless standard output could not be written. */
int finish_command(int status);

#endif
