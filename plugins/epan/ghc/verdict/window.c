/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/reports.h"

#include <epan/packet.h>

#include <epan/funnel.h>
#include <epan/prefs.h>

#include "common/versions.h"
#include "verdict/collector.h"
#include "verdict/judgement.h"

#define TITLE "6LoWPAN Report"

enum {
    MAX_BUTTONS = 6, /* for findings; they stand in one row */
    MAX_LISTED = 50,
    APPLY = MAX_BUTTONS,
};

/* There is one report. It follows the capture until it is closed. */
static struct {
    funnel_text_window_t *window;
    ghc_collector_t *collector;
    ghc_verdict_t *verdict;
    funnel_bt_t buttons[MAX_BUTTONS + 1];
    unsigned shown; /* a bit for each button that the window has */
} report;

static bool
can_be_applied(const ghc_row_t *row)
{
    return row->cure && row->cure->options[0];
}

/* Takes what tshark would: a preference, or "TABLE==VALUE,6lowpan". */
static void
apply_option(const char *flag, const char *value)
{
    char *text = g_strdup(value), *error = NULL, *equals = strstr(text, "==");

    if (strcmp(flag, "-o") == 0) {
        (void)prefs_set_pref(text, &error);
    } else {
        *equals = '\0';
        dissector_change_uint(text, (uint32_t)g_ascii_strtoull(equals + 2, NULL, 0),
                              find_dissector("6lowpan"));
    }
    g_free(error);
    g_free(text);
}

static wireshark_bool_t
press(funnel_text_window_t *window, void *data)
{
    const funnel_ops_t *ops = funnel_get_funnel_ops();
    const GPtrArray *rows = report.verdict->rows;
    const unsigned button = GPOINTER_TO_UINT(data);

    if (button != APPLY) {
        ops->set_filter(ops->ops_id,
                        button < rows->len ? ((ghc_row_t *)rows->pdata[button])->filter : "");
        ops->apply_filter(ops->ops_id);
        return true;
    }
    for (unsigned i = 0; i < rows->len; i++) {
        const ghc_row_t *row = rows->pdata[i];

        for (const char *const *option = row->cure ? row->cure->options : NULL; option && *option;
             option += 2)
            apply_option(option[0], option[1]);
    }
    prefs_apply_all();
    ops->set_text(window, "The settings are applied. Reading the capture again...");
    ops->redissect_packets(ops->ops_id);
    return true;
}

static void
describe_row(GString *text, unsigned number, const ghc_row_t *row)
{
    g_string_append_printf(text, "%u. %s: %s%s, in %u of %u packets, from frame %u\n", number,
                           row->who, row->name,
                           row->party && row->blame == GHC_BLAME_UNCLEAR ? "?" : "", row->packets,
                           row->out_of, row->first_frame);
    g_string_append_printf(text, "%s.\n\n",
                           can_be_applied(row)
                               ? wmem_strdup_printf(report.verdict->scope,
                                                    "Press \"Apply settings\", or %s",
                                                    strstr(row->advice, ", or ") + strlen(", or "))
                               : row->advice);
}

static char *
describe_verdict(const ghc_verdict_t *verdict)
{
    static const char *const results[] = {"No node was found at fault.", "A node is at fault.",
                                          "Not all of the capture could be judged."};

    if (verdict->judged + verdict->unread + verdict->other == 0)
        return g_strdup("There are no frames yet. Open a capture, and its verdict appears here.");

    GString *text = g_string_new(results[verdict->result]);

    g_string_append_printf(text, "\nFrames: %u judged, %u unread, %u without 6LoWPAN.\n\n",
                           verdict->judged, verdict->unread, verdict->other);
    for (unsigned i = 0; i < MIN(verdict->rows->len, MAX_LISTED); i++)
        describe_row(text, i + 1, verdict->rows->pdata[i]);
    if (verdict->rows->len > MAX_BUTTONS)
        g_string_append_printf(text,
                               "Of these %u findings, the first %u have buttons. ghctool verdict "
                               "gives a filter for each.\n\n",
                               verdict->rows->len, MAX_BUTTONS);
    if (verdict->sound.who)
        g_string_append_printf(text, "%s: sound\nWhat to do: %s.\n", verdict->sound.who,
                               verdict->sound.advice);
    return g_string_free(text, false);
}

static tap_packet_status
choose_frame(void *data _U_, packet_info *pinfo _U_, epan_dissect_t *edt _U_,
             const void *unused _U_, tap_flags_t flags _U_)
{
    ghc_choose_frame(report.collector);
    return TAP_PACKET_REDRAW;
}

static void
close_report(void *data _U_)
{
    remove_tap_listener(&report);
    g_clear_pointer(&report.collector, ghc_collector_free);
    g_clear_pointer(&report.verdict, ghc_verdict_free);
    report.window = NULL;
}

/* A window cannot lose buttons, so other buttons take a new one. */
static void
open_window(const funnel_ops_t *ops, unsigned buttons)
{
    if (report.window) {
        ops->set_close_cb(report.window, NULL, NULL);
        ops->destroy_text_window(report.window);
    }
    report.window = ops->new_text_window(ops->ops_id, TITLE);
    report.shown = buttons;
    ops->set_close_cb(report.window, close_report, NULL);
    for (unsigned button = 0; button <= APPLY; button++) {

        report.buttons[button] =
            (funnel_bt_t){.tw = report.window, .func = press, .data = GUINT_TO_POINTER(button)};
        if (buttons >> button & 1)
            ops->add_button(report.window, &report.buttons[button],
                            button == APPLY
                                ? "Apply settings"
                                : wmem_strdup_printf(report.verdict->scope, "Show %u", button + 1));
    }
}

static void
draw_report(void *data _U_)
{
    const funnel_ops_t *ops = funnel_get_funnel_ops();

    g_clear_pointer(&report.verdict, ghc_verdict_free);
    report.verdict = ghc_judge(ghc_facts_so_far(report.collector));

    const GPtrArray *rows = report.verdict->rows;
    unsigned buttons = (1U << MIN(rows->len, MAX_BUTTONS)) - 1;
    char *text = describe_verdict(report.verdict);

    for (unsigned i = 0; i < rows->len; i++)
        buttons |= (unsigned)can_be_applied(rows->pdata[i]) << APPLY;
    if (!report.window || buttons != report.shown)
        open_window(ops, buttons);
    ops->set_text(report.window, text);
    g_free(text);
}

static void
open_report(void *data _U_)
{
    const funnel_ops_t *ops = funnel_get_funnel_ops();

    if (!report.collector) {
        report.collector = ghc_collector_new();
        (void)ghc_listen(GHC_FRAME_TAP, &report, NULL, NULL, choose_frame, draw_report);
    }
    ops->retap_packets(ops->ops_id);
    if (report.collector)
        draw_report(NULL);
}

void
ghc_verdict_window_register(void)
{
    funnel_register_menu(TITLE, REGISTER_PACKET_STAT_GROUP_UNSORTED, open_report, NULL, NULL,
                         false);
}
