/* The "ghc" layer of a frame: a reading in the tree, in the columns and in the tap.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_PACKET_TREE_H
#define GHC_PACKET_TREE_H

#include "decompress/reading.h"

void ghc_packet_tree_register(int proto_ghc);

/* Throws BoundsError at the end if the snapshot length cut the packet short. */
void ghc_show_reading(const ghc_reading_t *reading, packet_info *pinfo, proto_tree *tree);

#endif
