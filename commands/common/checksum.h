/* The Internet checksum, for the frames that the commands write.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef COMMON_CHECKSUM_H
#define COMMON_CHECKSUM_H

#include <stddef.h>
#include <stdint.h>

/* Only the last piece may have an odd length. */
static inline uint32_t
checksum_add(uint32_t sum, const uint8_t *bytes, size_t len)
{
    for (size_t i = 0; i < len; i++)
        sum += i % 2 ? bytes[i] : (uint32_t)bytes[i] << 8;
    return sum % 0xffff;
}

/* It is never 0, which in UDP means that there is no checksum. */
static inline unsigned
checksum_finish(uint32_t sum)
{
    return 0xffff - sum % 0xffff;
}

#endif
