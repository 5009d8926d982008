/* Sums up who is wrong in a capture: one row for each finding.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_VERDICT_H
#define GHC_VERDICT_H

#include "tree/ledger.h"

/* In the order in which the rows are listed. */
typedef enum {
    GHC_BLAME_SET_UP,
    GHC_BLAME_NODE,
    GHC_BLAME_UNCLEAR, /* damage or another node would explain it too */
} ghc_blame_t;

typedef struct {
    ghc_node_t node;
    char *name;
    unsigned packets;
} ghc_party_t;

typedef struct {
    ghc_blame_t blame;
    ghc_party_t *party; /* NULL unless it is about one node */
    const char *what;
    char *action;
    unsigned packets;
    uint32_t first_frame;
    unsigned error; /* that all its checksums have in common, or 0 */

    /* Of a context. */
    unsigned id;
    uint16_t pan;
    ghc_context_t set, fits;
    uint8_t source[GHC_IID_LEN];
    ghc_party_t *witness; /* the sender, while there is only one */
} ghc_verdict_row_t;

/* It starts as zeros. */
typedef struct {
    ghc_ledger_t ledger;
    GHashTable *parties;
    GPtrArray *rows;
    unsigned packets;
    unsigned damaged;    /* packets with a bad FCS, which count for no node */
    unsigned unverified; /* packets whose checksum has no say */
    unsigned left_out;   /* findings past the limit on rows */
} ghc_verdict_t;

void ghc_add_to_verdict(ghc_verdict_t *verdict, packet_info *pinfo, const ghc_event_t *event);

void ghc_clear_verdict(ghc_verdict_t *verdict);

#endif
