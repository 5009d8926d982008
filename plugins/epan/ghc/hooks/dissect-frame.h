/* What happens to each 6LoWPAN frame: skim, 6LoWPAN headers, reassembly, decompression, tree,
 * hand-over.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_DISSECT_FRAME_H
#define GHC_DISSECT_FRAME_H

#include "host/lowpan-dissector.h"

void ghc_dissect_handoff(int proto_ghc);

/* Takes the place of the call in route. tvb is the 6LoWPAN frame, and tree takes its protocols. */
int ghc_dissect_frame(const ghc_route_t *route, tvbuff_t *tvb, packet_info *pinfo,
                      proto_tree *tree);

#endif
