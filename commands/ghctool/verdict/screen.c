/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "print.h"

#include <stdio.h>
#include <string.h>

#include "tshark.h"

enum {
    WIDTH = 100,
    NAMED_NODES = 2,
    FILTER_WIDTH = 60,
};

static void
print_wrapped(const char *indent, const char *text)
{
    const size_t room = WIDTH - strlen(indent);

    while (*text) {
        size_t len = strlen(text);

        if (len > room) {
            const char *space = g_strrstr_len(text, (gssize)room + 1, " ");

            len = space ? (size_t)(space - text) : strcspn(text, " ");
        }
        printf("%s%.*s\n", indent, (int)len, text);
        text += len + (text[len] == ' ');
    }
}

static void
print_word(const char *word)
{
    char *quoted = g_shell_quote(word);

    printf(" %s", g_regex_match_simple("^[\\w./:,=+@%-]+$", word, 0, 0) ? word : quoted);
    g_free(quoted);
}

static void
print_settings(const char *name, const report_t *report, char **user_options)
{
    if (report->options->len == 0 && !report->encapsulation)
        return;
    printf("\nWireshark needs these settings, in place of any others of yours:\n ");
    if (report->encapsulation) {
        printf(" editcap -T %s", report->encapsulation);
        print_word(name);
        printf(" - |");
    }
    printf(" tshark -r");
    print_word(report->encapsulation ? "-" : name);
    for (unsigned i = 0; i < report->options->len; i++)
        print_word(report->options->pdata[i]);
    for (char **option = user_options; *option; option++)
        print_word(!is_secret(*option) ? *option
                   : **option == '-'   ? "-oYOUR_KEY_OPTION"
                                       : "YOUR_KEY_OPTION");
    printf("\n");
    for (unsigned i = 0; i < report->findings->len; i++) {
        const finding_t *finding = report->findings->pdata[i];
        const char *reason = strstr(finding->advice, ". ");
        char *text = g_strconcat(finding->key_index >= 0 ? finding->advice
                                 : reason                ? reason + 2
                                                         : "",
                                 ".", NULL);

        if (finding->applied && strlen(text) > 1)
            print_wrapped("  ", text);
        g_free(text);
    }
}

static bool
share_a_line(const finding_t *a, const finding_t *b)
{
    return a->blame == b->blame && strcmp(a->name, b->name) == 0 && a->blame != BLAME_SET_UP &&
           a->unread == b->unread &&
           (strcmp(a->who, "Unclear") == 0) == (strcmp(b->who, "Unclear") == 0);
}

/* Adds as many of a filter's frames as fit. Returns whether that was all of them. */
static bool
add_frames(GString *frames, const char *filter, size_t room)
{
    const char *list = strchr(filter, '{') + 1;
    size_t len = strcspn(list, "}");
    const bool all = len <= room;

    if (!all)
        len = strcspn(list + room, ",}") + room;
    if (frames->len < FILTER_WIDTH)
        g_string_append_printf(frames, "%s%.*s", frames->len ? "," : "", (int)len, list);
    return all && frames->len < FILTER_WIDTH + room;
}

/* Prints one finding, together with the later ones of its kind. */
static void
print_finding(const GPtrArray *findings, unsigned first, bool *done)
{
    const finding_t *lead = findings->pdata[first];
    GString *who = g_string_new(NULL), *frames = g_string_new(NULL);
    unsigned nodes = 0, count = 0, packets = 0, out_of = 0;
    bool all_frames = true;

    for (unsigned i = first; i < findings->len; i++)
        count += i == first || share_a_line(lead, findings->pdata[i]);
    for (unsigned i = first; i < findings->len; i++) {
        const finding_t *each = findings->pdata[i];

        if (i != first && !share_a_line(lead, each))
            continue;
        if (nodes++ < NAMED_NODES || count == NAMED_NODES + 1)
            g_string_append_printf(who, "%s%s", nodes > 1 ? ", " : "", each->who);
        packets += each->packets;
        out_of += each->out_of;
        all_frames &= frames->len < FILTER_WIDTH;
        all_frames &= add_frames(frames, each->filter, FILTER_WIDTH / count);
        done[i] = true;
    }
    if (count > NAMED_NODES + 1)
        g_string_append_printf(who, " and %u more", count - NAMED_NODES);
    printf("  %s%s%s, in %u of %u packet%s\n", strcmp(who->str, "Unclear") == 0 ? "" : who->str,
           strcmp(who->str, "Unclear") == 0 ? "" : ": ", lead->name, packets, out_of,
           out_of == 1 ? "" : "s");

    char *advice = g_strconcat(lead->advice, ".",
                               lead->overruled ? " You have given another value, which stays."
                               : lead->key_index >= 0 ? " No default key fits."
                                                      : "",
                               NULL);

    print_wrapped("    ", advice);
    printf("    %s: frame.number in {%s}\n", all_frames ? "Filter" : "Filter for some",
           frames->str);
    g_free(advice);
    g_string_free(who, true);
    g_string_free(frames, true);
}

static unsigned
section_of(const finding_t *finding)
{
    return finding->unread                   ? 3
           : finding->blame == BLAME_NODE    ? 0
           : finding->blame == BLAME_UNCLEAR ? 1
                                             : 2;
}

void
print_screen(const char *name, const report_t *report, char **user_options)
{
    static const char *const sections[] = {"Who is wrong", "Unclear", "The set-up",
                                           "What stayed unread"};
    const GPtrArray *findings = report->findings;
    bool *done = g_new0(bool, findings->len + 1), blames = false, remarks = false;

    for (unsigned i = 0; i < findings->len; i++) {
        const finding_t *finding = findings->pdata[i];

        done[i] = finding->applied;
        blames |= finding->blame == BLAME_NODE;
        remarks |= !finding->applied;
    }
    printf("%s: %s. %s\n", name, result_names[report->result],
           blames                          ? "A node is at fault."
           : report->result == RESULT_FAIL ? "There is an unclear finding, and --strict is given."
           : report->judged == 0           ? "No frame could be judged."
           : remarks || report->cut        ? "No node is at fault in what could be judged."
                                           : "No fault was found.");
    printf("Of %u frames, %u were judged, %u stayed unread, and %u are not 6LoWPAN. Nodes judged: "
           "%u.\n",
           report->total, report->judged, report->unread, report->other, report->nodes->len);
    if (report->unverified > 0)
        printf("No checksum could verify %u of the packets.\n", report->unverified);
    print_settings(name, report, user_options);
    for (unsigned section = 0; section < G_N_ELEMENTS(sections); section++) {
        const char *heading = sections[section];

        for (unsigned i = 0; i < findings->len; i++) {
            if (done[i] || section_of(findings->pdata[i]) != section)
                continue;
            if (heading)
                printf("\n%s:\n", heading);
            heading = NULL;
            print_finding(findings, i, done);
        }
    }
    g_free(done);
}
