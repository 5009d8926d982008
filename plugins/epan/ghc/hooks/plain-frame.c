/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "hooks/plain-frame.h"

#include <epan/exceptions.h>

#include "diagnosis/diagnose.h"
#include "diagnosis/evidence.h"
#include "diagnosis/fcs.h"
#include "fragments/reassembly.h"
#include "hooks/plain-packet.h"
#include "host/datagram-source.h"
#include "tree/columns.h"
#include "tree/findings.h"
#include "tree/savings.h"

bool
ghc_plain_frames_are_wanted(void)
{
    return ghc_diagnose_plain || ghc_savings_wanted();
}

/* The 6LoWPAN dissector has said all that there is to say about the headers themselves. */
static void
keep_diagnosis_only(ghc_diagnosis_t *diagnosis)
{
    uint64_t kept = GHC_EXPERT_BIT(GHC_EI_CAUSE) | GHC_EXPERT_BIT(GHC_EI_WRONG_BYTES) |
                    GHC_EXPERT_BIT(GHC_EI_SWAPPED_CHECKSUM) |
                    GHC_EXPERT_BIT(GHC_EI_CHANGED_IN_TRANSIT);

    if (!diagnosis->reading->packet.doubtful || diagnosis->evidence == GHC_CONFIRMED)
        kept |= GHC_EXPERT_BIT(GHC_EI_BAD_CHECKSUM) | GHC_EXPERT_BIT(GHC_EI_CHECK_FCS);
    ghc_keep_findings(diagnosis, kept);
}

static void
diagnose(const ghc_frame_t *frame, const ghc_packet_t *packet)
{
    ghc_diagnosis_t *diagnosis = ghc_diagnose(frame->pinfo, packet);
    const ghc_reading_t *reading = diagnosis->reading;

    if (!ghc_is_complete(reading))
        return;
    ghc_finish_diagnosis(diagnosis, frame->pinfo);
    keep_diagnosis_only(diagnosis);

    proto_tree *node = ghc_lowpan_node(frame->tree);

    for (const ghc_part_t *part = reading->first; part; part = part->next)
        ghc_draw_findings(diagnosis, part, frame->pinfo, node);
    ghc_summarize(diagnosis, node);
    ghc_note_in_info_column(diagnosis, frame->pinfo);
}

static void
report_faults(const ghc_frame_t *frame, const ghc_remarks_t *remarks)
{
    for (const ghc_finding_t *found = remarks->findings; found; found = found->next) {
        (void)ghc_show_finding(frame->pinfo, ghc_lowpan_node(frame->tree), found->expert,
                               frame->tvb, 0, 0, found->text);
        ghc_add_summary(ghc_lowpan_node(frame->tree), ghc_short_name(found->expert));
        ghc_note_expert(frame->pinfo, found->expert, false);
    }
}

/* An uncompressed datagram gets no data source of its own. */
static tvbuff_t *
find_datagram(const ghc_frame_t *frame, const GSList *sources_before)
{
    ghc_upper_layer_t upper;

    if (frame->dispatch.kind == GHC_UNFRAGMENTED && frame->data_len > 1 &&
        frame->data[0] == GHC_DISPATCH_IPV6)
        return tvb_new_subset_remaining(frame->tvb, (int)frame->dispatch.data_offset + 1);
    return ghc_find_datagram(sources_before, &upper);
}

static void
follow_up(ghc_frame_t *frame, const ghc_remarks_t *remarks, const GSList *sources_before)
{
    tvbuff_t *joined = remarks ? ghc_find_join(sources_before, &frame->dispatch) : NULL;
    ghc_packet_t packet;

    if (joined && !PINFO_FD_VISITED(frame->pinfo))
        ghc_note_plain_join(frame, joined);
    if (!ghc_plain_frames_are_wanted())
        return;

    tvbuff_t *datagram = find_datagram(frame, sources_before);

    if (datagram && ghc_savings_wanted())
        ghc_draw_possible_savings(datagram, frame->pinfo, ghc_lowpan_node(frame->tree));
    if (!ghc_diagnose_plain || frame->pinfo->flags.in_error_pkt)
        return;
    if (remarks)
        report_faults(frame, remarks);
    if (!ghc_describe_plain(frame, joined, datagram, &packet))
        return;
    packet.bad_fcs = ghc_has_bad_fcs(frame->tvb, frame->pinfo);
    packet.doubtful = joined && ghc_find_remarks(frame->id, frame->pinfo->num)->doubtful;
    diagnose(frame, &packet);
}

int
ghc_dissect_plain(ghc_frame_t *frame, const ghc_remarks_t *remarks)
{
    if (!remarks && !ghc_plain_frames_are_wanted())
        return ghc_lowpan_dissect(frame->route, frame->pinfo);

    const GSList *const sources_before = g_slist_last(frame->pinfo->data_src);
    volatile int len = -1;

    /* The payload may hold another link, with other addresses. */
    if (ghc_diagnose_plain)
        ghc_find_endpoints(frame->pinfo, &frame->dispatch.mesh, &frame->endpoints);
    /* A datagram is no less of interest if the dissector of its payload throws. */
    TRY
    {
        len = ghc_lowpan_dissect(frame->route, frame->pinfo);
    }
    FINALLY
    {
        if (len != 0)
            follow_up(frame, remarks, sources_before);
    }
    ENDTRY;
    return len;
}
