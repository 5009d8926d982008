/* ROGER, RObust GEneric message size Reduction (draft-hannu-rohc-roger-01): LZSS for text
 * protocols, against a dictionary of acknowledged messages.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "packet-roger.h"

#include <epan/exceptions.h>

#include "codec/first-line.h"
#include "state/settings.h"
#include "tree/header-tree.h"
#include "tree/reports.h"
#include "tree/step-tree.h"

static int proto_roger;
static int ett_roger = -1;
static dissector_handle_t roger_handle, upper_handles[ROGER_OTHER_TEXT];

static void
hand_on(tvbuff_t *text, const roger_message_t *message, findings_t *findings, proto_tree *tree)
{
    const roger_protocol_t protocol = roger_protocol_of(message->text, message->len);

    TRY
    {
        if (protocol == ROGER_OTHER_TEXT)
            call_data_dissector(text, findings->pinfo, tree);
        else
            call_dissector(upper_handles[protocol], text, findings->pinfo, tree);
    }
    FINALLY
    {
        note_faults_in_info_column(findings);
    }
    ENDTRY;
}

/* A sender may leave a message plain, and that is no part of the dialogue's state. */
static int
dissect_plain(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree)
{
    const unsigned len = tvb_captured_length(tvb);
    const uint8_t *bytes = tvb_get_ptr(tvb, 0, (int)len);

    if (!roger_is_plain(bytes, len, len < tvb_reported_length(tvb) || pinfo->fragmented))
        return 0;

    const roger_protocol_t protocol = roger_protocol_of(bytes, len);

    (void)call_dissector(upper_handles[protocol == ROGER_OTHER_TEXT ? ROGER_SIP : protocol], tvb,
                         pinfo, tree);
    return (int)len;
}

/* A datagram that an ICMP error quotes is not sent again, and is usually cut, so it is left alone.
 */
static int
dissect_roger(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data _U_)
{
    const int plain_len = dissect_plain(tvb, pinfo, tree);

    if (plain_len > 0)
        return plain_len;

    const roger_record_t *record = tvb_captured_length(tvb) > 0 && !pinfo->flags.in_error_pkt
                                       ? roger_record_of(tvb, pinfo)
                                       : NULL;

    if (!record)
        return 0;

    const roger_sighting_t *sighting = record->sighting;
    const roger_message_t *message = &sighting->message;
    const bool sound = sighting->verdict == ROGER_SOUND && !record->better_modes;
    const char *summary = roger_describe_header(pinfo->pool, &message->header);
    findings_t findings = roger_findings(pinfo);
    proto_item *item = proto_tree_add_item(tree, proto_roger, tvb, 0, -1, ENC_NA);
    proto_tree *node = proto_item_add_subtree(item, ett_roger);
    tvbuff_t *text = NULL;

    col_set_str(pinfo->cinfo, COL_PROTOCOL, "ROGER");
    col_add_str(pinfo->cinfo, COL_INFO, summary);
    proto_item_append_text(item, ", %s", summary);
    roger_report(tvb, record, &findings, node);
    if (message->header.format && proto_field_is_referenced(node, proto_roger))
        roger_draw_header(tvb, sighting, node);
    if (message->len > 0) {
        text =
            tvb_new_child_real_data(tvb, message->text, (unsigned)message->len, (int)message->len);
        add_new_data_source(pinfo, text, sound ? "Decompressed ROGER" : "Unconfirmed ROGER");
        proto_item_append_text(item, ", %u -> %zu bytes", tvb_captured_length(tvb), message->len);
        if (proto_field_is_referenced(node, proto_roger))
            roger_draw_steps(tvb, text, pinfo, sighting, sound, node);
    }
    if (text && sound)
        hand_on(text, message, &findings, tree);
    else
        note_faults_in_info_column(&findings);
    return (int)tvb_captured_length(tvb);
}

void
proto_register_roger(void)
{
    static int *ett[] = {&ett_roger};

    proto_roger =
        proto_register_protocol("Robust Generic Message Size Reduction", "ROGER", "roger");
    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
    roger_settings_register(proto_roger);
    roger_expert_items_register(proto_roger);
    roger_dialogues_register(proto_roger);
    roger_header_tree_register(proto_roger);
    roger_step_tree_register(proto_roger);
    roger_handle = register_dissector("roger", dissect_roger, proto_roger);
}

void
proto_reg_handoff_roger(void)
{
    upper_handles[ROGER_SIP] = find_dissector_add_dependency("sip", proto_roger);
    upper_handles[ROGER_RTSP] = find_dissector_add_dependency("rtsp", proto_roger);
    upper_handles[ROGER_HTTP] = find_dissector_add_dependency("http", proto_roger);
    dissector_add_for_decode_as("udp.port", roger_handle);
}
