/* Dumps, which are known by offsets that count their bytes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <string.h>

#include "input/dump-line.h"
#include "input/reading.h"

/* A "*" may stand for no more than this. */
#define MAX_REPEATED_LEN (1U << 20)

typedef struct {
    reading_t reading;
    unsigned base;
    const dump_line_t *last; /* the last line with data */
    uint64_t next;           /* the offset that must follow it */
    bool repeating;
    unsigned agreements; /* offsets that were as they had to be */
    unsigned line, failed_line;
} count_t;

static bool
offset_of(const dump_line_t *line, unsigned base, uint64_t *offset)
{
    guint64 value = 0;
    const bool valid = line->offset &&
                       g_ascii_string_to_unsigned(line->offset, base, 0, G_MAXUINT64, &value, NULL);

    *offset = value;
    return valid;
}

static void
repeat_up_to(count_t *count, uint64_t offset)
{
    const GByteArray *bytes = count->last->bytes;

    if (offset - count->next > MAX_REPEATED_LEN)
        return;
    for (; count->next + bytes->len <= offset; count->next += bytes->len)
        reading_add(&count->reading, bytes, count->line, 0);
}

/* hexdump and od end with the length, and pad their last word with zeros. */
static bool
close_dump(count_t *count, uint64_t length)
{
    found_t *last = frame_at(&count->reading, count->reading.frames->len - 1);

    if (length > count->next || count->next - length >= count->last->group_len)
        return false;
    g_byte_array_set_size(last->bytes, last->bytes->len - (unsigned)(count->next - length));
    last->last_line = count->line;
    count->agreements++;
    count->last = NULL;
    return true;
}

/* False if the line's offset contradicts the lines before it. */
static bool
count_line(count_t *count, const dump_line_t *line, bool after_break)
{
    uint64_t offset;

    if (!offset_of(line, count->base, &offset))
        return line->bytes->len == 0;
    if (count->last && count->repeating)
        repeat_up_to(count, offset);
    count->repeating = false;
    if (line->bytes->len == 0)
        return !count->last || close_dump(count, offset) || line->prefix[0] != '\0';
    if (count->last && offset == count->next)
        count->agreements++;
    else if (!count->last || offset == 0 ||
             (after_break && strlen(line->offset) >= 8 && offset > 0xffff))
        reading_end_frame(&count->reading, true);
    else
        return false;
    reading_add(&count->reading, line->bytes, count->line, 0);
    count->last = line;
    count->next = offset + line->bytes->len;
    return true;
}

/* Hex behind other words is another message of the log. */
static bool
is_damaged_row(const char *text, const dump_line_t *last)
{
    if (!dump_line_looks_like_data(text))
        return false;

    dump_line_t line = dump_line_in_log(text, NULL);
    const bool damaged = !line.prefix || line.slip ||
                         dump_line_shape(line.prefix) == dump_line_shape(last ? last->prefix : "");

    dump_line_clear(&line);
    return damaged;
}

static count_t
count_lines(const GArray *lines, char **texts, unsigned base)
{
    count_t count = {.reading = reading_new("a dump with offsets", SPLIT_NEVER), .base = base};
    bool after_break = false;

    for (unsigned i = 0; i < lines->len && !count.failed_line; i++) {
        const dump_line_t *line = &g_array_index(lines, dump_line_t, i);

        count.line = i;
        count.repeating |= line->repeat;
        if (line->offset ? !count_line(&count, line, after_break)
                         : is_damaged_row(texts[i], count.last))
            count.failed_line = i + 1;
        after_break = line->bytes->len == 0 && !line->repeat;
    }
    return count;
}

/* hexdump and od print numbers in the machine's order, and alone end with a line of the length.
 * Returns whether the groups were turned round on that sign alone. */
static bool
restore_byte_order(GArray *lines, bool groups_as_written)
{
    bool words = false, closed = false, shown = false;

    for (unsigned i = 0; i < lines->len; i++) {
        const dump_line_t *line = &g_array_index(lines, dump_line_t, i);

        shown |= line->little_endian;
        words |= line->bytes->len > 0 && line->group_len > 1 && line->group_len <= 8;
        closed |= words && line->offset && line->bytes->len == 0 && line->prefix[0] == '\0';
    }
    for (unsigned i = 0; (shown || (closed && !groups_as_written)) && i < lines->len; i++) {
        if (!g_array_index(lines, dump_line_t, i).little_endian)
            dump_line_swap(&g_array_index(lines, dump_line_t, i));
    }
    return closed && !shown && !groups_as_written;
}

static char *
explain(const dump_line_t *line, unsigned number)
{
    if (!line->offset)
        return g_strdup_printf("line %u: this part of the dump is not an offset and hex", number);
    return g_strdup_printf("line %u: the offset %s does not count the bytes before it; a line is "
                           "missing or cut, or the dump is not in hex (od needs -t x1)",
                           number, line->offset);
}

static const dump_line_t *
first_data(const GArray *lines)
{
    for (unsigned i = 0; i < lines->len; i++) {
        if (g_array_index(lines, dump_line_t, i).bytes->len > 0)
            return &g_array_index(lines, dump_line_t, i);
    }
    return NULL;
}

/* After a "*", the offsets can fit more than one base. Only od prints 7 digits before single bytes.
 */
static count_t
count_in_best_base(const GArray *lines, char **texts, const dump_line_t *first)
{
    const bool like_od = strlen(first->offset) == 7 && first->group_len == 1;
    const unsigned bases[] = {like_od ? 8 : 16, like_od ? 16 : 8, 10};
    count_t best = count_lines(lines, texts, bases[0]);

    for (unsigned i = 1; i < G_N_ELEMENTS(bases); i++) {
        count_t other = count_lines(lines, texts, bases[i]);
        const bool better =
            best.failed_line && (!other.failed_line || other.failed_line > best.failed_line);

        if (!better && !other.failed_line && other.next != best.next &&
            strlen(first->offset) == 7 && !like_od && bases[i] == 8)
            best.reading.doubt = "the offsets were read as hex, but octal fits too, with another "
                                 "length for the \"*\"; make the dump with -v to be sure";
        reading_clear(better ? &best.reading : &other.reading);
        best = better ? other : best;
    }
    return best;
}

static reading_t
read_lines(GArray *lines, char **texts, const dump_line_t *first, bool asked_for)
{
    const bool from_zero = first->offset[strspn(first->offset, "0")] == '\0';
    count_t best = count_in_best_base(lines, texts, first);
    const bool counted = best.agreements > 0;
    const bool is_dump = counted || first->confirmed || (asked_for && from_zero) ||
                         (first->offset_is_marked &&
                          (from_zero || strlen(first->offset) > 2 * first->group_len + 4));

    best.reading.certain = counted || first->confirmed;
    if (!is_dump)
        g_array_set_size(best.reading.frames, 0);
    else if (best.failed_line)
        best.reading.problem =
            explain(&g_array_index(lines, dump_line_t, best.failed_line - 1), best.failed_line);
    return best.reading;
}

/* After a frame's own bytes, tshark -x prints what it has decompressed, each under a heading. */
static void
drop_derived_panes(char **texts)
{
    bool after_frame = false, derived = false;

    for (char **text = texts; *text; text++) {
        if (g_regex_match_simple("^\\w.* \\(\\d+ bytes?\\):$", *text, 0, 0)) {
            const bool frame =
                g_str_has_prefix(*text, "Frame (") || g_str_has_prefix(*text, "Packet (");

            derived = after_frame && !frame;
            after_frame |= frame;
        }
        derived &= (*text)[0] != '\0';
        if (derived)
            (*text)[0] = '\0';
    }
}

reading_t
read_dump_with_offsets(char **texts, bool asked_for)
{
    GArray *lines = g_array_new(false, false, sizeof(dump_line_t));

    drop_derived_panes(texts);
    g_array_set_clear_func(lines, dump_line_clear);
    for (char **text = texts; *text; text++) {
        const dump_line_t line = dump_line_with_offset(*text);

        g_array_append_val(lines, line);
    }

    const bool words = restore_byte_order(lines, asked_for);
    const dump_line_t *first = first_data(lines);

    reading_t reading =
        first ? read_lines(lines, texts, first, asked_for) : reading_new(NULL, SPLIT_NEVER);

    if (words && !reading.doubt)
        reading.doubt = "each group was read low byte first, as hexdump and od print it on a PC; "
                        "give --input dump to read the groups as they are written";
    g_array_unref(lines);
    return reading;
}
