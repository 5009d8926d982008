/* Weighs the explanations of a packet: the user's set-up first, then the sender's dialects and
 * mistakes. The checksum judges, and where it cannot, what the sender's other packets have shown.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_EVIDENCE_H
#define GHC_EVIDENCE_H

#include "decompress/reading.h"

/* The reading to show, with its causes among its findings. It changes no state. */
ghc_reading_t *ghc_best_reading(packet_info *pinfo, const ghc_packet_t *packet);

#endif
