/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "input/dump-line.h"

#include <string.h>

#include "input/hex.h"

enum {
    MAX_PREFIX_WORDS = 24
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
        const size_t gap = strspn(at, " \t"), len = strcspn(at + gap, " \t");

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
    return !g_str_has_suffix(word, ":") && !strpbrk(word, "[]") && hex_try(word, bytes);
}

/* Tools differ in whether a space shows as itself or as a dot. */
static bool
renders(const char *column, const GByteArray *bytes, bool space_as_dot)
{
    for (unsigned i = 0; i < bytes->len; i++) {
        const uint8_t byte = bytes->data[i];

        if (byte == ' ' && !space_as_dot)
            continue;
        column += strspn(column, " ");
        /* od pads its last word with zeros, which have no text. */
        if (byte == 0 && i > 0 && strcmp(column, "<") == 0)
            continue;
        if (g_ascii_isgraph(byte) ? *column != (char)byte : *column != '.' && !(*column & 0x80))
            return false;
        column = g_utf8_next_char(column);
    }
    return column[strspn(column, " .|<")] == '\0';
}

static bool
is_text_column(const char *column, const GByteArray *bytes)
{
    for (;; column += 1 + strspn(column + 1, " ")) {
        if (renders(column, bytes, false) || renders(column, bytes, true))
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

/* All groups are equally long, but for a shorter last one. */
static bool
read_groups(dump_line_t *line, const word_t *word, const word_t *end)
{
    g_byte_array_set_size(line->bytes, 0);
    line->group_len = line->group_count = 0;
    for (; word < end; word++) {
        const unsigned before = line->bytes->len;

        if (confirm(line, word))
            return true;
        if (is_filler(word->text))
            continue;
        if (!try_group(word->text, line->bytes))
            return line->offset && before > 0 && has_width_of_column(word, line->bytes);
        if (line->bytes->len == before)
            continue;
        if (line->group_count++ == 0)
            line->group_len = line->bytes->len;
        else if (before % line->group_len != 0 || line->bytes->len - before > line->group_len)
            return false;
    }
    return line->offset || line->bytes->len > 0;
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

static bool
read_from(dump_line_t *line, const word_t *word, const word_t *end, bool with_offset)
{
    if (!with_offset)
        return !is_filler(word->text) && read_groups(line, word, end);
    g_free(line->offset);
    line->offset = offset_digits(word->text);
    if (!line->offset)
        return false;
    line->offset_is_marked = g_str_has_suffix(word->text, ":") || strlen(line->offset) % 2 != 0 ||
                             (word + 1 < end && word[1].after_gap);
    return read_groups(line, word + 1, end);
}

static bool
is_time(const char *word)
{
    return g_regex_match_simple("^\\d\\d:\\d\\d:\\d\\d$", word, 0, 0);
}

dump_line_t
dump_line_read(const char *text, bool with_offset)
{
    GArray *array = split(text);
    const word_t *words = (const word_t *)(void *)array->data;
    dump_line_t line = {.blank = array->len == 0, .bytes = g_byte_array_new()};

    line.repeat = array->len == 1 && strcmp(words[0].text, "*") == 0;
    for (unsigned i = 0; i < MIN(array->len, MAX_PREFIX_WORDS) && !line.prefix; i++) {
        if (i + 1 < array->len && is_time(words[i].text) && !strchr(words[i + 1].text, ':'))
            continue;
        if (read_from(&line, words + i, words + array->len, with_offset))
            line.prefix = g_strstrip(g_strndup(text, (size_t)(words[i].start - text)));
    }
    if (!line.prefix) {
        g_clear_pointer(&line.offset, g_free);
        g_byte_array_set_size(line.bytes, 0);
    }
    g_array_unref(array);
    return line;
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
    return g_regex_match_simple("^\\s*[[:xdigit:]]{2}(\\s|$)|^\\s*[[:xdigit:]]{4,}:?\\s+"
                                "[[:xdigit:]]{2}\\w*(\\s|$)|(\\s[[:xdigit:]]{2}){3}(\\s|$)|"
                                "(\\s[[:xdigit:]]{4}){3}(\\s|$)",
                                text, 0, 0);
}
