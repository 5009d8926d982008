/* The packet format of CCNx 1.0 (RFC 8609), as far as header compression must know it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_TLV_H
#define CCNX_TLV_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    CCNX_VERSION = 1,
    CCNX_FIXED_LEN = 8,
    CCNX_TL_LEN = 4,
    CCNX_MAX_LEN = 65535,

    /* Bytes of the fixed header. */
    CCNX_AT_TYPE = 1,
    CCNX_AT_PACKET_LEN = 2,
    CCNX_AT_HOP_LIMIT = 4,
    CCNX_AT_RETURN_CODE = 5,
    CCNX_AT_FLAGS = 6,
    CCNX_AT_HEADER_LEN = 7,

    /* Packet types. The state exchange shares its number with the Echo Request of RFC 9508. */
    CCNX_INTEREST = 0,
    CCNX_CONTENT = 1,
    CCNX_RETURN = 2,
    CCNX_CCNINFO_REQUEST = 3,
    CCNX_CCNINFO_REPLY = 4,
    CCNX_EXCHANGE = 5,
    CCNX_ECHO_REQUEST = 5,
    CCNX_ECHO_REPLY = 6,
    CCNX_TRACE_REQUEST = 7,
    CCNX_TRACE_REPLY = 8,

    /* Types at the top level. */
    CCNX_T_INTEREST = 1,
    CCNX_T_OBJECT = 2,
    CCNX_T_VALIDATION = 3,
    CCNX_T_VALIDATION_PAYLOAD = 4,
    CCNX_T_DICTIONARY = 5,
    CCNX_T_ACK = 6,

    /* Types further in. */
    CCNX_T_NAME = 0,
    CCNX_T_PAYLOAD = 1,
    CCNX_T_MANIFEST = 7,
    CCNX_T_CRC32C = 2,

    /* The packet, a message, a manifest and its section. */
    CCNX_MAX_DEPTH = 4,
};

/* What the TLVs at some place belong to. */
typedef enum {
    CCNX_IN_VALUE, /* there are none: these bytes are a raw value */
    CCNX_IN_HOP_BY_HOP,
    CCNX_IN_PACKET,
    CCNX_IN_MESSAGE,
    CCNX_IN_NAME,
    CCNX_IN_MANIFEST,
    CCNX_IN_SECTION,
    CCNX_IN_VALIDATION,
    CCNX_IN_ALGORITHM,
    CCNX_IN_EXCHANGE,

    /* Compression takes the rest for raw values. */
    CCNX_IN_DISCOVERY,    /* the message of CCNinfo */
    CCNX_IN_BLOCK,        /* of CCNinfo, at its node's name */
    CCNX_AFTER_NODE_NAME, /* the sub-blocks of a reply */
    CCNX_IN_SUB_BLOCK,
    CCNX_IN_ECHO_REPLY, /* its payload, at the sender's name */
    CCNX_AFTER_SENDER_NAME,
    CCNX_IN_CEFORE, /* the vendor TLV of NICT */
    CCNX_IN_TELEMETRY,
    CCNX_IN_TRANSPORT,
    CCNX_IN_APPLICATION_OPTION,
    CCNX_PLACE_COUNT
} ccnx_place_t;

/* The containers that are open on the way through a packet. Nothing on the wire marks one. */
typedef struct {
    struct {
        ccnx_place_t place;
        size_t end;
    } open[CCNX_MAX_DEPTH];
    unsigned depth; /* the index of the innermost */
    unsigned packet_type;
    bool manifests; /* type 7 in a message is a container */
    bool validated; /* the validation section has begun */
} ccnx_nesting_t;

static inline unsigned
ccnx_get16(const uint8_t *bytes)
{
    return (unsigned)bytes[0] << 8 | bytes[1];
}

static inline void
ccnx_put16(uint8_t *bytes, size_t value)
{
    bytes[0] = (uint8_t)(value >> 8);
    bytes[1] = (uint8_t)value;
}

/* Big-endian. Of more than 8 bytes, the last 8 count. */
uint64_t ccnx_get_number(const uint8_t *bytes, size_t len);

/* Whether the header length of a fixed header lies between 8 and its packet length. */
bool ccnx_lengths_agree(const uint8_t *fixed_header);

/* Whether some bytes start with a TLV of a type, which ends within a room. */
static inline bool
ccnx_starts_with_tlv(const uint8_t *bytes, size_t len, unsigned type, size_t room)
{
    return len >= CCNX_TL_LEN && ccnx_get16(bytes) == type &&
           ccnx_get16(bytes + 2) + (size_t)CCNX_TL_LEN <= room;
}

/* Whether a packet, or its start, is a state exchange. A ping has the same types, but a name. */
bool ccnx_is_exchange(const uint8_t *plain, size_t len);

/* The header's lengths must agree. */
ccnx_nesting_t ccnx_nesting_new(const uint8_t *fixed_header, bool manifests);

static inline ccnx_place_t
ccnx_place(const ccnx_nesting_t *nesting)
{
    return nesting->open[nesting->depth].place;
}

/* Bytes from an offset to the end of the innermost container. */
static inline size_t
ccnx_room(const ccnx_nesting_t *nesting, size_t at)
{
    return nesting->open[nesting->depth].end - at;
}

/* Takes a TLV that starts at an offset and fits. Returns whether it opens a container. */
bool ccnx_enter(ccnx_nesting_t *nesting, size_t at, unsigned type, size_t len);

/* Closes the containers that end at an offset. */
void ccnx_leave(ccnx_nesting_t *nesting, size_t at);

#endif
