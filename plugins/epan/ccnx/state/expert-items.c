/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "state/expert-items.h"

static int hf_ccnx_fault, hf_ccnxz_fault;
static expert_field expert_fields[CCNX_EI_COUNT];

static ei_register_info experts[CCNX_EI_COUNT] = {
    FINDING(CCNX_EI_TRUNCATED, "ccnx.truncated", PI_MALFORMED, PI_ERROR,
            "The packet is shorter than its header says"),
    FINDING(CCNX_EI_BAD_VERSION, "ccnx.bad_version", PI_MALFORMED, PI_ERROR,
            "The version is not 1"),
    FINDING(CCNX_EI_BAD_LENGTHS, "ccnx.bad_header_length", PI_MALFORMED, PI_ERROR,
            "The header length is below 8 or above the packet length"),
    FINDING(CCNX_EI_OVERRUN, "ccnx.tlv_overrun", PI_MALFORMED, PI_ERROR,
            "A TLV runs past the end of its container"),
    FINDING(CCNX_EI_STRAY_BYTES, "ccnx.stray_bytes", PI_PROTOCOL, PI_WARN,
            "A container ends in bytes that are too few for a TLV"),
    FINDING(CCNX_EI_BAD_VALUE_LENGTH, "ccnx.bad_value_length", PI_PROTOCOL, PI_WARN,
            "A value has a length that its type does not allow"),
    FINDING(CCNX_EI_BAD_STRUCTURE, "ccnx.bad_structure", PI_PROTOCOL, PI_WARN,
            "A part of the packet is missing or does not fit its type"),
    FINDING(CCNX_EI_BAD_CRC, "ccnx.bad_crc32c", PI_CHECKSUM, PI_WARN,
            "The validation's CRC32C is wrong"),
    FINDING(CCNX_EI_TRAILING_BYTES, "ccnx.trailing_bytes", PI_PROTOCOL, PI_WARN,
            "The datagram goes on after the packet"),
    FINDING(CCNX_EI_UNPARSED_BYTES, "ccnx.unparsed_bytes", PI_UNDECODED, PI_NOTE,
            "Bytes of a private format are not all TLVs"),
    FINDING(CCNX_EI_OTHER_NUMBERS, "ccnx.other_numbers", PI_PROTOCOL, PI_NOTE,
            "Other type numbers fit the packet better"),
    FINDING(CCNX_EI_CUT, "ccnx.cut", PI_UNDECODED, PI_NOTE,
            "The capture lacks the end of the packet"),
    FINDING(CCNX_EI_SKIPPED, "ccnx.skipped_bytes", PI_UNDECODED, PI_NOTE,
            "Bytes of the stream are skipped, up to the next packet"),
    FINDING(CCNX_EI_FORBIDDEN, "ccnx.forbidden", PI_PROTOCOL, PI_NOTE,
            "RFC 8609 does not allow this"),

    FINDING(CCNXZ_EI_TRUNCATED, "ccnxz.truncated", PI_MALFORMED, PI_ERROR,
            "The packet ends before it has yielded its length"),
    FINDING(CCNXZ_EI_RESERVED_CONTEXT, "ccnxz.reserved_context", PI_MALFORMED, PI_ERROR,
            "The first byte is neither a version nor a context ID"),
    FINDING(CCNXZ_EI_BAD_HEADER_FORM, "ccnxz.bad_header_form", PI_MALFORMED, PI_ERROR,
            "The fixed header has no known form"),
    FINDING(CCNXZ_EI_BAD_LENGTHS, "ccnxz.bad_header_length", PI_MALFORMED, PI_ERROR,
            "The header length is below 8 or above the packet length"),
    FINDING(CCNXZ_EI_UNASSIGNED_KEY, "ccnxz.unassigned_key", PI_MALFORMED, PI_ERROR,
            "A built-in dictionary has no such key"),
    FINDING(CCNXZ_EI_UNKNOWN_KEY, "ccnxz.unknown_key", PI_UNDECODED, PI_ERROR,
            "A learned key has no definition"),
    FINDING(CCNXZ_EI_REJECTED_KEY, "ccnxz.rejected_key", PI_PROTOCOL, PI_ERROR,
            "A learned key was rejected by the receiver"),
    FINDING(CCNXZ_EI_BAD_OFFSET, "ccnxz.bad_counter_offset", PI_MALFORMED, PI_ERROR,
            "A counter's offset has no known form"),
    FINDING(CCNXZ_EI_OVERRUN, "ccnxz.tlv_overrun", PI_MALFORMED, PI_ERROR,
            "A code expands past the end of its container"),
    FINDING(CCNXZ_EI_BAD_TOKEN, "ccnxz.bad_token", PI_MALFORMED, PI_ERROR,
            "A token ends inside a type and length"),
    FINDING(CCNXZ_EI_BAD_EXCHANGE, "ccnxz.bad_exchange", PI_MALFORMED, PI_ERROR,
            "A dictionary, a footer or an ACK is malformed"),
    FINDING(CCNXZ_EI_LIMIT, "ccnxz.limit_exceeded", PI_UNDECODED, PI_ERROR,
            "The dictionaries are past their limit"),
    FINDING(CCNXZ_EI_BAD_CONTEXT_CRC, "ccnxz.bad_context_crc", PI_CHECKSUM, PI_WARN,
            "The CRC of the context ID is wrong"),
    FINDING(CCNXZ_EI_BAD_CRC, "ccnxz.bad_crc32c", PI_CHECKSUM, PI_WARN,
            "The trailing CRC32C is wrong"),
    FINDING(CCNXZ_EI_TRAILING_BYTES, "ccnxz.trailing_bytes", PI_PROTOCOL, PI_WARN,
            "The datagram goes on after the packet"),
    FINDING(CCNXZ_EI_SEQNUM_REUSED, "ccnxz.seqnum_reused", PI_SEQUENCE, PI_WARN,
            "A SEQNUM comes again with other definitions"),
    FINDING(CCNXZ_EI_NOT_LEARNED, "ccnxz.not_learned", PI_CHECKSUM, PI_WARN,
            "State is not taken from a packet whose CRC32C is wrong"),
    FINDING(CCNXZ_EI_UNACKNOWLEDGED_KEY, "ccnxz.unacknowledged_key", PI_SEQUENCE, PI_NOTE,
            "A learned key is not yet acknowledged"),
    FINDING(CCNXZ_EI_RETRANSMISSION, "ccnxz.retransmission", PI_SEQUENCE, PI_NOTE,
            "A dictionary is sent again"),
    FINDING(CCNXZ_EI_OUT_OF_ORDER, "ccnxz.out_of_order", PI_SEQUENCE, PI_NOTE,
            "A dictionary comes after one with a higher SEQNUM"),
    FINDING(CCNXZ_EI_UNMATCHED_ACK, "ccnxz.unmatched_ack", PI_SEQUENCE, PI_NOTE,
            "The dictionary of an ACK is not in the capture"),
    FINDING(CCNXZ_EI_UNVERIFIED_CRC, "ccnxz.unverified_crc32c", PI_CHECKSUM, PI_NOTE,
            "The slides do not say what this CRC32C covers"),
    FINDING(CCNXZ_EI_TRY_PREFERENCE, "ccnxz.try_preference", PI_PROTOCOL, PI_NOTE,
            "The packet is sound under another preference"),
    FINDING(CCNXZ_EI_CUT, "ccnxz.cut", PI_UNDECODED, PI_NOTE,
            "The capture lacks the end of the packet"),
};

void
ccnx_expert_items_register(int proto_ccnx, int proto_ccnxz)
{
    static hf_register_info hf[] = {
        {&hf_ccnx_fault,
         {"Fault", "ccnx.fault", FT_STRING, BASE_NONE, NULL, 0, "The name of a warning or error",
          HFILL}},
        {&hf_ccnxz_fault,
         {"Fault", "ccnxz.fault", FT_STRING, BASE_NONE, NULL, 0, "The name of a warning or error",
          HFILL}},
    };

    proto_register_field_array(proto_ccnx, hf, 1);
    proto_register_field_array(proto_ccnxz, hf + 1, 1);
    expert_register_field_array(expert_register_protocol(proto_ccnx), experts, CCNXZ_EI_TRUNCATED);
    expert_register_field_array(expert_register_protocol(proto_ccnxz), experts + CCNXZ_EI_TRUNCATED,
                                CCNX_EI_COUNT - CCNXZ_EI_TRUNCATED);
}

findings_t
ccnx_findings(packet_info *pinfo)
{
    return (findings_t){pinfo, "CCNx", experts, hf_ccnx_fault, 0};
}

findings_t
ccnxz_findings(packet_info *pinfo)
{
    return (findings_t){pinfo, "CCNxZ", experts, hf_ccnxz_fault, 0};
}
