/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "hooks/dissect-frame.h"

#include <epan/exceptions.h>

#include "diagnosis/diagnose.h"
#include "diagnosis/evidence.h"
#include "diagnosis/fcs.h"
#include "fragments/reassembly.h"
#include "hooks/lowpan-headers.h"
#include "hooks/plain-frame.h"
#include "state/prefixes.h"
#include "tree/packet-tree.h"
#include "wire/nhc_codes.h"

#define IPHC_PATTERN 0xe0
#define IPHC 0x60

static protocol_t *ghc;

void
ghc_dissect_handoff(int proto_ghc)
{
    ghc = find_protocol_by_id(proto_ghc);
    ghc_lowpan_headers_handoff();
}

/* The packet that starts in this frame, as far as the frame has it. */
static ghc_diagnosis_t *
read_start(ghc_frame_t *frame)
{
    const ghc_dispatch_t *dispatch = &frame->dispatch;
    ghc_packet_t packet = {
        .tvb = frame->tvb,
        .start = dispatch->data_offset,
        .iphc_offset = dispatch->data_offset + frame->chain.iphc_offset,
        .extent = GHC_WHOLE,
        .bad_fcs = ghc_has_bad_fcs(frame->tvb, frame->pinfo),
        .endpoints = &frame->endpoints,
    };

    ghc_find_endpoints(frame->pinfo, &dispatch->mesh, &frame->endpoints);
    if (dispatch->kind == GHC_FRAG1) {
        packet.extent = GHC_FIRST_FRAGMENT;
        packet.datagram_size = dispatch->datagram_size;
    } else if (dispatch->kind == GHC_RFRAG) {
        const unsigned end =
            MIN(dispatch->data_offset + dispatch->rfrag_len, tvb_reported_length(frame->tvb));

        packet.extent = GHC_FIRST_RFRAG;
        packet.tvb = tvb_new_subset_length(frame->tvb, 0, (int)end);
    }
    return ghc_diagnose(frame->pinfo, &packet);
}

static void
show(const ghc_frame_t *frame, ghc_diagnosis_t *diagnosis)
{
    ghc_finish_diagnosis(diagnosis, frame->pinfo);
    ghc_show_packet(diagnosis, frame->pinfo, frame->tree);
}

/* A gap that a later frame is known to fill is no news. */
static void
show_remarks(const ghc_frame_t *frame, const ghc_membership_t *membership,
             ghc_diagnosis_t *diagnosis)
{
    for (const ghc_finding_t *remark = membership->remarks->findings; remark;
         remark = remark->next) {
        if (remark->expert == GHC_EI_FRAGMENT_GAP && membership->head)
            continue;
        if (diagnosis)
            ghc_note(diagnosis, (ghc_finding_t){.expert = remark->expert, .of_frame = true}, "%s",
                     remark->text);
        else
            ghc_show_fragment_remark(frame->tvb, frame->pinfo, frame->tree, remark->expert,
                                     remark->text);
    }
}

static ghc_diagnosis_t *
read_joined(const ghc_frame_t *frame, const ghc_membership_t *membership, ghc_packet_t *joined)
{
    joined->doubtful = membership->remarks->doubtful;

    ghc_diagnosis_t *diagnosis = ghc_diagnose(frame->pinfo, joined);

    diagnosis->repeat = ghc_find_remarks(frame->id, joined->first_frame)->repeat;
    if (joined->doubtful && diagnosis->evidence != GHC_CONFIRMED)
        ghc_note(diagnosis, GHC_ON(GHC_EI_UNCONFIRMED_JOIN, 0, 0),
                 "These fragments may not all belong to the packet begun in frame %u, and no "
                 "checksum confirms that they do",
                 joined->first_frame);
    return diagnosis;
}

/* start is NULL unless this is a first fragment with GHC. */
static void
dissect_ghc_fragment(ghc_frame_t *frame, const ghc_membership_t *membership, ghc_diagnosis_t *start)
{
    ghc_diagnosis_t *diagnosis = start;
    ghc_packet_t joined;

    if (start)
        start->repeat = membership->remarks->repeat;
    /* The joined packet can tell more of its dialect. */
    if (start && membership->head)
        ghc_keep_findings(start, ~GHC_EXPERT_BIT(GHC_EI_TRY_DIALECT));
    if (membership->head && ghc_show_links(frame, membership->head, &joined))
        diagnosis = read_joined(frame, membership, &joined);
    else if (start && !membership->head && PINFO_FD_VISITED(frame->pinfo) &&
             !start->reading->fault && !start->repeat && !frame->pinfo->flags.in_error_pkt)
        ghc_note(start, (ghc_finding_t){.expert = GHC_EI_FRAGMENT_GAP, .of_frame = true},
                 "These fragments do not add up to a packet anywhere in the capture");
    show_remarks(frame, membership, diagnosis);
    if (diagnosis)
        show(frame, diagnosis);
    else
        call_data_dissector(tvb_new_subset_remaining(frame->tvb, (int)frame->dispatch.data_offset),
                            frame->pinfo, frame->tree);
}

/* Keeps the 6LoWPAN dissector's own reassembly as it would be without the GHC packets. */
static ghc_membership_t
reassemble(ghc_frame_t *frame, const ghc_reading_t *start)
{
    ghc_make_packet_key(frame->pinfo, &frame->dispatch, &frame->key);
    frame->id = ghc_hash_packet_key(&frame->key);

    const ghc_membership_t membership = ghc_add_fragment(frame, start);

    if (membership.misplaced_len > 0)
        ghc_lowpan_drop_fragments(frame->tvb, frame->pinfo, &frame->dispatch,
                                  membership.misplaced_len);
    if (membership.also_theirs)
        (void)ghc_lowpan_hold_fragment(frame->tvb, frame->pinfo);
    return membership;
}

/* An address that is sent in full may have the prefix of a context that the user has not set. Both
 * an IPv6 header and an IPHC header end with the two addresses. */
static inline void
learn_full_addresses(const packet_info *pinfo, const uint8_t *header, unsigned captured)
{
    if (captured < GHC_ADDRESS_LEN)
        return;

    const bool plain = header[0] == GHC_DISPATCH_IPV6;
    const bool source = plain || ghc_iphc_is_full(header, GHC_SRC),
               destination = plain || ghc_iphc_is_full(header, GHC_DST);
    const unsigned len = plain                   ? 1 + GHC_IPV6_LEN
                         : source || destination ? ghc_iphc_len(header)
                                                 : 0;

    if (len == 0 || len > captured)
        return;

    const uint8_t *last =
        header + len - (destination ? GHC_ADDRESS_LEN : ghc_iphc_inline_len(header, GHC_DST));

    if (destination && ghc_is_routable(last))
        ghc_learn_address(pinfo, last);
    if (source && ghc_is_routable(last - GHC_ADDRESS_LEN) &&
        !(destination && memcmp(last - GHC_ADDRESS_LEN, last, GHC_IID_LEN) == 0))
        ghc_learn_address(pinfo, last - GHC_ADDRESS_LEN);
}

/* The commonest frame, which needs no skim: IPHC, and then an inline next header or plain UDP. */
static bool
is_plainly_not_ours(const uint8_t *bytes, unsigned len)
{
    if (len < GHC_IPHC_MIN_LEN || (bytes[0] & IPHC_PATTERN) != IPHC)
        return false;
    if (!ghc_iphc_next_is_compressed(bytes))
        return true;

    const unsigned next = ghc_iphc_len(bytes);

    return next < len && (bytes[next] & NHC_UDP_PATTERN) == NHC_UDP;
}

/* False if the frame can go to the 6LoWPAN dissector with nothing else done, as most can. */
static bool
skim(ghc_frame_t *frame)
{
    const unsigned len = tvb_captured_length(frame->tvb);
    const uint8_t *bytes = tvb_get_ptr(frame->tvb, 0, (int)len);
    const bool all_are_wanted = ghc_plain_frames_are_wanted();
    ghc_dispatch_t *dispatch = &frame->dispatch;

    if (!all_are_wanted && is_plainly_not_ours(bytes, len)) {
        learn_full_addresses(frame->pinfo, bytes, len);
        return false;
    }
    if (len == 0 || !ghc_skim_dispatch(bytes, len, dispatch))
        return false;
    frame->data = bytes + dispatch->data_offset;
    frame->data_len = len - dispatch->data_offset;
    if (dispatch->kind == GHC_RFRAG)
        frame->data_len = MIN(frame->data_len, dispatch->rfrag_len);
    frame->has_ghc = dispatch->first && ghc_skim_chain(frame->data, frame->data_len, &frame->chain);
    if (dispatch->first && frame->chain.iphc_offset < frame->data_len)
        learn_full_addresses(frame->pinfo, frame->data + frame->chain.iphc_offset,
                             frame->data_len - frame->chain.iphc_offset);
    return (frame->has_ghc || dispatch->data_offset > 0 || all_are_wanted) &&
           proto_is_protocol_enabled(ghc) && ghc_lowpan_is_enabled();
}

static int
dissect_skimmed(ghc_frame_t *frame)
{
    static const ghc_remarks_t no_remarks;
    ghc_membership_t membership = {.remarks = &no_remarks};

    if (frame->has_ghc && !ghc_draw_lowpan_headers(frame))
        return 0;

    ghc_diagnosis_t *start = frame->has_ghc ? read_start(frame) : NULL;
    /* A FRAG1 can hold a whole datagram. */
    const bool whole =
        frame->dispatch.kind == GHC_UNFRAGMENTED || (start && ghc_is_complete(start->reading));
    /* A fragment that is quoted in an ICMPv6 error is not sent again. */
    const bool held = !whole && !frame->pinfo->flags.in_error_pkt;

    if (held)
        membership = reassemble(frame, start ? start->reading : NULL);
    if (!start && !membership.ours)
        return ghc_dissect_plain(frame, held ? membership.remarks : NULL);
    if (!start)
        (void)ghc_draw_lowpan_headers(frame);
    if (whole)
        show(frame, start);
    else
        dissect_ghc_fragment(frame, &membership, start);
    return (int)tvb_reported_length(frame->route->tvb);
}

static int
dissect_in_mesh(ghc_frame_t *frame)
{
    volatile int len = 0;

    ghc_remember_mesh(frame->pinfo, &frame->dispatch.mesh);
    TRY
    {
        len = dissect_skimmed(frame);
    }
    FINALLY
    {
        ghc_forget_mesh(frame->pinfo);
    }
    ENDTRY;
    return len;
}

int
ghc_dissect_frame(const ghc_route_t *route, tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree)
{
    /* Not zeroed, which would cost as much as the skim. */
    ghc_frame_t frame;

    frame.route = route;
    frame.tvb = tvb;
    frame.pinfo = pinfo;
    frame.tree = tree;
    if (skim(&frame))
        return frame.dispatch.mesh.originator ? dissect_in_mesh(&frame) : dissect_skimmed(&frame);
    return ghc_lowpan_dissect(route, pinfo);
}
