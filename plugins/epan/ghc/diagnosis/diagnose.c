/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/diagnose.h"

#include "decompress/sum.h"
#include "diagnosis/constant-error.h"
#include "diagnosis/context-advice.h"
#include "diagnosis/explanations.h"
#include "diagnosis/fcs.h"
#include "diagnosis/originator.h"
#include "diagnosis/remarks.h"
#include "diagnosis/transit.h"
#include "diagnosis/unknown-bytes.h"
#include "state/rpl-roots.h"

/* What stands for a packet's id among the remarks. */
#define TRANSIT_ID 0

wireshark_bool_t ghc_diagnose_plain;

static ghc_transit_t *transit;

static void
forget_transit(void)
{
    transit = NULL;
}

void
ghc_diagnosis_register(module_t *preferences)
{
    prefs_register_bool_preference(preferences, "diagnose_plain", "Diagnose packets without GHC",
                                   "Verify the checksum of every 6LoWPAN datagram, name the cause "
                                   "of a bad one, and note what a router changes.",
                                   &ghc_diagnose_plain);
    register_init_routine(forget_transit);
    ghc_prefixes_register();
    ghc_context_proofs_register();
    ghc_rpl_roots_register();
    ghc_remarks_register();
    ghc_senders_register();
    ghc_originator_register();
    ghc_constant_error_register();
}

/* A packet is evidence once, and only if it is as its sender sent it. */
static void
learn(const ghc_diagnosis_t *diagnosis, const packet_info *pinfo)
{
    const ghc_reading_t *reading = diagnosis->reading;
    const ghc_packet_t *packet = &reading->packet;

    if (PINFO_FD_VISITED(pinfo) || pinfo->flags.in_error_pkt || packet->bad_fcs ||
        (packet->doubtful && diagnosis->evidence != GHC_CONFIRMED))
        return;
    ghc_sender_shows(diagnosis, GHC_AS_NS3);
    if (!ghc_has_sum(reading))
        return;
    ghc_learn_prefixes(diagnosis);
    ghc_learn_error(diagnosis);
    if (reading->checksum != GHC_CONFIRMED)
        ghc_learn_originator(reading);
}

static ghc_copy_state_t
state_of(const ghc_diagnosis_t *diagnosis)
{
    const ghc_reading_t *reading = diagnosis->reading;

    if (reading->fault || reading->checksum_swapped || diagnosis->evidence == GHC_REFUTED)
        return GHC_COPY_BAD;
    return reading->checksum == GHC_CONFIRMED ? GHC_COPY_GOOD
           : ghc_has_sum(reading)             ? GHC_COPY_UNDECIDED
                                              : GHC_COPY_HAS_NO_SUM;
}

static void
follow(ghc_diagnosis_t *diagnosis, const packet_info *pinfo)
{
    const ghc_reading_t *reading = diagnosis->reading;

    if (!ghc_is_complete(reading) || reading->packet.bad_fcs || reading->packet.doubtful ||
        reading->uncaptured > 0 || pinfo->flags.in_error_pkt)
        return;
    if (!PINFO_FD_VISITED(pinfo)) {
        unsigned *note;

        if (!transit)
            transit = ghc_transit_new(wmem_file_scope());

        const ghc_passage_t passage = ghc_follow(transit, reading, &note);

        if (note)
            *note = state_of(diagnosis) + 1;
        if (passage.note &&
            ghc_was_changed(passage.changes, passage.note - 1, state_of(diagnosis))) {
            ghc_remarks_t *remarks = ghc_edit_remarks(TRANSIT_ID, pinfo->num);

            ghc_add_remark(remarks, GHC_EI_CHANGED_IN_TRANSIT, "%s", passage.text);
            remarks->findings->shown_in = passage.frame;
        }
    }

    const ghc_finding_t *change = ghc_find_remarks(TRANSIT_ID, pinfo->num)->findings;

    if (change)
        ghc_note(diagnosis, *change, "%s", change->text);
}

void
ghc_finish_diagnosis(ghc_diagnosis_t *diagnosis, packet_info *pinfo)
{
    ghc_find_unknown_bytes(diagnosis);
    ghc_name_other_contexts(diagnosis);
    ghc_hint_at_fcs(diagnosis, pinfo);
    if (ghc_diagnose_plain)
        follow(diagnosis, pinfo);
    learn(diagnosis, pinfo);
}
