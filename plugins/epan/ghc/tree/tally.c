/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/tally.h"

#include "common/counts.h"

typedef struct {
    const char *name; /* interned */
    int parent, amount;
    bool has_children;
} count_t;

/* For each statistics tree, the logs of its provisional counts by frame. */
static GHashTable *logs_by_tree;

static void
free_log(void *log)
{
    g_array_unref(log);
}

static GHashTable *
logs_of(stats_tree *tree)
{
    if (!logs_by_tree)
        logs_by_tree = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_hash_table_unref);
    if (!g_hash_table_contains(logs_by_tree, tree))
        g_hash_table_insert(logs_by_tree, tree, g_hash_table_new_full(NULL, NULL, NULL, free_log));
    return g_hash_table_lookup(logs_by_tree, tree);
}

int64_t
ghc_total(stats_tree *tree, const char *name)
{
    return *sum_of_row(tree, GHC_TALLY_ROOT, name);
}

static int
add(const ghc_tally_t *tally, int parent, int amount, const char *name, bool has_children)
{
    if (tally->log) {
        const count_t count = {g_intern_string(name), parent, amount, has_children};

        g_array_append_val(tally->log, count);
    }
    return add_to_row(tally->tree, parent, name, has_children, amount);
}

int
ghc_add_to_parent(const ghc_tally_t *tally, int parent, int amount, const char *name)
{
    return add(tally, parent, amount, name, true);
}

void
ghc_add_along(const ghc_tally_t *tally, int parent, int amount, const char *const *path)
{
    for (; *path; path++)
        parent = add(tally, parent, amount, *path, path[1] != NULL);
}

ghc_tally_t
ghc_provisional_tally(stats_tree *tree, uint32_t frame)
{
    const ghc_tally_t tally = {tree, g_array_new(false, false, sizeof(count_t))};

    g_hash_table_insert(logs_of(tree), GUINT_TO_POINTER(frame), tally.log);
    return tally;
}

void
ghc_take_back(stats_tree *tree, uint32_t frame)
{
    const GArray *log = g_hash_table_lookup(logs_of(tree), GUINT_TO_POINTER(frame));

    for (unsigned i = 0; log && i < log->len; i++) {
        const count_t *count = &g_array_index(log, count_t, i);

        add_to_row(tree, count->parent, count->name, count->has_children, -count->amount);
    }
    g_hash_table_remove(logs_of(tree), GUINT_TO_POINTER(frame));
}

void
ghc_forget_tallies(stats_tree *tree)
{
    forget_sums(tree);
    if (logs_by_tree)
        g_hash_table_remove(logs_by_tree, tree);
}
