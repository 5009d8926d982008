/* Reads a packet that fails again under each dialect and each known mistake, and lets the checksum
 * judge. Where it cannot, what the sender has shown before decides.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_EVIDENCE_H
#define GHC_EVIDENCE_H

#include "decompress/reading.h"

/* The reading to show, with its causes among its findings. It changes no state. */
ghc_reading_t *ghc_best_reading(packet_info *pinfo, const ghc_packet_t *packet);

#endif
