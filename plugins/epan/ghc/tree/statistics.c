/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/statistics.h"

#include <epan/packet.h>
#include <epan/stats_tree.h>

#include "decompress/bytecode.h"
#include "state/tap.h"
#include "wire/nhc_codes.h"

#define ROOT 0

static const char packets[] = "GHC packets";
static const char bytes_before[] = "Bytes before compression";
static const char bytes_after[] = "Bytes after compression";
static const char steps[] = "Steps";
static const char backreferences[] = "Backreferences by source";
static const char faults[] = "Faults";
static const char neighbors[] = "Frames that showed the capability";

static void
create_nodes(stats_tree *st)
{
    static const char *const names[] = {packets,        bytes_before, bytes_after, steps,
                                        backreferences, faults,       neighbors};

    for (unsigned i = 0; i < G_N_ELEMENTS(names); i++)
        stats_tree_create_node(st, names[i], ROOT, STAT_DT_INT, true);
}

/* Adds to each node along a path that ends in NULL, and creates the missing ones. */
static void
add_along(stats_tree *st, int parent, unsigned amount, const char *const *path)
{
    for (; *path; path++)
        parent = increase_stat_node(st, *path, parent, path[1] != NULL, (int)amount);
}

#define ADD(st, parent, amount, ...)                                                               \
    add_along(st, parent, amount, (const char *const[]){__VA_ARGS__, NULL})

static void
add_by_type_and_sender(stats_tree *st, const char *name, unsigned amount, const ghc_part_t *part,
                       const char *sender)
{
    const int total = increase_stat_node(st, name, ROOT, true, (int)amount);

    ADD(st, total, amount, "By payload type", ghc_part_name(part));
    ADD(st, total, amount, "By sender", sender);
}

static void
count_steps(stats_tree *st, const ghc_reading_t *reading, const ghc_part_t *part)
{
    ghc_decoder_t decoder;
    ghc_step_t step;

    ghc_replay(reading, part, &decoder);
    while (ghc_decode_step(&decoder, &step) == GHC_OK) {
        ADD(st, ROOT, 1, steps, ghc_op_name(step.op));
        if (step.op == GHC_OP_BACKREF)
            ADD(st, ROOT, 1, backreferences, ghc_source_name(step.source));
    }
}

/* A packet counts under its last GHC part; bytes count under their own. */
static void
count_packet(stats_tree *st, const ghc_reading_t *reading, const char *sender)
{
    const ghc_part_t *last_ghc = reading->last;

    for (const ghc_part_t *part = reading->first; part; part = part->next) {
        if (nhc_is_ghc(part->nhc))
            last_ghc = part;
        if (!part->has_bytecode)
            continue;
        count_steps(st, reading, part);
        if (part->whole) {
            add_by_type_and_sender(st, bytes_before, part->out_len, part, sender);
            add_by_type_and_sender(st, bytes_after, part->body_len, part, sender);
        }
    }
    add_by_type_and_sender(st, packets, 1, last_ghc, sender);
}

static tap_packet_status
count_event(stats_tree *st, packet_info *pinfo, epan_dissect_t *edt _U_, const void *data,
            tap_flags_t flags _U_)
{
    const ghc_event_t *event = data;

    switch (event->kind) {
    case GHC_EVENT_PACKET:
        count_packet(st, event->reading, ghc_node_name(pinfo->pool, event->node));
        break;
    case GHC_EVENT_FAULT:
        ADD(st, ROOT, 1, faults, event->what);
        break;
    case GHC_EVENT_CAPABILITY:
        ADD(st, ROOT, 1, neighbors, ghc_node_name(pinfo->pool, event->node), event->what);
        break;
    case GHC_EVENT_SAVINGS:
        ADD(st, ROOT, event->bytes, "Possible savings in bytes", event->what);
        break;
    }
    return TAP_PACKET_REDRAW;
}

void
register_tap_listener_ghc(void)
{
    stats_tree_register_plugin(GHC_TAP_NAME, "ghc", "6LoWPAN GHC", 0, count_event, create_nodes,
                               NULL);
}
