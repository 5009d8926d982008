/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "announcements.h"

#include "ipv6.h"

enum {
    ICMPV6_FIRST_INFORMATIONAL = 128,
    ICMPV6_NS = 135,
    ICMPV6_NA = 136,
    ICMPV6_BODY = 8,

    ICMPV6_RPL = 155,
    CODE_DIO = 1,
    CODE_DAO = 2,

    DIO_INSTANCE = 4,
    DIO_DODAGID = 12,
    DAO_FLAGS = 5,
    DAO_HAS_DODAGID = 0x40,
    DAO_DODAGID = 8,

    OPTION_PAD1 = 0,
    OPTION_PREFIX = 8,
    OPTION_PREFIX_LEN = 32,
    USUAL_BITS = 64,
};

static bool
is_dio(const uint8_t *message, unsigned len)
{
    return len >= DIO_DODAGID + GHC_ADDRESS_LEN && message[0] == ICMPV6_RPL &&
           message[1] == CODE_DIO;
}

const uint8_t *
ghc_find_dodagid(const uint8_t *message, unsigned len, unsigned *instance)
{
    if (!is_dio(message, len))
        return NULL;
    *instance = message[DIO_INSTANCE];
    return message + DIO_DODAGID;
}

void
ghc_find_rpl_prefixes(const uint8_t *message, unsigned len, ghc_prefix_sink_t sink, void *data)
{
    if (len < DAO_DODAGID + GHC_ADDRESS_LEN || message[0] != ICMPV6_RPL)
        return;
    if (message[1] == CODE_DAO && message[DAO_FLAGS] & DAO_HAS_DODAGID)
        sink(message + DAO_DODAGID, USUAL_BITS, data);
    if (!is_dio(message, len))
        return;
    sink(message + DIO_DODAGID, USUAL_BITS, data);
    for (unsigned at = DIO_DODAGID + GHC_ADDRESS_LEN; at + OPTION_PREFIX_LEN <= len;
         at += message[at] == OPTION_PAD1 ? 1 : 2 + message[at + 1]) {
        if (message[at] == OPTION_PREFIX)
            sink(message + at + OPTION_PREFIX_LEN - GHC_ADDRESS_LEN, message[at + 2], data);
    }
}

void
ghc_find_mentioned_addresses(const uint8_t *message, unsigned len, ghc_prefix_sink_t sink,
                             void *data)
{
    if (len >= ICMPV6_BODY + GHC_IPV6_LEN && message[0] < ICMPV6_FIRST_INFORMATIONAL) {
        sink(message + ICMPV6_BODY + GHC_IPV6_SRC, USUAL_BITS, data);
        sink(message + ICMPV6_BODY + GHC_IPV6_DST, USUAL_BITS, data);
    } else if (len >= ICMPV6_BODY + GHC_ADDRESS_LEN &&
               (message[0] == ICMPV6_NS || message[0] == ICMPV6_NA)) {
        sink(message + ICMPV6_BODY, USUAL_BITS, data);
    }
}
