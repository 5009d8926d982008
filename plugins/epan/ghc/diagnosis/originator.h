/* Tells the node that made a datagram from a router that forwards it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_ORIGINATOR_H
#define GHC_ORIGINATOR_H

#include "decompress/reading.h"

typedef enum {
    GHC_MADE_BY_OTHER,
    GHC_SEEMS_OWN, /* unless its source is another node's */
    GHC_MADE_BY_SENDER,
} ghc_maker_t;

void ghc_originator_register(void);

/* What the packet itself shows. */
ghc_maker_t ghc_find_maker(const ghc_reading_t *reading);

/* A key for a map. It leaves out the universal/local bit, in which senders err. */
void *ghc_identifier_key(const uint8_t *iid);

/* True unless something shows that the frame's sender made the datagram. */
bool ghc_may_be_forwarded(const ghc_reading_t *reading);

/* Notes that the source of an unsound packet is its sender's own. */
void ghc_learn_originator(const ghc_reading_t *reading);

#endif
