/* Lines of hex without offsets, behind a log's prefix or before a text column.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <string.h>

#include "input/dump-line.h"
#include "input/reading.h"

/* A prefix must not be taken for data that has a slip in it, so it needs a sign of its end. */
static bool
is_marked(const char *prefix)
{
    return g_regex_match_simple("[]:#>=|)]$|\\d:\\d\\d[.,\\d]*$", prefix, 0, 0);
}

static bool
is_word(const char *prefix)
{
    return g_regex_match_simple("(^|\\s)(?=\\S*[g-zG-Z])[[:alpha:]_]{2,}$", prefix, 0, 0);
}

static bool
has_data(const dump_line_t *line)
{
    if (line->bytes->len == 0)
        return false;
    return line->prefix[0] == '\0' || ((is_marked(line->prefix) || is_word(line->prefix)) &&
                                       !dump_line_looks_like_data(line->prefix));
}

/* Times and counters differ from line to line. */
static bool
same_but_for_digits(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, "0123456789 ");
        b += strspn(b, "0123456789 ");
        if (*a != *b || *a == '\0')
            return *a == *b;
    }
}

static bool
is_likelier_data(const dump_line_t *line, const dump_line_t *other)
{
    return line->confirmed != other->confirmed ? line->confirmed
                                               : line->bytes->len > other->bytes->len;
}

/* A heading may end in a number, as in "length: 12". */
static bool
is_heading(const dump_line_t *line, const dump_line_t *longest)
{
    if (longest->confirmed)
        return !line->confirmed;
    return line->prefix[0] != '\0' && line->group_count == 1 && line->bytes->len <= 2 &&
           !same_but_for_digits(line->prefix, longest->prefix);
}

static void
add_lines(reading_t *reading, const GArray *lines, char **texts, const dump_line_t *longest)
{
    for (unsigned i = 0; i < lines->len && !reading->problem; i++) {
        const dump_line_t *line = &g_array_index(lines, dump_line_t, i);

        if (has_data(line) && !is_heading(line, longest)) {
            reading_add(reading, line->bytes->data, line->bytes->len);
            if (line->prefix[0] != '\0' && !is_marked(line->prefix) && !line->confirmed)
                reading->doubt = "the words before the hex were taken for a log's prefix";
        } else if (dump_line_looks_like_data(texts[i])) {
            reading->problem = g_strdup_printf("line %u: part of this line is not hex", i + 1);
        } else {
            reading_end_frame(reading, !line->blank);
        }
    }
}

reading_t
read_log(char **texts)
{
    GArray *lines = g_array_new(false, false, sizeof(dump_line_t));
    reading_t reading = reading_new("a log with a prefix or a text column");
    const dump_line_t *longest = NULL;
    bool structured = false;

    g_array_set_clear_func(lines, dump_line_clear);
    for (char **text = texts; *text; text++) {
        const dump_line_t line = dump_line_read(*text, false);

        g_array_append_val(lines, line);
    }
    for (unsigned i = 0; i < lines->len; i++) {
        const dump_line_t *line = &g_array_index(lines, dump_line_t, i);

        if (has_data(line) && (!longest || is_likelier_data(line, longest)))
            longest = line;
        structured |= has_data(line) ? line->prefix[0] != '\0' || line->confirmed
                                     : g_regex_match_simple("[g-zG-Z]{2}", texts[i], 0, 0);
    }
    if (longest && structured)
        add_lines(&reading, lines, texts, longest);
    g_array_unref(lines);
    return reading;
}
