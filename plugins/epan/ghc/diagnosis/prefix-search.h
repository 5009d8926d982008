/* Names a context that is unset or wrong, and looks for the prefix that the checksum confirms.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_PREFIX_SEARCH_H
#define GHC_PREFIX_SEARCH_H

#include "decompress/reading.h"

void ghc_prefix_search_register(void);

/* Also remembers, on the first pass, what the checksum showed about each context. */
void ghc_diagnose_contexts(ghc_reading_t *reading, packet_info *pinfo);

#endif
