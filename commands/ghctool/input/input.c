/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "input/input.h"

#include <stdio.h>
#include <string.h>

#include "command.h"
#include "input/hex.h"

#define MAX_TEXT_LEN ((size_t)4 << 20)

input_t
make_input(char **arguments, const char *form, bool decimal)
{
    static const char *const forms[] = {"auto", "plain", "dump", "source", "lines"};
    const bool piped = !arguments[0] || (strcmp(arguments[0], "-") == 0 && !arguments[1]);

    for (form_t number = FORM_AUTO; number <= FORM_LINES; number++) {
        if (!form || strcmp(form, forms[number]) == 0)
            return (input_t){piped ? NULL : arguments, number, decimal};
    }
    fail("--input: '%s' is not auto, plain, dump, source or lines", form);
}

/* A number that is no byte becomes a slip. */
static gboolean
spell_in_hex(const GMatchInfo *match, GString *result, void *data)
{
    char *digits = g_match_info_fetch(match, 1);
    const guint64 value = g_ascii_strtoull(digits, NULL, 10);

    (void)data;
    g_string_append_printf(result, value <= UINT8_MAX ? " %02x" : " 0z", (unsigned)value);
    g_free(digits);
    return false;
}

char **
lines_of(const input_t *input, const char *raw, size_t len)
{
    static GRegex *number;

    if (len >= 4 && (memcmp(raw, "\xd4\xc3\xb2\xa1", 4) == 0 || memcmp(raw, "\n\r\r\n", 4) == 0) &&
        memchr(raw, 0, len))
        fail("standard input is a capture, not text; open it in Wireshark or tshark");

    char *text = text_normalize(raw, len);
    char *hex = input->decimal
                    ? g_regex_replace_eval(
                          regex_of(&number, "(?:^|[ \\t]*[[{(](?=\\s*\\d+[, ]+\\d)|[ \\t]|(?<=,))[ "
                                            "\\t]*(\\d{1,3})(?:,|[]})]+;?$|(?=\\s|$))"),
                          text, -1, 0, 0, spell_in_hex, NULL, NULL)
                    : NULL;
    char **lines = g_strsplit(hex ? hex : text, "\n", -1);

    g_free(hex);
    g_free(text);
    return lines;
}

char **
lines_of_arguments(const input_t *input)
{
    char *joined = g_strjoinv(" ", input->arguments);
    char **lines = lines_of(input, joined, strlen(joined));

    g_free(joined);
    return lines;
}

static char **
lines_of_standard_input(const input_t *input)
{
    static char raw[MAX_TEXT_LEN];
    const size_t len = fread(raw, 1, sizeof raw, stdin);

    if (!feof(stdin))
        fail("standard input cannot be read, or is longer than %zu bytes", sizeof raw);
    return lines_of(input, raw, len);
}

static bool
is_found(const reading_t *reading)
{
    return reading->frames->len > 0 || reading->problem;
}

static bool
has_words(char **lines)
{
    static GRegex *word;

    while (*lines && !matches(&word, "[g-zG-Z]{2}|\\||[]#>] |\\d:\\d\\d ", *lines))
        lines++;
    return *lines != NULL;
}

/* A text column can hold quotes and braces, and a comment can hold hex, so the order matters. A
 * log comes before source code only if it has more to show. */
static reading_t
read_structure(char **lines, form_t form)
{
    reading_t reading = form == FORM_SOURCE ? reading_new(NULL, SPLIT_NEVER)
                                            : read_dump_with_offsets(lines, form == FORM_DUMP);

    if (is_found(&reading))
        return reading;
    reading_clear(&reading);

    reading_t log = form != FORM_SOURCE && has_words(lines) ? read_log(lines, SPLIT_NEVER)
                                                            : reading_new(NULL, SPLIT_NEVER);

    if (form == FORM_DUMP || log.certain)
        return log;
    reading = read_source_code(lines, SPLIT_NEVER,
                               log.frames->len == 0 || frame_at(&log, 0)->bytes->len < 4);

    const bool is_source =
        is_found(&reading) && !(reading.problem && !reading.certain && log.frames->len > 0 &&
                                frame_at(&log, 0)->bytes->len > 8);

    reading_clear(is_source ? &log : &reading);
    return is_source ? reading : log;
}

static bool
same_in_all(const reading_t *a, const reading_t *b)
{
    GByteArray *first = reading_join(a), *second = reading_join(b);
    const bool same = same_bytes(first, second);

    g_byte_array_unref(first);
    g_byte_array_unref(second);
    return same;
}

/* For a text that is plain hex and also has a structure. Returns whether the structure wins. */
static bool
prefer_structure(const reading_t *structure, const reading_t *plain)
{
    const bool is_source = strcmp(structure->what, "source code") == 0;

    if (is_source && structure->problem)
        return false;
    if (structure->problem)
        fail("%s; if it is not a dump, give --input plain", structure->problem);
    if (same_in_all(structure, plain))
        return structure->frames->len > plain->frames->len;
    if (is_source && !structure->certain) {
        warn("read as plain hex; give --input source to read it as C or Python would");
        return false;
    }
    if (!structure->certain)
        warn("read as %s; give --input plain if all of it is data", structure->what);
    return true;
}

void
fail_as_plain(const input_t *input, char **lines)
{
    char **arguments = input->decimal ? NULL : input->arguments;
    GByteArray *bytes = g_byte_array_new();
    char *problem;

    for (unsigned i = 0; arguments && arguments[i]; i++) {
        if ((problem = hex_parse(text_normalize(arguments[i], strlen(arguments[i])), bytes)))
            fail("hex argument %u, %s%s", i + 1, problem,
                 g_file_test(arguments[i], G_FILE_TEST_EXISTS) ? "; to read a file, put < before it"
                                                               : "");
    }
    if ((problem = hex_parse(g_strjoinv("\n", lines), bytes)))
        fail(input->decimal ? "a word is not a number from 0 to 255; in hex, %s"
                            : "standard input, %s",
             problem);
    fail(bytes->len == 0 ? "no hex bytes were given"
                         : "the text is not of the form that --input names");
}

reading_t
read_input(const input_t *input)
{
    static GRegex *zeros;
    const form_t form = input->form == FORM_LINES ? FORM_AUTO : input->form;
    char **lines = input->arguments ? lines_of_arguments(input) : lines_of_standard_input(input);
    reading_t plain =
        form <= FORM_PLAIN ? read_plain(lines, SPLIT_NEVER) : reading_new(NULL, SPLIT_NEVER);
    reading_t structure =
        form == FORM_PLAIN ? reading_new(NULL, SPLIT_NEVER) : read_structure(lines, form);
    const bool structured =
        is_found(&structure) && (!is_found(&plain) || prefer_structure(&structure, &plain));

    if (structured && structure.problem)
        fail("read as %s, %s", structure.what, structure.problem);
    if (!structured && !is_found(&plain))
        fail_as_plain(input, lines);
    if (structured && structure.doubt)
        warn("%s", structure.doubt);
    else if (!structured && form == FORM_AUTO &&
             matches(&zeros, "^\\s*0{4,} [[:xdigit:]]{2} ", lines[0]))
        warn("read as plain hex; give --input dump if the zeros at its start are an offset");
    g_strfreev(lines);
    reading_clear(structured ? &plain : &structure);
    return structured ? structure : plain;
}
