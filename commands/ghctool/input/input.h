/* The bytes that the user gives, in whatever form they were printed.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_INPUT_H
#define GHCTOOL_INPUT_H

#include "input/reading.h"

typedef enum {
    FORM_AUTO,
    FORM_PLAIN,
    FORM_DUMP,
    FORM_SOURCE,
    FORM_LINES,
} form_t;

typedef struct {
    char **arguments; /* standard input is read if there are none */
    form_t form;
    bool decimal;
} input_t;

/* From the values of the options. */
input_t make_input(char **arguments, const char *form, bool decimal);

/* The lines of some raw text, to be freed. Ends the command if it is a capture. */
char **lines_of(const input_t *input, const char *raw, size_t len);
char **lines_of_arguments(const input_t *input);

/* Ends the command with the place where the lines stop being plain hex. */
G_NORETURN void fail_as_plain(const input_t *input, char **lines);

/* For decode and encode, where the text's structure must decide. It says so if another reading is
 * possible, and ends the command if none is. */
reading_t read_input(const input_t *input);

#endif
