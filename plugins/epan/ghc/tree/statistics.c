/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/statistics.h"

#include <epan/stats_tree.h>

#include "common/savings.h"
#include "diagnosis/dialect.h"
#include "tree/ledger.h"
#include "wire/nhc_codes.h"

/* Wireshark takes quadratic time over the rows. */
#define MAX_SENDERS 2048
#define ROOT 0

/* Adds to each row along a path of names, and creates the missing ones. */
#define ADD(table, parent, amount, ...)                                                            \
    add_along(table, parent, amount, (const char *const[]){__VA_ARGS__, NULL})

static const char packets[] = "GHC packets";
static const char unfinished[] = "Unfinished packets";
static const char bytes_before[] = "Bytes before compression";
static const char bytes_after[] = "Bytes after compression";
static const char ratio[] = "Bytes after, in percent of before";
static const char verdicts[] = "Verdict by sender";
static const char steps[] = "Steps";
static const char backreferences[] = "Backreferences by source";
static const char faults[] = "Faults";
static const char neighbors[] = "Frames that showed the capability";

typedef struct {
    stats_tree *tree;
    ghc_ledger_t ledger;
    GHashTable *senders; /* the names of those that have rows */
    GHashTable *savings;
    double before, after;
} table_t;

static GHashTable *tables_by_tree;

static void
free_table(void *data)
{
    table_t *table = data;

    ghc_clear_ledger(&table->ledger);
    g_hash_table_destroy(table->senders);
    g_hash_table_destroy(table->savings);
    g_free(table);
}

static void
forget_table(stats_tree *st)
{
    g_hash_table_remove(tables_by_tree, st);
}

static void
create_nodes(stats_tree *st)
{
    static const char *const names[] = {packets,        unfinished,  bytes_before, bytes_after,
                                        BYTES_SAVED,    BYTES_ADDED, ratio,        steps,
                                        backreferences, faults,      verdicts,     neighbors};
    table_t *table = g_new(table_t, 1);

    *table = (table_t){.tree = st,
                       .senders = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                       .savings = new_savings()};
    if (!tables_by_tree)
        tables_by_tree = g_hash_table_new_full(NULL, NULL, NULL, free_table);
    g_hash_table_insert(tables_by_tree, st, table);
    for (unsigned i = 0; i < G_N_ELEMENTS(names); i++)
        stats_tree_create_node(st, names[i], ROOT, STAT_DT_INT, true);
}

static int
add_to_parent(const table_t *table, int parent, int amount, const char *name)
{
    return increase_stat_node(table->tree, name, parent, true, amount);
}

static void
add_along(const table_t *table, int parent, int amount, const char *const *path)
{
    for (; *path; path++)
        parent = increase_stat_node(table->tree, *path, parent, path[1] != NULL, amount);
}

static const char *
row_of_node(const table_t *table, packet_info *pinfo, const ghc_node_t *node)
{
    const char *name = ghc_node_name(pinfo->pool, node);

    if (g_hash_table_contains(table->senders, name))
        return name;
    if (g_hash_table_size(table->senders) == MAX_SENDERS)
        return "Other senders";
    g_hash_table_add(table->senders, g_strdup(name));
    return name;
}

static void
add_by_type_and_sender(const table_t *table, const char *name, int amount, const ghc_part_t *part,
                       const char *sender)
{
    const int total = add_to_parent(table, ROOT, amount, name);

    ADD(table, total, amount, "By payload type", ghc_part_name(part));
    ADD(table, total, amount, "By sender", sender);
}

static void
count_steps(const table_t *table, const ghc_reading_t *reading, const ghc_part_t *part)
{
    ghc_decoder_t decoder;
    ghc_step_t step;

    ghc_replay(reading, part, &decoder);
    while (ghc_decode_step(&decoder, &step) == GHC_OK) {
        ADD(table, ROOT, 1, steps, ghc_op_name(step.op));
        if (step.op == GHC_OP_BACKREF)
            ADD(table, ROOT, 1, backreferences, ghc_source_name(step.source));
    }
}

static void
count_bytes(table_t *table, const ghc_reading_t *reading, const ghc_part_t *part,
            const char *sender)
{
    const char *kind =
        wmem_strdup_printf(reading->pinfo->pool, "%s/%s", sender, ghc_part_name(part));
    const saving_t saving =
        add_saving(table->savings, kind, (int)part->out_len - (int)part->body_len);

    add_by_type_and_sender(table, bytes_before, (int)part->out_len, part, sender);
    add_by_type_and_sender(table, bytes_after, (int)part->body_len, part, sender);
    add_by_type_and_sender(table, BYTES_SAVED, saving.saved, part, sender);
    if (saving.added != 0)
        add_by_type_and_sender(table, BYTES_ADDED, saving.added, part, sender);
    table->before += part->out_len;
    table->after += part->body_len;
    if (table->before > 0)
        stats_tree_manip_node_int(MN_SET, table->tree, ratio, ROOT, true,
                                  (int)(100 * table->after / table->before + 0.5));
}

/* The sender's own row counts its packets, so this adds only to the rows below it. */
static void
add_to_verdict(const table_t *table, const char *sender, const char *kind, const char *name)
{
    ADD(table, add_to_parent(table, add_to_parent(table, ROOT, 0, verdicts), 0, sender), 1, kind,
        name);
}

static void
count_causes(const table_t *table, const ghc_diagnosis_t *diagnosis, const char *sender)
{
    uint32_t named = 0;

    for (const ghc_finding_t *found = diagnosis->findings; found; found = found->next) {
        if (found->expert == GHC_EI_BAD_CHECKSUM)
            add_to_verdict(table, sender, "Bad checksums", NULL);
        if (found->cause && !(named >> found->cause & 1))
            add_to_verdict(table, sender, "Causes", ghc_cause_name(found->cause));
        named |= 1U << found->cause;
    }
}

/* A packet counts under its last GHC part; bytes count under their own. */
static void
count_packet(table_t *table, const ghc_diagnosis_t *diagnosis, const char *sender)
{
    const ghc_reading_t *reading = diagnosis->reading;
    const ghc_part_t *last_ghc = reading->last;

    for (const ghc_part_t *part = reading->first; part; part = part->next) {
        if (nhc_is_ghc(part->nhc))
            last_ghc = part;
        if (part->has_bytecode)
            count_steps(table, reading, part);
        if (part->has_bytecode && part->whole)
            count_bytes(table, reading, part, sender);
    }
    add_by_type_and_sender(table, packets, 1, last_ghc, sender);
    ADD(table, ROOT, 1, verdicts, sender, "Dialect", ghc_dialect_name(reading->assumed.dialect));
    if (!reading->packet.bad_fcs)
        count_causes(table, diagnosis, sender);
}

static void
count_entry(table_t *table, packet_info *pinfo, const ghc_event_t *event)
{
    const ghc_entry_t entry = ghc_enter(&table->ledger, pinfo, event);
    const char *sender = row_of_node(table, pinfo, event->node);

    (void)add_to_parent(table, ROOT, entry.unfinished, unfinished);
    if (entry.is_packet)
        count_packet(table, event->diagnosis, sender);
    for (ghc_expert_t fault = 0; entry.faults >> fault; fault++) {
        if (!(entry.faults >> fault & 1))
            continue;
        ADD(table, ROOT, 1, faults, ghc_expert_name(fault));
        /* Wireshark finds a top row by its name, so no other parent may have that name. */
        add_to_verdict(table, sender, "Warnings and errors", ghc_expert_name(fault));
    }
}

static tap_packet_status
count_event(stats_tree *st, packet_info *pinfo, epan_dissect_t *edt _U_, const void *data,
            tap_flags_t flags _U_)
{
    const ghc_event_t *event = data;
    table_t *table = g_hash_table_lookup(tables_by_tree, st);

    if (event->kind == GHC_EVENT_CAPABILITY)
        ADD(table, ROOT, 1, neighbors, row_of_node(table, pinfo, event->node), event->what);
    else if (event->kind == GHC_EVENT_SAVINGS)
        ADD(table, ROOT, (int)event->bytes, "Possible savings in bytes", event->what);
    else
        count_entry(table, pinfo, event);
    return TAP_PACKET_REDRAW;
}

void
ghc_statistics_handoff(void)
{
    stats_tree_register_plugin(GHC_TAP_NAME, "ghc", "6LoWPAN GHC", 0, count_event, create_nodes,
                               forget_table);
}
