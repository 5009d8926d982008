/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/reports.h"

#include <epan/packet.h>
#include <epan/stat_tap_ui.h>

#include "verdict/collector.h"
#include "verdict/judgement.h"

#define MAX_ROWS 200
#define TITLE "Who is wrong"

/* The window sorts by the first column, so that is the row's number. */
static stat_tap_table_item columns[] = {
    {TABLE_ITEM_UINT, TAP_ALIGN_RIGHT, " #", "%2u"},
    {TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Who                     ", " %-23s"},
    {TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Finding                 ", " %-23s"},
    {TABLE_ITEM_UINT, TAP_ALIGN_RIGHT, "Packets", "%7u"},
    {TABLE_ITEM_UINT, TAP_ALIGN_RIGHT, "Out of", "%6u"},
    {TABLE_ITEM_UINT, TAP_ALIGN_RIGHT, "First frame", "%11u"},
    {TABLE_ITEM_STRING, TAP_ALIGN_LEFT, " What to do", " %s"},
};

enum {
    COLUMNS = G_N_ELEMENTS(columns)
};

/* Wireshark has one such table, whoever asks for it, and gives its callbacks no data. */
static stat_tap_table_ui ui;
static ghc_collector_t *collector;
static ghc_verdict_t *verdict; /* which has the texts that the table points to */
static bool listening_for_end, has_frames;

static void
write_row(stat_tap_table *table, unsigned place, const ghc_row_t *row)
{
    const bool tentative = row->party && row->blame == GHC_BLAME_UNCLEAR;
    const stat_tap_table_item_type cells[COLUMNS] = {
        {.type = TABLE_ITEM_UINT, .value.uint_value = place + 1},
        {.type = TABLE_ITEM_STRING, .value.string_value = row->who},
        {.type = TABLE_ITEM_STRING,
         .value.string_value =
             tentative ? wmem_strdup_printf(verdict->scope, "%s?", row->name) : row->name},
        {.type = TABLE_ITEM_UINT, .value.uint_value = row->packets},
        {.type = TABLE_ITEM_UINT, .value.uint_value = row->out_of},
        {.type = TABLE_ITEM_UINT, .value.uint_value = row->first_frame},
        {.type = TABLE_ITEM_STRING, .value.string_value = row->advice},
    };

    stat_tap_init_table_row(table, place, COLUMNS, cells);
}

/* A table cannot lose rows, but it does not show empty ones. */
static void
empty_from(stat_tap_table *table, unsigned place)
{
    for (; place < table->num_elements; place++) {
        const stat_tap_table_item_type cells[COLUMNS] = {
            {.type = TABLE_ITEM_NONE, .value.uint_value = place + 1}};

        stat_tap_init_table_row(table, place, COLUMNS, cells);
    }
}

static const ghc_row_t no_datagram = {.who = "Unclear",
                                      .name = "no 6LoWPAN datagram",
                                      .advice =
                                          "No datagram could be checked, so no node is judged"};

static void
write_table(void *data _U_)
{
    stat_tap_table *table = stat_tap_find_table(&ui, TITLE);
    unsigned place = 0;

    /* The window reads the capture again after its table has stopped listening. */
    if (!has_frames)
        return;
    g_clear_pointer(&verdict, ghc_verdict_free);
    verdict = ghc_judge(ghc_facts_so_far(collector));
    for (; place < MIN(verdict->rows->len, MAX_ROWS); place++)
        write_row(table, place, verdict->rows->pdata[place]);
    if (verdict->rows->len > MAX_ROWS) {
        ghc_row_t rest = {
            .who = wmem_strdup_printf(verdict->scope, "%u more", verdict->rows->len - MAX_ROWS),
            .name = "not listed",
            .advice = wmem_strdup_printf(
                verdict->scope,
                "The table is full, and leaves out %u findings. -z ghc,json has them all",
                verdict->rows->len - MAX_ROWS)};

        for (unsigned i = MAX_ROWS; i < verdict->rows->len; i++)
            rest.out_of = rest.packets += ((ghc_row_t *)verdict->rows->pdata[i])->packets;
        write_row(table, place++, &rest);
    }
    if (verdict->sound.who || verdict->judged == 0)
        write_row(table, place++, verdict->sound.who ? &verdict->sound : &no_datagram);
    if (ui.refcount > 1)
        write_row(
            table, place++,
            &(ghc_row_t){
                .who = "Unclear",
                .name = "shared table",
                .advice =
                    "Close the other window of this table. Both now sort and copy these rows"});
    empty_from(table, place);
}

static void
forget_frames(void *data _U_)
{
    has_frames = false;
}

static tap_packet_status
ask_to_draw(void *data _U_, packet_info *pinfo _U_, epan_dissect_t *edt _U_, const void *unused _U_,
            tap_flags_t flags _U_)
{
    return TAP_PACKET_REDRAW;
}

/* This kind of table is not told of the end of the capture. So a listener of its own writes the
 * rows, which is newer than the table's and therefore draws before it. */
static tap_packet_status
choose_frame(void *data _U_, packet_info *pinfo _U_, epan_dissect_t *edt _U_,
             const void *unused _U_, tap_flags_t flags _U_)
{
    if (!listening_for_end)
        (void)ghc_listen(GHC_FRAME_TAP, &listening_for_end, NULL, forget_frames, ask_to_draw,
                         write_table);
    listening_for_end = has_frames = true;
    ghc_choose_frame(collector);
    return TAP_PACKET_REDRAW;
}

static void
close_table(stat_tap_table *table _U_, unsigned row _U_, unsigned column _U_,
            stat_tap_table_item_type *cell _U_)
{
    if (listening_for_end)
        remove_tap_listener(&listening_for_end);
    listening_for_end = has_frames = false;
    g_clear_pointer(&collector, ghc_collector_free);
    g_clear_pointer(&verdict, ghc_verdict_free);
}

static void
reset_table(stat_tap_table *table)
{
    write_row(table, 0, &no_datagram);
    empty_from(table, 1);
}

static void
open_table(stat_tap_table_ui *own _U_)
{
    stat_tap_table *table = stat_tap_find_table(&ui, TITLE);

    if (!table)
        stat_tap_add_table(&ui, table = stat_tap_init_table(TITLE, COLUMNS, 0, NULL));
    reset_table(table);
    close_table(table, 0, 0, NULL);
    collector = ghc_collector_new();
}

/* Only tshark calls this, once for each -z. */
static void
refuse_second_table(const char *argument _U_, const char **filter _U_, char **error)
{
    if (collector)
        *error = g_strdup("-z ghc,verdict can be given only once, as Wireshark has one table for "
                          "it. Give -z ghc,json for each filter instead.");
}

void
ghc_verdict_table_register(void)
{
    static tap_param parameters[] = {{PARAM_FILTER, "filter", "Filter", NULL, true}};

    ui = (stat_tap_table_ui){
        .group = REGISTER_PACKET_STAT_GROUP_UNSORTED,
        .title = "6LoWPAN Verdict",
        .tap_name = GHC_FRAME_TAP,
        .cli_string = "ghc,verdict",
        .stat_tap_init_cb = open_table,
        .packet_func = choose_frame,
        .stat_tap_reset_table_cb = reset_table,
        .stat_tap_free_table_item_cb = close_table,
        .stat_filter_check_cb = refuse_second_table,
        .nfields = COLUMNS,
        .fields = columns,
        .nparams = G_N_ELEMENTS(parameters),
        .params = parameters,
    };
    register_stat_tap_table_ui(&ui);
}
