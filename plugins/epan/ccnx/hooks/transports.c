/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "hooks/transports.h"

#include <epan/dissectors/packet-tcp.h>
#include <wsutil/crc32.h>

#include "common/versions.h"
#include "decompress/find-packet.h"
#include "hooks/claims.h"
#include "hooks/dissect-packet.h"
#include "state/links.h"

enum {
    FCS_LEN = 4,
    SYN_OR_SYN_ACK = 0x03, /* as in the field tcp.completeness */
};

/* Where tcp_dissect_pdus() has got to in one tvb. */
typedef struct {
    bool in_step; /* a whole packet ends just before */
    bool skipping;
    unsigned last_end; /* of a whole packet */
} stream_t;

static int proto_ccnxz, proto_either;
static wireshark_bool_t desegment = true;

static bool
can_dissect(tvbuff_t *tvb)
{
    return tvb_captured_length(tvb) > 0 &&
           (!ccnxz_is_compressed(*tvb_get_ptr(tvb, 0, 1)) ||
            proto_is_protocol_enabled(find_protocol_by_id(proto_ccnxz)));
}

static int
dissect_datagram(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data _U_)
{
    if (!can_dissect(tvb))
        return 0;
    (void)ccnx_dissect_packet(tvb, pinfo, tree, CCNX_DATAGRAM);
    return (int)tvb_captured_length(tvb);
}

/* Unless Ethernet is told of an FCS, it hands that on too, where it would pass for a CRC32C. */
static tvbuff_t *
without_fcs(tvbuff_t *tvb)
{
    tvbuff_t *frame = tvb_get_ds_tvb(tvb);
    const int end = (int)tvb_captured_length(frame) - FCS_LEN,
              len = (int)tvb_captured_length(tvb) - FCS_LEN;

    if (len > 0 && ccnxz_is_compressed(*tvb_get_ptr(tvb, 0, 1)) &&
        tvb_raw_offset(tvb) + len == end &&
        tvb_get_letohl(frame, end) == crc32_ccitt(tvb_get_ptr(frame, 0, end), (unsigned)end))
        return tvb_new_subset_length(tvb, 0, len);
    return tvb;
}

/* Ethernet shows what is left as its padding or trailer. */
static int
dissect_ethernet(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data _U_)
{
    if (!can_dissect(tvb))
        return 0;

    const int len = ccnx_dissect_packet(without_fcs(tvb), pinfo, tree, CCNX_PADDED);

    if (tvb_captured_length(tvb) == tvb_reported_length(tvb))
        set_actual_length(tvb, (unsigned)len);
    return len;
}

/* A compressed packet's length shows only when it has been expanded. What is not a packet, or is a
 * broken one, ends where the next is found. 0 asks for another segment. */
static unsigned
length_in_stream(packet_info *pinfo, tvbuff_t *tvb, int offset, void *data)
{
    stream_t *stream = data;
    const ccnx_input_t input = ccnx_input_at(tvb, offset, pinfo, CCNX_STREAM);
    const unsigned rest = (unsigned)tvb_reported_length_remaining(tvb, offset);
    const bool can_wait = desegment && pinfo->can_desegment && input.len == rest;
    const ccnx_start_t start = stream->in_step ? CCNX_STARTS : ccnx_judge_packet(&input, true);

    stream->in_step = stream->skipping = false;
    if (start == CCNX_MAY_START && can_wait)
        return 0;
    if (start != CCNX_NO_START) {
        const ccnx_packet_t packet = ccnx_unpack(&input);

        if (packet.result == CCNXZ_TRUNCATED && !packet.compressed && packet.len >= CCNX_FIXED_LEN)
            return ccnx_get16(packet.plain + CCNX_AT_PACKET_LEN);
        if (can_wait && (packet.result == CCNXZ_TRUNCATED || packet.wants_more))
            return 0;
        if (packet.result == CCNXZ_TRUNCATED)
            return rest;
        stream->in_step = packet.result == CCNXZ_END;
        if (stream->in_step) {
            stream->last_end = (unsigned)offset + (unsigned)packet.len;
            return (unsigned)packet.len;
        }
    }

    const size_t next = ccnx_find_next_packet(&input, true);
    ccnx_input_t before_next = input;

    before_next.len = next;
    stream->skipping = start == CCNX_NO_START && ccnx_judge_damaged(&before_next) != CCNX_STARTS;
    return next < input.len ? (unsigned)next : rest;
}

static int
dissect_in_stream(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    const stream_t *stream = data;

    if (!stream->skipping)
        return ccnx_dissect_packet(tvb, pinfo, tree, CCNX_STREAM);
    ccnx_dissect_skipped_bytes(tvb, pinfo, tree);
    return (int)tvb_captured_length(tvb);
}

static int
dissect_stream(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    const struct tcpinfo *tcp = data;

    if (!can_dissect(tvb))
        return 0;

    stream_t stream = {tcp && ccnx_is_packet_end(pinfo, tcp->seq), false, 0};

    tcp_dissect_pdus(tvb, pinfo, tree, desegment, 1, length_in_stream, dissect_in_stream, &stream);
    if (tcp && stream.last_end > 0)
        ccnx_note_packet_end(pinfo, tcp->seq + stream.last_end);
    return (int)tvb_captured_length(tvb);
}

/* These three are for the usual ports. What the user decodes as CCNx is taken without a look. */
static int
try_datagram(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    return can_dissect(tvb) && ccnx_claims(tvb, pinfo, CCNX_DATAGRAM, false)
               ? dissect_datagram(tvb, pinfo, tree, data)
               : 0;
}

static int
try_ethernet(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    return can_dissect(tvb) && ccnx_claims(tvb, pinfo, CCNX_PADDED, false)
               ? dissect_ethernet(tvb, pinfo, tree, data)
               : 0;
}

/* Whether these are the first bytes after a SYN. TCP's numbers may be relative or not. */
static bool
starts_stream(packet_info *pinfo, const struct tcpinfo *tcp)
{
    const struct tcp_analysis *analysis = tcp ? get_tcp_conversation_data(NULL, pinfo) : NULL;

    return analysis && analysis->conversation_completeness & SYN_OR_SYN_ACK &&
           (tcp->seq == 1 || tcp->seq == analysis->fwd->base_seq + 1);
}

static int
try_stream(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    return can_dissect(tvb) && ccnx_claims(tvb, pinfo, CCNX_STREAM, starts_stream(pinfo, data))
               ? dissect_stream(tvb, pinfo, tree, data)
               : 0;
}

/* Either protocol's name gives both, as the first byte tells them apart. The usual ports go to a
 * protocol in name only, which adds no layer before that byte is known. */
void
ccnx_transports_register(int proto_ccnx, int ccnxz, module_t *preferences)
{
    proto_ccnxz = ccnxz;
    proto_either = proto_register_protocol_in_name_only(
        "CCNx, plain or compressed", "CCNx or CCNxZ", "ccnx_either", proto_ccnx, FT_PROTOCOL);
    register_dissector("ccnx", dissect_datagram, proto_ccnx);
    register_dissector("ccnx.tcp", dissect_stream, proto_ccnx);
    register_dissector("ccnx.eth", dissect_ethernet, proto_ccnx);
    register_dissector("ccnxz", dissect_datagram, proto_ccnxz);
    register_dissector("ccnxz.tcp", dissect_stream, proto_ccnxz);
    register_dissector("ccnxz.eth", dissect_ethernet, proto_ccnxz);
    prefs_register_bool_preference(
        preferences, "desegment", "Reassemble packets that span TCP segments",
        "This also needs TCP's preference that allows subdissectors to reassemble streams.",
        &desegment);
}

void
ccnx_transports_handoff(void)
{
    static const char *const choices[][3] = {{"udp.port", "ccnx", "ccnxz"},
                                             {"tcp.port", "ccnx.tcp", "ccnxz.tcp"},
                                             {"ethertype", "ccnx.eth", "ccnxz.eth"}};
    dissector_handle_t datagram = create_dissector_handle(try_datagram, proto_either),
                       stream = create_dissector_handle(try_stream, proto_either);

    dissector_add_uint("udp.port", CCNX_REGISTERED_PORT, datagram);
    dissector_add_uint("udp.port", CCNX_OLD_CEFORE_PORT, datagram);
    dissector_add_uint("tcp.port", CCNX_REGISTERED_PORT, stream);
    dissector_add_uint("tcp.port", CCNX_OLD_CEFORE_PORT, stream);
    dissector_add_uint("ethertype", CCNX_ETHERTYPE,
                       create_dissector_handle(try_ethernet, proto_either));
    for (size_t i = 0; i < G_N_ELEMENTS(choices); i++) {
        dissector_add_for_decode_as(choices[i][0], find_dissector(choices[i][1]));
        dissector_add_for_decode_as(choices[i][0], find_dissector(choices[i][2]));
    }
}
