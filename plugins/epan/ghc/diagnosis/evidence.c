/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/evidence.h"

#include "decompress/checksum.h"
#include "decompress/decompress.h"
#include "diagnosis/causes.h"
#include "diagnosis/constant-error.h"
#include "diagnosis/context-advice.h"
#include "diagnosis/damage.h"
#include "diagnosis/dialect.h"
#include "diagnosis/explanations.h"
#include "diagnosis/originator.h"

typedef struct {
    ghc_reading_t *base; /* as a correct receiver with the user's set-up reads it */
    uint32_t allowed;
    ghc_trials_t trials;
} diagnosis_t;

static bool
needs_explaining(const ghc_reading_t *base)
{
    return base->checksum != GHC_CONFIRMED &&
           (!ghc_is_sound(base) || (base->packet.extent == GHC_JOINED && !ghc_is_complete(base)));
}

static void
add_to_departures(const ghc_reading_t *reading, const char *remark, bool weak)
{
    for (const ghc_part_t *part = reading->first; part; part = part->next) {
        for (ghc_finding_t *found = part->findings; found; found = found->next) {
            if (ghc_is_departure(found->expert)) {
                found->text = wmem_strdup_printf(reading->pinfo->pool, "%s%s", found->text, remark);
                found->weak = weak;
            }
        }
    }
}

static void
suggest_dialect(ghc_reading_t *reading, unsigned number, const char *grounds)
{
    const char *name = ghc_dialect_name(ghc_dialect_of(number));

    ghc_find(reading, GHC_REMARK, GHC_EI_TRY_DIALECT, reading->last->offset, 1,
             "To read this as %s, set the preference ghc.dialect to %s (" GHC_OWN_MENU "); %s",
             name, name, grounds)
        ->action = name;
}

/* The first dialect that fits changes the bytes. Whatever else fits stands beside it. support is
 * NULL if the packet's own checksum has decided. */
static ghc_reading_t *
conclude(diagnosis_t *diagnosis, uint32_t fitting, const ghc_support_t *support, bool weak)
{
    ghc_trials_t *trials = &diagnosis->trials;
    const unsigned first = (unsigned)g_bit_nth_lsf(fitting, -1);
    const uint32_t shown_in = support && support->frame != trials->pinfo->num ? support->frame : 0;
    ghc_reading_t *result = diagnosis->base;

    if (first < GHC_FIRST_MISTAKE) {
        result =
            ghc_decompress(trials->pinfo, &result->packet,
                           &(ghc_assumptions_t){.dialect = ghc_dialect_of(first), .trial = true});
        result->dialect_shown_in = shown_in;
        if (weak)
            add_to_departures(result, GHC_DAMAGE_REMARK, true);
        else if (support && !support->by_checksum)
            add_to_departures(result,
                              ". No checksum confirms this: " G_STRINGIFY(
                                  GHC_PLAIN_UDP_PACKETS) " different UDP packets of this sender "
                                                         "failed as bytecode, and none had decoded",
                              false);
    }
    GHC_FOR_EACH(number, fitting)
    {
        const ghc_reading_t *other = ghc_try(trials, number);

        if (number >= GHC_FIRST_MISTAKE)
            ghc_name_mistake(result, trials->basis, other, fitting != 1U << first, weak)->shown_in =
                shown_in;
        else if (!ghc_same_datagram(other, ghc_try(trials, first)))
            suggest_dialect(result, number, "it fits as well, with other bytes");
    }
    if (support && result == diagnosis->base && ghc_is_sound(result) && ghc_is_complete(result) &&
        !result->checksum_awaits_context)
        ghc_find(result, GHC_REMARK, GHC_EI_WRONG_BYTES, result->last->offset, 1,
                 "The sender meant other bytes than those shown. This packet's checksum cannot "
                 "reveal the mistake, but frame %u does",
                 support->frame);
    return result;
}

/* Whether another, different packet of the sender fits one of these. */
static bool
is_seconded(const diagnosis_t *diagnosis, uint32_t fitting)
{
    const ghc_shown_t *shown = diagnosis->trials.shown;

    GHC_FOR_EACH(number, fitting & shown->suspected)
    {
        if (shown->established >> number & 1 ||
            shown->support[number]->fingerprint != ghc_fingerprint(diagnosis->base))
            return true;
    }
    return false;
}

/* Where several fit, what the sender has shown decides. Fragments that may not belong together
 * are not joined on the word of a weak or a vague explanation. */
static ghc_reading_t *
accept_confirmed(diagnosis_t *diagnosis, uint32_t confirmed)
{
    if (!confirmed)
        return NULL;

    ghc_trials_t *trials = &diagnosis->trials;
    const uint32_t known = confirmed & trials->shown->established,
                   fitting = known ? known : confirmed;
    const bool seconded = is_seconded(diagnosis, fitting);
    const bool weak = !seconded && ghc_one_bit_explains(trials->basis, trials->pinfo);

    if (diagnosis->base->packet.doubtful && !seconded &&
        (weak || fitting & ghc_of_rank(GHC_RANK_VAGUE)))
        return NULL;

    ghc_reading_t *result = conclude(
        diagnosis, fitting,
        fitting != confirmed ? trials->shown->support[g_bit_nth_lsf(fitting, -1)] : NULL, weak);
    const uint32_t against =
        ghc_relevant_among(trials, trials->shown->suspected & diagnosis->allowed & ~confirmed);

    result->evidence = GHC_CONFIRMED;
    result->observed = (ghc_observation_t){
        .fitting = fitting,
        .doubted = against,
        .refuted = weak ? 0 : against,
        .variant = trials->variants[g_bit_nth_msf(fitting, -1)],
        .weak = weak,
        .fingerprint = ghc_fingerprint(diagnosis->base),
    };
    return result;
}

static uint32_t
confirmed_of_rank(diagnosis_t *diagnosis, ghc_rank_t rank)
{
    return ghc_confirmed_among(&diagnosis->trials, diagnosis->allowed & ghc_of_rank(rank));
}

static ghc_reading_t *
accept_prefixes(const diagnosis_t *diagnosis, const ghc_fits_t *fits)
{
    ghc_reading_t *base = diagnosis->base;
    const ghc_guess_t *guesses = fits->meant[0]->assumed.guesses;
    const ghc_proof_t *proof =
        ghc_find_proof(base->packet.endpoints->pan, guesses->id, guesses->prefix);
    const bool weak = base->checksum == GHC_REFUTED &&
                      (!proof || proof->fingerprint == ghc_fingerprint(base)) &&
                      ghc_one_bit_explains(base, diagnosis->trials.pinfo);

    if (weak && base->packet.doubtful)
        return NULL;
    ghc_name_prefixes(base, fits, weak);
    base->evidence = GHC_CONFIRMED;
    base->observed = (ghc_observation_t){.prefixes = {guesses[0], guesses[1]}, .weak = weak};
    return base;
}

/* A mistake is looked for under the prefixes that other frames have shown. */
static void
use_believed_prefixes(diagnosis_t *diagnosis)
{
    const ghc_reading_t *base = diagnosis->base;
    ghc_assumptions_t assumed = base->assumed;
    unsigned count = 0;

    GHC_FOR_EACH(id, base->addresses.used_contexts)
    {
        const ghc_proof_t *proof = ghc_believed_prefix(base, id);

        if (proof)
            assumed.guesses[count++] = (ghc_guess_t){id, &proof->prefix};
    }
    if (count == 0)
        return;
    assumed.quiet = true;

    ghc_reading_t *basis = ghc_decompress(diagnosis->trials.pinfo, &base->packet, &assumed);

    basis->known = base->known;
    if (basis->checksum == GHC_CONFIRMED) {
        diagnosis->base->evidence = GHC_CONFIRMED;
    } else {
        diagnosis->trials.basis = basis;
        diagnosis->trials.tried = 0;
    }
}

/* The set-up comes first. A prefix that other nodes contradict is the sender's mistake, and comes
 * after those that are more exact. */
static ghc_reading_t *
let_checksum_judge(diagnosis_t *diagnosis)
{
    ghc_reading_t *base = diagnosis->base,
                  *result =
                      accept_confirmed(diagnosis, confirmed_of_rank(diagnosis, GHC_RANK_SET_UP));
    uint32_t frame;

    if (result)
        return result;

    const ghc_fits_t fits = ghc_has_sum(base) ? ghc_seek_prefixes(base, diagnosis->trials.pinfo)
                                              : (ghc_fits_t){.count = 0};

    if (fits.count > 0 && !ghc_frame_against_guess(base, fits.meant[0]->assumed.guesses))
        return accept_prefixes(diagnosis, &fits);

    const int refuted = ghc_find_refuted_context(base, &frame);

    if (refuted != GHC_NO_CONTEXT) {
        ghc_name_refuted_context(base, (unsigned)refuted, frame);
        base->evidence = GHC_CONFIRMED;
        base->observed.error = base->sum.error;
        return base;
    }
    use_believed_prefixes(diagnosis);
    if (!needs_explaining(diagnosis->trials.basis))
        return NULL;

    uint32_t confirmed = confirmed_of_rank(diagnosis, GHC_RANK_COMMON);

    /* A rare mistake that only repeats a common one's bytes would confuse. */
    confirmed |= ghc_confirmed_among(&diagnosis->trials,
                                     diagnosis->allowed & ghc_of_rank(GHC_RANK_RARE) &
                                         (confirmed ? diagnosis->trials.shown->established : ~0U));
    if (!confirmed && fits.count > 0)
        return accept_prefixes(diagnosis, &fits);
    return accept_confirmed(diagnosis,
                            confirmed ? confirmed : confirmed_of_rank(diagnosis, GHC_RANK_VAGUE));
}

static void
hint_at_dialects(diagnosis_t *diagnosis)
{
    ghc_reading_t *base = diagnosis->base;
    const ghc_part_t *last = base->last;

    GHC_FOR_EACH(number,
                 ghc_undecided_among(&diagnosis->trials, diagnosis->allowed & GHC_ALL_DIALECTS))
    {
        const ghc_reading_t *other = ghc_try(&diagnosis->trials, number);

        /* Any first fragment of bytecode passes for the start of ns-3's. */
        if (other->checksum == GHC_REFUTED ||
            (other->status == GHC_CONTINUED && base->status != GHC_FAILED))
            continue;
        suggest_dialect(base, number, "no checksum here can confirm it");
        base->another_dialect_fits = true;
        base->observed.plain_udp |= number == GHC_AS_NS3 && last->protocol == GHC_PROTO_UDP &&
                                    (!last->whole || last->out_len == 0) &&
                                    !base->packet.first_frame;
    }
}

/* Nothing that is known fits. */
static void
leave_unexplained(diagnosis_t *diagnosis)
{
    ghc_reading_t *base = diagnosis->base;
    const ghc_reading_t *basis = diagnosis->trials.basis;
    ghc_observation_t *observed = &base->observed;

    if (basis->checksum != GHC_UNVERIFIABLE)
        observed->doubted = ghc_relevant_among(
            &diagnosis->trials, diagnosis->trials.shown->suspected & diagnosis->allowed);
    if (basis->checksum == GHC_CONFIRMED && !basis->fault)
        observed->refuted = observed->doubted;
    if (base->packet.bad_fcs)
        return;
    if (needs_explaining(base))
        hint_at_dialects(diagnosis);
    if (basis->checksum != GHC_REFUTED || basis->fault || base->evidence == GHC_CONFIRMED)
        return;
    observed->error = basis->sum.error;
    base->evidence =
        !base->forwarded && ghc_name_constant_error(base, basis) ? GHC_CONFIRMED : GHC_REFUTED;
}

static ghc_reading_t *
diagnose(packet_info *pinfo, ghc_reading_t *base, const ghc_shown_t *shown, uint32_t allowed)
{
    diagnosis_t diagnosis;
    ghc_reading_t *result = NULL;

    base->forwarded = ghc_may_be_forwarded(base);
    diagnosis.base = base;
    diagnosis.allowed = allowed & ~(base->forwarded ? (uint32_t)GHC_ALL_HEADER_MISTAKES : 0);
    diagnosis.trials.pinfo = pinfo;
    diagnosis.trials.basis = base;
    diagnosis.trials.shown = shown;
    diagnosis.trials.tried = 0;
    base->known = ghc_known_prefixes(pinfo, base->packet.endpoints->pan);
    if (!base->packet.bad_fcs && (needs_explaining(base) || base->checksum_awaits_context))
        result = let_checksum_judge(&diagnosis);
    if (result)
        return result;

    const uint32_t carried = shown->established & diagnosis.allowed &
                             (base->packet.bad_fcs ? (uint32_t)GHC_ALL_DIALECTS : ~0U);
    const uint32_t undecided = ghc_undecided_among(&diagnosis.trials, carried);

    if (undecided)
        return conclude(&diagnosis, undecided, shown->support[g_bit_nth_lsf(undecided, -1)], false);
    leave_unexplained(&diagnosis);
    return base;
}

ghc_reading_t *
ghc_best_reading(packet_info *pinfo, const ghc_packet_t *packet)
{
    const ghc_dialect_t chosen = ghc_chosen_dialect();
    const ghc_assumptions_t assumed = {.dialect = chosen == GHC_DIALECT_AUTO ? GHC_DIALECT_RFC7400
                                                                             : chosen};
    ghc_reading_t *base = ghc_decompress(pinfo, packet, &assumed);
    ghc_shown_t shown;

    ghc_sender_has_shown(base, &shown);
    if (!needs_explaining(base) && !base->checksum_awaits_context && !shown.suspected)
        return base;

    const uint32_t allowed = packet->plain ? GHC_ALL_HEADER_MISTAKES
                             : chosen == GHC_DIALECT_AUTO
                                 ? GHC_ALL_EXPLANATIONS
                                 : GHC_ALL_EXPLANATIONS & ~GHC_ALL_DIALECTS;
    ghc_reading_t *result = diagnose(pinfo, base, &shown, allowed);

    /* A sender of another dialect can have a wrong context or address too. */
    if (result != base && result->evidence != GHC_CONFIRMED && ghc_has_sum(result))
        return diagnose(pinfo, result, &shown, GHC_ALL_HEADER_MISTAKES);
    return result;
}
