/* The state exchange: a dictionary, a footer or an ACK, and what became of it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_EXCHANGE_TREE_H
#define CCNX_EXCHANGE_TREE_H

#include "decompress/unpack.h"
#include "state/expert-items.h"

void ccnxz_exchange_tree_register(int proto_ccnxz);

/* The tvb holds the bytes of the items. receipt is NULL if nothing was learned from them.
 * Returns a few words for the Info column. */
const char *ccnxz_draw_exchange(tvbuff_t *tvb, const ccnx_packet_t *packet, ccnxz_items_t items,
                                const ccnxz_receipt_t *receipt, findings_t *findings,
                                proto_tree *tree);

#endif
