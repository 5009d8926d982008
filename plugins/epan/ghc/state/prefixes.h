/* The prefixes that a capture has shown, as candidates for a context that is unset or wrong.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_PREFIXES_H
#define GHC_PREFIXES_H

#include <epan/packet.h>

#include "codec/ghc_codec.h"

/* Of each kind, the ones seen last are kept. */
#define GHC_KEPT_PREFIXES 10

void ghc_prefixes_register(void);

/* From a prefix or context option, or a DODAGID. It has 16 bytes. */
void ghc_learn_prefix(const packet_info *pinfo, const uint8_t *prefix, unsigned bits);

/* The first 64 bits of an address that was sent in full. Both pass over link-local and multicast.
 */
void ghc_learn_address(const packet_info *pinfo, const uint8_t *full);

#define GHC_MAX_KNOWN_PREFIXES 40

/* No two are the same. */
typedef struct {
    ghc_context_t prefixes[GHC_MAX_KNOWN_PREFIXES];
    unsigned count;
    uint16_t contexts;                          /* a bit for each that is set */
    ghc_context_t by_number[GHC_CONTEXT_COUNT]; /* of those alone */
} ghc_known_prefixes_t;

/* Those that the capture has shown, and those of the contexts, even if typed without a length.
 * After the first pass they include later frames'. */
const ghc_known_prefixes_t *ghc_known_prefixes(const packet_info *pinfo, uint16_t pan);

/* False if the list has the prefix already, or is full. */
bool ghc_add_prefix(ghc_known_prefixes_t *list, const ghc_context_t *prefix);

/* Adds the defaults of common stacks. */
void ghc_add_usual_prefixes(ghc_known_prefixes_t *list);

/* Whether a context could have this prefix: it is not zeros, link-local or multicast. */
static inline bool
ghc_is_routable(const uint8_t *prefix)
{
    return prefix[0] != 0 && prefix[0] < 0xfe;
}

/* With the bits past its length cleared. */
ghc_context_t ghc_make_prefix(const uint8_t *prefix, unsigned bits);

/* Whether both are known, and give an address the same bits. */
bool ghc_same_prefix(const ghc_context_t *a, const ghc_context_t *b);

/* "2001:db8::/64" */
const char *ghc_prefix_text(wmem_allocator_t *scope, const ghc_context_t *prefix);

#endif
