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

/* The frame whose 6CO option sets the context now, or 0. */
uint32_t ghc_context_advertised_in(const packet_info *pinfo, uint16_t pan, unsigned id);

/* A bit for each context that is advertised, or whose preference is not empty. */
uint16_t ghc_contexts_in_use(const packet_info *pinfo, uint16_t pan);

/* What the preference gives. */
const ghc_context_t *ghc_context_as_set(unsigned id);

/* The preference as typed, and if that is an address without a length, as a prefix of 64 bits. */
const char *ghc_context_preference(unsigned id);
const ghc_context_t *ghc_context_without_length(unsigned id);

/* For a map with an entry for each context of each PAN. */
static inline void *
ghc_context_key(uint16_t pan, unsigned id)
{
    return GUINT_TO_POINTER((unsigned)pan * GHC_CONTEXT_COUNT + id);
}

#endif
