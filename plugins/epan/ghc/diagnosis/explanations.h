/* Reads a packet again under each dialect and each known mistake, and tells which of them fit.
 * An explanation is a number: first the dialects, then the mistakes. A set has a bit for each.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_EXPLANATIONS_H
#define GHC_EXPLANATIONS_H

#include "diagnosis/mistakes.h"
#include "diagnosis/senders.h"

enum {
    GHC_AS_DRAFT05,
    GHC_AS_DRAFT06,
    GHC_AS_NS3,
    GHC_FIRST_MISTAKE,
    GHC_FIRST_HEADER_MISTAKE = GHC_FIRST_MISTAKE + GHC_BYTECODE_MISTAKES,
    GHC_EXPLANATIONS = GHC_FIRST_HEADER_MISTAKE + GHC_HEADER_MISTAKES,

    GHC_ALL_DIALECTS = (1 << GHC_FIRST_MISTAKE) - 1,
    GHC_ALL_HEADER_MISTAKES = (1 << GHC_EXPLANATIONS) - (1 << GHC_FIRST_HEADER_MISTAKE),
    GHC_ALL_EXPLANATIONS = (1 << GHC_EXPLANATIONS) - 1,
};

/* NOLINTBEGIN(bugprone-macro-parentheses): the argument is a name that is being declared. */
#define GHC_FOR_EACH(number, set)                                                                  \
    for (unsigned number = 0, in_set = (set); in_set >> (number); (number)++)                      \
        if (in_set >> (number)&1)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The other readings of one packet. */
typedef struct {
    packet_info *pinfo;
    const ghc_reading_t *basis; /* as a correct receiver reads it, given the right contexts */
    ghc_sent_t sent;            /* of the basis, if that has an IPv6 header */
    ghc_equation_t equation;    /* of the basis, if that has a sum */
    const ghc_shown_t *shown;
    uint32_t tried;
    const ghc_reading_t *readings[GHC_EXPLANATIONS]; /* of those tried; NULL if it cannot apply */
    unsigned variants[GHC_EXPLANATIONS];
} ghc_trials_t;

static inline bool
ghc_needs_explaining(const ghc_reading_t *base)
{
    return base->checksum != GHC_CONFIRMED &&
           (!ghc_is_sound(base) || (base->packet.extent == GHC_JOINED && !ghc_is_complete(base)));
}

/* Forgets the trials so far. */
void ghc_set_basis(ghc_trials_t *trials, const ghc_reading_t *basis);

/* NULL for a dialect. */
const ghc_mistake_t *ghc_mistake_of(unsigned number);
ghc_dialect_t ghc_dialect_of(unsigned number);

/* The dialects are among the common ones. */
uint32_t ghc_of_rank(ghc_rank_t rank);

const ghc_reading_t *ghc_try(ghc_trials_t *trials, unsigned number);

/* Those whose reading the checksum confirms. */
uint32_t ghc_confirmed_among(ghc_trials_t *trials, uint32_t set);

/* Those whose reading has no fault and differs from the basis, and that the checksum likes no less.
 */
uint32_t ghc_undecided_among(ghc_trials_t *trials, uint32_t set);

/* Those that would change the packet. */
uint32_t ghc_relevant_among(ghc_trials_t *trials, uint32_t set);

bool ghc_same_datagram(const ghc_reading_t *a, const ghc_reading_t *b);

#endif
