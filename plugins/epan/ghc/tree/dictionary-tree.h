/* The dictionary of one header or payload, in the tree and in a byte pane of its own.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_DICTIONARY_TREE_H
#define GHC_DICTIONARY_TREE_H

#include "decompress/reading.h"

void ghc_dictionary_tree_register(int proto_ghc);

/* Whether anyone will look at its fields. */
bool ghc_dictionary_is_wanted(proto_tree *tree);

/* Returns the pane. */
tvbuff_t *ghc_draw_dictionary(const ghc_reading_t *reading, const ghc_part_t *part,
                              packet_info *pinfo, proto_tree *tree);

#endif
