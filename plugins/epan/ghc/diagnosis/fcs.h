/* Tells a wrong FCS setting from a wrong sender.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_FCS_H
#define GHC_FCS_H

#include "decompress/reading.h"

/* Adds a hint to an unsound reading if the packet is sound with an FCS less or an FCS more. */
void ghc_hint_at_fcs(ghc_reading_t *reading, packet_info *pinfo);

#endif
