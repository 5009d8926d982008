/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "input/hex.h"

#include <stdio.h>
#include <string.h>

#include <wsutil/to_str.h>

enum {
    BYTE_ORDER_MARK = 0xfeff,
    ZERO_WIDTH_SPACE = 0x200b,
    REPLACEMENT = 0xfffd,
};

/* Hex is ASCII, so UTF-16 shows itself even with no mark: most high bytes are 0, and no low one. */
static bool
is_utf16(const uint8_t *raw, size_t len, bool little)
{
    size_t zeros[2] = {0, 0};

    for (size_t at = 0; at < len; at++)
        zeros[at % 2] += raw[at] == 0;
    return len >= 2 && ((raw[little] << 8 | raw[!little]) == BYTE_ORDER_MARK ||
                        zeros[little] > zeros[!little] + len / 4);
}

/* Surrogates are errors. A NUL is dropped, as a terminal does: a serial line gives some at a reset.
 */
static char *
to_utf8(const char *text, size_t len)
{
    const uint8_t *raw = (const uint8_t *)text;
    const bool little = is_utf16(raw, len, true), big = is_utf16(raw, len, false);
    GString *result = g_string_sized_new(len);

    for (size_t at = 0; at < len;) {
        gunichar character = REPLACEMENT;

        if (little || big) {
            if (at + 1 < len)
                character = (gunichar)raw[at + little] << 8 | raw[at + !little];
            at += 2;
        } else if (raw[at] < 0x80) {
            character = raw[at++];
        } else if (g_unichar_validate(g_utf8_get_char_validated(text + at, (gssize)(len - at)))) {
            character = g_utf8_get_char(text + at);
            at = (size_t)(g_utf8_next_char(text + at) - text);
        } else {
            at++;
        }
        if (!g_unichar_validate(character))
            character = REPLACEMENT;
        if (character >= 0x80 && (g_unichar_isspace(character) || character == ZERO_WIDTH_SPACE))
            character = ' ';
        if (character != 0 && character != BYTE_ORDER_MARK)
            g_string_append_unichar(result, character);
    }
    return g_string_free(result, false);
}

/* A serial console may end a line with \n\r, or with two \r. */
char *
text_normalize(const char *raw, size_t len)
{
    char *text = to_utf8(raw, len), *to = text;

    for (const char *at = text; *at;) {
        const size_t returns = strspn(at, "\r");

        if (at[0] == '\033' && at[1] == '[') {
            at += 2 + strspn(at + 2, "0123456789;?");
            at += g_ascii_isalpha(*at) ? 1 : 0;
        } else if (returns > 0) {
            if (at[returns] != '\n' && (at == text || at[-1] != '\n' || to[-1] != '\n'))
                to = (char *)memset(to, '\n', returns) + returns;
            at += returns;
        } else {
            *to++ = *at++;
        }
    }
    *to = '\0';
    return text;
}

static bool
is_separator(gunichar character)
{
    return g_unichar_isspace(character) ||
           (character > 0 && character < 0x80 && strchr(",:;-{}[]\"'", (int)character));
}

static int
digit_value(gunichar character)
{
    return character < 0x80 ? g_ascii_xdigit_value((char)character) : -1;
}

static bool
is_prefix(const gunichar *at)
{
    return (at[0] == '0' || at[0] == '\\') && (at[1] == 'x' || at[1] == 'X');
}

static char *
complain(const gunichar *start, const gunichar *at, char *problem)
{
    unsigned line = 1, column = 1;

    for (const gunichar *c = start; c < at; c++, column++) {
        if (*c == '\n') {
            line++;
            column = 0;
        }
    }

    char *message = g_strdup_printf("line %u, column %u: %s", line, column, problem);

    g_free(problem);
    return message;
}

static char *
name_stranger(gunichar character)
{
    if (character == REPLACEMENT)
        return g_strdup("not valid UTF-8 or UTF-16");
    if (character < 0x80 && g_ascii_isgraph(character))
        return g_strdup_printf("'%c' is not a hex digit", (char)character);
    return g_strdup_printf("U+%04X is not a hex digit", character);
}

/* A lone digit is a byte only after 0x: elsewhere it is more likely half of one. */
static char *
parse(const gunichar *start, const gunichar *end, GByteArray *bytes)
{
    for (const gunichar *at = start; at < end;) {
        if (is_separator(*at)) {
            at++;
            continue;
        }

        const gunichar *group = at;
        const gunichar *digits = is_prefix(at) ? at + 2 : at;

        for (at = digits; digit_value(*at) >= 0 && !is_prefix(at);)
            at++;
        if (at < end && !is_separator(*at) && !is_prefix(at))
            return complain(start, at, name_stranger(*at));

        const size_t count = (size_t)(at - digits);

        if (count == 0 || (count % 2 != 0 && (count > 1 || digits == group)))
            return complain(start, group,
                            g_strdup_printf("%zu hex digit%s here, but a byte has 2", count,
                                            count == 1 ? "" : "s"));
        for (; digits < at; digits += 2) {
            const int first = digit_value(digits[0]);
            const uint8_t byte =
                (uint8_t)(count == 1 ? first : first * 16 + digit_value(digits[1]));

            g_byte_array_append(bytes, &byte, 1);
        }
    }
    return NULL;
}

char *
hex_parse(const char *text, GByteArray *bytes)
{
    glong count;
    gunichar *characters = g_utf8_to_ucs4_fast(text, -1, &count);
    char *problem = parse(characters, characters + count, bytes);

    g_free(characters);
    return problem;
}

bool
hex_try(const char *text, GByteArray *bytes)
{
    const unsigned len = bytes->len;
    char *problem = hex_parse(text, bytes);
    const bool is_hex = !problem;

    if (!is_hex)
        g_byte_array_set_size(bytes, len);
    g_free(problem);
    return is_hex;
}

char *
hex_spell(const uint8_t *bytes, size_t len)
{
    char *text = g_malloc(2 * len + 1);

    *(len > 0 ? bytes_to_hexstr(text, bytes, len) : text) = '\0';
    return text;
}

void
hex_print(const uint8_t *bytes, size_t len)
{
    for (size_t i = 0; i < len; i++)
        printf("%02x", bytes[i]);
}

GRegex *
regex_of(GRegex **compiled, const char *pattern)
{
    if (!*compiled)
        *compiled = g_regex_new(pattern, G_REGEX_MULTILINE | G_REGEX_OPTIMIZE, 0, NULL);
    return *compiled;
}
