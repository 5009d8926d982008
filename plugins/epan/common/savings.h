/* Splits savings that may be negative into two rows of a statistics tree, which cannot show a
 * count below 0. Each kind of bytes is saved or added on the whole, so every row is the sum of
 * those under it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef COMMON_SAVINGS_H
#define COMMON_SAVINGS_H

#include <epan/packet.h>

#define BYTES_SAVED "Bytes saved"
#define BYTES_ADDED "Bytes added"

/* How the two rows of a kind change. */
typedef struct {
    int saved, added;
} saving_t;

static inline GHashTable *
new_savings(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

static inline saving_t
add_saving(GHashTable *savings, const char *kind, int amount)
{
    int64_t *sum = g_hash_table_lookup(savings, kind);

    if (!sum)
        g_hash_table_insert(savings, g_strdup(kind), sum = g_new0(int64_t, 1));

    const int64_t before = *sum, after = *sum += amount;

    return (saving_t){(int)(MAX(after, 0) - MAX(before, 0)), (int)(MIN(before, 0) - MIN(after, 0))};
}

#endif
