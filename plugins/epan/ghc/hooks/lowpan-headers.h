/* Has the 6LoWPAN dissector draw the headers of a frame whose content it cannot read.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_LOWPAN_HEADERS_H
#define GHC_LOWPAN_HEADERS_H

#include "fragments/frame.h"

void ghc_lowpan_headers_handoff(void);

/* False if its heuristic declines the frame. */
bool ghc_draw_lowpan_headers(const ghc_frame_t *frame);

#endif
