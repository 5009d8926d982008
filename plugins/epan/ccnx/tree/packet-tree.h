/* A plain packet: its fixed header, and its line in the packet list.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_PACKET_TREE_H
#define CCNX_PACKET_TREE_H

#include "decompress/unpack.h"
#include "state/expert-items.h"

void ccnx_packet_tree_register(int proto_ccnx);

/* The tvb holds the plain packet. lacking is true if the capture, not the sender, cut it short. */
proto_tree *ccnx_draw_packet(tvbuff_t *tvb, const ccnx_packet_t *packet, bool lacking,
                             findings_t *findings, proto_tree *tree);

#endif
