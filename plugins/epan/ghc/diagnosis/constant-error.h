/* Finds checksums that are off by the same amount again and again, which damage does not do.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_CONSTANT_ERROR_H
#define GHC_CONSTANT_ERROR_H

#include "diagnosis/diagnosis.h"
#include "diagnosis/explanations.h"

void ghc_constant_error_register(void);

/* A context that no checksum has confirmed is wrong if the checksums of two nodes that use it are
 * off by the same amount. Returns its number and the first such frame, or GHC_NO_CONTEXT. */
int ghc_find_refuted_context(const ghc_reading_t *reading, uint32_t *frame);

/* Adds the cause, if enough packets agree with what is left of the error. That is
 * elided_identifier if another node's identifier makes up for it. */
bool ghc_name_constant_error(ghc_diagnosis_t *diagnosis, const ghc_trials_t *trials);

/* For every packet whose checksum speaks. */
void ghc_learn_error(const ghc_diagnosis_t *diagnosis);

#endif
