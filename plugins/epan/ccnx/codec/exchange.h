/* The items of the state exchange: those of a dictionary, of a footer and of an ACK.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_EXCHANGE_H
#define CCNX_EXCHANGE_H

#include "decode.h"

enum {
    CCNXZ_T_SEQNUM = 1,
    CCNXZ_T_TOKEN = 2,
    CCNXZ_T_ACCEPTED = 2, /* in an ACK */
    CCNXZ_T_BACK = 1,     /* in a footer's definition */
    CCNXZ_T_LENGTH = 2,
};

/* The items that are still to be read. */
typedef struct {
    enum {
        CCNXZ_DICTIONARY,
        CCNXZ_FOOTER, /* its types and lengths are codes, and its lengths count those */
        CCNXZ_ACK,
    } section;
    const uint8_t *bytes;
    size_t at, end;
    const uint8_t *packet; /* the plain packet before a footer */
    size_t packet_len;
} ccnxz_items_t;

typedef struct {
    enum {
        CCNXZ_SEQNUM,
        CCNXZ_RESET,
        CCNXZ_WITHDRAWAL,
        CCNXZ_DEFINITION,
        CCNXZ_ACCEPTED, /* its value is the keys, end to end */
        CCNXZ_NACK,
        CCNXZ_VALIDATION, /* the rest of a footer */
        CCNXZ_OTHER,      /* a static definition, or an unknown type */
        CCNXZ_MALFORMED,
    } kind;
    size_t offset, len;
    size_t value_offset, value_len;
    uint64_t seqnum;
    uint32_t key;
    size_t key_len;
    ccnxz_entry_t entry;
    size_t back;         /* in a footer, from its value to the bytes that are defined */
    const char *problem; /* of a malformed item */
} ccnxz_item_t;

/* False at the end. */
bool ccnxz_next_item(ccnxz_items_t *items, ccnxz_item_t *item);

/* Whether a list of keys has this one. */
bool ccnxz_list_has_key(const uint8_t *list, size_t len, uint32_t key);

/* Whether the bytes start with the type and length of a footer, plain or as a code, and then with
 * the code of a SEQNUM. CCNXZ_TRUNCATED if more bytes could make them one, and CCNXZ_END if not. */
ccnxz_result_t ccnxz_find_footer(const uint8_t *bytes, size_t len, size_t *value_offset,
                                 size_t *value_len);

#endif
