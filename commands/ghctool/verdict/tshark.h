/* Runs Wireshark's programs, with no shell between.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_TSHARK_H
#define GHCTOOL_TSHARK_H

#include "report.h"

/* program is how ghctool was called. In a build tree, the plugin beside it is the one to use. */
void find_tshark(const char *program);

/* The verdict on the first frames of a file, or on all if frames is 0. Where tshark gives none,
 * this returns NULL and *problem says why. The user's options come last. */
report_t *run_tshark(const char *file, unsigned frames, const GPtrArray *options,
                     char **user_options, char **problem);

/* A temporary copy of a capture with another link type, or NULL with a problem. */
char *change_link_type(const char *file, const char *encapsulation, char **problem);

/* A temporary copy of standard input or of a pipe, since tshark reads a capture several times. */
char *copy_stream(const char *name, char **problem);

void remove_temporary_files(void);

/* The folder of the user's Wireshark settings. */
char *personal_folder(void);

/* Whether an option may hold a key. */
bool is_secret(const char *option);

/* On a terminal, shows that a file is being read until it is called with NULL. */
void show_progress(const char *name);

#endif
