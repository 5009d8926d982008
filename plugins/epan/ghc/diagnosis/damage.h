/* Tells whether one damaged bit would explain a packet as well as a mistake does.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_DAMAGE_H
#define GHC_DAMAGE_H

#include "decompress/reading.h"

#define GHC_DAMAGE_REMARK ". One damaged bit would explain this packet too"

/* Whether a checksum is off by as much as one bit in one word. */
bool ghc_is_one_bit(unsigned error);

/* Whether the packet is sound with one bit flipped, in its bytes or in a link address. */
bool ghc_one_bit_explains(const ghc_reading_t *reading, packet_info *pinfo);

/* Never 0. A packet that is sent again or forwarded unchanged keeps it. */
uint32_t ghc_fingerprint(const ghc_reading_t *reading);

#endif
