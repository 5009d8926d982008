/* The types that Cefore adds, most of them in the vendor TLV of NICT.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tree/schema.h"
#include "tree/types.h"

static int hf_symbolic, hf_long_life, hf_from_publisher, hf_option, hf_hardware;
static int hf_count, hf_first, hf_last, hf_seqnum, hf_version;
static int hf_verify_type, hf_encryption, hf_padding, hf_node, hf_availability;
static int hf_distance, hf_capacity, hf_reflexive, hf_chunk_size, hf_number;
static int hf_bytes;

static const ccnx_part_t selective[] = {
    {&hf_count, 4, 4, false}, {&hf_first, 0, 0, true}, {&hf_last, 0, 0, true}, {NULL, 0, 0, false}};
static const ccnx_part_t put_verify[] = {{&hf_verify_type, 0, 1, false},
                                         {&hf_first, 1, 4, true},
                                         {&hf_last, 5, 4, true},
                                         {NULL, 0, 0, false}};
static const ccnx_part_t time_stamps[] = {
    {&hf_number, 0, 8, false}, {&hf_number, 8, 8, true}, {NULL, 0, 0, false}};
static const ccnx_part_t encryption[] = {
    {&hf_encryption, 0, 2, false}, {&hf_padding, 2, 2, false}, {NULL, 0, 0, false}};
static const ccnx_part_t metric[] = {{&hf_node, 0, 2, false},
                                     {&hf_availability, 2, 2, false},
                                     {&hf_distance, 4, 2, true},
                                     {&hf_capacity, 6, 2, true},
                                     {NULL, 0, 0, false}};

static const ccnx_meaning_t meanings[] = {
    {CCNX_VALUE(IN_NAME, 0x04, RFC_8609, "Version (a chunk in Cefore 0.11)", BYTES, hf_version),
     .rare = true},
    {CCNX_VALUE(IN_NAME, 0x06, RFC_8609, "Reflexive name prefix", BYTES, hf_reflexive)},
    {CCNX_VALUE(IN_NAME, 0x11, OLD_CEFORE, "Chunk metadata", BYTES, hf_bytes)},
    {CCNX_VALUE(IN_MESSAGE, 0x09, RFC_8609, "Chunk size", NUMBER, hf_chunk_size),
     .tentative = true},
    {CCNX_VALUE(IN_ALGORITHM, 0x1001, SINCE_RFC, "Forwarder's certificate (Cefore)", BYTES,
                hf_bytes)},
    {CCNX_VALUE(IN_ALGORITHM, 0x8011, SINCE_RFC, "Signature (Cefore)", BYTES, hf_bytes)},
    {CCNX_VALUE(IN_HOP_BY_HOP, 0x0a, OLD_CEFORE, "Ping responder", BYTES, hf_bytes)},
    {CCNX_VALUE(IN_HOP_BY_HOP, 0x0b, SINCE_RFC, "Hop authentication (Cefore)", BYTES, hf_bytes)},
    {CCNX_CONTAINER(IN_HOP_BY_HOP, 0x1000, SINCE_RFC, "Application option (Cefore)",
                    IN_APPLICATION_OPTION),
     .tentative = true},

    {CCNX_VALUE(IN_APPLICATION_OPTION, 0x1001, SINCE_RFC, "Register a name", BYTES, hf_bytes)},
    {CCNX_VALUE(IN_APPLICATION_OPTION, 0x1002, SINCE_RFC, "Deregister a name", BYTES, hf_bytes)},
    {CCNX_VALUE(IN_APPLICATION_OPTION, 0x1003, SINCE_RFC, "Register a prefix", BYTES, hf_bytes)},
    {CCNX_VALUE(IN_APPLICATION_OPTION, 0x1004, SINCE_RFC, "Register in the PIT", BYTES, hf_bytes)},
    {CCNX_VALUE(IN_APPLICATION_OPTION, 0x1005, SINCE_RFC, "Deregister from the PIT", BYTES,
                hf_bytes)},
    {CCNX_VALUE(IN_APPLICATION_OPTION, 0x1006, SINCE_RFC, "Register in the PIT (development)",
                BYTES, hf_bytes)},
    {CCNX_VALUE(IN_APPLICATION_OPTION, 0x1007, SINCE_RFC, "Add a route", BYTES, hf_bytes)},
    {CCNX_VALUE(IN_APPLICATION_OPTION, 0x1008, SINCE_RFC, "Delete a route", BYTES, hf_bytes)},

    {CCNX_VALUE(IN_CEFORE, 0x0001, SINCE_RFC, "Symbolic Interest", CODE, hf_symbolic),
     .role = CCNX_ASKS_FOR_CHUNKS},
    {CCNX_VALUE(IN_CEFORE, 0x0002, SINCE_RFC, "Long-life Interest", CODE, hf_long_life),
     .role = CCNX_LASTS},
    {CCNX_VALUE(IN_CEFORE, 0x000a, SINCE_RFC, "O-symbolic Interest", CODE, hf_option),
     .role = CCNX_ASKS_FOR_CHUNKS},
    {CCNX_VALUE(IN_CEFORE, 0x000d, SINCE_RFC, "From the publisher", CODE, hf_from_publisher)},
    {CCNX_VALUE(IN_CEFORE, 0x0013, SINCE_RFC, "Reflexive symbolic Interest", CODE, hf_option)},
    {CCNX_VALUE(IN_CEFORE, 0x0500, SINCE_RFC, "Hardware flags", CODE, hf_hardware),
     .more_types = 0xff},
    {CCNX_VALUE(IN_CEFORE, 0x8003, SINCE_RFC, "Selective Interest", RANGE, hf_count),
     .parts = selective, .role = CCNX_ASKS_FOR_CHUNKS},
    {CCNX_VALUE(IN_CEFORE, 0x8005, SINCE_RFC, "Sequence number", NUMBER, hf_seqnum)},
    {CCNX_VALUE(IN_CEFORE, 0x8008, SINCE_RFC, "Sequence number", NUMBER, hf_seqnum)},
    {CCNX_VALUE(IN_CEFORE, 0x8009, SINCE_RFC, "KeyId", BYTES, hf_bytes)},
    {CCNX_VALUE(IN_CEFORE, 0x800b, SINCE_RFC, "Version", BYTES, hf_version)},
    {CCNX_VALUE(IN_CEFORE, 0x800e, SINCE_RFC, "Pending", NUMBER, hf_number)},
    {CCNX_VALUE(IN_CEFORE, 0x800f, SINCE_RFC, "Content store action", BYTES, hf_bytes)},
    {CCNX_CONTAINER(IN_CEFORE, 0x8601, SINCE_RFC, "Hardware time stamp", IN_VALUE),
     .parts = time_stamps},
    {CCNX_VALUE(IN_CEFORE, 0x8702, SINCE_RFC, "Route trace", BYTES, hf_bytes)},
    {CCNX_VALUE(IN_CEFORE, 0x8999, SINCE_RFC, "Code rate", NUMBER, hf_number)},
    {CCNX_CONTAINER(IN_CEFORE, 0x800c, SINCE_RFC, "Put verification", IN_VALUE),
     .parts = put_verify},
    {CCNX_CONTAINER(IN_CEFORE, 0x8012, SINCE_RFC, "Encryption", IN_VALUE), .parts = encryption},
    {CCNX_CONTAINER(IN_CEFORE, 0x8998, SINCE_RFC, "Metric", IN_VALUE), .parts = metric},
    {CCNX_CONTAINER(IN_CEFORE, 0x8010, SINCE_RFC, "Algorithm of the action", IN_VALIDATION)},
    {CCNX_CONTAINER(IN_CEFORE, 0x8004, SINCE_RFC, "Transport", IN_TRANSPORT)},
    {CCNX_CONTAINER(IN_CEFORE, 0x8701, SINCE_RFC, "Telemetry", IN_TELEMETRY)},
    {CCNX_CONTAINER(IN_CEFORE, 0x2001, SINCE_RFC, "Telemetry", IN_TELEMETRY)},

    {CCNX_VALUE(IN_TRANSPORT, 1, SINCE_RFC, "Sample transport", BYTES, hf_bytes)},
    {CCNX_VALUE(IN_TRANSPORT, 2, SINCE_RFC, "L4C2", BYTES, hf_bytes)},
    {CCNX_VALUE(IN_TRANSPORT, 3, SINCE_RFC, "FWDTP", BYTES, hf_bytes)},
    {CCNX_VALUE(IN_TRANSPORT, 4, SINCE_RFC, "L2MCTP", BYTES, hf_bytes)},

    {CCNX_VALUE(IN_TELEMETRY, 1, SINCE_RFC, "Node ID", BYTES, hf_bytes)},
    {CCNX_VALUE(IN_TELEMETRY, 2, SINCE_RFC, "Application ID", NUMBER, hf_number)},
    {CCNX_VALUE(IN_TELEMETRY, 3, SINCE_RFC, "Interface index", NUMBER, hf_number)},
    {CCNX_VALUE(IN_TELEMETRY, 4, SINCE_RFC, "Bandwidth", NUMBER, hf_number)},
    {CCNX_VALUE(IN_TELEMETRY, 5, SINCE_RFC, "Resource", NUMBER, hf_number)},
    {CCNX_VALUE(IN_TELEMETRY, 6, SINCE_RFC, "Least resource generation", NUMBER, hf_number)},
    {CCNX_VALUE(IN_TELEMETRY, 7, SINCE_RFC, "Greatest resource generation", NUMBER, hf_number)},
    {CCNX_VALUE(IN_TELEMETRY, 8, SINCE_RFC, "Capacity", NUMBER, hf_number)},
    {CCNX_VALUE(IN_TELEMETRY, 9, SINCE_RFC, "Availability", NUMBER, hf_number)},
};

void
ccnx_cefore_types_register(int proto_ccnx)
{
    static hf_register_info hf[] = {
        {&hf_symbolic,
         {"Symbolic Interest", "ccnx.cefore.symbolic", FT_NONE, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_long_life,
         {"Long-life Interest", "ccnx.cefore.long_life", FT_NONE, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_from_publisher,
         {"From the publisher", "ccnx.cefore.from_publisher", FT_NONE, BASE_NONE, NULL, 0, NULL,
          HFILL}},
        {&hf_option, {"Option", "ccnx.cefore.option", FT_UINT16, BASE_HEX, NULL, 0, NULL, HFILL}},
        {&hf_hardware,
         {"Hardware flags", "ccnx.cefore.hardware_flags", FT_UINT16, BASE_HEX, NULL, 0,
          "0x0010 is symbolic, and 0x0001 enables the cache", HFILL}},
        {&hf_count,
         {"Chunks wanted", "ccnx.cefore.selective.count", FT_UINT32, BASE_DEC, NULL, 0, NULL,
          HFILL}},
        {&hf_first,
         {"First chunk", "ccnx.cefore.first_chunk", FT_UINT64, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_last,
         {"Last chunk", "ccnx.cefore.last_chunk", FT_UINT64, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_seqnum,
         {"Sequence number", "ccnx.cefore.seqnum", FT_UINT64, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_version,
         {"Version", "ccnx.cefore.version", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_verify_type,
         {"Message type", "ccnx.cefore.put_verify", FT_UINT8, BASE_HEX, NULL, 0, NULL, HFILL}},
        {&hf_encryption,
         {"Encryption algorithm", "ccnx.cefore.encryption", FT_UINT16, BASE_DEC, NULL, 0, NULL,
          HFILL}},
        {&hf_padding,
         {"Padding", "ccnx.cefore.encryption_padding", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_node,
         {"Node ID", "ccnx.cefore.metric.node", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_availability,
         {"Availability", "ccnx.cefore.metric.availability", FT_UINT16, BASE_DEC, NULL, 0, NULL,
          HFILL}},
        {&hf_distance,
         {"Distance", "ccnx.cefore.metric.distance", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_capacity,
         {"Capacity", "ccnx.cefore.metric.capacity", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_reflexive,
         {"Reflexive name prefix", "ccnx.reflexive_prefix", FT_BYTES, BASE_NONE, NULL, 0, NULL,
          HFILL}},
        {&hf_chunk_size,
         {"Chunk size", "ccnx.chunk_size", FT_UINT64, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_number, {"Number", "ccnx.cefore.number", FT_UINT64, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_bytes, {"Bytes", "ccnx.cefore.bytes", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
    };

    proto_register_field_array(proto_ccnx, hf, G_N_ELEMENTS(hf));
    ccnx_add_meanings(meanings, G_N_ELEMENTS(meanings));
}
