/* The preference ghc.analyze_savings: what the shortest bytecode would have saved.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_SAVINGS_H
#define GHC_SAVINGS_H

#include <epan/prefs.h>

#include "diagnosis/diagnosis.h"

void ghc_savings_register(int proto_ghc, module_t *preferences);

bool ghc_savings_wanted(void);

/* False if the output is known to be wrong, or is partly unknown. */
bool ghc_has_true_bytes(const ghc_diagnosis_t *diagnosis, const ghc_part_t *part);

/* For a part whose bytecode was read whole. */
void ghc_draw_waste(const ghc_reading_t *reading, const ghc_part_t *part, packet_info *pinfo,
                    proto_tree *tree);

/* For a datagram that was sent without GHC. Anything but ICMPv6 and UDP is passed over. */
void ghc_draw_possible_savings(tvbuff_t *datagram, packet_info *pinfo, proto_tree *tree);

#endif
