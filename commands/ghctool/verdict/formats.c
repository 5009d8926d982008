/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "print.h"

#include <string.h>

#include "common/json.h"

static void
put_texts(json_dumper *json, const char *name, const GPtrArray *texts)
{
    begin_list(json, name);
    for (unsigned i = 0; i < texts->len; i++)
        json_dumper_value_string(json, texts->pdata[i]);
    json_dumper_end_array(json);
}

static void
put_finding(json_dumper *json, const finding_t *finding)
{
    json_dumper_begin_object(json);
    put_text(json, "blame", blame_names[finding->blame]);
    put_text(json, "who", finding->who);
    put_text(json, "finding", finding->name);
    put_number(json, "packets", finding->packets);
    put_number(json, "out_of", finding->out_of);
    put_number(json, "first_frame", finding->first_frame);
    put_text(json, "filter", finding->filter);
    put_text(json, "advice", finding->advice);
    put_texts(json, "options", finding->options);
    if (finding->encapsulation)
        put_text(json, "encapsulation", finding->encapsulation);
    if (finding->key_index >= 0)
        put_number(json, "key_index", (unsigned)finding->key_index);
    put_flag(json, "unread", finding->unread);
    put_flag(json, "applied", finding->applied);
    json_dumper_end_object(json);
}

void
print_json(const char *name, const report_t *report)
{
    json_dumper json = {.output_file = stdout};
    char *valid_name = g_utf8_make_valid(name, -1);

    json_dumper_begin_object(&json);
    put_text(&json, "capture", valid_name);
    put_text(&json, "result", result_names[report->result]);
    put_texts(&json, "options", report->options);
    if (report->encapsulation)
        put_text(&json, "encapsulation", report->encapsulation);
    json_dumper_set_member_name(&json, "frames");
    json_dumper_begin_object(&json);
    put_number(&json, "total", report->total);
    put_number(&json, "judged", report->judged);
    put_number(&json, "unread", report->unread);
    put_number(&json, "other", report->other);
    json_dumper_end_object(&json);
    put_number(&json, "mic_verified", report->mic_verified);
    put_number(&json, "unverified", report->unverified);
    put_texts(&json, "nodes", report->nodes);
    begin_list(&json, "findings");
    for (unsigned i = 0; i < report->findings->len; i++)
        put_finding(&json, report->findings->pdata[i]);
    json_dumper_end_array(&json);
    json_dumper_end_object(&json);
    json_dumper_finish(&json);
    g_free(valid_name);
}

/* XML cannot have most control characters, even escaped. */
static char *
escape(const char *text)
{
    char *valid = g_utf8_make_valid(text, -1);

    for (char *at = valid; *at; at++) {
        if (g_ascii_iscntrl(*at) && *at != '\n')
            *at = '?';
    }

    char *escaped = g_markup_escape_text(valid, -1);

    g_free(valid);
    return escaped;
}

typedef struct {
    char *name; /* escaped */
    GString *cases;
    unsigned tests, failures, errors;
} suite_t;

/* kind is "failure", "error" or "system-out". */
static void
add_case(suite_t *suite, const char *who, const char *kind, const char *message, const char *text)
{
    char *escaped_message = escape(message), *escaped_text = escape(text);

    g_string_append_printf(suite->cases, "    <testcase classname=\"%s\" name=\"%s\">", suite->name,
                           who);
    if (strcmp(kind, "system-out") != 0)
        g_string_append_printf(suite->cases, "<%s message=\"%s\">%s</%s>", kind, escaped_message,
                               escaped_text, kind);
    else if (*text)
        g_string_append_printf(suite->cases, "<%s>%s</%s>", kind, escaped_text, kind);
    g_string_append(suite->cases, "</testcase>\n");
    suite->tests++;
    suite->failures += strcmp(kind, "failure") == 0;
    suite->errors += strcmp(kind, "error") == 0;
    g_free(escaped_message);
    g_free(escaped_text);
}

/* The case of a node, of "Set-up" or of "Unclear". */
static void
add_party(suite_t *suite, const report_t *report, const char *who, bool strict)
{
    GString *names = g_string_new(NULL), *text = g_string_new(NULL);
    const bool incomplete = strcmp(who, "Set-up") == 0 && (report->judged == 0 || report->cut);
    const char *kind = incomplete ? "error" : "system-out";

    if (incomplete)
        g_string_append(text,
                        report->cut ? "The file is cut short.\n" : "No frame could be judged.\n");
    for (unsigned i = 0; i < report->findings->len; i++) {
        const finding_t *finding = report->findings->pdata[i];

        if (strcmp(finding->who, who) != 0)
            continue;
        if (finding->blame == BLAME_NODE || (strict && finding->blame == BLAME_UNCLEAR))
            kind = "failure";
        else if (finding->blame == BLAME_SET_UP && finding->unread)
            kind = "error";
        g_string_append_printf(names, "%s%s", names->len ? ", " : "", finding->name);
        g_string_append_printf(text, "%s%s, in %u of %u packets. %s.\n%s\n", finding->name,
                               finding->applied ? " (applied)" : "", finding->packets,
                               finding->out_of, finding->advice, finding->filter);
    }
    add_case(suite, who, kind, names->len ? names->str : "incomplete", text->str);
    g_string_free(names, true);
    g_string_free(text, true);
}

void
add_junit_suite(GString *xml, const char *name, const report_t *report, const char *problem,
                bool strict)
{
    suite_t suite = {escape(name), g_string_new(NULL), 0, 0, 0};

    if (report) {
        add_party(&suite, report, "Set-up", strict);
        for (unsigned i = 0; i < report->nodes->len; i++)
            add_party(&suite, report, report->nodes->pdata[i], strict);
        add_party(&suite, report, "Unclear", strict);
    } else {
        add_case(&suite, "Set-up", "error", "the capture cannot be read", problem);
    }
    g_string_append_printf(
        xml,
        "  <testsuite name=\"%s\" tests=\"%u\" failures=\"%u\" errors=\"%u\">\n%s  </testsuite>\n",
        suite.name, suite.tests, suite.failures, suite.errors, suite.cases->str);
    g_free(suite.name);
    g_string_free(suite.cases, true);
}
