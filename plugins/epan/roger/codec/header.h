/* The four header formats of draft-hannu-rohc-roger-01, section 5.5.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGER_HEADER_H
#define ROGER_HEADER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    ROGER_MID_COUNT = 12, /* from 1 */

    ROGER_CP_FLUSH = 0,
    ROGER_CP_DD = 13,
    ROGER_CP_FLAG = 14,
    ROGER_CP_IGNORE = 15,

    ROGER_FLAG_B = 8, /* a bit mask or a list */
    ROGER_FLAG_R = 4, /* a request for forced acknowledgements */
    ROGER_FLAG_A = 2, /* a forced acknowledgement */
    ROGER_FLAG_F = 1, /* the answer to a flush */

    ROGER_ACK_DD_FULL = 13,
    ROGER_MAX_HEADER_LEN = 12,
};

typedef enum {
    ROGER_NO_ACK,
    ROGER_CUMULATIVE,
    ROGER_BIT_MASK,
    ROGER_LIST,
} roger_ack_t;

typedef enum {
    ROGER_HEADER_OK,
    ROGER_HEADER_TRUNCATED,
    ROGER_BAD_MID, /* a code point where a MID or CP-IGNORE must be */
    ROGER_BAD_ACK,
} roger_header_result_t;

/* Places count nibbles from the start. */
typedef struct {
    uint8_t format; /* 1 to 4, or 0 in no contact mode */
    uint8_t flags;
    bool flush;
    bool has_mid_field;
    uint8_t mid; /* 0 for CP-IGNORE or padding */
    roger_ack_t ack;
    bool dd_full;
    uint8_t ack_count, acks[ROGER_MID_COUNT]; /* the MIDs that it names */
    bool has_dd_crc, has_crc;                 /* without the latter there is no message */
    uint16_t dd_crc;
    uint8_t crc;
    uint8_t mid_at, ack_at, ack_nibbles, dd_crc_at, fault_at;
    uint8_t len; /* in bytes */
} roger_header_t;

/* With reordering, a list takes the place of the bit mask. */
roger_header_result_t roger_read_header(const uint8_t *bytes, size_t len, bool lists,
                                        roger_header_t *header);

/* From its flags, flush, MID, acknowledgement and CRC. It writes no list and no CRC of the DD.
 * Returns the length. */
size_t roger_write_header(const roger_header_t *header, uint8_t *bytes);

static inline unsigned
roger_next_mid(unsigned mid)
{
    return mid % ROGER_MID_COUNT + 1;
}

#endif
