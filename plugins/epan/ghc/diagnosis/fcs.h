/* Tells a damaged frame or a wrong FCS setting from a wrong sender.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_FCS_H
#define GHC_FCS_H

#include "diagnosis/diagnosis.h"

void ghc_fcs_handoff(void);

/* Whether the 802.15.4 frame that ends with these bytes has an FCS, and a bad one. */
bool ghc_has_bad_fcs(tvbuff_t *tvb, packet_info *pinfo);

/* Adds a hint to an unsound reading if the packet is sound with an FCS less or an FCS more. */
void ghc_hint_at_fcs(ghc_diagnosis_t *diagnosis, packet_info *pinfo);

#endif
