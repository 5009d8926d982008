/* Counts in a statistics tree, some of which can be taken back. A first fragment is counted as it
 * reads by itself, and counted anew when its packet is complete.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_TALLY_H
#define GHC_TALLY_H

#include <epan/packet.h>
#include <epan/stats_tree.h>

typedef struct {
    stats_tree *tree;
    GArray *log; /* NULL unless the counts are provisional */
} ghc_tally_t;

#define GHC_TALLY_ROOT 0

/* Adds to each node along a path of names, and creates the missing ones. */
#define GHC_ADD(tally, parent, amount, ...)                                                        \
    ghc_add_along(tally, parent, amount, (const char *const[]){__VA_ARGS__, NULL})

void ghc_add_along(const ghc_tally_t *tally, int parent, int amount, const char *const *path);

/* Adds to a node that has children, and returns its id. */
int ghc_add_to_parent(const ghc_tally_t *tally, int parent, int amount, const char *name);

/* The count of a top row. */
int64_t ghc_total(stats_tree *tree, const char *name);

/* A tally whose counts ghc_take_back() undoes, given the same frame. */
ghc_tally_t ghc_provisional_tally(stats_tree *tree, uint32_t frame);
void ghc_take_back(stats_tree *tree, uint32_t frame);

void ghc_forget_tallies(stats_tree *tree);

#endif
