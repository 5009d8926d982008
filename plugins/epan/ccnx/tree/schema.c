/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/schema.h"

#include "codec/exchange.h"

enum {
    RFC = 1,
    OF_2015 = 2,
    BOTH = RFC | OF_2015,

    T_PAD = 0x0ffe,
    T_VENDOR = 0x0fff,
};

static int hf_lifetime, hf_cache_time, hf_message_hash, hf_fragment, hf_chunk, hf_serial,
    hf_segment;
static int hf_payload_id, hf_payload, hf_keyid_restriction, hf_hash_restriction, hf_payload_type;
static int hf_expiry_time, hf_end_chunk, hf_keyid, hf_key_locator, hf_public_key, hf_certificate;
static int hf_signature_time, hf_validation_payload, hf_pad, hf_enterprise;
static int numbers = RFC;

#define VALUE(place, type, numbers, name, format, field)                                           \
    {                                                                                              \
        CCNX_IN_##place, type, numbers, format, name, &(field), CCNX_IN_VALUE, NULL                \
    }
#define SEGMENT(type, numbers, name, format, field, label)                                         \
    {                                                                                              \
        CCNX_IN_NAME, type, numbers, format, name, &(field), CCNX_IN_VALUE, label                  \
    }
#define CONTAINER(place, type, numbers, name, inside)                                              \
    {                                                                                              \
        CCNX_IN_##place, type, numbers, CCNX_CONTAINER, name, NULL, CCNX_IN_##inside, NULL         \
    }

/* Chunks are in no RFC. Types 5 and 8 are those of today's stacks, and 0x10 and 0x19 are older ones
 * that have no other use. */
static const ccnx_meaning_t meanings[] = {
    SEGMENT(0x01, BOTH, "Name segment", CCNX_SEGMENT, hf_segment, ""),
    SEGMENT(0x05, RFC, "Chunk", CCNX_NUMBER, hf_chunk, "Chunk"),
    SEGMENT(0x10, BOTH, "Chunk", CCNX_NUMBER, hf_chunk, "Chunk"),
    SEGMENT(0x0a, OF_2015, "Chunk", CCNX_NUMBER, hf_chunk, "Chunk"),
    SEGMENT(0x13, OF_2015, "Serial number", CCNX_NUMBER, hf_serial, "Serial"),
    SEGMENT(0x02, BOTH, "Interest payload ID", CCNX_BYTES, hf_payload_id, "IPID"),
    SEGMENT(0x08, OF_2015, "Interest payload ID", CCNX_BYTES, hf_payload_id, "IPID"),

    CONTAINER(PACKET, CCNX_T_INTEREST, BOTH, "Interest", MESSAGE),
    CONTAINER(PACKET, CCNX_T_OBJECT, BOTH, "Content Object", MESSAGE),
    CONTAINER(PACKET, CCNX_T_VALIDATION, BOTH, "Validation algorithm", VALIDATION),
    VALUE(PACKET, CCNX_T_VALIDATION_PAYLOAD, BOTH, "Validation payload", CCNX_BYTES,
          hf_validation_payload),

    CONTAINER(MESSAGE, CCNX_T_NAME, BOTH, "Name", NAME),
    VALUE(MESSAGE, CCNX_T_PAYLOAD, BOTH, "Payload", CCNX_BYTES, hf_payload),
    VALUE(MESSAGE, 0x02, BOTH, "KeyId restriction", CCNX_HASH, hf_keyid_restriction),
    VALUE(MESSAGE, 0x03, BOTH, "Hash restriction", CCNX_HASH, hf_hash_restriction),
    VALUE(MESSAGE, 0x05, BOTH, "Payload type", CCNX_OCTET, hf_payload_type),
    VALUE(MESSAGE, 0x06, BOTH, "Expiry time", CCNX_TIME, hf_expiry_time),
    VALUE(MESSAGE, 0x08, RFC, "End chunk", CCNX_NUMBER, hf_end_chunk),
    VALUE(MESSAGE, 0x19, BOTH, "End chunk", CCNX_NUMBER, hf_end_chunk),
    VALUE(MESSAGE, 0x0c, OF_2015, "End chunk", CCNX_NUMBER, hf_end_chunk),

    VALUE(HOP_BY_HOP, 0x01, BOTH, "Interest lifetime", CCNX_NUMBER, hf_lifetime),
    VALUE(HOP_BY_HOP, 0x02, BOTH, "Recommended cache time", CCNX_TIME, hf_cache_time),
    VALUE(HOP_BY_HOP, 0x03, RFC, "Message hash", CCNX_HASH, hf_message_hash),
    VALUE(HOP_BY_HOP, 0x03, OF_2015, "Interest fragment", CCNX_BYTES, hf_fragment),
    VALUE(HOP_BY_HOP, 0x04, OF_2015, "Content Object fragment", CCNX_BYTES, hf_fragment),

    CONTAINER(VALIDATION, CCNX_T_CRC32C, BOTH, "CRC32C", ALGORITHM),
    CONTAINER(VALIDATION, 0x04, BOTH, "HMAC-SHA256", ALGORITHM),
    CONTAINER(VALIDATION, 0x05, RFC, "RSA-SHA256", ALGORITHM),
    CONTAINER(VALIDATION, 0x06, RFC, "EC-SECP-256K1", ALGORITHM),
    CONTAINER(VALIDATION, 0x07, RFC, "EC-SECP-384R1", ALGORITHM),
    CONTAINER(VALIDATION, 0x05, OF_2015, "VMAC-128", ALGORITHM),
    CONTAINER(VALIDATION, 0x06, OF_2015, "RSA-SHA256", ALGORITHM),
    CONTAINER(VALIDATION, 0x07, OF_2015, "EC-SECP-256K1", ALGORITHM),
    CONTAINER(VALIDATION, 0x08, OF_2015, "EC-SECP-384R1", ALGORITHM),

    VALUE(ALGORITHM, 0x09, BOTH, "KeyId", CCNX_HASH, hf_keyid),
    VALUE(ALGORITHM, 0x0a, RFC, "Public key locator", CCNX_BYTES, hf_key_locator),
    VALUE(ALGORITHM, 0x0b, BOTH, "Public key", CCNX_BYTES, hf_public_key),
    VALUE(ALGORITHM, 0x0c, BOTH, "Certificate", CCNX_BYTES, hf_certificate),
    CONTAINER(ALGORITHM, 0x0d, RFC, "Link", MESSAGE),
    CONTAINER(ALGORITHM, 0x0e, RFC, "KeyLink", MESSAGE),
    CONTAINER(ALGORITHM, 0x0e, OF_2015, "KeyName", MESSAGE),
    VALUE(ALGORITHM, 0x0f, BOTH, "Signature time", CCNX_TIME, hf_signature_time),

    /* These two can stand anywhere. */
    VALUE(VALUE, T_PAD, RFC, "Pad", CCNX_BYTES, hf_pad),
    VALUE(VALUE, T_VENDOR, RFC, "Vendor", CCNX_VENDOR, hf_enterprise),
};

bool
ccnx_uses_2015_numbers(void)
{
    return numbers == OF_2015;
}

const ccnx_meaning_t *
ccnx_meaning_of(ccnx_place_t place, unsigned type)
{
    for (const ccnx_meaning_t *row = meanings; row < meanings + G_N_ELEMENTS(meanings); row++) {
        if (row->type == type && (row->place == place || row->place == CCNX_IN_VALUE) &&
            row->numbers & (unsigned)numbers)
            return row;
    }
    return NULL;
}

const char *
ccnx_type_name(wmem_allocator_t *pool, ccnx_place_t place, unsigned type)
{
    const ccnx_meaning_t *meaning = ccnx_meaning_of(place, type);

    if (place == CCNX_IN_EXCHANGE && (type == CCNXZ_T_SEQNUM || type == CCNXZ_T_COUNTER))
        return type == CCNXZ_T_SEQNUM ? "SEQNUM" : "Counter definition";
    return meaning ? meaning->name : wmem_strdup_printf(pool, "Type 0x%04x", type);
}

const char *
ccnx_packet_type_name(unsigned type)
{
    static const value_string of_rfcs[] = {
        {CCNX_INTEREST, "Interest"},
        {CCNX_CONTENT, "Content Object"},
        {CCNX_RETURN, "Interest Return"},
        {3, "CCNinfo request"},
        {4, "CCNinfo reply"},
        {5, "Echo request"},
        {6, "Echo reply"},
        {7, "Traceroute request"},
        {8, "Traceroute reply"},
        {0, NULL},
    };
    static const value_string of_2015[] = {
        {4, "Hop-by-hop fragment"}, {5, "State exchange"}, {0xa4, "Control"}, {0, NULL}};

    return try_val_to_str(type, type <= CCNX_RETURN || numbers == RFC ? of_rfcs : of_2015);
}

void
ccnx_schema_register(int proto_ccnx, module_t *preferences)
{
    static const enum_val_t numberings[] = {
        {"rfc8609", "rfc8609", RFC}, {"2015", "2015", OF_2015}, {NULL, NULL, 0}};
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
    };

    proto_register_field_array(proto_ccnx, hf, G_N_ELEMENTS(hf));
    prefs_register_enum_preference(
        preferences, "numbers", "Type numbers",
        "Those of RFC 8609, or those that PARC's programs and the compression slides used in 2015. "
        "Nothing in a packet says which it has.",
        &numbers, numberings, false);
}
