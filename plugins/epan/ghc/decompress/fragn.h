/* Holds what a FRAG1 yields against datagram_size and against the FRAGNs that follow it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_FRAGN_H
#define GHC_FRAGN_H

#include "decompress/cursor.h"

/* After the last compressed header: appends the FRAGN data of a joined packet. If that leaves a
 * gap, the reading becomes GHC_CONTINUED. */
void ghc_meet_fragn(ghc_cursor_t *cursor);

/* After the checksum: the same if the gap was taken for 6LoRHs, and nothing bears that out. */
void ghc_check_skipped_bytes(ghc_cursor_t *cursor);

#endif
