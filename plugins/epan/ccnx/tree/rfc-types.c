/* The types of RFC 8609, those of 2015, and those for chunks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tree/schema.h"
#include "tree/types.h"

static int hf_lifetime, hf_cache_time, hf_message_hash, hf_fragment, hf_segment;
static int hf_chunk, hf_serial, hf_payload_id, hf_payload, hf_keyid_restriction;
static int hf_hash_restriction, hf_payload_type, hf_expiry_time, hf_end_chunk, hf_keyid;
static int hf_key_locator, hf_public_key, hf_certificate, hf_signature_time, hf_validation_payload;
static int hf_pad, hf_enterprise, hf_link_name, hf_cache_lifetime;

static const ccnx_part_t vendor[] = {{&hf_enterprise, 0, 3, false}, {NULL, 0, 0, false}};

/* Chunks are in no RFC. A number that has no other use holds in every numbering. */
static const ccnx_meaning_t meanings[] = {
    {CCNX_VALUE(IN_NAME, 0x01, ALWAYS, "Name segment", SEGMENT, hf_segment), .label = ""},
    {CCNX_VALUE(IN_NAME, 0x05, RFC_8609, "Chunk", NUMBER, hf_chunk), .label = "Chunk"},
    {CCNX_VALUE(IN_NAME, 0x04, OLD_CEFORE, "Chunk", NUMBER, hf_chunk), .label = "Chunk"},
    {CCNX_VALUE(IN_NAME, 0x10, ALWAYS, "Chunk", NUMBER, hf_chunk), .label = "Chunk"},
    {CCNX_VALUE(IN_NAME, 0x0a, OF_2015, "Chunk", NUMBER, hf_chunk), .label = "Chunk"},
    {CCNX_VALUE(IN_NAME, 0x13, OF_2015, "Serial number", NUMBER, hf_serial), .label = "Serial"},
    {CCNX_VALUE(IN_NAME, 0x02, ALWAYS, "Interest payload ID", BYTES, hf_payload_id),
     .label = "IPID"},
    {CCNX_VALUE(IN_NAME, 0x08, OF_2015, "Interest payload ID", BYTES, hf_payload_id),
     .label = "IPID"},

    {CCNX_CONTAINER(IN_PACKET, CCNX_T_INTEREST, ALWAYS, "Interest", IN_MESSAGE)},
    {CCNX_CONTAINER(IN_PACKET, CCNX_T_OBJECT, ALWAYS, "Content Object", IN_MESSAGE)},
    {CCNX_CONTAINER(IN_PACKET, CCNX_T_VALIDATION, ALWAYS, "Validation algorithm", IN_VALIDATION)},
    {CCNX_VALUE(IN_PACKET, CCNX_T_VALIDATION_PAYLOAD, ALWAYS, "Validation payload", BYTES,
                hf_validation_payload)},

    {CCNX_CONTAINER(IN_MESSAGE, CCNX_T_NAME, ALWAYS, "Name", IN_NAME), .field = &hf_link_name},
    {CCNX_CONTAINER(IN_DISCOVERY, CCNX_T_NAME, ALWAYS, "Name", IN_NAME), .field = &hf_link_name},
    {CCNX_VALUE(IN_MESSAGE, CCNX_T_PAYLOAD, ALWAYS, "Payload", BYTES, hf_payload)},
    {CCNX_VALUE(IN_MESSAGE, 0x02, ALWAYS, "KeyId restriction", HASH, hf_keyid_restriction),
     .role = CCNX_KEYID_RESTRICTION},
    {CCNX_VALUE(IN_MESSAGE, 0x03, ALWAYS, "Hash restriction", HASH, hf_hash_restriction),
     .role = CCNX_HASH_RESTRICTION},
    {CCNX_VALUE(IN_MESSAGE, 0x05, ALWAYS, "Payload type", OCTET, hf_payload_type),
     .role = CCNX_PAYLOAD_TYPE},
    {CCNX_VALUE(IN_MESSAGE, 0x06, ALWAYS, "Expiry time", TIME, hf_expiry_time)},
    {CCNX_VALUE(IN_MESSAGE, 0x07, RFC_8609, "End chunk", NUMBER, hf_end_chunk), .tentative = true},
    {CCNX_VALUE(IN_MESSAGE, 0x07, OLD_CEFORE, "End chunk", NUMBER, hf_end_chunk)},
    {CCNX_VALUE(IN_MESSAGE, 0x08, RFC_8609, "End chunk", NUMBER, hf_end_chunk)},
    {CCNX_VALUE(IN_MESSAGE, 0x0c, ALWAYS, "End chunk", NUMBER, hf_end_chunk)},
    {CCNX_VALUE(IN_MESSAGE, 0x19, ALWAYS, "End chunk", NUMBER, hf_end_chunk)},

    {CCNX_VALUE(IN_HOP_BY_HOP, 0x01, SINCE_RFC, "Interest lifetime", NUMBER, hf_lifetime),
     .time_code_field = &hf_lifetime},
    {CCNX_VALUE(IN_HOP_BY_HOP, 0x02, SINCE_RFC, "Recommended cache time", TIME, hf_cache_time),
     .time_code_field = &hf_cache_lifetime},
    {CCNX_VALUE(IN_HOP_BY_HOP, 0x03, SINCE_RFC, "Message hash", HASH, hf_message_hash),
     .role = CCNX_MESSAGE_HASH},
    {CCNX_VALUE(IN_HOP_BY_HOP, 0x01, OF_2015, "Interest lifetime", NUMBER, hf_lifetime)},
    {CCNX_VALUE(IN_HOP_BY_HOP, 0x02, OF_2015, "Recommended cache time", TIME, hf_cache_time)},
    {CCNX_VALUE(IN_HOP_BY_HOP, 0x03, OF_2015, "Interest fragment", BYTES, hf_fragment)},
    {CCNX_VALUE(IN_HOP_BY_HOP, 0x04, OF_2015, "Content Object fragment", BYTES, hf_fragment)},

    {CCNX_CONTAINER(IN_VALIDATION, CCNX_T_CRC32C, ALWAYS, "CRC32C", IN_ALGORITHM)},
    {CCNX_CONTAINER(IN_VALIDATION, 0x04, ALWAYS, "HMAC-SHA256", IN_ALGORITHM)},
    {CCNX_CONTAINER(IN_VALIDATION, 0x05, SINCE_RFC, "RSA-SHA256", IN_ALGORITHM)},
    {CCNX_CONTAINER(IN_VALIDATION, 0x06, SINCE_RFC, "EC-SECP-256K1", IN_ALGORITHM)},
    {CCNX_CONTAINER(IN_VALIDATION, 0x07, SINCE_RFC, "EC-SECP-384R1", IN_ALGORITHM)},
    {CCNX_CONTAINER(IN_VALIDATION, 0x05, OF_2015, "VMAC-128", IN_ALGORITHM)},
    {CCNX_CONTAINER(IN_VALIDATION, 0x06, OF_2015, "RSA-SHA256", IN_ALGORITHM)},
    {CCNX_CONTAINER(IN_VALIDATION, 0x07, OF_2015, "EC-SECP-256K1", IN_ALGORITHM)},
    {CCNX_CONTAINER(IN_VALIDATION, 0x08, OF_2015, "EC-SECP-384R1", IN_ALGORITHM)},

    {CCNX_VALUE(IN_ALGORITHM, 0x09, ALWAYS, "KeyId", HASH, hf_keyid), .role = CCNX_SIGNER},
    {CCNX_VALUE(IN_ALGORITHM, 0x0a, SINCE_RFC, "Public key locator", BYTES, hf_key_locator)},
    {CCNX_VALUE(IN_ALGORITHM, 0x0b, ALWAYS, "Public key", BYTES, hf_public_key),
     .role = CCNX_PUBLIC_KEY},
    {CCNX_VALUE(IN_ALGORITHM, 0x0c, ALWAYS, "Certificate", BYTES, hf_certificate),
     .role = CCNX_PUBLIC_KEY},
    {CCNX_CONTAINER(IN_ALGORITHM, 0x0d, SINCE_RFC, "Link", IN_MESSAGE)},
    {CCNX_CONTAINER(IN_ALGORITHM, 0x0e, SINCE_RFC, "KeyLink", IN_MESSAGE)},
    {CCNX_CONTAINER(IN_ALGORITHM, 0x0e, OF_2015, "KeyName", IN_MESSAGE)},
    {CCNX_VALUE(IN_ALGORITHM, 0x0f, ALWAYS, "Signature time", TIME, hf_signature_time)},

    {CCNX_VALUE(IN_VALUE, 0x0ffe, SINCE_RFC, "Pad", BYTES, hf_pad), .role = CCNX_PADDING},
    {CCNX_CONTAINER(IN_VALUE, 0x0fff, SINCE_RFC, "Vendor", IN_VALUE), .parts = vendor,
     .role = CCNX_VENDOR},
};

void
ccnx_rfc_types_register(int proto_ccnx)
{
    static const value_string payload_types[] = {
        {0, "Data"}, {1, "Key"}, {2, "Link"}, {3, "Manifest"}, {0, NULL}};
    static hf_register_info hf[] = {
        {&hf_lifetime,
         {"Interest lifetime (ms)", "ccnx.lifetime", FT_UINT64, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_cache_time,
         {"Recommended cache time", "ccnx.cache_time", FT_ABSOLUTE_TIME, ABSOLUTE_TIME_UTC, NULL, 0,
          NULL, HFILL}},
        {&hf_message_hash,
         {"Message hash", "ccnx.message_hash", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_fragment,
         {"Fragment header", "ccnx.fragment_header", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_segment,
         {"Name segment", "ccnx.segment", FT_STRING, BASE_NONE, NULL, 0,
          "A generic segment, as a URI spells it", HFILL}},
        {&hf_chunk, {"Chunk", "ccnx.chunk", FT_UINT64, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_serial, {"Serial number", "ccnx.serial", FT_UINT64, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_payload_id,
         {"Interest payload ID", "ccnx.payload_id", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_payload, {"Payload", "ccnx.payload", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_keyid_restriction,
         {"KeyId restriction", "ccnx.keyid_restriction", FT_BYTES, BASE_NONE, NULL, 0, NULL,
          HFILL}},
        {&hf_hash_restriction,
         {"Hash restriction", "ccnx.hash_restriction", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_payload_type,
         {"Payload type", "ccnx.payload_type", FT_UINT8, BASE_DEC, VALS(payload_types), 0, NULL,
          HFILL}},
        {&hf_expiry_time,
         {"Expiry time", "ccnx.expiry_time", FT_ABSOLUTE_TIME, ABSOLUTE_TIME_UTC, NULL, 0, NULL,
          HFILL}},
        {&hf_end_chunk, {"End chunk", "ccnx.end_chunk", FT_UINT64, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_keyid, {"KeyId", "ccnx.keyid", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_key_locator,
         {"Public key locator", "ccnx.key_locator", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_public_key,
         {"Public key", "ccnx.public_key", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_certificate,
         {"Certificate", "ccnx.certificate", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_signature_time,
         {"Signature time", "ccnx.signature_time", FT_ABSOLUTE_TIME, ABSOLUTE_TIME_UTC, NULL, 0,
          NULL, HFILL}},
        {&hf_validation_payload,
         {"Validation payload", "ccnx.validation_payload", FT_BYTES, BASE_NONE, NULL, 0, NULL,
          HFILL}},
        {&hf_pad, {"Pad", "ccnx.pad", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL}},
        {&hf_enterprise,
         {"Enterprise", "ccnx.enterprise", FT_UINT24, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_link_name,
         {"Name", "ccnx.link_name", FT_STRING, BASE_NONE, NULL, 0, "The name in a link, as a URI",
          HFILL}},
        {&hf_cache_lifetime,
         {"Recommended cache lifetime (ms)", "ccnx.cache_lifetime", FT_UINT64, BASE_DEC, NULL, 0,
          "A cache time that is sent as a time code, which counts from its arrival", HFILL}},
    };

    proto_register_field_array(proto_ccnx, hf, G_N_ELEMENTS(hf));
    ccnx_add_meanings(meanings, G_N_ELEMENTS(meanings));
}
