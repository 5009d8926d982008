/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "hooks/dissect-packet.h"

#include "state/links.h"
#include "tree/code-tree.h"
#include "tree/exchange-tree.h"
#include "tree/failures.h"
#include "tree/packet-tree.h"
#include "tree/statistics.h"

typedef struct {
    ccnx_packet_t packet;
    tvbuff_t *tvb, *plain;
    bool lacking; /* the capture has less than was sent */
    findings_t of_ccnx, of_ccnxz;
    proto_tree *ccnx_node, *ccnxz_node;
    const char *summaries[CCNX_KEPT_COUNT];
} job_t;

/* Wireshark takes a frame with some hundreds of layers for a loop. */
#define MAX_LAYERS 64

static int proto_ccnx, proto_ccnxz;
static int ett_ccnxz = -1, ett_skipped = -1;
static dissector_handle_t plain_handle, compressed_handle;
static wireshark_bool_t slide_table = false, manifests = true;

ccnx_input_t
ccnx_input_at(tvbuff_t *tvb, int offset, packet_info *pinfo, ccnx_framing_t framing)
{
    const int len = tvb_captured_length_remaining(tvb, offset);
    const uint8_t *bytes = tvb_get_ptr(tvb, offset, len);

    return (ccnx_input_t){pinfo->pool,
                          bytes,
                          (size_t)len,
                          framing,
                          {slide_table, manifests},
                          framing == CCNX_STREAM || ccnxz_is_compressed(bytes[0])
                              ? ccnx_direction_of(pinfo, false)
                              : NULL,
                          ccnx_next_moment(pinfo),
                          false};
}

static void
exchange(job_t *job, ccnx_kept_t what, const ccnxz_items_t *items)
{
    const ccnx_packet_t *packet = &job->packet;
    packet_info *pinfo = job->of_ccnxz.pinfo;
    const bool ack = what == CCNX_KEPT_ACK;

    if (!items->bytes)
        return;
    if (!PINFO_FD_VISITED(pinfo) && !pinfo->flags.in_error_pkt && !ccnx_is_damaged(packet))
        ccnx_keep(pinfo, packet->input.now, what,
                  (ack ? ccnxz_acknowledge : ccnxz_learn)(ccnx_direction_of(pinfo, ack),
                                                          ccnx_context_of(packet), *items,
                                                          packet->input.now));
    job->summaries[what] = ccnxz_draw_exchange(
        what == CCNX_KEPT_FOOTER ? job->tvb : job->plain, packet, *items,
        ccnx_recall(pinfo, packet->input.now, what), &job->of_ccnxz, job->ccnxz_node);
}

static int
dissect_as_ccnxz(tvbuff_t *tvb, packet_info *pinfo _U_, proto_tree *tree, void *data)
{
    job_t *job = data;
    const ccnx_packet_t *packet = &job->packet;
    proto_item *item = proto_tree_add_item(tree, proto_ccnxz, tvb, 0, (int)packet->len, ENC_NA);

    tree = job->ccnxz_node = proto_item_add_subtree(item, ett_ccnxz);
    if (packet->compressed) {
        if (packet->result == CCNXZ_END)
            proto_item_append_text(item, ", context %u, %zu -> %zu bytes", packet->header.context,
                                   packet->len, packet->plain_len);
        else
            ccnxz_report_failure(tvb, packet, job->lacking, &job->of_ccnxz, tree);
        ccnxz_draw_codes(tvb, job->plain, packet, &job->of_ccnxz, tree);
    }
    if (packet->has_counter_definition && ccnx_validation_crc(packet) == CCNX_BAD_CRC)
        report(&job->of_ccnxz, tree, CCNXZ_EI_UNVERIFIED_CRC, tvb, 0, 0,
               "The validation's CRC32C is unverified: it covers the type of a counter definition, "
               "which the slides do not give");
    exchange(job, CCNX_KEPT_ACK, &packet->ack);
    exchange(job, CCNX_KEPT_DICTIONARY, &packet->dictionary);
    exchange(job, CCNX_KEPT_FOOTER, &packet->footer);
    return (int)tvb_captured_length(tvb);
}

static int
dissect_as_ccnx(tvbuff_t *tvb, packet_info *pinfo _U_, proto_tree *tree, void *data)
{
    job_t *job = data;

    job->ccnx_node = ccnx_draw_packet(tvb, &job->packet, job->lacking, &job->of_ccnx, tree);
    return (int)tvb_captured_length(tvb);
}

/* A handle that was chosen by its protocol has added that layer already. */
static void
draw_layer(job_t *job, bool compressed, tvbuff_t *tvb, proto_tree *tree)
{
    packet_info *pinfo = job->of_ccnx.pinfo;
    const wmem_list_frame_t *last = wmem_list_tail(pinfo->layers);
    const int proto = compressed ? proto_ccnxz : proto_ccnx;

    if ((last && GPOINTER_TO_INT(wmem_list_frame_data(last)) == proto) ||
        (wmem_list_count(pinfo->layers) >= MAX_LAYERS &&
         proto_is_protocol_enabled(find_protocol_by_id(proto))))
        (void)(compressed ? dissect_as_ccnxz : dissect_as_ccnx)(tvb, pinfo, tree, job);
    else
        (void)call_dissector_only(compressed ? compressed_handle : plain_handle, tvb, pinfo, tree,
                                  job);
}

static void
report_what_is_left(job_t *job)
{
    const ccnx_packet_t *packet = &job->packet;
    const size_t left = tvb_reported_length(job->tvb) - packet->len;

    if (packet->result == CCNXZ_END && packet->input.framing == CCNX_DATAGRAM && left > 0 &&
        !job->lacking)
        report(packet->compressed ? &job->of_ccnxz : &job->of_ccnx,
               packet->compressed ? job->ccnxz_node : job->ccnx_node,
               packet->compressed ? CCNXZ_EI_TRAILING_BYTES : CCNX_EI_TRAILING_BYTES, job->tvb,
               packet->len, left, "The datagram has %zu more byte%s after the packet length of %zu",
               left, left == 1 ? "" : "s", packet->plain_len);
    if (packet->compressed && packet->plain && !job->lacking &&
        (packet->result != CCNXZ_END || job->of_ccnx.faults >> CCNX_EI_BAD_CRC & 1))
        ccnxz_try_preferences(job->tvb, packet, &job->of_ccnxz, job->ccnxz_node);
}

static void
begin_line(packet_info *pinfo, const char *protocol)
{
    col_set_str(pinfo->cinfo, COL_PROTOCOL, protocol);
    if (ccnx_count_packet(pinfo) == 1)
        col_clear(pinfo->cinfo, COL_INFO);
}

void
ccnx_dissect_skipped_bytes(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree)
{
    const unsigned len = tvb_reported_length(tvb);
    const char *bytes = len == 1 ? "byte is" : "bytes are";
    findings_t findings = ccnx_findings(pinfo);
    proto_item *item = proto_tree_add_item(tree, proto_ccnx, tvb, 0, -1, ENC_NA);

    begin_line(pinfo, "CCNx");
    col_append_sep_fstr(pinfo->cinfo, COL_INFO, ", ", "[%u %s skipped]", len, bytes);
    proto_item_append_text(item, ", %u %s skipped", len, bytes);
    report(&findings, proto_item_add_subtree(item, ett_skipped), CCNX_EI_SKIPPED, tvb, 0, len,
           "%u %s skipped, since no packet starts there. The capture lacks the start of that "
           "packet, or its header is damaged",
           len, bytes);
}

int
ccnx_dissect_packet(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, ccnx_framing_t framing)
{
    ccnx_input_t input = ccnx_input_at(tvb, 0, pinfo, framing);

    input.keep_steps =
        proto_field_is_referenced(tree, proto_ccnxz) || ccnxz_statistics_are_wanted();

    job_t job = {.packet = ccnx_unpack(&input),
                 .tvb = tvb,
                 .plain = tvb,
                 .lacking = tvb_captured_length(tvb) < tvb_reported_length(tvb) ||
                            pinfo->flags.in_error_pkt || pinfo->fragmented ||
                            framing == CCNX_STREAM,
                 .of_ccnx = ccnx_findings(pinfo),
                 .of_ccnxz = ccnxz_findings(pinfo)};
    const ccnx_packet_t *packet = &job.packet;

    begin_line(pinfo, packet->compressed ? "CCNxZ" : "CCNx");
    if (packet->compressed) {
        job.plain = packet->plain
                        ? tvb_new_child_real_data(tvb, packet->plain, (unsigned)packet->plain_len,
                                                  (int)packet->plain_len)
                        : NULL;
        if (job.plain)
            add_new_data_source(pinfo, job.plain, "Decompressed CCNx");
    }
    draw_layer(&job, packet->compressed, tvb, tree);
    if (packet->compressed && job.plain)
        draw_layer(&job, false, job.plain, tree);
    else if (packet->compressed)
        col_append_sep_str(pinfo->cinfo, COL_INFO, ", ", "Packet");
    else if (packet->dictionary.bytes || packet->ack.bytes || packet->footer.bytes)
        draw_layer(&job, true, tvb, tree);
    report_what_is_left(&job);
    for (unsigned what = 0; what < CCNX_KEPT_COUNT; what++) {
        if (job.summaries[what])
            col_append_sep_str(pinfo->cinfo, COL_INFO, ", ", job.summaries[what]);
    }
    note_faults_in_info_column(&job.of_ccnxz);
    note_faults_in_info_column(&job.of_ccnx);
    ccnxz_count(pinfo, packet);
    return (int)packet->len;
}

void
ccnx_dissect_register(int ccnx, int ccnxz, module_t *preferences)
{
    static int *ett[] = {&ett_ccnxz, &ett_skipped};

    proto_ccnx = ccnx;
    proto_ccnxz = ccnxz;
    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
    plain_handle = create_dissector_handle(dissect_as_ccnx, proto_ccnx);
    compressed_handle = create_dissector_handle(dissect_as_ccnxz, proto_ccnxz);
    prefs_register_bool_preference(
        preferences, "slide_table", "Use the slides' 3-bit table",
        "Keys 2 and 3 are types 0x0a and 0x13, as the slides print them. Otherwise keys 2 to 4 are "
        "types 2, 0x0a and 0x13, as in their author's program.",
        &slide_table);
    prefs_register_bool_preference(preferences, "manifests", "Type 7 in a message is a manifest",
                                   "It holds compressed TLVs, as in the author's program. Turn "
                                   "this off for a sender that uses type 7 for a plain number.",
                                   &manifests);
}
