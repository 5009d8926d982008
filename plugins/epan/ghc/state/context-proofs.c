/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "state/context-proofs.h"

#include "state/contexts.h"
#include "state/prefixes.h"

enum {
    MAX_PROOFS = 16 /* for one context */
};

static wmem_map_t *proofs;

void
ghc_context_proofs_register(void)
{
    proofs =
        wmem_map_new_autoreset(wmem_epan_scope(), wmem_file_scope(), g_direct_hash, g_direct_equal);
}

const ghc_proof_t *
ghc_context_proofs(uint16_t pan, unsigned id)
{
    return wmem_map_lookup(proofs, ghc_context_key(pan, id));
}

const ghc_proof_t *
ghc_find_proof(uint16_t pan, unsigned id, const ghc_context_t *prefix)
{
    const ghc_proof_t *proof = ghc_context_proofs(pan, id);

    while (proof && !ghc_same_prefix(&proof->prefix, prefix))
        proof = proof->next;
    return proof;
}

void
ghc_add_proof(uint16_t pan, unsigned id, const ghc_proof_t *proof)
{
    ghc_proof_t *latest = wmem_map_lookup(proofs, ghc_context_key(pan, id));
    unsigned count = 0;

    for (ghc_proof_t *held = latest; held; held = held->next, count++) {
        if (!ghc_same_prefix(&held->prefix, &proof->prefix))
            continue;
        if (held->fingerprint != proof->fingerprint)
            held->fingerprint = 0;
        held->shared |= memcmp(held->source, proof->source, GHC_IID_LEN) != 0;
        return;
    }
    if (count == MAX_PROOFS)
        return;

    ghc_proof_t *added = wmem_memdup(wmem_file_scope(), proof, sizeof *proof);

    added->next = latest;
    added->shared = false;
    wmem_map_insert(proofs, ghc_context_key(pan, id), added);
}

uint32_t
ghc_frame_against(uint16_t pan, unsigned id, const ghc_context_t *set, const ghc_context_t *used,
                  const uint8_t *source)
{
    const ghc_proof_t *for_set = ghc_find_proof(pan, id, set),
                      *for_used = ghc_find_proof(pan, id, used);

    if (!for_set || (for_used && for_used->shared && !for_set->shared))
        return 0;
    return for_set->shared || memcmp(for_set->source, source, GHC_IID_LEN) != 0 ? for_set->frame
                                                                                : 0;
}
