/* Rows of a statistics tree whose counts may go down. Wireshark would print a negative count as a
 * huge one, so the true sums are kept here, and a row shows at least 0. Only one file of a plugin
 * may include this.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef COMMON_COUNTS_H
#define COMMON_COUNTS_H

#include <stdbool.h>

#include <epan/packet.h>
#include <epan/stats_tree.h>

/* For each statistics tree, the sums by parent and name. */
static GHashTable *sums_by_tree;

static inline int64_t *
sum_of_row(stats_tree *tree, int parent, const char *name)
{
    if (!sums_by_tree)
        sums_by_tree = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_hash_table_unref);
    if (!g_hash_table_contains(sums_by_tree, tree))
        g_hash_table_insert(sums_by_tree, tree,
                            g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free));

    GHashTable *sums = g_hash_table_lookup(sums_by_tree, tree);
    char *path = g_strdup_printf("%d/%s", parent, name);
    int64_t *sum = g_hash_table_lookup(sums, path);

    if (sum)
        g_free(path);
    else
        g_hash_table_insert(sums, path, sum = g_new0(int64_t, 1));
    return sum;
}

/* Returns the row's id, if it has children. */
static inline int
add_to_row(stats_tree *tree, int parent, const char *name, bool has_children, int amount)
{
    int64_t *sum = sum_of_row(tree, parent, name);
    const int64_t shown = CLAMP(*sum, 0, INT_MAX);

    *sum += amount;
    return increase_stat_node(tree, name, parent, has_children,
                              (int)(CLAMP(*sum, 0, INT_MAX) - shown));
}

static inline void
forget_sums(stats_tree *tree)
{
    if (sums_by_tree)
        g_hash_table_remove(sums_by_tree, tree);
}

#endif
