/* The value of a TLV.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_VALUE_TREE_H
#define CCNX_VALUE_TREE_H

#include "tree/walk.h"

void ccnx_value_tree_register(int proto_ccnx);

/* The packet must have all of it. */
void ccnx_draw_value(ccnx_walk_t *walk, const ccnx_tlv_t *tlv);

/* As it is, after some bytes. */
void ccnx_draw_raw_value(const ccnx_walk_t *walk, const ccnx_tlv_t *tlv, size_t skip);

/* The bytes that the parts of a meaning need. */
size_t ccnx_parts_len(const ccnx_meaning_t *meaning);

/* Returns the bytes that they take. */
size_t ccnx_draw_parts(ccnx_walk_t *walk, const ccnx_tlv_t *tlv);

#endif
