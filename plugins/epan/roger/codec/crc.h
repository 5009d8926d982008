/* The two CRCs of ROGER. Both start as all ones, take the low bit first, and are not inverted.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGER_CRC_H
#define ROGER_CRC_H

#include <stddef.h>
#include <stdint.h>

#define ROGER_CRC12_START 0xfff

unsigned roger_crc8(const uint8_t *bytes, size_t len);

/* Goes on from an earlier value, or from ROGER_CRC12_START. */
unsigned roger_crc12(unsigned crc, const uint8_t *bytes, size_t len);

#endif
