/* Describes a datagram without GHC as one IPHC packet, so that it can have the same diagnosis.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_PLAIN_PACKET_H
#define GHC_PLAIN_PACKET_H

#include "decompress/reading.h"
#include "fragments/frame.h"

void ghc_plain_packet_register(void);

/* Must see every frame in order, to keep the headers of first fragments. joined and datagram are
 * what the 6LoWPAN dissector made of the frame, or NULL. False if the frame completes no packet. */
bool ghc_describe_plain(const ghc_frame_t *frame, tvbuff_t *joined, tvbuff_t *datagram,
                        ghc_packet_t *packet);

#endif
