/* The links between a request and its answer.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_PAIRING_TREE_H
#define CCNX_PAIRING_TREE_H

#include "tree/walk.h"

void ccnx_pairing_tree_register(int proto_ccnx);

void ccnx_draw_pairing(const ccnx_walk_t *walk, proto_tree *tree);

#endif
