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

static GRegex *
compile(const char *pattern)
{
    return g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL);
}

static gboolean
keep_strings(const GMatchInfo *match, GString *result, void *data)
{
    char *found = g_match_info_fetch(match, 0);

    (void)data;
    g_string_append(result, strchr("/#", found[0]) ? " " : found);
    g_free(found);
    return false;
}

static char *
without_comments(const char *text)
{
    GRegex *regex = compile(STRING "|" COMMENT);
    char *result = g_regex_replace_eval(regex, text, -1, 0, 0, keep_strings, NULL, NULL);

    g_regex_unref(regex);
    return result ? result : g_strdup(text);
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

static void
add_value(reading_t *reading, long value, const char *spelling)
{
    const uint8_t byte = (uint8_t)value;

    if (value >= 0 && value <= UINT8_MAX) {
        reading_add(reading, &byte, 1);
    } else if (!reading->problem) {
        char *start = g_utf8_make_valid(spelling, (gssize)MIN(strcspn(spelling, "\n"), 20));

        reading->problem = g_strdup_printf("'%s' is not a byte", start);
        g_free(start);
    }
}

static void
read_element(reading_t *reading, const char *element)
{
    const char *after = element + 1;
    char *end;

    if (element[0] == '\'') {
        const int value = read_character(&after);

        add_value(reading, strcmp(after, "'") == 0 ? value : -1, element);
        return;
    }

    const long value = strtol(element, &end, 0);

    add_value(reading, end > element && end[strspn(end, "uU8")] == '\0' ? value : -1, element);
}

static void
read_array(reading_t *reading, const char *content)
{
    char **elements = g_regex_split_simple("(?<!'),|,(?!')", content, 0, 0);

    reading_end_frame(reading, true);
    reading->certain |= strstr(content, "0x") != NULL;
    for (char **element = elements; *element; element++) {
        if (g_strstrip(*element)[0] != '\0')
            read_element(reading, *element);
    }
    g_strfreev(elements);
}

/* A string of nothing but hex digits, as in bytes.fromhex(), spells the bytes in hex. */
static void
read_string(reading_t *reading, char *literal)
{
    const char *content = literal + (literal[0] == 'b' ? 2 : 1);
    GByteArray *bytes = g_byte_array_new();

    literal[strlen(literal) - 1] = '\0';
    if (!strchr(content, '\\') && hex_try(content, bytes)) {
        reading_add(reading, bytes->data, bytes->len);
        if (literal[0] == 'b')
            reading->doubt = "the characters of the bytes literal were taken for hex digits; "
                             "write one of them as an escape to have them read as characters";
    } else {
        for (const char *at = content, *start; *(start = at);)
            add_value(reading, read_character(&at), start);
    }
    g_byte_array_unref(bytes);
}

/* Neighboring strings are one, as in C and Python. A blank line or a semicolon parts them. */
static void
read_strings(reading_t *reading, const char *code)
{
    GRegex *regex = compile(STRING "|;|\n\\s*\n");
    const bool escaped = strstr(code, "\\x") != NULL;
    GMatchInfo *match;

    for (g_regex_match(regex, code, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        char *found = g_match_info_fetch(match, 0);

        if (found[0] == ';' || found[0] == '\n')
            reading_end_frame(reading, found[0] == ';');
        else if (escaped || found[0] == 'b' || strchr(found, '\\') || strpbrk(code, "=("))
            read_string(reading, found);
        g_free(found);
    }
    g_match_info_free(match);
    g_regex_unref(regex);
}

static void
read_arrays(reading_t *reading, const char *code)
{
    GRegex *regex = compile(ARRAY);
    GMatchInfo *match;

    for (g_regex_match(regex, code, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        char *content = g_match_info_fetch(match, g_match_info_get_match_count(match) - 1);

        if (!strstr(content, "\""))
            read_array(reading, content);
        g_free(content);
    }
    g_match_info_free(match);
    g_regex_unref(regex);
}

reading_t
read_source_code(const char *text)
{
    reading_t reading = reading_new("source code");
    char *code = without_comments(text);
    GByteArray *bytes = g_byte_array_new();

    /* A string may hold brackets. */
    if (!g_regex_match_simple("(?<![[:alnum:]'])b['\"]|\".*\\\\", code, 0, 0))
        read_arrays(&reading, code);
    if (reading.frames->len == 0 && !reading.problem)
        read_strings(&reading, code);
    if (reading.frames->len == 0 && !reading.problem && strcmp(code, text) != 0 &&
        hex_try(code, bytes))
        reading_add(&reading, bytes->data, bytes->len);
    g_byte_array_unref(bytes);
    g_free(code);
    return reading;
}
