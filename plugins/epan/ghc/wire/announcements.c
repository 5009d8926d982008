/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "announcements.h"

#include "ipv6.h"
#include "nd.h"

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
    OPTION_TARGET = 5,
    OPTION_TARGET_LEN = 20,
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

static void
find_in_rpl(const uint8_t *message, unsigned len, ghc_prefix_sink_t sink, void *data)
{
    const bool dio = message[1] == CODE_DIO;
    unsigned at = dio ? DIO_DODAGID : DAO_DODAGID;

    if ((!dio && message[1] != CODE_DAO) || at + GHC_ADDRESS_LEN > len)
        return;
    if (dio || message[DAO_FLAGS] & DAO_HAS_DODAGID) {
        sink(message + at, USUAL_BITS, data);
        at += GHC_ADDRESS_LEN;
    }
    for (; at + OPTION_TARGET_LEN <= len;
         at += message[at] == OPTION_PAD1 ? 1 : 2 + message[at + 1]) {
        if (message[at] == OPTION_TARGET && message[at + 3] == GHC_WHOLE_ADDRESS)
            sink(message + at + OPTION_TARGET_LEN - GHC_ADDRESS_LEN, GHC_WHOLE_ADDRESS, data);
        if (message[at] == OPTION_PREFIX && at + OPTION_PREFIX_LEN <= len)
            sink(message + at + OPTION_PREFIX_LEN - GHC_ADDRESS_LEN, message[at + 2], data);
    }
}

void
ghc_find_prefixes(const uint8_t *message, unsigned len, ghc_prefix_sink_t sink, void *data)
{
    ghc_nd_option_t option;
    ghc_context_t context;
    unsigned id;

    if (len < ICMPV6_BODY + GHC_ADDRESS_LEN)
        return;
    if (message[0] == ICMPV6_RPL) {
        find_in_rpl(message, len, sink, data);
    } else if (message[0] == ICMPV6_NS || message[0] == ICMPV6_NA) {
        sink(message + ICMPV6_BODY, GHC_WHOLE_ADDRESS, data);
    } else if (message[0] < ICMPV6_FIRST_INFORMATIONAL && len >= ICMPV6_BODY + GHC_IPV6_LEN) {
        sink(message + ICMPV6_BODY + GHC_IPV6_SRC, GHC_WHOLE_ADDRESS, data);
        sink(message + ICMPV6_BODY + GHC_IPV6_DST, GHC_WHOLE_ADDRESS, data);
    } else if (ghc_nd_first_option(message, len, &option)) {
        do {
            if (ghc_nd_read_context(&option, &id, &context))
                sink(context.prefix, context.bits, data);
            if (option.type == GHC_ND_PREFIX && option.offset + GHC_ND_PREFIX_LEN <= len)
                sink(message + option.offset + GHC_ND_PREFIX_LEN - GHC_ADDRESS_LEN,
                     message[option.offset + 2], data);
        } while (ghc_nd_next_option(&option));
    }
}
