/* Follows the bytes that bytecode copies from the addresses.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_TRACE_H
#define GHC_TRACE_H

#include "decompress/reading.h"

/* Sets each part's doubt: the output that comes from a prefix or link address which is unknown. */
void ghc_mark_doubt(ghc_reading_t *reading);

#endif
