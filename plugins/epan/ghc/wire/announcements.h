/* Finds the prefixes that an ICMPv6 message announces.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_ANNOUNCEMENTS_H
#define GHC_ANNOUNCEMENTS_H

#include "../codec/ghc_codec.h"

/* prefix has 16 bytes. */
typedef void (*ghc_prefix_sink_t)(const uint8_t *prefix, unsigned bits, void *data);

/* Of an RPL DIO or DAO (RFC 6550): the DODAGID's first 64 bits, and each prefix option. */
void ghc_find_rpl_prefixes(const uint8_t *message, unsigned len, ghc_prefix_sink_t sink,
                           void *data);

/* The DODAGID of a DIO, with its RPL instance. NULL for any other message. */
const uint8_t *ghc_find_dodagid(const uint8_t *message, unsigned len, unsigned *instance);

/* The addresses that an error quotes, and the target of a Neighbor Solicitation or Advertisement.
 */
void ghc_find_mentioned_addresses(const uint8_t *message, unsigned len, ghc_prefix_sink_t sink,
                                  void *data);

#endif
