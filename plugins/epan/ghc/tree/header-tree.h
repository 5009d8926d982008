/* One part's NHC byte and header fields in the tree.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_HEADER_TREE_H
#define GHC_HEADER_TREE_H

#include "decompress/reading.h"

void ghc_header_tree_register(int proto_ghc);

/* What comes before the body. */
void ghc_draw_header(const ghc_reading_t *reading, const ghc_part_t *part, proto_tree *tree);

/* A body that is not bytecode, and what was restored after a body. */
void ghc_draw_trailer(const ghc_reading_t *reading, const ghc_part_t *part, proto_tree *tree);

#endif
