/* Each record of facts in the light of the whole capture: the work sheet of one judgement.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_CASES_H
#define GHC_CASES_H

#include "diagnosis/transit.h"
#include "verdict/facts.h"

typedef struct {
    ghc_node_t node;
    const char *name;
    /* Of the whole capture. */
    unsigned packets, own_checksums, readable, undecodable, fragmented, completed, abandoned;
    /* Of the frames that the filter chooses. */
    unsigned chosen, sound;
    bool judged, has_row;
} ghc_party_t;

/* What the user must change. */
typedef struct {
    const char *name, *advice;
    const char *options[2 * GHC_CONTEXT_COUNT + 1]; /* for tshark; they end with NULL */
    const char *encapsulation;                      /* for editcap -T, or NULL */
    bool unclear;                                   /* it may not be the set-up's */
} ghc_cure_t;

typedef struct ghc_case {
    const ghc_record_t *record;
    const ghc_fact_t *fact;
    ghc_party_t *sender;
    const struct ghc_case *earlier; /* its copy on the hop before, or NULL */
    bool own;                       /* its sender made the datagram */
    bool ours;                      /* it is 6LoWPAN, or may hide some */

    /* What the votes on the set-up have made of it. */
    const ghc_cure_t *link_cure;    /* it is misread until then, and teaches nothing */
    const ghc_cure_t *address_cure; /* headers has it applied */
    ghc_headers_t headers;
    ghc_sent_t sent;
    struct ghc_context_vote *contexts[2];
    ghc_copy_state_t state;
    unsigned error; /* that is left with those headers */

    struct ghc_row *row;
} ghc_case_t;

typedef struct {
    wmem_allocator_t *scope;
    ghc_facts_t *facts;
    ghc_case_t *cases; /* by the number of their record, less 1 */
    unsigned count;
    wmem_map_t *by_node;
    wmem_list_t *parties;
    ghc_known_prefixes_t shown;      /* the prefixes that the capture has */
    ghc_known_prefixes_t candidates; /* with those of the preferences and of common stacks */
} ghc_sheet_t;

/* NOLINTBEGIN(bugprone-macro-parentheses): the first argument is a name that is being declared. */
#define GHC_FOR_EACH_CASE(each, sheet)                                                             \
    for (ghc_case_t *each = (sheet)->cases; each < (sheet)->cases + (sheet)->count; each++)        \
        if (each->record->packets > 0)
/* NOLINTEND(bugprone-macro-parentheses) */

void ghc_open_sheet(ghc_sheet_t *sheet, ghc_facts_t *facts, wmem_allocator_t *scope);

/* Whether an error is none, if Ethernet has padded the frame. */
bool ghc_is_no_error(const ghc_fact_t *fact, unsigned error);

/* Whether the checksum is right with these headers. */
bool ghc_fits(const ghc_case_t *each, const ghc_headers_t *headers);

/* The first known mistake of these ranks that makes the checksum right, or NULL. */
const ghc_mistake_t *ghc_find_mistake(const ghc_case_t *each, ghc_rank_t from, ghc_rank_t to);

/* A vote among nodes on up to 64 choices. */
typedef struct ghc_vote ghc_vote_t;

ghc_vote_t *ghc_vote_new(wmem_allocator_t *scope);
void ghc_cast(ghc_vote_t *vote, const ghc_case_t *each, uint64_t choices);

/* The choice with the most nodes, and then with the most packets, or -1 if no one has voted. The
 * one that is in force stays unless another leads it by margin nodes. *remark names a lone voter.
 */
int ghc_count_votes(const ghc_vote_t *vote, int in_force, unsigned margin, const char **remark);

/* Whether the node is one of those that speak for a choice. */
bool ghc_speaks_for(const ghc_vote_t *vote, const ghc_party_t *party, int choice);

ghc_cure_t *ghc_cure_new(wmem_allocator_t *scope, const char *name, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* A cure that sets one preference, such as "wpan.fcs_format". The advice starts with how to set it
 * in tshark and in the window, and goes on with the reason. */
ghc_cure_t *ghc_preference_cure(wmem_allocator_t *scope, const char *name, const char *preference,
                                const char *value, const char *reason);

#endif
