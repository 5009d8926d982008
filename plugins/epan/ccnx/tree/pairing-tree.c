/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/pairing-tree.h"

#include "common/fields.h"
#include "state/links.h"

static int hf_response_in, hf_response_to, hf_response_time, hf_no_response;

static bool
is_request(unsigned type)
{
    return type == CCNX_INTEREST || (type >= CCNX_CCNINFO_REQUEST && type % 2 == 1);
}

static const ccnx_pairing_t *
pair_up(const ccnx_walk_t *walk, packet_info *pinfo)
{
    const ccnx_packet_t *packet = walk->packet;
    const unsigned type = packet->plain[CCNX_AT_TYPE];
    const size_t start = packet->plain[CCNX_AT_HEADER_LEN];
    const bool whole = packet->result == CCNXZ_END;
    ccnx_subject_t subject = walk->subject;

    /* Each reply has the type after that of its request. */
    subject.request_type = is_request(type) ? type : type == CCNX_RETURN ? CCNX_INTEREST : type - 1;
    subject.lasting |= type == CCNX_CCNINFO_REQUEST;
    if (is_request(type) || type == CCNX_RETURN)
        return subject.name.bytes ? (type == CCNX_RETURN ? ccnx_return : ccnx_ask)(pinfo, &subject)
                                  : NULL;
    subject.keyid = walk->signer;
    return ccnx_answer(pinfo, &subject,
                       (ccnx_bytes_t){whole ? packet->plain + start : NULL,
                                      whole ? packet->plain_len - start : 0});
}

void
ccnx_draw_pairing(const ccnx_walk_t *walk, proto_tree *tree)
{
    const ccnx_packet_t *packet = walk->packet;
    packet_info *pinfo = walk->findings->pinfo;
    const bool visited = PINFO_FD_VISITED(pinfo);
    nstime_t taken;

    if (!visited && !pinfo->flags.in_error_pkt)
        ccnx_keep(pinfo, packet->input.now, CCNX_KEPT_PAIRING, pair_up(walk, pinfo));

    const ccnx_pairing_t *pairing =
        tree ? ccnx_recall(pinfo, packet->input.now, CCNX_KEPT_PAIRING) : NULL;

    if (!pairing)
        return;
    if (is_request(packet->plain[CCNX_AT_TYPE])) {
        add_frame_link(tree, hf_response_in, walk->tvb, pairing->answer_frame);
        if (visited && !pairing->answer_frame)
            proto_item_set_generated(
                proto_tree_add_item(tree, hf_no_response, walk->tvb, 0, 0, ENC_NA));
        return;
    }
    add_frame_link(tree, hf_response_to, walk->tvb, pairing->request_frame);
    nstime_delta(&taken, &pinfo->abs_ts, &pairing->request_time);
    proto_item_set_generated(proto_tree_add_time(tree, hf_response_time, walk->tvb, 0, 0, &taken));
}

void
ccnx_pairing_tree_register(int proto_ccnx)
{
    static hf_register_info hf[] = {
        {&hf_response_in,
         {"Answered in", "ccnx.response_in", FT_FRAMENUM, BASE_NONE,
          FRAMENUM_TYPE(FT_FRAMENUM_RESPONSE), 0, NULL, HFILL}},
        {&hf_no_response,
         {"No answer was found in the capture", "ccnx.no_response", FT_NONE, BASE_NONE, NULL, 0,
          "Known only in the window, and with tshark -2", HFILL}},
        {&hf_response_to,
         {"Answers the request in", "ccnx.response_to", FT_FRAMENUM, BASE_NONE,
          FRAMENUM_TYPE(FT_FRAMENUM_REQUEST), 0, NULL, HFILL}},
        {&hf_response_time,
         {"Time since the request", "ccnx.response_time", FT_RELATIVE_TIME, BASE_NONE, NULL, 0,
          NULL, HFILL}},
    };

    proto_register_field_array(proto_ccnx, hf, G_N_ELEMENTS(hf));
}
