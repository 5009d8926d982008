/* The types of CCNinfo (RFC 9344), and of ping and traceroute (RFC 9508 and RFC 9507).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tree/schema.h"
#include "tree/types.h"

static int hf_request_id, hf_skip_hops, hf_validation, hf_full, hf_publisher;
static int hf_cache, hf_arrival, hf_node, hf_object_size, hf_object_count;
static int hf_interests, hf_first_chunk, hf_last_chunk, hf_elapsed, hf_remaining;
static int hf_content_name, hf_nonce, hf_path_label, hf_sender, hf_signature;
static int hf_echo_code;

static void
format_arrival_time(char *label, uint32_t stamp)
{
    (void)snprintf(label, ITEM_LABEL_LENGTH, "%u.%03u s (0x%08x)", stamp >> 16,
                   (stamp & 0xffff) * 1000 >> 16, stamp);
}

/* Before the RFC, the arrival time and the node were in the header. */
static const ccnx_part_t request_header[] = {
    {&hf_request_id, 0, 2, false}, {&hf_skip_hops, 2, 2, false}, {&hf_validation, 2, 2, false},
    {&hf_full, 2, 2, false},       {&hf_publisher, 2, 2, false}, {&hf_cache, 2, 2, false},
    {&hf_arrival, 4, 4, true},     {NULL, 0, 0, false}};
static const ccnx_part_t block[] = {{&hf_arrival, 0, 4, false}, {NULL, 0, 0, false}};
static const ccnx_part_t sub_block[] = {
    {&hf_object_size, 0, 4, false}, {&hf_object_count, 4, 4, false},
    {&hf_interests, 8, 4, false},   {&hf_first_chunk, 12, 4, false},
    {&hf_last_chunk, 16, 4, false}, {&hf_elapsed, 20, 4, false},
    {&hf_remaining, 24, 4, false},  {NULL, 0, 0, false}};

/* Cefore up to 0.10 has the blocks of a draft, types 7 and 8. RFC 9508 gives the TLV of a reply
 * code no type. */
static const ccnx_meaning_t meanings[] = {
    {CCNX_CONTAINER(IN_HOP_BY_HOP, 0x08, SINCE_RFC, "Request header block", IN_VALUE),
     .parts = request_header, .role = CCNX_REQUEST_ID},
    {CCNX_CONTAINER(IN_HOP_BY_HOP, 0x09, SINCE_RFC, "Report block", IN_BLOCK), .parts = block},
    {CCNX_CONTAINER(IN_DISCOVERY, 0x0d, SINCE_RFC, "Request block", IN_BLOCK), .parts = block},
    {CCNX_CONTAINER(IN_DISCOVERY, 0x0e, SINCE_RFC, "Reply block", IN_BLOCK), .parts = block},
    {CCNX_CONTAINER(IN_DISCOVERY, 0x07, SINCE_RFC, "Request block", IN_BLOCK), .parts = block},
    {CCNX_CONTAINER(IN_DISCOVERY, 0x08, SINCE_RFC, "Reply block", IN_BLOCK), .parts = block},
    {CCNX_CONTAINER(IN_BLOCK, CCNX_T_NAME, SINCE_RFC, "Node", IN_NAME), .field = &hf_node},
    {CCNX_CONTAINER(AFTER_NODE_NAME, 0x00, SINCE_RFC, "Content in a cache", IN_SUB_BLOCK),
     .parts = sub_block},
    {CCNX_CONTAINER(AFTER_NODE_NAME, 0x01, SINCE_RFC, "Content at its publisher", IN_SUB_BLOCK),
     .parts = sub_block},
    {CCNX_CONTAINER(IN_SUB_BLOCK, CCNX_T_NAME, SINCE_RFC, "Name", IN_NAME),
     .field = &hf_content_name},

    {CCNX_VALUE(IN_NAME, 0x03, SINCE_RFC, "Nonce", BYTES, hf_nonce)},
    {CCNX_VALUE(IN_NAME, 0x12, OLD_CEFORE, "Nonce", BYTES, hf_nonce)},
    {CCNX_VALUE(IN_HOP_BY_HOP, 0x0a, RFC_8609, "Path label", BYTES, hf_path_label)},
    {CCNX_CONTAINER(IN_ECHO_REPLY, CCNX_T_NAME, SINCE_RFC, "Sender", IN_NAME), .field = &hf_sender},
    {CCNX_VALUE(AFTER_SENDER_NAME, 0x04, SINCE_RFC, "Sender's signature", BYTES, hf_signature)},
    {CCNX_VALUE(AFTER_SENDER_NAME, 0x00, SINCE_RFC, "Reply code", CODE, hf_echo_code),
     .more_types = 3},
};

void
ccnx_probe_types_register(int proto_ccnx)
{
    static const value_string echo_codes[] = {{1, "The name of a forwarder"},
                                              {2, "A prefix of an application"},
                                              {3, "An object in a cache"},
                                              {0, NULL}};
    static hf_register_info hf[] = {
        {&hf_request_id,
         {"Request ID", "ccnx.ccninfo.request_id", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_skip_hops,
         {"Hops to skip", "ccnx.ccninfo.skip_hops", FT_UINT16, BASE_DEC, NULL, 0xf000, NULL,
          HFILL}},
        {&hf_validation,
         {"Validate the reply (V)", "ccnx.ccninfo.flags.validation", FT_BOOLEAN, 16, NULL, 0x0008,
          NULL, HFILL}},
        {&hf_full,
         {"Full discovery (F)", "ccnx.ccninfo.flags.full", FT_BOOLEAN, 16, NULL, 0x0004, NULL,
          HFILL}},
        {&hf_publisher,
         {"Publisher discovery (O)", "ccnx.ccninfo.flags.publisher", FT_BOOLEAN, 16, NULL, 0x0002,
          NULL, HFILL}},
        {&hf_cache,
         {"Cache information (C)", "ccnx.ccninfo.flags.cache", FT_BOOLEAN, 16, NULL, 0x0001, NULL,
          HFILL}},
        {&hf_arrival,
         {"Request arrival time", "ccnx.ccninfo.arrival_time", FT_UINT32, BASE_CUSTOM,
          CF_FUNC(format_arrival_time), 0, "The middle 32 bits of an NTP time stamp", HFILL}},
        {&hf_node, {"Node", "ccnx.ccninfo.node", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_object_size,
         {"Object size (KB)", "ccnx.ccninfo.object_size", FT_UINT32, BASE_DEC, NULL, 0, NULL,
          HFILL}},
        {&hf_object_count,
         {"Object count", "ccnx.ccninfo.object_count", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_interests,
         {"Received Interests", "ccnx.ccninfo.received_interests", FT_UINT32, BASE_DEC, NULL, 0,
          NULL, HFILL}},
        {&hf_first_chunk,
         {"First sequence number", "ccnx.ccninfo.first_seqnum", FT_UINT32, BASE_DEC, NULL, 0, NULL,
          HFILL}},
        {&hf_last_chunk,
         {"Last sequence number", "ccnx.ccninfo.last_seqnum", FT_UINT32, BASE_DEC, NULL, 0, NULL,
          HFILL}},
        {&hf_elapsed,
         {"Elapsed cache time (s)", "ccnx.ccninfo.elapsed_cache_time", FT_UINT32, BASE_DEC, NULL, 0,
          NULL, HFILL}},
        {&hf_remaining,
         {"Remaining cache lifetime (s)", "ccnx.ccninfo.remaining_cache_lifetime", FT_UINT32,
          BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_content_name,
         {"Name", "ccnx.ccninfo.content_name", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_nonce, {"Nonce", "ccnx.nonce", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_path_label,
         {"Path label", "ccnx.path_label", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_sender, {"Sender", "ccnx.echo.sender", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_signature,
         {"Sender's signature", "ccnx.echo.signature", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_echo_code,
         {"Reply code", "ccnx.echo.code", FT_UINT16, BASE_DEC, VALS(echo_codes), 0, NULL, HFILL}},
    };

    proto_register_field_array(proto_ccnx, hf, G_N_ELEMENTS(hf));
    ccnx_add_meanings(meanings, G_N_ELEMENTS(meanings));
}
