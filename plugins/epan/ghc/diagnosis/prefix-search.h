/* Looks for the prefixes that make a packet's checksum right, in place of its contexts.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_PREFIX_SEARCH_H
#define GHC_PREFIX_SEARCH_H

#include "decompress/sum.h"
#include "diagnosis/diagnosis.h"
#include "state/context-proofs.h"

#define GHC_MAX_FITS 3

/* Each is the packet as read with the guesses that fit. */
typedef struct {
    const ghc_reading_t *meant[GHC_MAX_FITS];
    unsigned count;
} ghc_fits_t;

/* For a reading that has a sum, and its known prefixes. */
ghc_fits_t ghc_seek_prefixes(const ghc_diagnosis_t *diagnosis, const ghc_equation_t *equation,
                             packet_info *pinfo);

/* What other frames have shown this packet's source to use for a context, if that is not what is
 * set. The word of a single node goes only for that node, unless the context is unset. */
const ghc_proof_t *ghc_believed_prefix(const ghc_reading_t *reading, unsigned id);

/* Counts the packet for the contexts or the prefixes that its checksum confirms. */
void ghc_learn_prefixes(const ghc_diagnosis_t *diagnosis);

#endif
