/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report.h"

#include <string.h>

#include <wsutil/wsjson.h>

const char *const blame_names[] = {"set_up", "node", "unclear", NULL};
const char *const result_names[] = {"pass", "fail", "incomplete", NULL};

/* The token after this one and all that it holds. */
static const jsmntok_t *
skip(const jsmntok_t *token)
{
    for (int left = 1; left > 0; token++)
        left += token->size - 1;
    return token;
}

/* An absent member reads as an empty one. */
static const jsmntok_t *
member(const char *text, const jsmntok_t *object, const char *name)
{
    static const jsmntok_t absent;
    const jsmntok_t *key = object + 1;

    for (int i = 0; i < object->size; i++, key = skip(key)) {
        if ((size_t)(key->end - key->start) == strlen(name) &&
            strncmp(text + key->start, name, strlen(name)) == 0)
            return key + 1;
    }
    return &absent;
}

static char *
text_of(const char *text, const jsmntok_t *token)
{
    char *copy = g_strndup(text + token->start, (gsize)(token->end - token->start));

    (void)json_decode_string_inplace(copy);
    return copy;
}

static unsigned
number_of(const char *text, const jsmntok_t *object, const char *name)
{
    return (unsigned)g_ascii_strtoull(text + member(text, object, name)->start, NULL, 10);
}

static unsigned
place_among(const char *const *names, const char *text, const jsmntok_t *token)
{
    unsigned place = 0;

    while (names[place + 1] && !g_str_has_prefix(text + token->start, names[place]))
        place++;
    return place;
}

static GPtrArray *
texts_of(const char *text, const jsmntok_t *array)
{
    GPtrArray *texts = g_ptr_array_new_with_free_func(g_free);

    for (int i = 1; i <= array->size; i++)
        g_ptr_array_add(texts, text_of(text, array + i));
    return texts;
}

static finding_t *
parse_finding(const char *text, const jsmntok_t *object)
{
    const jsmntok_t *encapsulation = member(text, object, "encapsulation");
    finding_t *finding = g_new(finding_t, 1);

    *finding = (finding_t){
        .blame = place_among(blame_names, text, member(text, object, "blame")),
        .who = text_of(text, member(text, object, "who")),
        .name = text_of(text, member(text, object, "finding")),
        .filter = text_of(text, member(text, object, "filter")),
        .advice = text_of(text, member(text, object, "advice")),
        .encapsulation = encapsulation->end ? text_of(text, encapsulation) : NULL,
        .options = texts_of(text, member(text, object, "options")),
        .packets = number_of(text, object, "packets"),
        .out_of = number_of(text, object, "out_of"),
        .first_frame = number_of(text, object, "first_frame"),
        .key_index =
            member(text, object, "key_index")->end ? (int)number_of(text, object, "key_index") : -1,
        .unread = text[member(text, object, "unread")->start] == 't',
    };
    return finding;
}

static report_t *
parse_tokens(const char *text, const jsmntok_t *root)
{
    const jsmntok_t *frames = member(text, root, "frames"),
                    *findings = member(text, root, "findings"), *finding = findings + 1;
    report_t *report = g_new(report_t, 1);

    *report = (report_t){
        .result = place_among(result_names, text, member(text, root, "result")),
        .total = number_of(text, frames, "total"),
        .judged = number_of(text, frames, "judged"),
        .unread = number_of(text, frames, "unread"),
        .other = number_of(text, frames, "other"),
        .mic_verified = number_of(text, root, "mic_verified"),
        .unverified = number_of(text, root, "unverified"),
        .nodes = texts_of(text, member(text, root, "nodes")),
        .findings = g_ptr_array_new_with_free_func(free_finding),
        .options = g_ptr_array_new_with_free_func(g_free),
    };
    for (int i = 0; i < findings->size; i++, finding = skip(finding))
        g_ptr_array_add(report->findings, parse_finding(text, finding));
    return report;
}

report_t *
parse_report(const char *output)
{
    const char *start = g_strrstr(output, "{\"capture\":");
    char *line = start ? g_strndup(start, strcspn(start, "\r\n")) : NULL;
    const int count = line ? json_parse(line, NULL, 0) : 0;
    jsmntok_t *tokens = g_new0(jsmntok_t, MAX(count, 1));
    report_t *report = count > 0 && json_parse(line, tokens, (unsigned)count) > 0
                           ? parse_tokens(line, tokens)
                           : NULL;

    g_free(tokens);
    g_free(line);
    return report;
}

void
free_finding(void *data)
{
    finding_t *finding = data;

    g_free(finding->who);
    g_free(finding->name);
    g_free(finding->filter);
    g_free(finding->advice);
    g_free(finding->encapsulation);
    g_ptr_array_unref(finding->options);
    g_free(finding);
}

void
free_report(report_t *report)
{
    g_ptr_array_unref(report->nodes);
    g_ptr_array_unref(report->findings);
    g_ptr_array_unref(report->options);
    g_free(report->encapsulation);
    g_free(report);
}
