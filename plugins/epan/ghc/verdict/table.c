/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/table.h"

#include <epan/packet.h>
#include <epan/stat_tap_ui.h>

#include "verdict/verdict.h"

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

typedef struct {
    const char *who, *what;
    unsigned packets, out_of, first_frame;
    const char *action;
} line_t;

static ghc_verdict_t verdict;

/* The texts that the table points to, but for those that the verdict holds. */
static GStringChunk *texts;

static const char *keep_text(const char *format, ...) G_GNUC_PRINTF(1, 2);

static const char *
keep_text(const char *format, ...)
{
    char text[ITEM_LABEL_LENGTH];
    va_list args;

    va_start(args, format);
    (void)vsnprintf(text, sizeof text, format, args);
    va_end(args);
    return g_string_chunk_insert(texts, text);
}

static void
write_line(stat_tap_table *table, unsigned place, line_t line)
{
    const stat_tap_table_item_type cells[COLUMNS] = {
        {.type = TABLE_ITEM_UINT, .value.uint_value = place + 1},
        {.type = TABLE_ITEM_STRING, .value.string_value = line.who},
        {.type = TABLE_ITEM_STRING, .value.string_value = line.what},
        {.type = TABLE_ITEM_UINT, .value.uint_value = line.packets},
        {.type = TABLE_ITEM_UINT, .value.uint_value = MAX(line.out_of, line.packets)},
        {.type = TABLE_ITEM_UINT, .value.uint_value = line.first_frame},
        {.type = TABLE_ITEM_STRING, .value.string_value = line.action},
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

static line_t
line_of(const ghc_verdict_row_t *row)
{
    const bool unclear = row->blame == GHC_BLAME_UNCLEAR;
    const char *who = row->party ? row->party->name : unclear ? "Unclear" : "Set-up";

    return (line_t){who,
                    unclear && row->party ? keep_text("%s?", row->what) : row->what,
                    row->packets,
                    row->party ? row->party->packets : verdict.packets,
                    row->first_frame,
                    row->action};
}

/* The nodes without a row of their own. */
static line_t
line_of_the_others(void)
{
    GHashTable *named = g_hash_table_new(NULL, NULL);
    unsigned packets = verdict.packets - verdict.damaged;

    for (unsigned i = 0; i < verdict.rows->len; i++) {
        ghc_party_t *party = ((ghc_verdict_row_t *)verdict.rows->pdata[i])->party;

        if (party && g_hash_table_add(named, party))
            packets -= party->packets;
    }

    const unsigned nodes = g_hash_table_size(verdict.parties) - g_hash_table_size(named);
    line_t line = {keep_text("%u %snode%s", nodes, g_hash_table_size(named) > 0 ? "other " : "",
                             nodes == 1 ? "" : "s"),
                   "sound",
                   packets,
                   packets,
                   0,
                   verdict.rows->len > 0 ? "Nothing" : "Nothing: no fault was found"};

    g_hash_table_destroy(named);
    if (verdict.unverified > 0)
        line.action = keep_text("%s. No checksum could verify %u of the capture's %u packets",
                                line.action, verdict.unverified, verdict.packets);
    if (verdict.left_out > 0) {
        line.what = "not listed";
        line.action = keep_text("The table is full, and leaves out %u findings. Use a filter",
                                verdict.left_out);
    }
    line.who = nodes > 0 ? line.who : NULL;
    return line;
}

static void
write_table(stat_tap_table *table)
{
    unsigned place = 0;

    g_string_chunk_clear(texts);
    for (ghc_blame_t blame = GHC_BLAME_SET_UP; blame <= GHC_BLAME_UNCLEAR; blame++) {
        for (unsigned i = 0; i < verdict.rows->len; i++) {
            const ghc_verdict_row_t *row = verdict.rows->pdata[i];

            if (row->blame == blame)
                write_line(table, place++, line_of(row));
        }
    }

    const line_t others = line_of_the_others();

    if (others.who)
        write_line(table, place++, others);
    empty_from(table, place);
}

static void
reset_table(stat_tap_table *table)
{
    write_line(
        table, 0,
        (line_t){"No one", "no 6LoWPAN datagram", 0, 0, 0,
                 "Check the keys, the FCS format and Decode As, if the capture should have some"});
    empty_from(table, 1);
    ghc_clear_verdict(&verdict);
}

static void
open_table(stat_tap_table_ui *ui)
{
    stat_tap_table *table = stat_tap_find_table(ui, TITLE);

    if (!texts)
        texts = g_string_chunk_new(ITEM_LABEL_LENGTH);
    if (!table)
        stat_tap_add_table(ui, table = stat_tap_init_table(TITLE, COLUMNS, 0, NULL));
    reset_table(table);
}

/* Nothing tells this kind of table that the last packet has come, so each one rewrites it. */
static tap_packet_status
add_event(void *tap_data, packet_info *pinfo, epan_dissect_t *edt _U_, const void *event,
          tap_flags_t flags _U_)
{
    ghc_add_to_verdict(&verdict, pinfo, event);
    write_table(stat_tap_find_table(((stat_data_t *)tap_data)->stat_tap_data, TITLE));
    return TAP_PACKET_REDRAW;
}

void
ghc_verdict_table_register(void)
{
    static tap_param parameters[] = {{PARAM_FILTER, "filter", "Filter", NULL, true}};
    static stat_tap_table_ui ui = {
        .group = REGISTER_PACKET_STAT_GROUP_UNSORTED,
        .title = "6LoWPAN Verdict",
        .tap_name = GHC_VERDICT_TAP_NAME,
        .cli_string = "ghc,verdict",
        .stat_tap_init_cb = open_table,
        .packet_func = add_event,
        .stat_tap_reset_table_cb = reset_table,
        .nfields = COLUMNS,
        .fields = columns,
        .nparams = G_N_ELEMENTS(parameters),
        .params = parameters,
    };

    register_stat_tap_table_ui(&ui);
}
