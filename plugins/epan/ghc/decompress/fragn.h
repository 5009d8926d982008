/* Holds what a FRAG1 yields against datagram_size and against the FRAGNs that follow it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_FRAGN_H
#define GHC_FRAGN_H

#include "decompress/reading.h"

#define GHC_UNALIGNED_FORMAT                                                                       \
    "First fragment yields %u bytes, but FRAGN can only go on from a multiple of 8"

/* After the last compressed header: appends the FRAGN data of a joined packet. If that leaves a
 * gap, the reading becomes GHC_CONTINUED. */
void ghc_meet_fragn(ghc_reading_t *reading);

/* After the checksum: the same if the gap was taken for 6LoRHs, and nothing bears that out. */
void ghc_check_skipped_bytes(ghc_reading_t *reading);

/* Whether a lost FRAGN could pass for the 6LoRHs that the offsets seem to count. */
bool ghc_may_lack_fragn(const ghc_reading_t *reading);

#endif
