/* Bytes as programs spell them: arrays of numbers, and strings with escapes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <stdlib.h>
#include <string.h>

#include "input/hex.h"
#include "input/reading.h"

#define STRING                                                                                     \
    "(?<![[:alnum:]])b?\"(?:[^\"\\\\\n]|\\\\.)*+\"|(?<![[:alnum:]])b?'(?:[^'\\\\\n]|\\\\.)*+'"
#define COMMENT "/\\*(?s:.*?)\\*/|//[^\n]*|(?<=^|\\s)#[^\n']*+(?!')"
/* Brackets that hold a size or a log's time have neither a comma nor a sign before them. */
#define ARRAY "\\{([^{}]*+)\\}|(?:[=(]\\s*\\[|\\[(?=[^][]*,))([^][]*+)\\](?=[ ;,)]*$)"

/* The lines stay where they are. */
static gboolean
keep_strings(const GMatchInfo *match, GString *result, void *data)
{
    char *found = g_match_info_fetch(match, 0);

    (void)data;
    for (const char *at = found; *at; at++)
        g_string_append_c(result, strchr("/#", found[0]) && *at != '\n' ? ' ' : *at);
    g_free(found);
    return false;
}

/* Moves on past one character or escape. Returns its byte, or -1 if it is none. */
static int
read_character(const char **text)
{
    static const char letters[] = "abfnrtv\\'\"?", meanings[] = "\a\b\f\n\r\t\v\\'\"?";
    const char *at = *text;
    int value = 0;

    if (*at != '\\') {
        (*text)++;
        return *at & 0x80 ? -1 : *at;
    }
    if (at[1] != '\0' && strchr(letters, at[1])) {
        *text += 2;
        return meanings[strchr(letters, at[1]) - letters];
    }

    const int base = at[1] == 'x' ? 16 : 8;
    const char *first = at + (base == 16 ? 2 : 1), *end = at + 4;

    for (at = first; at < end && (unsigned)g_ascii_xdigit_value(*at) < (unsigned)base; at++)
        value = value * base + g_ascii_xdigit_value(*at);
    *text = at;
    return at > first && value <= UINT8_MAX ? value : -1;
}

typedef struct {
    reading_t reading;
    GByteArray *row; /* one array or string */
    const char *code;
    int counted; /* how far the lines have been counted */
    unsigned line;
} source_t;

static unsigned
line_at(source_t *source, int offset)
{
    for (; source->counted < offset; source->counted++)
        source->line += source->code[source->counted] == '\n';
    return source->line;
}

static void
add_row(source_t *source, const GMatchInfo *match)
{
    int start, end;

    g_match_info_fetch_pos(match, 0, &start, &end);
    reading_add(&source->reading, source->row, line_at(source, start), 0);
    if (source->row->len > 0)
        frame_at(&source->reading, source->reading.frames->len - 1)->last_line =
            line_at(source, end);
    g_byte_array_set_size(source->row, 0);
}

static void
add_value(source_t *source, long value, const char *spelling)
{
    if (value >= 0 && value <= UINT8_MAX) {
        g_byte_array_append(source->row, &(uint8_t){(uint8_t)value}, 1);
    } else if (!source->reading.problem) {
        char *start = g_utf8_make_valid(spelling, (gssize)MIN(strcspn(spelling, "\n"), 20));

        source->reading.problem = g_strdup_printf("'%s' is not a byte", start);
        g_free(start);
    }
}

static void
read_element(source_t *source, const char *element, int base)
{
    const char *after = element + 1;
    char *end;

    if (element[0] == '\'') {
        const int value = read_character(&after);

        add_value(source, strcmp(after, "'") == 0 ? value : -1, element);
        return;
    }

    const long value = strtol(element, &end, base);

    add_value(source, end > element && end[strspn(end, "uU8")] == '\0' ? value : -1, element);
}

/* As Rust prints hex in square brackets. Only C has octal, and it uses braces. */
static bool
is_bare_hex(const char *elements)
{
    static GRegex *pairs, *not_decimal;

    return matches(&pairs, "\\A(\\s*[[:xdigit:]]{2}\\s*(,|\\z))++\\s*\\z", elements) &&
           matches(&not_decimal, "\\b0|[a-fA-F]", elements);
}

static void
read_arrays(source_t *source)
{
    static GRegex *array, *comma, *quoted_hex;
    GMatchInfo *match;

    for (g_regex_match(regex_of(&array, ARRAY), source->code, 0, &match);
         g_match_info_matches(match); g_match_info_next(match, NULL)) {
        const int group = g_match_info_get_match_count(match) - 1;
        const bool in_square_brackets = group > 1;
        char *content = g_match_info_fetch(match, group);
        char **elements =
            g_regex_split(regex_of(&comma, "(?<!'),|,(?!')"),
                          matches(&quoted_hex, "\"|'\\w\\w", content) ? "" : content, 0);
        const int base = in_square_brackets && is_bare_hex(content) ? 16 : 0;

        reading_end_frame(&source->reading, true);
        source->reading.certain |= strstr(content, "0x") != NULL;
        for (char **element = elements; *element; element++) {
            if (g_strstrip(*element)[0] != '\0')
                read_element(source, *element, base);
        }
        add_row(source, match);
        g_strfreev(elements);
        g_free(content);
    }
    g_match_info_free(match);
}

/* A string of nothing but hex digits, as in bytes.fromhex(), spells the bytes in hex. */
static void
read_string(source_t *source, char *literal, bool with_words)
{
    const char *content = literal + (literal[0] == 'b' ? 2 : 1);

    literal[strlen(literal) - 1] = '\0';
    if (!strchr(content, '\\') && hex_try(content, source->row)) {
        if (literal[0] == 'b')
            source->reading.doubt =
                "the characters of the bytes literal were taken for hex digits; "
                "write one of them as an escape to have them read as characters";
    } else if (with_words || literal[0] == 'b' || strchr(content, '\\')) {
        for (const char *at = content, *start; *(start = at);)
            add_value(source, read_character(&at), start);
    }
}

/* Neighboring strings are one, as in C and Python, even if one of them is mere words. A blank line
 * or a semicolon parts them. */
static void
read_strings(source_t *source, bool with_words)
{
    static GRegex *string;
    const char *code = source->code;
    const bool is_code = strstr(code, "\\x") || strpbrk(code, "=(");
    GMatchInfo *match;
    int start, end, last_end = -1;

    for (g_regex_match(regex_of(&string, STRING "|;|\n\\s*\n"), code, 0, &match);
         g_match_info_matches(match); g_match_info_next(match, NULL)) {
        char *found = g_match_info_fetch(match, 0);

        g_match_info_fetch_pos(match, 0, &start, &end);

        const char next = code[(size_t)end + strspn(code + end, " \t\n\\")];
        const bool has_neighbor =
            (last_end >= 0 && last_end + (int)strspn(code + last_end, " \t\n\\") == start) ||
            next == '"' || next == '\'';

        if (found[0] == ';' || found[0] == '\n') {
            reading_end_frame(&source->reading, found[0] == ';');
        } else if (is_code || found[0] == 'b' || strchr(found, '\\')) {
            read_string(source, found, with_words || has_neighbor);
            add_row(source, match);
            last_end = end;
        }
        g_free(found);
    }
    g_match_info_free(match);
}

reading_t
read_source_code(char **lines, split_t split, bool with_words)
{
    static GRegex *string_or_comment, *has_strings;
    char *text = g_strjoinv("\n", lines);
    char *code = g_regex_replace_eval(regex_of(&string_or_comment, STRING "|" COMMENT), text, -1, 0,
                                      0, keep_strings, NULL, NULL);
    source_t source = {reading_new("source code", split), g_byte_array_new(), code ? code : text, 0,
                       0};

    /* A string may hold brackets. */
    if (!matches(&has_strings, "(?<![[:alnum:]'])b['\"]|\".*\\\\", source.code))
        read_arrays(&source);
    if (source.reading.frames->len == 0 && !source.reading.problem) {
        source.counted = 0;
        source.line = 0;
        read_strings(&source, with_words);
    }
    if (source.reading.frames->len == 0 && !source.reading.problem &&
        strcmp(source.code, text) != 0 && hex_try(source.code, source.row))
        reading_add(&source.reading, source.row, 0, 0);
    g_byte_array_unref(source.row);
    g_free(code);
    g_free(text);
    return source.reading;
}
