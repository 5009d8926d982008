/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "crc.h"

/* A CRC is linear, so a byte's entry is the sum of those of its bits. They are for the reflected
 * polynomial 0xe0. */
#define BIT(byte, bit, entry) ((((byte) >> (bit)) & 1) * (entry))
#define ENTRY(b)                                                                                   \
    (BIT(b, 0, 0x91) ^ BIT(b, 1, 0xe3) ^ BIT(b, 2, 0x07) ^ BIT(b, 3, 0x0e) ^ BIT(b, 4, 0x1c) ^     \
     BIT(b, 5, 0x38) ^ BIT(b, 6, 0x70) ^ BIT(b, 7, 0xe0))
#define FOUR(b) ENTRY(b), ENTRY((b) + 1), ENTRY((b) + 2), ENTRY((b) + 3)
#define SIXTEEN(b) FOUR(b), FOUR((b) + 4), FOUR((b) + 8), FOUR((b) + 12)
#define SIXTY_FOUR(b) SIXTEEN(b), SIXTEEN((b) + 16), SIXTEEN((b) + 32), SIXTEEN((b) + 48)

unsigned
roger_crc8(const uint8_t *bytes, size_t len)
{
    static const uint8_t table[] = {SIXTY_FOUR(0), SIXTY_FOUR(64), SIXTY_FOUR(128),
                                    SIXTY_FOUR(192)};
    uint8_t crc = 0xff;

    for (size_t i = 0; i < len; i++)
        crc = table[crc ^ bytes[i]];
    return crc;
}

/* Few headers have this one, so it goes bit by bit. */
unsigned
roger_crc12(unsigned crc, const uint8_t *bytes, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        crc ^= bytes[i];
        for (unsigned bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xb01 : 0);
    }
    return crc;
}
