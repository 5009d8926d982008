/* The options of a Neighbor Discovery message (RFC 4861).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_ND_H
#define GHC_ND_H

#include "../codec/ghc_codec.h"

#define GHC_ND_FIRST_TYPE 133
#define GHC_ND_LAST_TYPE 137
#define GHC_ND_UNIT 8
#define GHC_ND_PREFIX 3
#define GHC_ND_PREFIX_LEN 32
#define GHC_ND_6CO 34
#define GHC_ND_6CIO 36

/* The option at hand in a walk over a message. */
typedef struct {
    const uint8_t *message;
    unsigned message_len;
    unsigned type;
    unsigned offset; /* in the message */
    unsigned len;    /* in bytes, as the option claims; 8 if the message ends before it says */
} ghc_nd_option_t;

static inline bool
ghc_is_nd(unsigned icmpv6_type)
{
    return icmpv6_type >= GHC_ND_FIRST_TYPE && icmpv6_type <= GHC_ND_LAST_TYPE;
}

/* False unless this ICMPv6 message is an RS, RA, NS, NA or Redirect with an option. */
bool ghc_nd_first_option(const uint8_t *message, unsigned len, ghc_nd_option_t *option);

/* False after the last option, and after one of length 0 or one that overruns the message. */
bool ghc_nd_next_option(ghc_nd_option_t *option);

/* Reads a sound 6LoWPAN Context Option (RFC 6775, section 4.2); false for any other option. */
bool ghc_nd_read_context(const ghc_nd_option_t *option, unsigned *id, ghc_context_t *context);

#endif
