/* The IPHC header of RFC 6282. Wireshark exports no parser for it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_IPHC_H
#define GHC_IPHC_H

#include "../codec/ghc_codec.h"

#define GHC_IPHC_MIN_LEN 2
#define GHC_IID_LEN 8
#define GHC_NO_CONTEXT (-1)

/* Arrays of two hold the source's value, then the destination's. */
enum {
    GHC_SRC,
    GHC_DST
};

/* What the header leaves to its surroundings. */
typedef struct {
    uint8_t iid[2][GHC_IID_LEN];
    ghc_context_t context[2];
} ghc_iphc_state_t;

static inline bool
ghc_iphc_next_is_compressed(const uint8_t *iphc)
{
    return iphc[0] & 0x04;
}

/* From the first two bytes: whether an address is unicast and sent in full. */
static inline bool
ghc_iphc_is_full(const uint8_t *iphc, unsigned side)
{
    return (iphc[1] & (side == GHC_SRC ? 0x70 : 0x0f)) == 0;
}

/* The header's length from its first two bytes; 0 if they are not IPHC or use a reserved mode. */
unsigned ghc_iphc_len(const uint8_t *iphc);

/* The others need that many bytes. */

/* The context that one address takes its prefix from, or GHC_NO_CONTEXT. */
int ghc_iphc_context_id(const uint8_t *iphc, unsigned side);

/* Whether an address is unicast, and then whether its interface identifier is left out. */
bool ghc_iphc_is_unicast(const uint8_t *iphc, unsigned side);
bool ghc_iphc_elides_iid(const uint8_t *iphc, unsigned side);

/* How many bytes of an address are sent. */
unsigned ghc_iphc_inline_len(const uint8_t *iphc, unsigned side);

/* The number in a side's half of the CID byte, even if its address needs no context. */
unsigned ghc_iphc_context_field(const uint8_t *iphc, unsigned side);

/* Turns an IPv6 header into an IPHC header with every field inline, which is just as long. */
void ghc_iphc_make_inline(uint8_t *header);

/* Gives an address that was made with a context the prefix of another. */
void ghc_iphc_set_prefix(const ghc_context_t *context, bool unicast, uint8_t *address);

/* Writes the 40-byte header, but for its payload length and a compressed next header. It leaves
 * in state the interface identifiers for a header tunnelled in this one. */
void ghc_iphc_expand(const uint8_t *iphc, ghc_iphc_state_t *state, uint8_t *header);

#endif
