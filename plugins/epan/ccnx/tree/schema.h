/* What each type means at each place of a packet, in RFC 8609 and in the numbers of 2015.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_SCHEMA_H
#define CCNX_SCHEMA_H

#include <epan/packet.h>
#include <epan/prefs.h>

#include "codec/tlv.h"

typedef enum {
    CCNX_BYTES,
    CCNX_NUMBER,    /* of 1 to 8 bytes */
    CCNX_OCTET,     /* a number of 1 byte */
    CCNX_TIME,      /* milliseconds since 1970 */
    CCNX_HASH,      /* a TLV of its own in RFC 8609, and bare bytes before */
    CCNX_VENDOR,    /* an enterprise number, and bytes */
    CCNX_SEGMENT,   /* of a name */
    CCNX_CONTAINER, /* of TLVs */
} ccnx_format_t;

typedef struct {
    ccnx_place_t place;
    unsigned type;
    unsigned numbers; /* a bit for each numbering that has this meaning */
    ccnx_format_t format;
    const char *name;
    const int *field;    /* for the value */
    ccnx_place_t inside; /* of a container */
    const char *label;   /* of a segment, in a URI */
} ccnx_meaning_t;

void ccnx_schema_register(int proto_ccnx, module_t *preferences);

bool ccnx_uses_2015_numbers(void);

/* NULL for an unknown type. */
const ccnx_meaning_t *ccnx_meaning_of(ccnx_place_t place, unsigned type);

/* Also for an unknown type. */
const char *ccnx_type_name(wmem_allocator_t *pool, ccnx_place_t place, unsigned type);

/* NULL for an unknown packet type. */
const char *ccnx_packet_type_name(unsigned type);

#endif
