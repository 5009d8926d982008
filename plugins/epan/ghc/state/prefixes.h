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

typedef enum {
    GHC_PREFIX_ANNOUNCED,  /* in a prefix or context option, or as a DODAGID */
    GHC_PREFIX_OF_ADDRESS, /* of an address that was sent in full */
} ghc_prefix_kind_t;

void ghc_prefixes_register(void);

/* prefix has 16 bytes. Link-local and multicast ones are passed over. */
void ghc_learn_prefix(const packet_info *pinfo, ghc_prefix_kind_t kind, const uint8_t *prefix,
                      unsigned bits);

/* GHC_KEPT_PREFIXES of them, not all known. After the first pass they include later frames'. */
const ghc_context_t *ghc_shown_prefixes(ghc_prefix_kind_t kind);

/* With the bits past its length cleared. */
ghc_context_t ghc_make_prefix(const uint8_t *prefix, unsigned bits);

/* "2001:db8::/64" */
const char *ghc_prefix_text(wmem_allocator_t *scope, const ghc_context_t *prefix);

#endif
