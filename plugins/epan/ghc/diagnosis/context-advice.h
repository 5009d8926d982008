/* Names a context that is unset or wrong, and says whether the set-up or the sender must change.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_CONTEXT_ADVICE_H
#define GHC_CONTEXT_ADVICE_H

#include "diagnosis/prefix-search.h"

/* The frame of another node that confirms the context as it is set, against this guess, or 0. */
uint32_t ghc_frame_against_guess(const ghc_reading_t *reading, const ghc_guess_t *guess);

/* For the prefixes that this packet's checksum confirms. */
void ghc_name_prefixes(ghc_diagnosis_t *diagnosis, const ghc_fits_t *fits, bool weak);

/* For a context that is known to be wrong since a frame, though no prefix fits. */
void ghc_name_refuted_context(ghc_diagnosis_t *diagnosis, unsigned id, uint32_t frame);

/* For the contexts that have no finding yet: those that are unset, or that other frames refute. */
void ghc_name_other_contexts(ghc_diagnosis_t *diagnosis);

#endif
