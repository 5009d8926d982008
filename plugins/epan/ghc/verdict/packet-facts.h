/* Reads a packet for the verdict. It asks nothing of what the diagnosis has learned, so it finds
 * the same in every pass.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_PACKET_FACTS_H
#define GHC_PACKET_FACTS_H

#include "verdict/sighting.h"

/* The start of a datagram as IPHC, with room for the trailer behind it. NULL if it is not one. len
 * is that of the data, and changes with HC1. size is that of a FRAG1's datagram, or else 0. */
const uint8_t *ghc_as_iphc(const ghc_sighting_t *sighting, const uint8_t *data, unsigned *len,
                           unsigned size);

/* Reads the bytes as the packet describes them, and enters what they hold in the fact. Returns NULL
 * if they are no packet. */
const ghc_reading_t *ghc_read_packet(ghc_sighting_t *sighting, const uint8_t *bytes, unsigned len,
                                     ghc_packet_t packet, ghc_fact_t *fact);

/* For a packet in one frame that is not confirmed as it stands: tries the other trailers, and MAC
 * headers with one PAN ID more or less. The trial starts with the fact. */
void ghc_try_other_links(const ghc_sighting_t *sighting, ghc_link_trial_t *trial);

#endif
