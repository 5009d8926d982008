/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/context-advice.h"

#include "diagnosis/damage.h"
#include "diagnosis/originator.h"
#include "state/contexts.h"

static const ghc_context_t *
current(const ghc_reading_t *reading, unsigned id)
{
    return ghc_find_context(reading->pinfo, reading->packet.endpoints->pan, id);
}

uint32_t
ghc_frame_against_guess(const ghc_reading_t *reading, const ghc_guess_t *guess)
{
    return ghc_frame_against(reading->packet.endpoints->pan, guess->id, current(reading, guess->id),
                             guess->prefix, ghc_innermost_address(reading, GHC_SRC) + GHC_IID_LEN);
}

/* What is the matter with a context. */
static const char *
complaint(const ghc_reading_t *reading, unsigned id)
{
    wmem_allocator_t *pool = reading->pinfo->pool;
    const char *text = ghc_context_preference(id);

    if (current(reading, id)->known)
        return wmem_strdup_printf(pool, "context %u is %s here", id,
                                  ghc_prefix_text(pool, current(reading, id)));
    if (ghc_context_without_length(id))
        return wmem_strdup_printf(pool, "the preference \"%s\" has no prefix length", text);
    if (*text)
        return wmem_strdup_printf(pool, "the preference \"%.50s\" is not a prefix", text);
    return wmem_strdup_printf(pool, "context %u is not set", id);
}

static bool
is_named(const ghc_diagnosis_t *diagnosis, unsigned id)
{
    for (const ghc_finding_t *found = diagnosis->findings; found; found = found->next) {
        if (found->cause == GHC_CAUSE_CONTEXT && found->context.id == id)
            return true;
    }
    return false;
}

/* The sender is at fault if other nodes confirm the context, or if a router has advertised it,
 * which overrides the preference. Returns NULL where that leaves only a router to blame. */
static ghc_finding_t *
name_context(ghc_diagnosis_t *diagnosis, ghc_guess_t guess, const char *grounds)
{
    const ghc_reading_t *reading = diagnosis->reading;
    wmem_allocator_t *pool = reading->pinfo->pool;
    const unsigned id = guess.id;
    const ghc_finding_t finding =
        GHC_ON(GHC_EI_CAUSE, reading->packet.iphc_offset, GHC_IPHC_MIN_LEN);
    const char *prefix = guess.prefix ? ghc_prefix_text(pool, guess.prefix) : NULL;
    const uint32_t advertised =
        ghc_context_advertised_in(reading->pinfo, reading->packet.endpoints->pan, id);
    const uint32_t against = guess.prefix ? ghc_frame_against_guess(reading, &guess) : 0;
    ghc_finding_t *found;

    if (against || advertised) {
        if (diagnosis->forwarded)
            return NULL;

        found = ghc_note(
            diagnosis, finding, "Give the sender %s as context %u, which frame %u %s: it uses %s%s",
            ghc_prefix_text(pool, current(reading, id)), id, advertised ? advertised : against,
            advertised ? "advertised" : "confirms", prefix ? prefix : "another prefix", grounds);
    } else {
        found =
            ghc_note(diagnosis, finding, "%s -o 6lowpan.context%u:%s: %s%s (" GHC_LOWPAN_MENU ")",
                     is_named(diagnosis, id) ? "Or set" : "Set", id,
                     prefix ? prefix : "PREFIX/LENGTH", complaint(reading, id), grounds);
    }
    found->cause = GHC_CAUSE_CONTEXT;
    found->context = guess;
    return found;
}

/* A prefix that only the list of defaults speaks for has only the checksum behind it, which
 * 2001:db8:1:: and 2001:db8:0:1:: satisfy alike. */
static bool
is_only_usual(const ghc_diagnosis_t *diagnosis, const ghc_context_t *prefix)
{
    ghc_known_prefixes_t known = *diagnosis->known;

    return ghc_add_prefix(&known, prefix);
}

void
ghc_name_prefixes(ghc_diagnosis_t *diagnosis, const ghc_fits_t *fits, bool weak)
{
    for (unsigned fit = 0; fit < fits->count; fit++) {
        const ghc_guess_t *guesses = fits->meant[fit]->assumed.guesses;

        for (unsigned i = 0; i < 2 && guesses[i].prefix; i++) {
            const char *grounds = weak ? GHC_DAMAGE_REMARK
                                  : is_only_usual(diagnosis, guesses[i].prefix)
                                      ? ", and the checksum fits this usual prefix, whose groups "
                                        "may be in another order"
                                      : ", and the checksum confirms this prefix";
            ghc_finding_t *found = name_context(diagnosis, guesses[i], grounds);

            if (found) {
                found->meant = i == 0 ? fits->meant[fit] : NULL;
                found->weak = weak;
            }
        }
    }
}

void
ghc_name_refuted_context(ghc_diagnosis_t *diagnosis, unsigned id, uint32_t frame)
{
    ghc_finding_t *found = name_context(
        diagnosis, (ghc_guess_t){id, NULL},
        ", and two nodes' checksums are off by the same amount. The prefix is unknown");

    if (found && frame != diagnosis->reading->pinfo->num)
        found->shown_in = frame;
}

/* Another frame's prefix counts only if this packet's checksum has not just refuted it. */
static void
name_from_other_frames(ghc_diagnosis_t *diagnosis, unsigned id)
{
    const ghc_reading_t *reading = diagnosis->reading;
    const bool covered = reading->addresses.used_contexts >> id & 1,
               set = current(reading, id)->known;
    const bool spoke =
        covered && (set ? reading->checksum != GHC_UNVERIFIABLE
                        : reading->checksum_awaits_context && diagnosis->evidence != GHC_CONFIRMED);
    const ghc_proof_t *proof = spoke ? NULL : ghc_believed_prefix(reading, id);

    if (!proof) {
        if (!set)
            (void)name_context(diagnosis, (ghc_guess_t){id, NULL}, ", and its prefix is unknown");
        return;
    }
    diagnosis->forwarded = ghc_may_be_forwarded(reading);

    ghc_finding_t *found = name_context(diagnosis, (ghc_guess_t){id, &proof->prefix},
                                        ", and another frame's checksum confirms this prefix");

    if (!found)
        return;
    found->shown_in = proof->frame;
    if (set && reading->checksum_recomputed)
        ghc_note(diagnosis,
                 GHC_ON(GHC_EI_WRONG_BYTES, reading->packet.iphc_offset, GHC_IPHC_MIN_LEN),
                 "The addresses shown have the wrong prefix, as frame %u shows. The checksum is "
                 "made from them, so it is wrong too",
                 proof->frame);
}

void
ghc_name_other_contexts(ghc_diagnosis_t *diagnosis)
{
    const ghc_reading_t *reading = diagnosis->reading;
    const unsigned settled =
        reading->checksum == GHC_CONFIRMED ? reading->addresses.used_contexts : 0;
    const unsigned open = reading->used_contexts & ~settled;

    for (unsigned id = 0; open >> id; id++) {
        if (open >> id & 1 && !is_named(diagnosis, id))
            name_from_other_frames(diagnosis, id);
    }
}
