/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/diagnose.h"

#include "diagnosis/fcs.h"
#include "diagnosis/prefix-search.h"
#include "diagnosis/senders.h"
#include "diagnosis/unknown-bytes.h"
#include "state/prefixes.h"

void
ghc_diagnosis_register(void)
{
    ghc_prefixes_register();
    ghc_prefix_search_register();
    ghc_senders_register();
}

void
ghc_finish_diagnosis(ghc_reading_t *reading, packet_info *pinfo)
{
    if (reading->lesson.learned && !pinfo->flags.in_error_pkt)
        ghc_sender_shows(pinfo, &reading->packet.endpoints->node[GHC_SRC],
                         reading->lesson.explanations);
    ghc_find_unknown_bytes(reading);
    ghc_diagnose_contexts(reading, pinfo);
    ghc_hint_at_fcs(reading, pinfo);
}
