/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/explanations.h"

#include "decompress/decompress.h"
#include "decompress/sum.h"
#include "state/context-proofs.h"

G_STATIC_ASSERT(GHC_EXPLANATIONS < GHC_MAX_EXPLANATIONS);

void
ghc_set_basis(ghc_trials_t *trials, const ghc_reading_t *basis)
{
    trials->basis = basis;
    trials->tried = 0;
    if (!basis->origin.iphc)
        return;
    ghc_describe_sent(basis, &trials->sent);
    if (ghc_has_sum(basis))
        ghc_make_equation(basis, &trials->equation);
    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        const int id = ghc_iphc_context_id(basis->origin.iphc, side);

        trials->sent.context_is_confirmed[side] =
            id != GHC_NO_CONTEXT &&
            ghc_find_proof(trials->sent.pan, (unsigned)id, &basis->origin.context[side]);
    }
}

const ghc_mistake_t *
ghc_mistake_of(unsigned number)
{
    if (number >= GHC_FIRST_HEADER_MISTAKE)
        return &ghc_header_mistakes[number - GHC_FIRST_HEADER_MISTAKE];
    return number >= GHC_FIRST_MISTAKE ? &ghc_bytecode_mistakes[number - GHC_FIRST_MISTAKE] : NULL;
}

ghc_dialect_t
ghc_dialect_of(unsigned number)
{
    static const ghc_dialect_t dialects[] = {GHC_DIALECT_DRAFT05, GHC_DIALECT_DRAFT06,
                                             GHC_DIALECT_NS3};

    return dialects[number];
}

uint32_t
ghc_of_rank(ghc_rank_t rank)
{
    static uint32_t sets[GHC_RANK_VAGUE + 1];

    if (!sets[GHC_RANK_COMMON]) {
        sets[GHC_RANK_COMMON] = GHC_ALL_DIALECTS;
        for (unsigned number = GHC_FIRST_MISTAKE; number < GHC_EXPLANATIONS; number++)
            sets[ghc_mistake_of(number)->rank] |= 1U << number;
    }
    return sets[rank];
}

static const ghc_reading_t *
read_as(const ghc_trials_t *trials, unsigned number, const ghc_headers_t *headers)
{
    const ghc_reading_t *basis = trials->basis;
    ghc_assumptions_t assumed = basis->assumed;

    assumed.quiet = true;
    assumed.mistake = ghc_mistake_of(number);
    if (!assumed.mistake)
        assumed.dialect = ghc_dialect_of(number);
    if (headers) {
        assumed.headers = wmem_memdup(trials->pinfo->pool, headers, sizeof *headers);
        assumed.headers_offset = basis->addresses.offset;
    }
    if (!assumed.mistake || !assumed.mistake->only_in_checksum)
        return ghc_decompress(trials->pinfo, &basis->packet, &assumed);

    ghc_reading_t *same = wmem_memdup(trials->pinfo->pool, basis, sizeof *basis);

    same->assumed = assumed;
    same->checksum = GHC_CONFIRMED;
    return same;
}

static const ghc_reading_t *
find_variant(ghc_trials_t *trials, unsigned number)
{
    ghc_headers_t meant = ghc_headers_of(trials->basis);
    const ghc_mistake_t *mistake = ghc_mistake_of(number);
    const int variant = ghc_fit_mistake(mistake, &trials->sent, &trials->equation, &meant);

    trials->variants[number] = (unsigned)MAX(variant, 0);
    return variant < 0 ? NULL : read_as(trials, number, &meant);
}

/* The headers in the variant that the sender has shown. False if that changes nothing. */
static bool
apply_shown_variant(const ghc_trials_t *trials, unsigned number, ghc_headers_t *meant)
{
    const ghc_reading_t *basis = trials->basis;

    if (!basis->origin.iphc || !(trials->shown->suspected >> number & 1))
        return false;

    const ghc_headers_t shown = *meant = ghc_headers_of(basis);

    return ghc_mistake_of(number)->headers(&trials->sent, trials->shown->support[number]->variant,
                                           meant) &&
           memcmp(meant, &shown, sizeof shown) != 0;
}

/* Each explanation that is tried takes time, and risks a false cause. */
static bool
could_change(const ghc_reading_t *basis, unsigned number)
{
    if (basis->fault || !ghc_is_complete(basis))
        return true;
    if (number == GHC_AS_NS3)
        return basis->last->protocol == GHC_PROTO_UDP || basis->packet.extent == GHC_JOINED;
    return basis->has &
           (number < GHC_FIRST_MISTAKE ? GHC_HAS_DICTIONARY_COPY : ghc_mistake_of(number)->needs);
}

const ghc_reading_t *
ghc_try(ghc_trials_t *trials, unsigned number)
{
    const ghc_reading_t *basis = trials->basis, **reading = &trials->readings[number];
    ghc_headers_t meant;

    if (trials->tried >> number & 1)
        return *reading;
    trials->tried |= 1U << number;
    trials->variants[number] = 0;
    if (number < GHC_FIRST_HEADER_MISTAKE)
        *reading = could_change(basis, number) ? read_as(trials, number, NULL) : NULL;
    else if (basis->checksum == GHC_REFUTED)
        *reading = find_variant(trials, number);
    else
        *reading =
            !ghc_mistake_of(number)->occasional && apply_shown_variant(trials, number, &meant)
                ? read_as(trials, number, &meant)
                : NULL;
    return *reading;
}

/* ns-3 swaps the bytes of a checksum. To allow that with a mistake would double its false matches.
 */
uint32_t
ghc_confirmed_among(ghc_trials_t *trials, uint32_t set)
{
    uint32_t confirmed = 0;

    GHC_FOR_EACH(number, set) {
        const ghc_reading_t *other = ghc_try(trials, number);

        if (other && other->checksum == GHC_CONFIRMED && !other->fault &&
            (number < GHC_FIRST_MISTAKE || !other->checksum_swapped))
            confirmed |= 1U << number;
    }
    return confirmed;
}

bool
ghc_same_datagram(const ghc_reading_t *a, const ghc_reading_t *b)
{
    return a->len == b->len && memcmp(a->datagram, b->datagram, a->len) == 0;
}

static bool
is_alternative(const ghc_reading_t *other, const ghc_reading_t *basis)
{
    if (!other || other->status == GHC_FAILED || other->fault ||
        (other->packet.extent == GHC_JOINED && !ghc_is_complete(other)))
        return false;
    return basis->fault || !ghc_same_datagram(other, basis);
}

/* A dialect also holds for a damaged packet, since it changes which bytes are shown, but a mistake
 * is never named against the checksum. */
uint32_t
ghc_undecided_among(ghc_trials_t *trials, uint32_t set)
{
    uint32_t undecided = 0;

    GHC_FOR_EACH(number, set) {
        const ghc_reading_t *other = ghc_try(trials, number);

        if (is_alternative(other, trials->basis) &&
            (trials->basis->checksum != GHC_CONFIRMED || other->checksum == GHC_CONFIRMED) &&
            (other->checksum != GHC_REFUTED || number < GHC_FIRST_MISTAKE))
            undecided |= 1U << number;
    }
    return undecided;
}

uint32_t
ghc_relevant_among(ghc_trials_t *trials, uint32_t set)
{
    uint32_t relevant = 0;
    ghc_headers_t meant;

    GHC_FOR_EACH(number, set) {
        const ghc_reading_t *other =
            number < GHC_FIRST_HEADER_MISTAKE ? ghc_try(trials, number) : NULL;

        if (other
                ? other->fault || !ghc_same_datagram(other, trials->basis)
                : number >= GHC_FIRST_HEADER_MISTAKE && apply_shown_variant(trials, number, &meant))
            relevant |= 1U << number;
    }
    return relevant;
}
