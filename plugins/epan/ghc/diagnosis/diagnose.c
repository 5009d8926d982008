/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/diagnose.h"

#include "decompress/sum.h"
#include "diagnosis/constant-error.h"
#include "diagnosis/context-advice.h"
#include "diagnosis/explanations.h"
#include "diagnosis/fcs.h"
#include "diagnosis/originator.h"
#include "diagnosis/remarks.h"
#include "diagnosis/unknown-bytes.h"
#include "state/rpl-roots.h"

/* The window may first ask about frames without GHC in a later pass, for the verdict. */
static uint32_t last_plain_frame;

static void
forget_plain_frames(void)
{
    last_plain_frame = 0;
}

void
ghc_diagnosis_register(void)
{
    ghc_prefixes_register();
    ghc_context_proofs_register();
    ghc_rpl_roots_register();
    ghc_remarks_register();
    ghc_senders_register();
    ghc_originator_register();
    ghc_constant_error_register();
    register_init_routine(forget_plain_frames);
}

/* A packet is evidence once, and only if it is as its sender sent it. */
static void
learn(const ghc_diagnosis_t *diagnosis, const packet_info *pinfo)
{
    const ghc_reading_t *reading = diagnosis->reading;
    const ghc_packet_t *packet = &reading->packet;

    if ((PINFO_FD_VISITED(pinfo) && (!packet->plain || pinfo->num <= last_plain_frame)) ||
        pinfo->flags.in_error_pkt || packet->bad_fcs ||
        (packet->doubtful && diagnosis->evidence != GHC_CONFIRMED))
        return;
    if (packet->plain)
        last_plain_frame = pinfo->num;
    ghc_sender_shows(diagnosis, GHC_AS_NS3);
    if (!ghc_has_sum(reading))
        return;
    ghc_learn_prefixes(diagnosis);
    ghc_learn_error(diagnosis);
    if (reading->checksum != GHC_CONFIRMED)
        ghc_learn_originator(reading);
}

void
ghc_finish_diagnosis(ghc_diagnosis_t *diagnosis, packet_info *pinfo)
{
    ghc_find_unknown_bytes(diagnosis);
    ghc_name_other_contexts(diagnosis);
    ghc_hint_at_fcs(diagnosis, pinfo);
    learn(diagnosis, pinfo);
}
