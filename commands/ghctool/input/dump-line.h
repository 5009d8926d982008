/* One line of a dump or a log: a prefix, an offset, groups of hex digits and a text column, of
 * which any may be missing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_DUMP_LINE_H
#define GHCTOOL_DUMP_LINE_H

#include <stdbool.h>
#include <stdint.h>

#include <glib.h>

typedef struct {
    bool blank;
    bool repeat; /* a lone "*", which stands for copies of the line before */

    char *prefix;          /* NULL unless the line has data or an offset */
    char *offset;          /* its digits, or NULL */
    bool offset_is_marked; /* by a colon, a wide gap, or an odd number of digits */

    GByteArray *bytes;
    unsigned group_len, group_count;
    bool confirmed;     /* by the text column */
    bool slip;          /* the run ends at a word that seems to be data too */
    bool little_endian; /* the text column showed that each group is reversed */
} dump_line_t;

dump_line_t dump_line_with_offset(const char *text);

/* The longest run of hex in a line, with any text before and after it. A run that is placed like
 * that of the row before, which may be NULL, wins even if it is short. */
dump_line_t dump_line_in_log(const char *text, const dump_line_t *before);

/* The same for prefixes that differ only in times, counters and offsets. */
unsigned dump_line_shape(const char *prefix);

void dump_line_clear(void *data);

/* Reverses the bytes of each group. */
void dump_line_swap(dump_line_t *line);

/* Whether a line that could not be read has so much hex that it must be damaged data. */
bool dump_line_looks_like_data(const char *text);

#endif
