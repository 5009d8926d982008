/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "announcements.h"

enum {
    ICMPV6_RPL = 155,
    CODE_DIO = 1,
    CODE_DAO = 2,

    DIO_DODAGID = 12,
    DAO_FLAGS = 5,
    DAO_HAS_DODAGID = 0x40,
    DAO_DODAGID = 8,

    OPTION_PAD1 = 0,
    OPTION_PREFIX = 8,
    OPTION_PREFIX_LEN = 32,
    USUAL_BITS = 64,
};

void
ghc_find_rpl_prefixes(const uint8_t *message, unsigned len, ghc_prefix_sink_t sink, void *data)
{
    if (len < DAO_DODAGID + GHC_ADDRESS_LEN || message[0] != ICMPV6_RPL)
        return;
    if (message[1] == CODE_DAO && message[DAO_FLAGS] & DAO_HAS_DODAGID)
        sink(message + DAO_DODAGID, USUAL_BITS, data);
    if (message[1] != CODE_DIO || len < DIO_DODAGID + GHC_ADDRESS_LEN)
        return;
    sink(message + DIO_DODAGID, USUAL_BITS, data);
    for (unsigned at = DIO_DODAGID + GHC_ADDRESS_LEN; at + OPTION_PREFIX_LEN <= len;
         at += message[at] == OPTION_PAD1 ? 1 : 2 + message[at + 1]) {
        if (message[at] == OPTION_PREFIX)
            sink(message + at + OPTION_PREFIX_LEN - GHC_ADDRESS_LEN, message[at + 2], data);
    }
}
