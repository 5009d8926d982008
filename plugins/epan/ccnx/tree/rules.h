/* Notes on what RFC 8609 forbids, and on type numbers that fit a packet better.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_RULES_H
#define CCNX_RULES_H

#include "tree/walk.h"

void ccnx_check_fixed_header(ccnx_walk_t *walk, proto_tree *tree);

/* Before its value is drawn. */
void ccnx_check_tlv(ccnx_walk_t *walk, const ccnx_tlv_t *tlv);

/* The packet must have all of it. */
void ccnx_check_hash(ccnx_walk_t *walk, const ccnx_tlv_t *tlv, bool nested);

/* After the last TLV. */
void ccnx_advise_numbering(ccnx_walk_t *walk, proto_tree *tree);

#endif
