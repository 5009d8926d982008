/* Weighs the explanations of a packet: the user's set-up first, then the sender's dialects and
 * mistakes. The checksum judges, and where it cannot, what the sender's other packets have shown.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_EVIDENCE_H
#define GHC_EVIDENCE_H

#include "diagnosis/diagnosis.h"

/* Chooses the reading to show, and finds its causes. It changes no state. */
ghc_diagnosis_t *ghc_diagnose(packet_info *pinfo, const ghc_packet_t *packet);

#endif
