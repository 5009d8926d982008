/* The bytes that the user gives, in whatever form they were printed.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_INPUT_H
#define GHCTOOL_INPUT_H

#include "input/reading.h"

/* Reads the arguments, or standard input if there are none. form is the value of --input, or NULL.
 * It says so if another reading is possible, and ends the command if none is. */
reading_t read_input(char **arguments, const char *form);

#endif
