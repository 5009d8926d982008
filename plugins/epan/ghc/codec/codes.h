/* The code bytes of RFC 7400, Table 1, for the decoder and the encoder.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_CODES_H
#define GHC_CODES_H

enum {
    /* The first code byte of each range. */
    CODE_CONTEXT = 0x60,
    CODE_CONTEXT_SHORT_ADDRESS = 0x70,
    CODE_ZEROS = 0x80,
    CODE_STOP = 0x90,
    CODE_EXTEND = 0xa0,
    CODE_BACKREF = 0xc0,

    EXTEND_NA_BIT = 0x10,
    EXTEND_SA_MAX = 0x0f,
    EXTEND_UNIT = 8,

    LITERAL_MAX = 95,
    RUN_MIN = 2, /* of zeros, and of a backreference */
    ZEROS_MAX = 17,
};

#endif
