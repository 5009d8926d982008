/* Tells the node that made a datagram from a router that forwards it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_ORIGINATOR_H
#define GHC_ORIGINATOR_H

#include "decompress/reading.h"

void ghc_originator_register(void);

/* True unless something shows that the frame's sender made the datagram. */
bool ghc_may_be_forwarded(const ghc_reading_t *reading);

/* Notes that the source of an unsound packet is its sender's own. */
void ghc_learn_originator(const ghc_reading_t *reading);

#endif
