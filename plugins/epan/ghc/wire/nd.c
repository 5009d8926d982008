/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "nd.h"

#include <string.h>

static bool
move_to(ghc_nd_option_t *option, unsigned offset)
{
    if (offset >= option->message_len)
        return false;
    option->offset = offset;
    option->type = option->message[offset];
    option->len =
        GHC_ND_UNIT * (offset + 1 < option->message_len ? option->message[offset + 1] : 1U);
    return true;
}

bool
ghc_nd_first_option(const uint8_t *message, unsigned len, ghc_nd_option_t *option)
{
    static const uint8_t fixed_lens[] = {8, 16, 24, 24, 40};

    if (len == 0 || !ghc_is_nd(message[0]))
        return false;
    option->message = message;
    option->message_len = len;
    return move_to(option, fixed_lens[message[0] - GHC_ND_FIRST_TYPE]);
}

bool
ghc_nd_next_option(ghc_nd_option_t *option)
{
    return option->len > 0 && move_to(option, option->offset + option->len);
}

bool
ghc_nd_read_context(const ghc_nd_option_t *option, unsigned *id, ghc_context_t *context)
{
    const uint8_t *bytes = option->message + option->offset;

    if (option->type != GHC_ND_6CO || option->len == 0 ||
        option->len > GHC_ND_UNIT + GHC_ADDRESS_LEN ||
        option->len > option->message_len - option->offset || bytes[2] > 8 * GHC_ADDRESS_LEN)
        return false;
    *id = bytes[3] & 0x0f;
    *context = (ghc_context_t){.known = true, .bits = bytes[2]};
    memcpy(context->prefix, bytes + GHC_ND_UNIT, option->len - GHC_ND_UNIT);
    return true;
}
