/* Puts a file in place only when it is complete, so that a failed run leaves the old one as it was.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef COMMON_OUTPUT_FILE_H
#define COMMON_OUTPUT_FILE_H

/* Returns the name to write to. Ends the command if the file is the input. "-" is a standard
 * stream. */
const char *begin_output_file(const char *name, const char *input);

void finish_output_file(void);

#endif
