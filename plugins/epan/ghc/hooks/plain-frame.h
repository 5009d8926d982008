/* Leaves a frame without GHC to the 6LoWPAN dissector, and then adds what the user has asked for.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_PLAIN_FRAME_H
#define GHC_PLAIN_FRAME_H

#include "diagnosis/remarks.h"
#include "fragments/frame.h"

/* Whether a preference needs every such frame. */
bool ghc_plain_frames_are_wanted(void);

/* remarks is NULL unless the frame has a fragment that the reassembly has taken in. */
int ghc_dissect_plain(ghc_frame_t *frame, const ghc_remarks_t *remarks);

#endif
