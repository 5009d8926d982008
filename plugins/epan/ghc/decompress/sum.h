/* Tests other addresses and ports against the checksum that was sent, by arithmetic alone.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_SUM_H
#define GHC_SUM_H

#include "decompress/reading.h"

#define GHC_MODULUS 0xffff /* of one's complement sums */

/* The right checksum of a UDP, TCP or ICMPv6 message. 0 comes back as its other form, 0xffff. */
unsigned ghc_checksum(const uint8_t *source, const uint8_t *destination, unsigned protocol,
                      const uint8_t *message, unsigned len);

/* Whether the reading has a sum to test guesses against. */
static inline bool
ghc_has_sum(const ghc_reading_t *reading)
{
    return reading->checksum != GHC_UNVERIFIABLE || reading->checksum_awaits_context;
}

/* Those that the reading has. The ports are zeros without a compressed UDP header. */
ghc_headers_t ghc_headers_of(const ghc_reading_t *reading);

/* How a checksum depends on the addresses and ports. There is no padding. */
typedef struct {
    uint16_t error;
    uint16_t weights[2 * GHC_ADDRESS_LEN]; /* what each byte of the addresses counts for */
} ghc_equation_t;

/* For a reading that has a sum. A byte that the bytecode copies counts once more for each copy. */
void ghc_make_equation(const ghc_reading_t *reading, ghc_equation_t *equation);

/* What the sum would lack if the datagram had other headers. They fit if that is 0. */
unsigned ghc_error_with(const ghc_equation_t *equation, const ghc_headers_t *shown,
                        const ghc_headers_t *meant);

#endif
