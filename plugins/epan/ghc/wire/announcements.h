/* Finds the prefixes and addresses that an ICMPv6 message announces.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_ANNOUNCEMENTS_H
#define GHC_ANNOUNCEMENTS_H

#include "../codec/ghc_codec.h"

#define GHC_WHOLE_ADDRESS 128

/* prefix has 16 bytes. For an address, bits is GHC_WHOLE_ADDRESS. */
typedef void (*ghc_prefix_sink_t)(const uint8_t *prefix, unsigned bits, void *data);

/* Of RPL (RFC 6550), the DODAGID, prefixes and targets. Of ND, the prefixes, contexts and target.
 * Of an error, the addresses that it quotes. */
void ghc_find_prefixes(const uint8_t *message, unsigned len, ghc_prefix_sink_t sink, void *data);

/* The DODAGID of a DIO, with its RPL instance. NULL for any other message. */
const uint8_t *ghc_find_dodagid(const uint8_t *message, unsigned len, unsigned *instance);

#endif
