/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/statistics.h"

#include "decompress/bytecode.h"
#include "diagnosis/dialect.h"
#include "state/tap.h"
#include "tree/tally.h"
#include "wire/nhc_codes.h"

#define ROOT GHC_TALLY_ROOT

static const char packets[] = "GHC packets";
static const char bytes_before[] = "Bytes before compression";
static const char bytes_after[] = "Bytes after compression";
static const char bytes_saved[] = "Bytes saved";
static const char ratio[] = "Bytes after, in percent of before";
static const char verdicts[] = "Verdict by sender";
static const char steps[] = "Steps";
static const char backreferences[] = "Backreferences by source";
static const char faults[] = "Faults";
static const char neighbors[] = "Frames that showed the capability";

static void
create_nodes(stats_tree *st)
{
    static const char *const names[] = {packets,  bytes_before, bytes_after,    bytes_saved,
                                        ratio,    steps,        backreferences, faults,
                                        verdicts, neighbors};

    ghc_forget_tallies(st);
    for (unsigned i = 0; i < G_N_ELEMENTS(names); i++)
        stats_tree_create_node(st, names[i], ROOT, STAT_DT_INT, true);
}

static void
add_by_type_and_sender(const ghc_tally_t *tally, const char *name, int amount,
                       const ghc_part_t *part, const char *sender)
{
    const int total = ghc_add_to_parent(tally, ROOT, amount, name);

    GHC_ADD(tally, total, amount, "By payload type", ghc_part_name(part));
    GHC_ADD(tally, total, amount, "By sender", sender);
}

static void
count_steps(const ghc_tally_t *tally, const ghc_reading_t *reading, const ghc_part_t *part)
{
    ghc_decoder_t decoder;
    ghc_step_t step;

    ghc_replay(reading, part, &decoder);
    while (ghc_decode_step(&decoder, &step) == GHC_OK) {
        GHC_ADD(tally, ROOT, 1, steps, ghc_op_name(step.op));
        if (step.op == GHC_OP_BACKREF)
            GHC_ADD(tally, ROOT, 1, backreferences, ghc_source_name(step.source));
    }
}

/* A packet counts under its last GHC part; bytes count under their own. */
static void
count_packet(const ghc_tally_t *tally, const ghc_reading_t *reading, const char *sender)
{
    const ghc_part_t *last_ghc = reading->last;

    for (const ghc_part_t *part = reading->first; part; part = part->next) {
        if (nhc_is_ghc(part->nhc))
            last_ghc = part;
        if (!part->has_bytecode)
            continue;
        count_steps(tally, reading, part);
        if (part->whole) {
            add_by_type_and_sender(tally, bytes_before, (int)part->out_len, part, sender);
            add_by_type_and_sender(tally, bytes_after, (int)part->body_len, part, sender);
            add_by_type_and_sender(tally, bytes_saved, (int)part->out_len - (int)part->body_len,
                                   part, sender);
        }
    }
    add_by_type_and_sender(tally, packets, 1, last_ghc, sender);
    GHC_ADD(tally, ROOT, 1, verdicts, sender, "Dialect",
            ghc_dialect_name(reading->assumed.dialect));
}

/* The sender's own row counts its packets, so this adds only to the rows below it. */
static void
add_to_verdict(const ghc_tally_t *tally, const char *sender, const char *kind, const char *name)
{
    const int row =
        ghc_add_to_parent(tally, ghc_add_to_parent(tally, ROOT, 0, verdicts), 0, sender);

    GHC_ADD(tally, row, 1, kind, name);
}

static void
count_fault(const ghc_tally_t *tally, const char *sender, const char *name)
{
    GHC_ADD(tally, ROOT, 1, faults, name);
    /* Wireshark finds a top row by its name, so no other parent may have that name. */
    add_to_verdict(tally, sender, "Warnings and errors", name);
}

static void
count_findings(const ghc_tally_t *tally, const ghc_reading_t *reading, const char *sender,
               bool of_frame)
{
    for (const ghc_part_t *part = reading->first; part; part = part->next) {
        for (const ghc_finding_t *found = part->findings; found; found = found->next) {
            if (found->of_frame != of_frame)
                continue;
            if (ghc_is_fault(found->expert))
                count_fault(tally, sender, ghc_expert_name(found->expert));
            if (found->expert == GHC_EI_BAD_CHECKSUM)
                add_to_verdict(tally, sender, "Bad checksums", NULL);
            if (found->cause)
                add_to_verdict(tally, sender, "Causes", ghc_cause_name(found->cause));
        }
    }
}

/* A packet counts once, though its first fragment and its last both show it. */
static void
count_reading(stats_tree *st, const ghc_reading_t *reading, const char *sender)
{
    const ghc_packet_t *packet = &reading->packet;
    ghc_tally_t tally = {st, NULL};

    count_findings(&tally, reading, sender, true);
    if (packet->first_frame)
        ghc_take_back(st, packet->first_frame);
    else if (packet->extent != GHC_WHOLE && !ghc_is_complete(reading))
        tally = ghc_provisional_tally(st, reading->pinfo->num);
    count_findings(&tally, reading, sender, false);
    if (!ghc_is_preview(reading))
        count_packet(&tally, reading, sender);

    const double before = (double)ghc_total(st, bytes_before);

    stats_tree_manip_node_int(
        MN_SET, st, ratio, ROOT, true,
        before > 0 ? (int)(100 * (double)ghc_total(st, bytes_after) / before + 0.5) : 0);
}

static tap_packet_status
count_event(stats_tree *st, packet_info *pinfo, epan_dissect_t *edt _U_, const void *data,
            tap_flags_t flags _U_)
{
    const ghc_event_t *event = data;
    const ghc_tally_t tally = {st, NULL};

    switch (event->kind) {
    case GHC_EVENT_PACKET:
        count_reading(st, event->reading, ghc_node_name(pinfo->pool, event->node));
        break;
    case GHC_EVENT_FAULT:
        count_fault(&tally, ghc_node_name(pinfo->pool, event->node), ghc_expert_name(event->fault));
        break;
    case GHC_EVENT_CAPABILITY:
        GHC_ADD(&tally, ROOT, 1, neighbors, ghc_node_name(pinfo->pool, event->node), event->what);
        break;
    case GHC_EVENT_SAVINGS:
        GHC_ADD(&tally, ROOT, (int)event->bytes, "Possible savings in bytes", event->what);
        break;
    }
    return TAP_PACKET_REDRAW;
}

void
ghc_statistics_handoff(void)
{
    stats_tree_register_plugin(GHC_TAP_NAME, "ghc", "6LoWPAN GHC", 0, count_event, create_nodes,
                               ghc_forget_tallies);
}
