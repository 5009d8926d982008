/* Tests other addresses and ports against the checksum that was sent, by arithmetic alone.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_SUM_H
#define GHC_SUM_H

#include "decompress/reading.h"

#define GHC_MODULUS 0xffff /* of one's complement sums */

/* Whether the reading has a sum to test guesses against. */
static inline bool
ghc_has_sum(const ghc_reading_t *reading)
{
    return reading->checksum != GHC_UNVERIFIABLE || reading->checksum_awaits_context;
}

/* Those that the reading has. The ports are zeros without a compressed UDP header. */
ghc_headers_t ghc_headers_of(const ghc_reading_t *reading);

/* By arithmetic alone: whether the checksum that was sent is right for these headers. */
bool ghc_sum_fits(const ghc_reading_t *reading, const ghc_headers_t *shown,
                  const ghc_headers_t *meant);

/* Whether the bytecode copies a byte in which the addresses differ. Arithmetic cannot follow that.
 */
bool ghc_copies_difference(const ghc_reading_t *reading, const ghc_headers_t *shown,
                           const ghc_headers_t *meant);

#endif
