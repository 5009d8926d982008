/* Values that change in the course of a capture, as of each frame, in any order of visits.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_HISTORY_H
#define GHC_HISTORY_H

#include <epan/packet.h>

/* *history starts as NULL. A copy of value holds from the next frame on. Only the first pass
 * changes anything, and a value that equals the last one is not stored again. */
void ghc_history_set(wmem_tree_t **history, const packet_info *pinfo, const void *value,
                     size_t size);

/* The value that an earlier frame set last, or NULL. *frame gets that frame's number. */
const void *ghc_history_get(wmem_tree_t *history, const packet_info *pinfo, uint32_t *frame);

/* The same for the last change in the capture so far. */
const void *ghc_history_last(wmem_tree_t *history, uint32_t *frame);

#endif
