/* Rebuilds the datagram of a compressed packet, header after header.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_DECOMPRESS_H
#define GHC_DECOMPRESS_H

#include "decompress/reading.h"

const ghc_reading_t *ghc_decompress(packet_info *pinfo, const ghc_packet_t *packet,
                                    const ghc_assumptions_t *given);

#endif
