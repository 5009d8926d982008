/* The prefixes that checksums have confirmed for each context, and how many nodes agree on each.
 * A node is known here by the identifier in its source address, which a router does not change.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_CONTEXT_PROOFS_H
#define GHC_CONTEXT_PROOFS_H

#include <epan/packet.h>

#include "wire/iphc.h"

typedef struct ghc_proof {
    struct ghc_proof *next;
    ghc_context_t prefix;
    uint32_t frame;              /* that showed it first */
    uint8_t source[GHC_IID_LEN]; /* of that frame */
    uint32_t fingerprint;        /* of that packet, while one damaged bit explains it too; else 0 */
    bool shared;                 /* another source agrees */
} ghc_proof_t;

void ghc_context_proofs_register(void);

/* Counts one more packet for a prefix. proof->next and proof->shared are not read. */
void ghc_add_proof(uint16_t pan, unsigned id, const ghc_proof_t *proof);

/* From the latest. After the first pass they include those of later frames. */
const ghc_proof_t *ghc_context_proofs(uint16_t pan, unsigned id);
const ghc_proof_t *ghc_find_proof(uint16_t pan, unsigned id, const ghc_context_t *prefix);

/* A source uses one prefix for a context that is set to another. It is at fault if other nodes
 * confirm the context, unless that is one node against several. Returns the frame that confirmed
 * the context then, or else 0. */
uint32_t ghc_frame_against(uint16_t pan, unsigned id, const ghc_context_t *set,
                           const ghc_context_t *used, const uint8_t *source);

#endif
