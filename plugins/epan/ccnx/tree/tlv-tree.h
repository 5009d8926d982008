/* The TLVs of a plain packet.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_TLV_TREE_H
#define CCNX_TLV_TREE_H

#include "tree/walk.h"

void ccnx_tlv_tree_register(int proto_ccnx);

/* Draws the TLVs from one offset to another, as far as the packet has them. */
void ccnx_draw_tlvs(ccnx_walk_t *walk, ccnx_place_t place, size_t start, size_t end,
                    proto_tree *tree);

#endif
