/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/prefix-search.h"

#include "decompress/decompress.h"
#include "decompress/sum.h"
#include "diagnosis/damage.h"
#include "state/contexts.h"

enum {
    MAX_PAIRED = 5, /* of the candidates, when two contexts are sought at once */
};

typedef struct {
    const ghc_reading_t *reading;
    packet_info *pinfo;
    const ghc_equation_t *equation;
    ghc_headers_t shown;
    ghc_fits_t fits;
} search_t;

static const uint8_t *
source_of(const ghc_reading_t *reading)
{
    return ghc_innermost_address(reading, GHC_SRC) + GHC_IID_LEN;
}

const ghc_proof_t *
ghc_believed_prefix(const ghc_reading_t *reading, unsigned id)
{
    const uint16_t pan = reading->packet.endpoints->pan;
    const ghc_context_t *set = ghc_find_context(reading->pinfo, pan, id);
    const ghc_proof_t *best = NULL;
    int best_rank = set->known ? 0 : -1;

    for (const ghc_proof_t *proof = ghc_context_proofs(pan, id); proof; proof = proof->next) {
        const int rank =
            2 * (memcmp(proof->source, source_of(reading), GHC_IID_LEN) == 0) + proof->shared;

        if (!proof->fingerprint &&
            (rank > best_rank || (rank == best_rank && ghc_same_prefix(&proof->prefix, set)))) {
            best = proof;
            best_rank = rank;
        }
    }
    return best && !ghc_same_prefix(&best->prefix, set) ? best : NULL;
}

static bool
may_fit(const search_t *search, const ghc_guess_t *guesses)
{
    const uint8_t *iphc = search->reading->origin.iphc;
    ghc_headers_t meant = search->shown;

    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        for (unsigned i = 0; i < 2 && guesses[i].prefix; i++) {
            if (ghc_iphc_context_id(iphc, side) == (int)guesses[i].id)
                ghc_iphc_set_prefix(guesses[i].prefix, ghc_iphc_is_unicast(iphc, side),
                                    meant.addresses[side]);
        }
    }
    return ghc_error_with(search->equation, &search->shown, &meant) == 0;
}

/* The second guess may be absent. */
static void
try_guesses(search_t *search, ghc_guess_t first, ghc_guess_t second)
{
    if (search->fits.count == GHC_MAX_FITS || !may_fit(search, (ghc_guess_t[]){first, second}))
        return;

    ghc_assumptions_t assumed = search->reading->assumed;

    assumed.quiet = true;
    assumed.guesses[0] = first;
    assumed.guesses[1] = second;

    const ghc_reading_t *other = ghc_decompress(search->pinfo, &search->reading->packet, &assumed);

    if (other->checksum == GHC_CONFIRMED && !other->checksum_swapped)
        search->fits.meant[search->fits.count++] = other;
}

/* From the likeliest. */
static const ghc_known_prefixes_t *
gather_candidates(const ghc_diagnosis_t *diagnosis, unsigned sought)
{
    ghc_known_prefixes_t *list =
        wmem_memdup(diagnosis->reading->pinfo->pool, diagnosis->known, sizeof *list);

    for (unsigned id = 0; sought >> id; id++) {
        const ghc_proof_t *proof =
            sought >> id & 1 ? ghc_context_proofs(diagnosis->reading->packet.endpoints->pan, id)
                             : NULL;

        for (; proof; proof = proof->next)
            (void)ghc_add_prefix(list, &proof->prefix);
    }
    ghc_add_usual_prefixes(list);
    return list;
}

/* Of a tunnel, the checksum covers only the inner addresses. If their contexts are unset, those are
 * sought together. Otherwise any one of them may be wrong. */
ghc_fits_t
ghc_seek_prefixes(const ghc_diagnosis_t *diagnosis, const ghc_equation_t *equation,
                  packet_info *pinfo)
{
    const ghc_reading_t *reading = diagnosis->reading;
    const unsigned used = reading->addresses.used_contexts, unset = reading->unset_contexts & used;
    const unsigned sought = unset ? unset : used;
    const int first = g_bit_nth_lsf(sought, -1), second = g_bit_nth_lsf(sought, first);
    search_t search = {reading, pinfo, equation, ghc_headers_of(reading), {.count = 0}};

    if (!used)
        return search.fits;

    const ghc_known_prefixes_t *candidates = gather_candidates(diagnosis, sought);
    const ghc_context_t *prefixes = candidates->prefixes;

    if (unset && second >= 0) {
        for (unsigned i = 0; i < MAX_PAIRED * MAX_PAIRED; i++)
            try_guesses(&search, (ghc_guess_t){(unsigned)first, &prefixes[i / MAX_PAIRED]},
                        (ghc_guess_t){(unsigned)second, &prefixes[i % MAX_PAIRED]});
        return search.fits;
    }
    for (int id = first; id >= 0; id = g_bit_nth_lsf(sought, id)) {
        for (unsigned i = 0; i < candidates->count; i++)
            try_guesses(&search, (ghc_guess_t){(unsigned)id, &prefixes[i]}, (ghc_guess_t){0, NULL});
    }
    return search.fits;
}

static void
add_proof(const ghc_reading_t *reading, unsigned id, const ghc_context_t *prefix, bool weak)
{
    ghc_proof_t proof = {.prefix = *prefix,
                         .frame = reading->pinfo->num,
                         .fingerprint = weak ? ghc_fingerprint(reading) : 0};

    memcpy(proof.source, source_of(reading), GHC_IID_LEN);
    ghc_add_proof(reading->packet.endpoints->pan, id, &proof);
}

void
ghc_learn_prefixes(const ghc_diagnosis_t *diagnosis)
{
    const ghc_reading_t *reading = diagnosis->reading;
    const ghc_guess_t *guesses = diagnosis->observed.prefixes;

    for (unsigned i = 0; i < 2 && guesses[i].prefix; i++)
        add_proof(reading, guesses[i].id, guesses[i].prefix, diagnosis->observed.weak);
    if (reading->checksum != GHC_CONFIRMED || !reading->addresses.used_contexts)
        return;
    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        const int id = ghc_iphc_context_id(reading->origin.iphc, side);

        if (id != GHC_NO_CONTEXT && reading->sum.covers[side])
            add_proof(reading, (unsigned)id, &reading->origin.context[side], false);
    }
}
