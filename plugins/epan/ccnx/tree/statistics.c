/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/statistics.h"

#include <epan/stats_tree.h>
#include <epan/tap.h>

#include "common/savings.h"
#include "tree/code-tree.h"

static const char packets[] = "Compressed packets";
static const char bytes_before[] = "Bytes before compression";
static const char bytes_after[] = "Bytes after compression";
static const char codes[] = "Codes";
static int tap;

/* For each statistics tree, its savings by kind. */
static GHashTable *savings_by_tree;

static void
forget_savings(stats_tree *st)
{
    g_hash_table_remove(savings_by_tree, st);
}

static void
create_nodes(stats_tree *st)
{
    static const char *const names[] = {packets,     bytes_before, bytes_after,
                                        BYTES_SAVED, BYTES_ADDED,  codes};

    if (!savings_by_tree)
        savings_by_tree =
            g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_hash_table_unref);
    g_hash_table_insert(savings_by_tree, st, new_savings());
    for (unsigned i = 0; i < G_N_ELEMENTS(names); i++)
        stats_tree_create_node(st, names[i], 0, STAT_DT_INT, true);
}

static void
add(stats_tree *st, const char *row, const char *kind, int amount)
{
    (void)increase_stat_node(st, kind, increase_stat_node(st, row, 0, true, amount), false, amount);
}

static void
add_bytes(stats_tree *st, const char *kind, size_t before, size_t after)
{
    const saving_t saving =
        add_saving(g_hash_table_lookup(savings_by_tree, st), kind, (int)before - (int)after);

    add(st, bytes_before, kind, (int)before);
    add(st, bytes_after, kind, (int)after);
    add(st, BYTES_SAVED, kind, saving.saved);
    if (saving.added != 0)
        add(st, BYTES_ADDED, kind, saving.added);
}

/* The state exchange would not be sent without compression, so all of it is a cost. */
static tap_packet_status
count_packet(stats_tree *st, packet_info *pinfo _U_, epan_dissect_t *edt _U_, const void *data,
             tap_flags_t flags _U_)
{
    const ccnx_packet_t *packet = data;
    const size_t footer_len = packet->footer.bytes ? packet->footer.end - packet->footer_offset : 0;

    if (packet->dictionary.bytes || packet->ack.bytes || footer_len > 0)
        add_bytes(st, "State exchange", 0,
                  footer_len > 0 && !packet->dictionary.bytes && !packet->ack.bytes ? footer_len
                                                                                    : packet->len);
    if (!packet->compressed || packet->dictionary.bytes || packet->ack.bytes)
        return TAP_PACKET_REDRAW;
    add(st, packets, packet->result == CCNXZ_END ? "Expanded" : "Not expanded", 1);
    if (packet->result != CCNXZ_END)
        return TAP_PACKET_REDRAW;
    add_bytes(st, "Context ID and fixed header", CCNX_FIXED_LEN, packet->header.len);
    if (packet->crc != CCNX_NO_CRC)
        add_bytes(st, "Trailing CRC32C", 0, CCNX_CRC_LEN);
    for (unsigned i = 0; packet->lines && i < wmem_array_get_count(packet->lines); i++) {
        const ccnxz_step_t *step =
            &((const ccnxz_line_t *)wmem_array_index(packet->lines, i))->step;

        if (footer_len > 0 && step->in_offset == packet->footer_offset)
            continue;
        add(st, codes, ccnxz_kind_name(step->code.kind), 1);
        add_bytes(st, ccnxz_kind_name(step->code.kind), step->out_len - step->value_len,
                  step->in_len - step->value_len);
        add_bytes(st, "Values, not compressed", step->value_len, step->value_len);
    }
    return TAP_PACKET_REDRAW;
}

bool
ccnxz_statistics_are_wanted(void)
{
    return have_tap_listener(tap);
}

void
ccnxz_count(packet_info *pinfo, const ccnx_packet_t *packet)
{
    if (have_tap_listener(tap))
        tap_queue_packet(tap, pinfo, wmem_memdup(pinfo->pool, packet, sizeof *packet));
}

void
ccnxz_statistics_register(void)
{
    tap = register_tap("ccnxz");
}

void
ccnxz_statistics_handoff(void)
{
    stats_tree_register_plugin("ccnxz", "ccnxz", "CCNx Header Compression", 0, count_packet,
                               create_nodes, forget_savings);
}
