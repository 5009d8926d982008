/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/tally.h"

typedef struct {
    const char *name; /* interned */
    int parent, amount;
    bool has_children;
} count_t;

/* What is kept for one statistics tree. */
typedef struct {
    GHashTable *logs;   /* of its provisional counts, by frame */
    GHashTable *totals; /* of its top rows, by name */
} books_t;

static GHashTable *books_by_tree;

static void
free_log(void *log)
{
    g_array_unref(log);
}

static void
free_books(void *books)
{
    g_hash_table_destroy(((books_t *)books)->logs);
    g_hash_table_destroy(((books_t *)books)->totals);
    g_free(books);
}

static books_t *
books_of(stats_tree *tree)
{
    if (!books_by_tree)
        books_by_tree = g_hash_table_new_full(NULL, NULL, NULL, free_books);

    books_t *books = g_hash_table_lookup(books_by_tree, tree);

    if (!books) {
        books = g_new(books_t, 1);
        books->logs = g_hash_table_new_full(NULL, NULL, NULL, free_log);
        books->totals = g_hash_table_new(g_str_hash, g_str_equal);
        g_hash_table_insert(books_by_tree, tree, books);
    }
    return books;
}

int
ghc_total(stats_tree *tree, const char *name)
{
    return GPOINTER_TO_INT(g_hash_table_lookup(books_of(tree)->totals, name));
}

static int
increase(stats_tree *tree, const char *name, int parent, bool has_children, int amount)
{
    if (parent == GHC_TALLY_ROOT)
        g_hash_table_insert(books_of(tree)->totals, (void *)g_intern_string(name),
                            GINT_TO_POINTER((unsigned)ghc_total(tree, name) + (unsigned)amount));
    return increase_stat_node(tree, name, parent, has_children, amount);
}

static int
add(const ghc_tally_t *tally, int parent, int amount, const char *name, bool has_children)
{
    if (tally->log) {
        const count_t count = {g_intern_string(name), parent, amount, has_children};

        g_array_append_val(tally->log, count);
    }
    return increase(tally->tree, name, parent, has_children, amount);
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

    g_hash_table_insert(books_of(tree)->logs, GUINT_TO_POINTER(frame), tally.log);
    return tally;
}

void
ghc_take_back(stats_tree *tree, uint32_t frame)
{
    const GArray *log = g_hash_table_lookup(books_of(tree)->logs, GUINT_TO_POINTER(frame));

    for (unsigned i = 0; log && i < log->len; i++) {
        const count_t *count = &g_array_index(log, count_t, i);

        increase(tree, count->name, count->parent, count->has_children, -count->amount);
    }
    g_hash_table_remove(books_of(tree)->logs, GUINT_TO_POINTER(frame));
}

void
ghc_forget_tallies(stats_tree *tree)
{
    if (books_by_tree)
        g_hash_table_remove(books_by_tree, tree);
}
