/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/evidence.h"

#include "decompress/decompress.h"
#include "decompress/sum.h"
#include "diagnosis/causes.h"
#include "diagnosis/constant-error.h"
#include "diagnosis/context-advice.h"
#include "diagnosis/damage.h"
#include "diagnosis/dialect.h"
#include "diagnosis/explanations.h"
#include "diagnosis/originator.h"

typedef struct {
    ghc_diagnosis_t *result;   /* of base */
    const ghc_reading_t *base; /* as a correct receiver with the user's set-up reads it */
    uint32_t allowed;
    ghc_trials_t trials;
} inquiry_t;

static void
add_to_departures(const ghc_diagnosis_t *diagnosis, const char *remark, bool weak)
{
    for (ghc_finding_t *found = diagnosis->findings; found; found = found->next) {
        if (ghc_is_departure(found->expert)) {
            found->text =
                wmem_strdup_printf(diagnosis->reading->pinfo->pool, "%s%s", found->text, remark);
            found->weak = weak;
        }
    }
}

static void
suggest_dialect(ghc_diagnosis_t *diagnosis, unsigned number, const char *grounds)
{
    const char *name = ghc_dialect_name(ghc_dialect_of(number));

    ghc_note(diagnosis, GHC_ON(GHC_EI_TRY_DIALECT, diagnosis->reading->last->offset, 1),
             "To read this as %s, set the preference ghc.dialect to %s (" GHC_OWN_MENU "); %s",
             name, name, grounds);
}

/* The first dialect that fits changes the bytes. Whatever else fits stands beside it. support is
 * NULL if the packet's own checksum has decided. */
static ghc_diagnosis_t *

conclude(inquiry_t *inquiry, uint32_t fitting, const ghc_support_t *support, bool weak)
{
    ghc_trials_t *trials = &inquiry->trials;
    const unsigned first = (unsigned)g_bit_nth_lsf(fitting, -1);
    const uint32_t shown_in = support && support->frame != trials->pinfo->num ? support->frame : 0;
    ghc_diagnosis_t *result = inquiry->result;

    if (first < GHC_FIRST_MISTAKE) {
        result = ghc_diagnosis_new(
            ghc_decompress(trials->pinfo, &inquiry->base->packet,
                           &(ghc_assumptions_t){.dialect = ghc_dialect_of(first), .trial = true}));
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
    GHC_FOR_EACH(number, fitting) {
        const ghc_reading_t *other = ghc_try(trials, number);

        if (number >= GHC_FIRST_MISTAKE)
            ghc_name_mistake(result, trials->basis, other, fitting != 1U << first, weak)->shown_in =
                shown_in;
        else if (!ghc_same_datagram(other, ghc_try(trials, first)))
            suggest_dialect(result, number, "it fits as well, with other bytes");
    }
    if (support && result == inquiry->result && ghc_is_sound(inquiry->base) &&
        ghc_is_complete(inquiry->base) && !inquiry->base->checksum_awaits_context)
        ghc_note(result, GHC_ON(GHC_EI_WRONG_BYTES, inquiry->base->last->offset, 1),
                 "The sender meant other bytes than those shown. This packet's checksum cannot "
                 "reveal the mistake, but frame %u does",
                 support->frame);
    return result;
}

/* Whether another, different packet of the sender fits one of these. */
static bool
is_seconded(const inquiry_t *inquiry, uint32_t fitting)
{
    const ghc_shown_t *shown = inquiry->trials.shown;

    GHC_FOR_EACH(number, fitting & shown->suspected) {
        if (shown->established >> number & 1 ||
            shown->support[number]->fingerprint != ghc_fingerprint(inquiry->base))
            return true;
    }
    return false;
}

/* Where several fit, what the sender has shown decides. Fragments that may not belong together
 * are not joined on the word of a weak or a vague explanation. */
static ghc_diagnosis_t *

accept_confirmed(inquiry_t *inquiry, uint32_t confirmed)
{
    if (!confirmed)
        return NULL;

    ghc_trials_t *trials = &inquiry->trials;
    const uint32_t known = confirmed & trials->shown->established,
                   fitting = known ? known : confirmed;
    const bool seconded = is_seconded(inquiry, fitting);
    const bool weak = !seconded && ghc_one_bit_explains(trials->basis, trials->pinfo);

    if (inquiry->base->packet.doubtful && !seconded &&
        (weak || fitting & ghc_of_rank(GHC_RANK_VAGUE)))
        return NULL;

    ghc_diagnosis_t *result = conclude(
        inquiry, fitting,
        fitting != confirmed ? trials->shown->support[g_bit_nth_lsf(fitting, -1)] : NULL, weak);
    const uint32_t against =
        ghc_relevant_among(trials, trials->shown->suspected & inquiry->allowed & ~confirmed);

    result->evidence = GHC_CONFIRMED;
    result->observed = (ghc_observation_t){
        .fitting = fitting,
        .doubted = against,
        .refuted = weak ? 0 : against,
        .variant = trials->variants[g_bit_nth_msf(fitting, -1)],
        .weak = weak,
        .fingerprint = ghc_fingerprint(inquiry->base),
    };
    return result;
}

static uint32_t
confirmed_of_rank(inquiry_t *inquiry, ghc_rank_t rank)
{
    return ghc_confirmed_among(&inquiry->trials, inquiry->allowed & ghc_of_rank(rank));
}

static ghc_diagnosis_t *

accept_prefixes(const inquiry_t *inquiry, const ghc_fits_t *fits)
{
    const ghc_reading_t *base = inquiry->base;
    const ghc_guess_t *guesses = fits->meant[0]->assumed.guesses;
    const ghc_proof_t *proof =
        ghc_find_proof(base->packet.endpoints->pan, guesses->id, guesses->prefix);
    const bool weak = base->checksum == GHC_REFUTED &&
                      (!proof || proof->fingerprint == ghc_fingerprint(base)) &&
                      ghc_one_bit_explains(base, inquiry->trials.pinfo);

    if (weak && base->packet.doubtful)
        return NULL;
    ghc_name_prefixes(inquiry->result, fits, weak);
    inquiry->result->evidence = GHC_CONFIRMED;
    inquiry->result->observed =
        (ghc_observation_t){.prefixes = {guesses[0], guesses[1]}, .weak = weak};
    return inquiry->result;
}

/* A mistake is looked for under the prefixes that other frames have shown. */
static void
use_believed_prefixes(inquiry_t *inquiry)
{
    const ghc_reading_t *base = inquiry->base;
    ghc_assumptions_t assumed = base->assumed;
    unsigned count = 0;

    GHC_FOR_EACH(id, base->addresses.used_contexts) {
        const ghc_proof_t *proof = ghc_believed_prefix(base, id);

        if (proof)
            assumed.guesses[count++] = (ghc_guess_t){id, &proof->prefix};
    }
    if (count == 0)
        return;
    assumed.quiet = true;

    const ghc_reading_t *basis = ghc_decompress(inquiry->trials.pinfo, &base->packet, &assumed);

    if (basis->checksum == GHC_CONFIRMED)
        inquiry->result->evidence = GHC_CONFIRMED;
    else
        ghc_set_basis(&inquiry->trials, basis);
}

/* The set-up comes first. A prefix that other nodes contradict is the sender's mistake, and comes
 * after those that are more exact. */
static ghc_diagnosis_t *

let_checksum_judge(inquiry_t *inquiry)
{
    const ghc_reading_t *base = inquiry->base;
    ghc_diagnosis_t *result =
        accept_confirmed(inquiry, confirmed_of_rank(inquiry, GHC_RANK_SET_UP));
    uint32_t frame;

    if (result)
        return result;

    const ghc_fits_t fits =
        ghc_has_sum(base)
            ? ghc_seek_prefixes(inquiry->result, &inquiry->trials.equation, inquiry->trials.pinfo)
            : (ghc_fits_t){.count = 0};

    if (fits.count > 0 && !ghc_frame_against_guess(base, fits.meant[0]->assumed.guesses))
        return accept_prefixes(inquiry, &fits);

    const int refuted = ghc_find_refuted_context(base, &frame);

    if (refuted != GHC_NO_CONTEXT) {
        ghc_name_refuted_context(inquiry->result, (unsigned)refuted, frame);
        inquiry->result->evidence = GHC_CONFIRMED;
        inquiry->result->observed.error = base->sum.error;
        return inquiry->result;
    }
    use_believed_prefixes(inquiry);
    if (!ghc_needs_explaining(inquiry->trials.basis))
        return NULL;

    uint32_t confirmed = confirmed_of_rank(inquiry, GHC_RANK_COMMON);

    /* A rare mistake that only repeats a common one's bytes would confuse. */
    confirmed |= ghc_confirmed_among(&inquiry->trials,
                                     inquiry->allowed & ghc_of_rank(GHC_RANK_RARE) &
                                         (confirmed ? inquiry->trials.shown->established : ~0U));
    if (!confirmed && fits.count > 0)
        return accept_prefixes(inquiry, &fits);
    return accept_confirmed(inquiry,
                            confirmed ? confirmed : confirmed_of_rank(inquiry, GHC_RANK_VAGUE));
}

static void
hint_at_dialects(inquiry_t *inquiry)
{
    const ghc_reading_t *base = inquiry->base;
    const ghc_part_t *last = base->last;

    GHC_FOR_EACH(number,
                 ghc_undecided_among(&inquiry->trials, inquiry->allowed & GHC_ALL_DIALECTS)) {
        const ghc_reading_t *other = ghc_try(&inquiry->trials, number);

        /* Any first fragment of bytecode passes for the start of ns-3's. */
        if (other->checksum == GHC_REFUTED ||
            (other->status == GHC_CONTINUED && base->status != GHC_FAILED))
            continue;
        suggest_dialect(inquiry->result, number, "no checksum here can confirm it");
        inquiry->result->another_dialect_fits = true;
        inquiry->result->observed.plain_udp |=
            number == GHC_AS_NS3 && last->protocol == GHC_PROTO_UDP &&
            (!last->whole || last->out_len == 0) && !base->packet.first_frame;
    }
}

/* Nothing that is known fits. */
static void
leave_unexplained(inquiry_t *inquiry)
{
    const ghc_reading_t *base = inquiry->base;
    const ghc_reading_t *basis = inquiry->trials.basis;
    ghc_observation_t *observed = &inquiry->result->observed;

    if (basis->checksum != GHC_UNVERIFIABLE)
        observed->doubted = ghc_relevant_among(&inquiry->trials,
                                               inquiry->trials.shown->suspected & inquiry->allowed);
    if (basis->checksum == GHC_CONFIRMED && !basis->fault)
        observed->refuted = observed->doubted;
    if (base->packet.bad_fcs)
        return;
    if (ghc_needs_explaining(base))
        hint_at_dialects(inquiry);
    if (basis->checksum != GHC_REFUTED || basis->fault ||
        inquiry->result->evidence == GHC_CONFIRMED)
        return;
    observed->error = basis->sum.error;
    inquiry->result->evidence =
        !inquiry->result->forwarded && ghc_name_constant_error(inquiry->result, &inquiry->trials)
            ? GHC_CONFIRMED
            : GHC_REFUTED;
}

static ghc_diagnosis_t *
inquire(packet_info *pinfo, ghc_diagnosis_t *start, const ghc_shown_t *shown, uint32_t allowed)
{
    const ghc_reading_t *base = start->reading;
    inquiry_t inquiry;
    ghc_diagnosis_t *result = NULL;

    start->forwarded = ghc_may_be_forwarded(base);
    start->known = ghc_known_prefixes(pinfo, base->packet.endpoints->pan);
    inquiry.result = start;
    inquiry.base = base;
    inquiry.allowed = allowed & ~(start->forwarded ? (uint32_t)GHC_ALL_HEADER_MISTAKES : 0);
    inquiry.trials.pinfo = pinfo;
    inquiry.trials.shown = shown;
    inquiry.trials.sent.known = start->known;
    ghc_set_basis(&inquiry.trials, base);
    if (!base->packet.bad_fcs && (ghc_needs_explaining(base) || base->checksum_awaits_context))
        result = let_checksum_judge(&inquiry);
    if (result)
        return result;

    const uint32_t carried = shown->established & inquiry.allowed &
                             (base->packet.bad_fcs ? (uint32_t)GHC_ALL_DIALECTS : ~0U);
    const uint32_t undecided = ghc_undecided_among(&inquiry.trials, carried);

    if (undecided)
        return conclude(&inquiry, undecided, shown->support[g_bit_nth_lsf(undecided, -1)], false);
    leave_unexplained(&inquiry);
    return start;
}

ghc_diagnosis_t *
ghc_diagnose(packet_info *pinfo, const ghc_packet_t *packet)
{
    const ghc_dialect_t chosen = ghc_chosen_dialect();
    const ghc_assumptions_t assumed = {.dialect = chosen == GHC_DIALECT_AUTO ? GHC_DIALECT_RFC7400
                                                                             : chosen};
    const ghc_reading_t *base = ghc_decompress(pinfo, packet, &assumed);
    ghc_diagnosis_t *result = ghc_diagnosis_new(base);
    ghc_shown_t shown;

    ghc_sender_has_shown(base, &shown);
    if (!ghc_needs_explaining(base) && !base->checksum_awaits_context && !shown.suspected)
        return result;

    const uint32_t allowed = packet->plain ? GHC_ALL_HEADER_MISTAKES
                             : chosen == GHC_DIALECT_AUTO
                                 ? GHC_ALL_EXPLANATIONS
                                 : GHC_ALL_EXPLANATIONS & ~GHC_ALL_DIALECTS;

    result = inquire(pinfo, result, &shown, allowed);
    /* A sender of another dialect can have a wrong context or address too. */
    if (result->reading != base && result->evidence != GHC_CONFIRMED &&
        ghc_has_sum(result->reading))
        return inquire(pinfo, result, &shown, GHC_ALL_HEADER_MISTAKES);
    return result;
}
