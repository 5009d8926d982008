/* One part's dictionary, steps and output in the tree.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_STEP_TREE_H
#define GHC_STEP_TREE_H

#include <epan/prefs.h>

#include "decompress/reading.h"
#include "tree/field-names.h"

void ghc_step_tree_register(int proto_ghc, module_t *preferences);

/* Both add the lines that they draw to the list, if the tree is visible. */
void ghc_draw_steps(const ghc_reading_t *reading, const ghc_part_t *part, packet_info *pinfo,
                    proto_tree *tree, ghc_step_line_t **lines);

/* Only the lines, for the frame that completes a datagram whose steps are in its first fragment. */
void ghc_repeat_steps(const ghc_reading_t *reading, const ghc_part_t *part, packet_info *pinfo,
                      proto_tree *tree, ghc_step_line_t **lines);

#endif
