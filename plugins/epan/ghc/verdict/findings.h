/* The findings of the verdict. To add one, write the function that knows its cases, and add a row.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_FINDINGS_H
#define GHC_FINDINGS_H

#include "verdict/judgement.h"

/* Which of its sender's packets a finding could have been in. Damage hits few of them. */
typedef enum {
    GHC_OF_NO_NODE,
    GHC_OF_ALL,
    GHC_OF_OWN_CHECKSUMS,
    GHC_OF_FRAGMENTED,
} ghc_population_t;

typedef struct {
    const char *name;
    /* Returns the advice if the case is one of its own, or else NULL. It may change the row. Cases
     * share a row if they give it the same party, name and cure. */
    const char *(*claim)(const ghc_sheet_t *sheet, const ghc_case_t *each, ghc_row_t *row);
    ghc_blame_t blame;
    /* For blame on a node. */
    ghc_population_t population;
    unsigned packets;    /* different ones that it takes */
    unsigned percent;    /* of the population that it takes, where chance gives a few */
    unsigned if_damaged; /* the same where nothing rules out damage */
    bool tentative;      /* with fewer packets it is unclear; else they pass to later findings */
    bool unread;         /* its frames were not judged */
    bool names_senders;  /* the advice goes on with them */
} ghc_verdict_finding_t;

/* Each takes its cases from those that the ones before it have left. The last has no function. */
extern const ghc_verdict_finding_t ghc_verdict_findings[];

#endif
