/* Values that change in the course of a capture, as of each frame, in any order of visits.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_HISTORY_H
#define GHC_HISTORY_H

#include <epan/packet.h>

typedef struct ghc_change {
    struct ghc_change *next;
    int64_t file_offset;
    uint32_t frame;
    uint32_t value[];
} ghc_change_t;

/* It starts as zeros. */
typedef struct {
    wmem_tree_t *by_frame;
    ghc_change_t *first;
} ghc_history_t;

/* A copy of value holds from the next frame on. One that equals the last is not stored again. */
void ghc_history_set(ghc_history_t *history, const packet_info *pinfo, const void *value,
                     size_t size);

/* The last change that an earlier frame made, or NULL. */
const ghc_change_t *ghc_history_before(const ghc_history_t *history, const packet_info *pinfo);

/* The change after that one, or NULL. The first pass knows of none. */
const ghc_change_t *ghc_history_ahead(const ghc_history_t *history, const packet_info *pinfo);

/* The history with this key in a map of the file's scope, which gets one if it has none. */
ghc_history_t *ghc_find_or_add_history(wmem_map_t *map, void *key);

#endif
