/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "crc.h"

/* Four bits at a time, from a table that is small enough to make on each call. */
static unsigned
update(unsigned crc, unsigned reflected_polynomial, const uint8_t *bytes, size_t len)
{
    unsigned table[16];

    for (unsigned nibble = 0; nibble < 16; nibble++) {
        table[nibble] = nibble;
        for (unsigned bit = 0; bit < 4; bit++)
            table[nibble] = table[nibble] >> 1 ^ (table[nibble] & 1 ? reflected_polynomial : 0);
    }
    for (size_t i = 0; i < len; i++) {
        crc ^= bytes[i];
        crc = crc >> 4 ^ table[crc & 0x0f];
        crc = crc >> 4 ^ table[crc & 0x0f];
    }
    return crc;
}

unsigned
roger_crc8(const uint8_t *bytes, size_t len)
{
    return update(0xff, 0xe0, bytes, len);
}

unsigned
roger_crc12(unsigned crc, const uint8_t *bytes, size_t len)
{
    return update(crc, 0xb01, bytes, len);
}
