/* Address contexts, from the 6LoWPAN preferences and from 6CO options, as of each frame.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_CONTEXTS_H
#define GHC_CONTEXTS_H

#include <epan/packet.h>

#include "codec/ghc_codec.h"

void ghc_contexts_handoff(void);

/* Takes effect from the next frame. */
void ghc_learn_context(const packet_info *pinfo, uint16_t pan, unsigned id,
                       const ghc_context_t *context);

const ghc_context_t *ghc_find_context(const packet_info *pinfo, uint16_t pan, unsigned id);

#endif
