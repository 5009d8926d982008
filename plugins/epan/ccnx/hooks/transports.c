/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "hooks/transports.h"

#include <epan/dissectors/packet-tcp.h>

#include "common/versions.h"
#include "hooks/dissect-packet.h"
#include "state/links.h"

enum {
    REGISTERED_PORT = 9695,
    OLD_CEFORE_PORT = 9896,
    ETHERTYPE_CCNX = 0x0801,
};

static int proto_ccnxz, proto_either;
static wireshark_bool_t desegment = true;

static bool
starts_like_ccnx(tvbuff_t *tvb, packet_info *pinfo)
{
    const unsigned len = tvb_captured_length(tvb);
    const uint8_t *bytes = tvb_get_ptr(tvb, 0, (int)len);
    ccnxz_header_t header;

    if (ccnxz_is_compressed(bytes[0]))
        return ccnxz_read_header(bytes, len, &header) == CCNXZ_OK &&
               header.crc == header.right_crc && header.plain[0] == CCNX_VERSION;
    return len >= CCNX_FIXED_LEN && bytes[0] == CCNX_VERSION && ccnx_lengths_agree(bytes) &&
           (pinfo->ptype == PT_TCP ||
            ccnx_get16(bytes + CCNX_AT_PACKET_LEN) <= tvb_reported_length(tvb));
}

/* Any program may send from 9695, or use 9896. There a conversation must show that it is CCNx. */
static bool
is_ours(tvbuff_t *tvb, packet_info *pinfo)
{
    const bool by_chance =
        (pinfo->ptype == PT_UDP || pinfo->ptype == PT_TCP) &&
        (pinfo->match_uint == OLD_CEFORE_PORT ||
         (pinfo->match_uint == REGISTERED_PORT && pinfo->destport != REGISTERED_PORT));

    if (tvb_captured_length(tvb) == 0 ||
        (ccnxz_is_compressed(*tvb_get_ptr(tvb, 0, 1)) &&
         !proto_is_protocol_enabled(find_protocol_by_id(proto_ccnxz))))
        return false;
    return !by_chance || starts_like_ccnx(tvb, pinfo) || ccnx_link_is_known(pinfo);
}

static int
dissect_datagram(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data _U_)
{
    if (!is_ours(tvb, pinfo))
        return 0;
    (void)ccnx_dissect_packet(tvb, pinfo, tree, CCNX_DATAGRAM);
    return (int)tvb_captured_length(tvb);
}

/* Ethernet shows what is left as its padding or trailer. */
static int
dissect_ethernet(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data _U_)
{
    if (!is_ours(tvb, pinfo))
        return 0;

    const int len = ccnx_dissect_packet(tvb, pinfo, tree, CCNX_PADDED);

    if (tvb_captured_length(tvb) == tvb_reported_length(tvb))
        set_actual_length(tvb, (unsigned)len);
    return len;
}

/* A compressed packet's length shows only when it has been expanded. 0 asks for another segment. */
static unsigned
length_in_stream(packet_info *pinfo, tvbuff_t *tvb, int offset, void *data _U_)
{
    const ccnx_packet_t packet = ccnx_peek(tvb, offset, pinfo, CCNX_STREAM, false);
    const bool can_wait =
        desegment && pinfo->can_desegment && tvb_captured_length(tvb) == tvb_reported_length(tvb);

    if (packet.result == CCNXZ_TRUNCATED && !packet.compressed && packet.len >= CCNX_FIXED_LEN)
        return ccnx_get16(packet.plain + CCNX_AT_PACKET_LEN);
    if (can_wait && (packet.result == CCNXZ_TRUNCATED || packet.wants_more))
        return 0;
    return packet.result == CCNXZ_END ? (unsigned)packet.len
                                      : (unsigned)tvb_reported_length_remaining(tvb, offset);
}

static int
dissect_in_stream(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data _U_)
{
    return ccnx_dissect_packet(tvb, pinfo, tree, CCNX_STREAM);
}

static int
dissect_stream(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    if (!is_ours(tvb, pinfo))
        return 0;
    tcp_dissect_pdus(tvb, pinfo, tree, desegment, 1, length_in_stream, dissect_in_stream, data);
    return (int)tvb_captured_length(tvb);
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
    dissector_handle_t datagram = create_dissector_handle(dissect_datagram, proto_either);

    dissector_add_uint("udp.port", REGISTERED_PORT, datagram);
    dissector_add_uint("udp.port", OLD_CEFORE_PORT, datagram);
    dissector_add_uint("tcp.port", REGISTERED_PORT,
                       create_dissector_handle(dissect_stream, proto_either));
    dissector_add_uint("ethertype", ETHERTYPE_CCNX,
                       create_dissector_handle(dissect_ethernet, proto_either));
    for (size_t i = 0; i < G_N_ELEMENTS(choices); i++) {
        dissector_add_for_decode_as(choices[i][0], find_dissector(choices[i][1]));
        dissector_add_for_decode_as(choices[i][0], find_dissector(choices[i][2]));
    }
}
