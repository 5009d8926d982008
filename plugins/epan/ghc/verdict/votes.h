/* Chooses the set-up that fits the capture best. The link comes first, as the rest depends on it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_VOTES_H
#define GHC_VOTES_H

#include "verdict/cases.h"

/* Sets ours and link_cure, and the parties' counts. */
void ghc_judge_link(ghc_sheet_t *sheet);

/* Sets headers, state and address_cure. */
void ghc_judge_addresses(ghc_sheet_t *sheet);

/* Whether any contexts and preferences would make a checksum with this error right. */
bool ghc_could_fit(const ghc_sheet_t *sheet, const ghc_fact_t *fact, unsigned error);

/* If a bad checksum is right with another prefix than the network's: what to tell the sender.
 * *also_right is set if it has used the network's prefix too. */
const char *ghc_find_other_prefix(const ghc_sheet_t *sheet, const ghc_case_t *each,
                                  bool *also_right);

/* A sentence on the profile in use, unless that is the default one. */
const char *ghc_profile_remark(wmem_allocator_t *scope);

#endif
