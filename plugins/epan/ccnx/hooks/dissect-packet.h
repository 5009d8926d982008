/* The way of one packet: it is unpacked, its state is learned, and both protocols draw it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_DISSECT_PACKET_H
#define CCNX_DISSECT_PACKET_H

#include <epan/packet.h>
#include <epan/prefs.h>

#include "decompress/unpack.h"

void ccnx_dissect_register(int proto_ccnx, int proto_ccnxz, module_t *ccnxz_preferences);

/* What ccnx_unpack() needs for an offset of the tvb, which must have a byte there. */
ccnx_input_t ccnx_input_at(tvbuff_t *tvb, int offset, packet_info *pinfo, ccnx_framing_t framing);

/* The rest of a packet in a stream. */
void ccnx_dissect_skipped_bytes(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree);

/* Returns the bytes that belong to the packet. */
int ccnx_dissect_packet(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree,
                        ccnx_framing_t framing);

#endif
