/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "state/expert-items.h"

static int hf_fault;
static expert_field expert_fields[ROGER_EI_COUNT];

static ei_register_info experts[ROGER_EI_COUNT] = {
    FINDING(ROGER_EI_BAD_HEADER, "roger.bad_header", PI_MALFORMED, PI_ERROR,
            "The header has a value that is not defined"),
    FINDING(ROGER_EI_TRUNCATED, "roger.truncated", PI_MALFORMED, PI_ERROR,
            "The datagram ends inside the header or a reference"),
    FINDING(ROGER_EI_TOO_LONG, "roger.limit_exceeded", PI_UNDECODED, PI_ERROR,
            "The message is longer than 65,535 bytes"),
    FINDING(ROGER_EI_BAD_CRC, "roger.bad_crc", PI_CHECKSUM, PI_WARN,
            "The CRC of the message is wrong"),
    FINDING(ROGER_EI_BAD_DD_CRC, "roger.bad_dd_crc", PI_CHECKSUM, PI_WARN,
            "The CRC of the dynamic dictionary is wrong"),
    FINDING(ROGER_EI_MISSING_MESSAGE, "roger.missing_message", PI_UNDECODED, PI_WARN,
            "Bytes depend on a message that the capture lacks"),
    FINDING(ROGER_EI_WRONG_MODE, "roger.wrong_mode", PI_PROTOCOL, PI_WARN,
            "The dialogue fits another mode"),
    FINDING(ROGER_EI_MID_REUSED, "roger.mid_reused", PI_SEQUENCE, PI_WARN,
            "A MID is used again too early"),
    FINDING(ROGER_EI_DICTIONARIES_DIFFER, "roger.dictionaries_differ", PI_SEQUENCE, PI_WARN,
            "The receiver's dictionary has come apart from the sender's"),
    FINDING(ROGER_EI_BAD_REQUEST, "roger.bad_request", PI_PROTOCOL, PI_WARN,
            "A request for acknowledgements has a MID"),
    FINDING(ROGER_EI_BAD_PREFERENCE, "roger.bad_preference", PI_UNDECODED, PI_WARN,
            "A preference cannot be used"),
    FINDING(ROGER_EI_GAP, "roger.gap", PI_SEQUENCE, PI_NOTE,
            "A message is not in the capture before this one"),
    FINDING(ROGER_EI_LATE, "roger.late", PI_SEQUENCE, PI_NOTE,
            "A message comes after a higher MID"),
    FINDING(ROGER_EI_DUPLICATE, "roger.duplicate", PI_SEQUENCE, PI_NOTE, "A datagram comes again"),
    FINDING(ROGER_EI_UNRECOGNIZED, "roger.unrecognized", PI_UNDECODED, PI_NOTE,
            "A message without a CRC is not SIP, RTSP or HTTP"),
    FINDING(ROGER_EI_CUT, "roger.cut", PI_UNDECODED, PI_NOTE,
            "The capture lacks the end of the datagram"),
};

void
roger_expert_items_register(int proto_roger)
{
    static hf_register_info hf[] = {
        {&hf_fault,
         {"Fault", "roger.fault", FT_STRING, BASE_NONE, NULL, 0, "The name of a warning or error",
          HFILL}},
    };

    proto_register_field_array(proto_roger, hf, G_N_ELEMENTS(hf));
    expert_register_field_array(expert_register_protocol(proto_roger), experts, ROGER_EI_COUNT);
}

findings_t
roger_findings(packet_info *pinfo)
{
    return (findings_t){pinfo, "ROGER", experts, hf_fault, 0};
}
