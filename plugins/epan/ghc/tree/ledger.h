/* Lets a table count each datagram and each of its faults once, though several frames show them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_LEDGER_H
#define GHC_LEDGER_H

#include "diagnosis/diagnosis.h"
#include "state/tap.h"

/* It starts as zeros. */
typedef struct {
    GHashTable *packets;  /* the fragmented ones, by first frame */
    GHashTable *senders;  /* the last transmission of each */
    uint32_t passed_over; /* the last frame that was a retry or had a bad FCS */
} ghc_ledger_t;

typedef struct {
    bool is_packet;  /* it is finished, and has not been counted */
    int unfinished;  /* how that number changes */
    uint64_t faults; /* a bit for each expert item that counts now */
} ghc_entry_t;

/* Of a packet or a fault. */
ghc_entry_t ghc_enter(ghc_ledger_t *ledger, const packet_info *pinfo, const ghc_event_t *event);

void ghc_clear_ledger(ghc_ledger_t *ledger);

#endif
