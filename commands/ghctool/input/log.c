/* Rows of hex without offsets, behind a log's prefix or before other text.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <string.h>

#include "input/dump-line.h"
#include "input/hex.h"
#include "input/reading.h"

/* Less than this can be a number in a sentence, unless the row before is like it. */
static bool
stands_alone(const dump_line_t *line)
{
    return line->confirmed || line->group_count >= 3 || line->bytes->len > 8 ||
           (line->bytes->len > 0 && line->prefix[0] == '\0');
}

static bool
continues(const dump_line_t *line, const dump_line_t *before)
{
    return before && line->bytes->len > 0 &&
           (line->prefix[0] == '\0' ||
            dump_line_shape(line->prefix) == dump_line_shape(before->prefix));
}

/* An acknowledgement is that short, so it is known by the prefix of the longer frames. */
static unsigned
shape_of_data(char **lines)
{
    unsigned shape = 0;

    for (bool found = false; *lines && !found; lines++) {
        dump_line_t line = dump_line_in_log(*lines, NULL);

        found = line.bytes->len > 8;
        shape = found ? dump_line_shape(line.prefix) : 0;
        dump_line_clear(&line);
    }
    return shape;
}

static void
add_lines(reading_t *reading, char **lines, bool however_short)
{
    static GRegex *marked, *length;
    dump_line_t before = {.bytes = NULL};
    unsigned shape = shape_of_data(lines);

    for (unsigned i = 0; lines[i] && !reading->problem; i++) {
        const dump_line_t *row = before.bytes ? &before : NULL;
        dump_line_t line = dump_line_in_log(lines[i], row);
        const bool is_data =
            continues(&line, row) ||
            (line.bytes->len >= 3 && dump_line_shape(line.prefix) == shape) ||
            (line.bytes->len > 0 &&
             (stands_alone(&line) ||
              (however_short && !matches(&length, "(?i)(len|length|size)\\W*$", line.prefix))));

        if (line.slip && (is_data || line.bytes->len < 8))
            reading->problem = g_strdup_printf("line %u: part of this line is not hex", i + 1);
        if (!continues(&line, row))
            reading_end_frame(reading, false);
        if (is_data) {
            reading->apart |=
                reading->ended && reading->frames->len > 0 && i > 0 && lines[i - 1][0] != '\0';
            shape = dump_line_shape(line.prefix);
            reading_add(reading, line.bytes, i, shape);
            reading->certain |= line.confirmed && strchr(lines[i], '|') && !strstr(lines[i], "/*");
            if (!line.confirmed &&
                !matches(&marked, "^$|[]:#>=|)]$|\\d:\\d\\d[.,\\d]*$", line.prefix))
                reading->doubt = "the words before the hex were taken for a log's prefix";
        }
        if (before.bytes)
            dump_line_clear(&before);
        before = line;
        if (!is_data) {
            dump_line_clear(&before);
            before.bytes = NULL;
        }
    }
    if (before.bytes)
        dump_line_clear(&before);
}

reading_t
read_log(char **lines, split_t split)
{
    reading_t reading = reading_new("a log with a prefix or a text column", split);

    add_lines(&reading, lines, false);
    if (reading.frames->len == 0 && !reading.problem)
        add_lines(&reading, lines, true);
    return reading;
}
