/* Follows the bytes that bytecode copies from the addresses.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_TRACE_H
#define GHC_TRACE_H

#include "decompress/reading.h"

/* Sets each part's doubt: the output that comes from a prefix or link address which is unknown. */
void ghc_mark_doubt(ghc_reading_t *reading);

/* For each byte of the datagram, the byte of the innermost addresses that it is or that it copies,
 * counted from 1. The others have 0. */
const uint8_t *ghc_trace_addresses(const ghc_reading_t *reading);

#endif
