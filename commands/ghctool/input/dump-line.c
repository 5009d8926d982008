/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "input/dump-line.h"

#include <string.h>

#include "frames.h"
#include "input/hex.h"

enum {
    MAX_PREFIX_WORDS = 24,
    MAX_NUMBER_LEN = 8, /* in bytes, of a time stamp or an offset */
};

typedef struct {
    char *text;
    const char *start; /* in the line */
    bool after_gap;    /* of two spaces or more, or a tab */
} word_t;

static void
clear_word(void *word)
{
    g_free(((word_t *)word)->text);
}

static GArray *
split(const char *line)
{
    GArray *words = g_array_new(false, false, sizeof(word_t));

    g_array_set_clear_func(words, clear_word);
    for (const char *at = line;;) {
        const size_t gap = strspn(at, " \t"), len = at[gap] == '|' ? 1 : strcspn(at + gap, " \t|");

        if (len == 0)
            return words;

        const word_t word = {g_strndup(at + gap, len), at + gap, gap > 1 || *at == '\t'};

        g_array_append_val(words, word);
        at += gap + len;
    }
}

static bool
is_filler(const char *word)
{
    return strcmp(word, "|") == 0 || strcmp(word, "..") == 0;
}

static bool
try_group(const char *word, GByteArray *bytes)
{
    static GRegex *date_or_time;

    return !g_str_has_suffix(word, ":") && !strpbrk(word, "[]") && !(word[0] == '-' && word[1]) &&
           !matches(&date_or_time, "^(\\d{4}-\\d\\d-\\d\\d|\\d\\d:\\d\\d:\\d\\d(,\\d+)?)$", word) &&
           hex_try(word, bytes);
}

/* Tools differ in whether a space shows as itself or as a dot. OpenThread drops the high bit. */
static bool
renders(const char *column, const GByteArray *bytes, const char *blanks)
{
    for (unsigned i = 0; i < bytes->len; i++) {
        const uint8_t byte = bytes->data[i];

        if (byte != 0 && strchr(blanks, (char)byte))
            continue;
        column += strspn(column, " ");
        /* od pads its last word with zeros, which have no text. */
        if (byte == 0 && i > 0 && strcmp(column, "<") == 0)
            continue;
        if (g_ascii_isgraph(byte) ? *column != (char)byte
                                  : *column != '.' && *column != '?' && !(*column & 0x80) &&
                                        (*column == '\0' || *column != (byte & 0x7f)))
            return false;
        column = g_utf8_next_char(column);
    }
    return column[strspn(column, " .|<")] == '\0';
}

static bool
is_text_column(const char *column, const GByteArray *bytes)
{
    for (;; column += 1 + strspn(column + 1, " ")) {
        if (renders(column, bytes, " ") || renders(column, bytes, "") ||
            renders(column, bytes, " \xa0"))
            return true;
        if (*column != '|' && *column != '>')
            return false;
    }
}

void
dump_line_swap(dump_line_t *line)
{
    for (unsigned at = 0; at < line->bytes->len; at += line->group_len) {
        uint8_t *low = line->bytes->data + at;
        uint8_t *high = low + MIN(line->group_len, line->bytes->len - at) - 1;

        for (; low < high; low++, high--) {
            const uint8_t byte = *low;

            *low = *high;
            *high = byte;
        }
    }
}

static bool
may_start_column(const word_t *word)
{
    return word->after_gap || word->text[0] == '|' || word->text[0] == '>';
}

static bool
confirm(dump_line_t *line, const word_t *column)
{
    if (line->bytes->len == 0 || !may_start_column(column))
        return false;
    if (is_text_column(column->start, line->bytes))
        return line->confirmed = true;
    if (line->group_len < 2 || line->group_len > 8)
        return false;
    dump_line_swap(line);
    if (is_text_column(column->start, line->bytes))
        return line->confirmed = line->little_endian = true;
    dump_line_swap(line);
    return false;
}

/* A column that no longer matches, as after an edit, is known by its width. */
static bool
has_width_of_column(const word_t *column, const GByteArray *bytes)
{
    const long width = g_utf8_strlen(column->start, -1);

    return may_start_column(column) && strchr(column->start, '.') && width >= (long)bytes->len &&
           width <= (long)bytes->len + 3;
}

/* All groups are equally long, but for a shorter last one. Returns the word after them, which is
 * end if a text column confirms them. */
static const word_t *
read_groups(dump_line_t *line, const word_t *word, const word_t *end)
{
    for (; word < end; word++) {
        const unsigned before = line->bytes->len;

        if (confirm(line, word))
            return end;
        if (is_filler(word->text))
            continue;
        if (!try_group(word->text, line->bytes))
            break;
        if (line->bytes->len == before)
            continue;
        if (line->group_count > 0 &&
            (before % line->group_len != 0 || line->bytes->len - before > line->group_len)) {
            g_byte_array_set_size(line->bytes, before);
            break;
        }
        if (line->group_count++ == 0)
            line->group_len = line->bytes->len;
    }
    return word;
}

static char *
offset_digits(const char *word)
{
    const char *digits = word + (g_str_has_prefix(word, "0x") ? 2 : 0);
    const size_t count = strspn(digits, "0123456789abcdefABCDEF");
    const bool colon = strcmp(digits + count, ":") == 0;

    if (count > 16 || (colon ? count < 2 : count < 3 || digits[count] != '\0'))
        return NULL;
    return g_strndup(digits, count);
}

static dump_line_t
new_line(const GArray *words)
{
    return (dump_line_t){.blank = words->len == 0,
                         .repeat = words->len == 1 &&
                                   strcmp(g_array_index(words, word_t, 0).text, "*") == 0,
                         .bytes = g_byte_array_new()};
}

static char *
prefix_before(const word_t *word, const char *text)
{
    return g_strstrip(g_strndup(text, (size_t)(word->start - text)));
}

dump_line_t
dump_line_with_offset(const char *text)
{
    GArray *array = split(text);
    dump_line_t line = new_line(array);

    for (unsigned i = 0; i < MIN(array->len, MAX_PREFIX_WORDS) && !line.prefix; i++) {
        const word_t *word = &g_array_index(array, word_t, i), *end = word + (array->len - i);

        if (!(line.offset = offset_digits(word->text)))
            continue;
        line.offset_is_marked = g_str_has_suffix(word->text, ":") || strlen(line.offset) % 2 != 0 ||
                                (word + 1 < end && word[1].after_gap);

        const word_t *after = read_groups(&line, word + 1, end);

        if (after == end || (line.bytes->len > 0 && has_width_of_column(after, line.bytes))) {
            line.prefix = prefix_before(word, text);
        } else {
            dump_line_clear(&line);
            line = new_line(array);
        }
    }
    g_array_unref(array);
    return line;
}

unsigned
dump_line_shape(const char *prefix)
{
    unsigned hash = 0;

    for (; *prefix; prefix++)
        hash = g_ascii_isxdigit(*prefix) || *prefix == ' ' ? hash : hash * 33 + (uint8_t)*prefix;
    return hash;
}

/* A word among the groups that has a digit and their width, or hex that is a digit short. */
static bool
is_slip(const word_t *word, const word_t *group)
{
    static GRegex *cut_hex;

    if (matches(&cut_hex, "^(0x)?([[:xdigit:]]{2}){8,}[[:xdigit:]]$", word->text))
        return true;
    return group && !word->after_gap && !is_filler(group->text) &&
           strlen(word->text) == strlen(group->text) && strpbrk(word->text, "0123456789") &&
           word->text[strspn(word->text,
                             "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")] ==
               '\0' &&
           strlen(word->text) <= 4;
}

/* After the groups: a byte into which noise or another message has run, or one that lost a digit.
 */
static bool
is_spoiled_byte(const word_t *word)
{
    static GRegex *spoiled;

    return !word->after_gap &&
           matches(&spoiled,
                   "^((0x)?[[:xdigit:]]{2}[[<\\x{fffd}]|[[:xdigit:]] [[:xdigit:]]{1,2}( |$))",
                   word->start);
}

/* An acknowledgement beats the numbers beside it, unless it is just the tail of another run. */
static unsigned
merit(const dump_line_t *line, const dump_line_t *before, bool is_tail)
{
    const unsigned len = !is_tail && is_802154_ack(line->bytes->data, line->bytes->len)
                             ? MAX_NUMBER_LEN + 1
                             : line->bytes->len;
    const bool in_place = before && line->group_len <= before->group_len &&
                          dump_line_shape(line->prefix) == dump_line_shape(before->prefix);

    return len == 0 ? 0 : (unsigned)in_place << 30 | (unsigned)line->confirmed << 29 | len;
}

dump_line_t
dump_line_in_log(const char *text, const dump_line_t *before)
{
    GArray *array = split(text);
    dump_line_t best = new_line(array);
    unsigned best_start = 0, best_merit = 0;
    const word_t *best_end = NULL;
    bool cut = false;

    for (unsigned i = 0; i < MIN(array->len, MAX_PREFIX_WORDS); i++) {
        const word_t *word = &g_array_index(array, word_t, i), *end = word + (array->len - i);

        /* A number before the data can join its run, but hardly more than one. */
        if (best.prefix && i > best_start + 1 && i < best_start + best.group_count)
            continue;

        dump_line_t line = new_line(array);
        const word_t *after = is_filler(word->text) ? word : read_groups(&line, word, end);

        cut |= is_slip(word, NULL);
        line.prefix = prefix_before(word, text);
        line.slip =
            after > word && !line.confirmed &&
            ((after < end &&
              (is_slip(after, after - 1) || (line.group_len == 1 && is_spoiled_byte(after)))) ||
             (i > 1 && is_slip(word - 1, word) && strlen(word[-2].text) == strlen(word->text) &&
              g_ascii_isxdigit(word[-2].text[0])));

        const unsigned line_merit = merit(&line, before, after == best_end);

        if (line_merit <= best_merit) {
            dump_line_clear(&line);
            continue;
        }
        dump_line_clear(&best);
        best = line;
        best_start = i;
        best_end = after;
        best_merit = line_merit;
    }
    best.slip |= cut && !best.confirmed && best.bytes->len < 8;
    g_array_unref(array);
    return best;
}

void
dump_line_clear(void *data)
{
    dump_line_t *line = data;

    g_free(line->prefix);
    g_free(line->offset);
    g_byte_array_unref(line->bytes);
}

bool
dump_line_looks_like_data(const char *text)
{
    static GRegex *hex;

    return matches(
        &hex,
        "^\\s*[[:xdigit:]]{2}(\\s|$)|^\\s*[[:xdigit:]]{4,}:?\\s+[[:xdigit:]]{2}\\w*(\\s|$)|"
        "(\\s(0x)?[[:xdigit:]]{2},?){3}(\\s|$)|(\\s[[:xdigit:]]{4}){3}(\\s|$)",
        text);
}
