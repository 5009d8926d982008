/* From all the facts to the rows that say who is wrong. The reports only print them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_JUDGEMENT_H
#define GHC_JUDGEMENT_H

#include "verdict/cases.h"

/* In the order in which the rows are listed. */
typedef enum {
    GHC_BLAME_SET_UP,
    GHC_BLAME_NODE,
    GHC_BLAME_UNCLEAR,
} ghc_blame_t;

typedef struct ghc_row {
    ghc_party_t *party; /* NULL unless it is about one node */
    const char *name;
    const ghc_cure_t *cure; /* may be NULL */
    int key_index;          /* of the frames that lack a key; else -1 */
    ghc_blame_t blame;
    bool filler; /* of a case: it belongs in the row, but is no evidence for it */
    bool unread;
    const char *who, *advice, *filter;
    unsigned packets, out_of;
    uint32_t first_frame;
} ghc_row_t;

typedef struct {
    wmem_allocator_t *scope;
    GPtrArray *rows;
    wmem_list_t *parties;
    /* The nodes that have no row, and those of their packets that are in none. */
    ghc_row_t sound;
    unsigned judged, unread, other; /* frames */
    unsigned mic_verified;          /* frames */
    unsigned unverified;            /* packets that were judged without a checksum */
    enum {
        GHC_PASS,
        GHC_FAIL,
        GHC_INCOMPLETE_RESULT
    } result;
} ghc_verdict_t;

ghc_verdict_t *ghc_judge(ghc_facts_t *facts);
void ghc_verdict_free(ghc_verdict_t *verdict);

#endif
