/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/evidence.h"

#include "decompress/decompress.h"
#include "diagnosis/causes.h"
#include "diagnosis/dialect.h"
#include "diagnosis/mistakes.h"
#include "diagnosis/senders.h"

/* An explanation is a number: these dialects, and then the mistakes. A set has a bit for each. */
static const ghc_dialect_t dialects[] = {GHC_DIALECT_DRAFT05, GHC_DIALECT_DRAFT06, GHC_DIALECT_NS3};

enum {
    DIALECT_COUNT = G_N_ELEMENTS(dialects),
    ALL_DIALECTS = (1 << DIALECT_COUNT) - 1,
    MAX_EXPLANATIONS = 32,
};

/* NOLINTBEGIN(bugprone-macro-parentheses): the argument is a name that is being declared. */
#define FOR_EACH(number, set)                                                                      \
    for (int number = g_bit_nth_lsf(set, -1); (number) >= 0; (number) = g_bit_nth_lsf(set, number))
/* NOLINTEND(bugprone-macro-parentheses) */

typedef struct {
    packet_info *pinfo;
    ghc_reading_t *base; /* as a correct receiver reads it */
    ghc_reading_t *readings[MAX_EXPLANATIONS];
} inquiry_t;

static ghc_reading_t *
read_as(const inquiry_t *inquiry, int number, bool quiet)
{
    ghc_assumptions_t assumed = {.dialect = inquiry->base->assumed.dialect, .quiet = quiet};

    if (number < DIALECT_COUNT) {
        assumed.dialect = dialects[number];
        assumed.trial = true;
    } else {
        assumed.mistake = &ghc_mistakes[number - DIALECT_COUNT];
    }
    return ghc_decompress(inquiry->pinfo, &inquiry->base->packet, &assumed);
}

static const ghc_reading_t *
reading_of(inquiry_t *inquiry, int number)
{
    if (!inquiry->readings[number])
        inquiry->readings[number] = read_as(inquiry, number, true);
    return inquiry->readings[number];
}

static bool
could_change(const ghc_mistake_t *mistake, const ghc_reading_t *base)
{
    const ghc_endpoints_t *endpoints = base->packet.endpoints;
    uint8_t iid[2][GHC_IID_LEN];

    if (!mistake->iid)
        return base->fault || !ghc_is_complete(base) ||
               (mistake->dictionary ? base->reads_dictionary : !mistake->always_fails);
    memcpy(iid, endpoints->iid, sizeof iid);
    for (unsigned side = GHC_SRC; side <= GHC_DST; side++)
        mistake->iid(&endpoints->node[side], iid[side]);
    return memcmp(iid, endpoints->iid, sizeof iid) != 0;
}

/* Those of one rank that could change this packet. Each one tried risks a false cause. */
static uint32_t
mistakes_to_try(const ghc_reading_t *base, bool rare)
{
    uint32_t set = 0;

    for (unsigned i = 0; ghc_mistakes[i].name; i++) {
        const ghc_mistake_t *mistake = &ghc_mistakes[i];

        if (mistake->rare == rare && could_change(mistake, base))
            set |= 1U << (DIALECT_COUNT + i);
    }
    return set;
}

/* ns-3 swaps the bytes of a checksum. To allow a mistake that too would double its false matches.
 */
static uint32_t
confirmed_among(inquiry_t *inquiry, uint32_t set)
{
    uint32_t confirmed = 0;

    FOR_EACH(number, set)
    {
        const ghc_reading_t *other = reading_of(inquiry, number);

        if (other->checksum == GHC_CONFIRMED && !other->fault &&
            (number < DIALECT_COUNT || !other->checksum_swapped))
            confirmed |= 1U << number;
    }
    return confirmed;
}

static bool
same_bytes(const ghc_reading_t *a, const ghc_reading_t *b)
{
    return a->len == b->len && memcmp(a->datagram, b->datagram, a->len) == 0;
}

/* Whether another reading has no fault, and says something that the base does not. */
static bool
is_alternative(const ghc_reading_t *other, const ghc_reading_t *base)
{
    if (other->status == GHC_FAILED || other->fault ||
        (other->packet.extent == GHC_JOINED && !ghc_is_complete(other)))
        return false;
    return base->fault || !same_bytes(other, base);
}

/* Those that the checksum likes no less than the base. A dialect also holds for a damaged packet,
 * since it changes which bytes are shown, but a mistake is never named against the checksum. */
static uint32_t
undecided_among(inquiry_t *inquiry, uint32_t set)
{
    const ghc_reading_t *base = inquiry->base;
    uint32_t undecided = 0;

    FOR_EACH(number, set)
    {
        const ghc_reading_t *other = reading_of(inquiry, number);

        if (is_alternative(other, base) &&
            (base->checksum != GHC_CONFIRMED || other->checksum == GHC_CONFIRMED) &&
            (other->checksum != GHC_REFUTED || number < DIALECT_COUNT))
            undecided |= 1U << number;
    }
    return undecided;
}

/* A sender that has been mended, or a first verdict that was chance. */
static bool
refutes_all(inquiry_t *inquiry, uint32_t set)
{
    return inquiry->base->checksum == GHC_CONFIRMED && confirmed_among(inquiry, set) == 0 &&
           !inquiry->base->fault;
}

static void
hint_at_dialects(inquiry_t *inquiry)
{
    ghc_reading_t *base = inquiry->base;

    FOR_EACH(number, ALL_DIALECTS)
    {
        const ghc_reading_t *other = reading_of(inquiry, number);
        const char *name = ghc_dialect_name(dialects[number]);

        /* Any first fragment of bytecode passes for the start of ns-3's. */
        if (other->checksum != GHC_REFUTED && is_alternative(other, base) &&
            (other->status != GHC_CONTINUED || base->status == GHC_FAILED))
            ghc_find(base, GHC_REMARK, GHC_EI_TRY_DIALECT, base->last->offset, 1,
                     "To read this as %s, set the preference ghc.dialect to %s; no checksum here "
                     "can confirm it",
                     name, name);
    }
}

/* The first dialect that fits changes the bytes. Whatever else fits stands beside it. */
static ghc_reading_t *
conclude(inquiry_t *inquiry, uint32_t fitting, uint32_t shown_in)
{
    const int first = g_bit_nth_lsf(fitting, -1);
    ghc_reading_t *result = first < DIALECT_COUNT ? read_as(inquiry, first, false) : inquiry->base;
    const bool several = fitting != 1U << first;

    if (result != inquiry->base)
        result->dialect_shown_in = shown_in;
    FOR_EACH(number, fitting)
    {
        const ghc_reading_t *other = reading_of(inquiry, number);

        if (number >= DIALECT_COUNT)
            ghc_name_mistake(result, inquiry->base, other, shown_in, several);
        else if (!same_bytes(other, result))
            ghc_find(result, GHC_REMARK, GHC_EI_TRY_DIALECT, result->last->offset, 1,
                     "To read this as %s, set the preference ghc.dialect to %s; it fits as well, "
                     "with other bytes",
                     ghc_dialect_name(dialects[number]), ghc_dialect_name(dialects[number]));
    }
    if (result == inquiry->base && ghc_is_sound(result) && ghc_is_complete(result))
        ghc_find(result, GHC_REMARK, GHC_EI_WRONG_BYTES, result->last->offset, 1,
                 "The bytes shown are not those meant, by the mistake that this sender showed in "
                 "frame %u; this packet's checksum cannot tell",
                 shown_in);
    return result;
}

static bool
is_doubtful(const ghc_reading_t *base)
{
    return base->checksum != GHC_CONFIRMED &&
           (!ghc_is_sound(base) || (base->packet.extent == GHC_JOINED && !ghc_is_complete(base)));
}

static ghc_reading_t *
inquire(packet_info *pinfo, ghc_reading_t *base, ghc_shown_t shown)
{
    const bool detecting = ghc_chosen_dialect() == GHC_DIALECT_AUTO;
    inquiry_t inquiry = {.pinfo = pinfo, .base = base};
    uint32_t confirmed = 0;

    if (!detecting)
        shown.explanations &= ~(uint32_t)ALL_DIALECTS;
    if (is_doubtful(base)) {
        confirmed = confirmed_among(&inquiry,
                                    (detecting ? ALL_DIALECTS : 0) | mistakes_to_try(base, false));
        /* A rare mistake that only repeats a common one's bytes would confuse. */
        if (!confirmed || shown.explanations & ~confirmed)
            confirmed |= confirmed_among(&inquiry, mistakes_to_try(base, true) &
                                                       (confirmed ? shown.explanations : ~0U));
    }
    if (confirmed) {
        const uint32_t fitting =
            confirmed & shown.explanations ? confirmed & shown.explanations : confirmed;
        ghc_reading_t *result = conclude(&inquiry, fitting, fitting != confirmed ? shown.frame : 0);

        result->lesson = (ghc_lesson_t){true, fitting};
        return result;
    }

    const uint32_t undecided = undecided_among(&inquiry, shown.explanations);

    if (undecided)
        return conclude(&inquiry, undecided, shown.frame);
    if (shown.explanations && refutes_all(&inquiry, shown.explanations))
        base->lesson = (ghc_lesson_t){true, 0};
    if (detecting && is_doubtful(base))
        hint_at_dialects(&inquiry);
    return base;
}

ghc_reading_t *
ghc_best_reading(packet_info *pinfo, const ghc_packet_t *packet)
{
    const ghc_dialect_t chosen = ghc_chosen_dialect();
    const ghc_assumptions_t assumed = {.dialect = chosen == GHC_DIALECT_AUTO ? GHC_DIALECT_RFC7400
                                                                             : chosen};
    ghc_reading_t *base = ghc_decompress(pinfo, packet, &assumed);
    const ghc_shown_t shown = ghc_sender_has_shown(pinfo, &packet->endpoints->node[GHC_SRC]);

    return is_doubtful(base) || shown.explanations ? inquire(pinfo, base, shown) : base;
}
