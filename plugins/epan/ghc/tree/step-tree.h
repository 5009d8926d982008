/* One part's dictionary, steps and output in the tree.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_STEP_TREE_H
#define GHC_STEP_TREE_H

#include "decompress/reading.h"

void ghc_step_tree_register(int proto_ghc);

void ghc_draw_steps(const ghc_reading_t *reading, const ghc_part_t *part, packet_info *pinfo,
                    proto_tree *tree);

#endif
