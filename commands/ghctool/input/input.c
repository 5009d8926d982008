/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "input/input.h"

#include <stdio.h>
#include <string.h>

#include "command.h"
#include "input/hex.h"

#define MAX_TEXT_LEN ((size_t)4 << 20)

static char *
read_standard_input(void)
{
    static char raw[MAX_TEXT_LEN];
    const size_t len = fread(raw, 1, sizeof raw, stdin);

    if (!feof(stdin))
        fail("standard input cannot be read, or is longer than %zu bytes", sizeof raw);
    if (len >= 4 && (memcmp(raw, "\xd4\xc3\xb2\xa1", 4) == 0 || memcmp(raw, "\n\r\r\n", 4) == 0) &&
        memchr(raw, 0, len))
        fail("standard input is a capture, not text; open it in Wireshark or tshark");
    return text_normalize(raw, len);
}

static char *
join_arguments(char **arguments)
{
    char *joined = g_strjoinv(" ", arguments);
    char *text = text_normalize(joined, strlen(joined));

    g_free(joined);
    return text;
}

static reading_t
read_plain(char **lines)
{
    reading_t reading = reading_new("plain hex");
    GByteArray *bytes = g_byte_array_new();

    for (char **line = lines; *line; line++) {
        if (!hex_try(*line, g_byte_array_set_size(bytes, 0))) {
            g_ptr_array_set_size(reading.frames, 0);
            break;
        }
        if ((*line)[strspn(*line, " \t")] == '\0')
            reading_end_frame(&reading, false);
        reading_add(&reading, bytes->data, bytes->len);
    }
    g_byte_array_unref(bytes);
    return reading;
}

static bool
is_found(const reading_t *reading)
{
    return reading->frames->len > 0 || reading->problem;
}

/* A text column can hold quotes and braces, and a comment can hold hex, so the order matters. */
static reading_t
read_structure(const char *text, char **lines, const char *form)
{
    const bool dump = g_strcmp0(form, "dump") == 0, source = g_strcmp0(form, "source") == 0;
    reading_t reading = source ? reading_new(NULL) : read_dump_with_offsets(lines, dump);

    if (is_found(&reading))
        return reading;
    reading_clear(&reading);
    reading =
        dump || g_regex_match_simple("\\s\\|", text, 0, 0) ? read_log(lines) : reading_new(NULL);
    if (dump || (!source && reading.frames->len > 0 && !reading.problem))
        return reading;
    reading_clear(&reading);
    reading = read_source_code(text);
    if (source || is_found(&reading))
        return reading;
    reading_clear(&reading);
    return read_log(lines);
}

static bool
same_bytes(const reading_t *a, const reading_t *b)
{
    GByteArray *first = reading_join(a), *second = reading_join(b);
    const bool same =
        first->len == second->len && memcmp(first->data, second->data, first->len) == 0;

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
    if (same_bytes(structure, plain))
        return structure->frames->len > plain->frames->len;
    if (is_source && !structure->certain) {
        warn("read as plain hex; give --input source to read it as C or Python would");
        return false;
    }
    if (!structure->certain)
        warn("read as %s; give --input plain if all of it is data", structure->what);
    return true;
}

static G_NORETURN void
fail_as_plain(const char *text, char **arguments)
{
    GByteArray *bytes = g_byte_array_new();
    char *problem;

    for (unsigned i = 0; arguments && arguments[i]; i++) {
        if ((problem = hex_parse(text_normalize(arguments[i], strlen(arguments[i])), bytes)))
            fail("hex argument %u, %s%s", i + 1, problem,
                 g_file_test(arguments[i], G_FILE_TEST_EXISTS) ? "; to read a file, put < before it"
                                                               : "");
    }
    if ((problem = hex_parse(text, bytes)))
        fail("standard input, %s", problem);
    fail(bytes->len == 0 ? "no hex bytes were given"
                         : "the text is not of the form that --input names");
}

reading_t
read_input(char **arguments, const char *form)
{
    static const char *const forms[] = {"auto", "plain", "dump", "source", NULL};

    if (form && !g_strv_contains(forms, form))
        fail("--input: '%s' is not auto, plain, dump or source", form);

    const bool piped = !arguments[0] || (strcmp(arguments[0], "-") == 0 && !arguments[1]);
    const bool automatic = !form || strcmp(form, "auto") == 0;
    const bool only_plain = g_strcmp0(form, "plain") == 0;
    char *text = piped ? read_standard_input() : join_arguments(arguments);
    char **lines = g_strsplit(text, "\n", -1);
    reading_t plain = automatic || only_plain ? read_plain(lines) : reading_new(NULL);
    reading_t structure = only_plain ? reading_new(NULL) : read_structure(text, lines, form);
    const bool structured =
        is_found(&structure) && (!is_found(&plain) || prefer_structure(&structure, &plain));

    if (structured && structure.problem)
        fail("read as %s, %s", structure.what, structure.problem);
    if (!structured && !is_found(&plain))
        fail_as_plain(text, piped ? NULL : arguments);
    if (structured && structure.doubt)
        warn("%s", structure.doubt);
    else if (!structured && automatic &&
             g_regex_match_simple("^\\s*0{4,} [[:xdigit:]]{2} ", text, 0, 0))
        warn("read as plain hex; give --input dump if the zeros at its start are an offset");
    g_strfreev(lines);
    g_free(text);
    reading_clear(structured ? &plain : &structure);
    return structured ? structure : plain;
}
