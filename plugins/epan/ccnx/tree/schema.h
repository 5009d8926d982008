/* What each type means at each place of a packet, in each of the numberings.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_SCHEMA_H
#define CCNX_SCHEMA_H

#include <epan/packet.h>
#include <epan/prefs.h>

#include "decompress/unpack.h"

/* A bit for each. */
enum {
    CCNX_RFC_8609 = 1, /* with the additions of Cefore 0.12 */
    CCNX_OF_2015 = 2,
    CCNX_OLD_CEFORE = 4,
    CCNX_SINCE_RFC = CCNX_RFC_8609 | CCNX_OLD_CEFORE,
    CCNX_ALWAYS = CCNX_SINCE_RFC | CCNX_OF_2015,
    CCNX_NUMBERING_COUNT = 3,
};

typedef enum {
    CCNX_BYTES,
    CCNX_NUMBER,   /* of 1 to 8 bytes */
    CCNX_OCTET,    /* a number of 1 byte */
    CCNX_TIME,     /* milliseconds since 1970 */
    CCNX_HASH,     /* a TLV of its own in RFC 8609, and bare bytes before */
    CCNX_SEGMENT,  /* of a name */
    CCNX_CODE,     /* a number of 1 or 2 bytes; without them, the type is the number */
    CCNX_RANGE,    /* of chunks; its parts are their count, the first and the last */
    CCNX_COMPOUND, /* its parts, if any, and then TLVs or bytes */
} ccnx_format_t;

/* What a TLV tells about its packet. */
typedef enum {
    CCNX_NO_ROLE,
    CCNX_KEYID_RESTRICTION,
    CCNX_HASH_RESTRICTION,
    CCNX_SIGNER,
    CCNX_PUBLIC_KEY,
    CCNX_PAYLOAD_TYPE,
    CCNX_REQUEST_ID,
    CCNX_ASKS_FOR_CHUNKS,
    CCNX_LASTS,
    CCNX_MESSAGE_HASH,
    CCNX_PADDING,
    CCNX_VENDOR,
} ccnx_role_t;

/* A field at a fixed place of a value. A list of them ends with a NULL field. */
typedef struct {
    const int *field;
    unsigned offset, len;
    bool optional;
} ccnx_part_t;

typedef struct {
    ccnx_place_t place; /* CCNX_IN_VALUE for a type that can stand anywhere */
    unsigned type;
    unsigned numberings;
    ccnx_format_t format;
    const char *name;
    const int *field; /* for the value, or for a name as a URI */
    const ccnx_part_t *parts;
    const char *label;          /* of a segment, in a URI */
    const int *time_code_field; /* for a value of one byte, which is a time code of RFC 9510 */
    ccnx_place_t inside;        /* of a container */
    ccnx_role_t role;
    unsigned more_types; /* that follow this one and mean the same */
    bool rare;           /* so that another numbering's meaning is the likelier */
    bool tentative;      /* others use the type otherwise, so it holds only if the value fits */
} ccnx_meaning_t;

/* Each starts a row, to which more members can be added. */
#define CCNX_VALUE(where, number, when, title, how, hf)                                            \
    .place = CCNX_##where, .type = (number), .numberings = CCNX_##when, .name = (title),           \
    .format = CCNX_##how, .field = &(hf)
#define CCNX_CONTAINER(where, number, when, title, what)                                           \
    .place = CCNX_##where, .type = (number), .numberings = CCNX_##when, .name = (title),           \
    .format = CCNX_COMPOUND, .inside = CCNX_##what

/* The meanings of one type at one place. */
typedef struct {
    const ccnx_meaning_t *meanings[CCNX_NUMBERING_COUNT]; /* by the place of the numbering's bit */
    unsigned known_in;                                    /* not counting rare meanings */
} ccnx_entry_t;

void ccnx_schema_register(module_t *preferences);
void ccnx_add_meanings(const ccnx_meaning_t *rows, size_t count);

/* The bit of the user's choice, and the value of the preference for a bit. */
unsigned ccnx_numbering(void);
const char *ccnx_numbering_name(unsigned bit);

/* NULL for a type that is unknown in every numbering. */
const ccnx_entry_t *ccnx_look_up(ccnx_place_t place, unsigned type);

/* In the user's numbering. The entry may be NULL, and so may the result. */
const ccnx_meaning_t *ccnx_meaning_in(const ccnx_entry_t *entry);

/* Of the TLV at an offset of the plain packet, where it may also depend on the packet's type and on
 * the value. */
const ccnx_meaning_t *ccnx_meaning_at(const ccnx_packet_t *packet, size_t at, ccnx_place_t place,
                                      const ccnx_entry_t *entry);

/* Of that TLV, also for an unknown type. */
const char *ccnx_type_name(wmem_allocator_t *pool, const ccnx_packet_t *packet, size_t at,
                           ccnx_place_t place);

/* NULL for an unknown packet type. */
const char *ccnx_packet_type_name(unsigned type);

#endif
