/* One end of a ROGER link, with its DD, TRD and TST (sections 5 and 6 of the draft). A copy of it
 * is a copy of the whole state.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGER_END_H
#define ROGER_END_H

#include "message.h"

/* An end that keeps to the rules has at most 12 messages in each. */
#define ROGER_TABLE_LEN (2 * ROGER_MID_COUNT)

typedef struct {
    unsigned count;
    roger_message_t *at[ROGER_TABLE_LEN];
} roger_table_t;

typedef struct {
    const roger_node_t *dd;
    roger_table_t trd, tst;
    const roger_message_t *last_received;
    uint32_t newest_received;          /* a serial */
    const roger_message_t *forced_ack; /* its own, until the requester sends a MID again */
    bool flushing;                     /* it sends CP-FLUSH */
    bool flushed;                      /* it has got CP-FLUSH, and answers with F */
    uint32_t own_flush, heard_flush;   /* the serials at which the last two began */
    bool requesting;
    bool dd_is_full;
    bool one_by_one; /* it follows section 6.4 for each acknowledged message in turn */
} roger_end_t;

void roger_flush(roger_end_t *end);

/* Moves to the DD what a datagram acknowledges, and drops what it shows to be lost. */
void roger_take_ack(roger_end_t *end, const roger_message_t *carrier, unsigned reordering,
                    roger_memory_t memory);

/* Full contact: acts on the other end's header, which is all that comes before decompression. */
void roger_take_header(roger_end_t *end, const roger_message_t *message, unsigned reordering,
                       roger_memory_t memory);

/* Full contact: the same, and then keeps the message. */
void roger_receive(roger_end_t *end, roger_message_t *message, unsigned reordering,
                   roger_memory_t memory);

/* Acts on its own header, and gives the message the dictionary to compress it with. */
void roger_prepare(roger_end_t *end, roger_message_t *message, bool with_trd,
                   roger_memory_t memory);

void roger_add_to_table(roger_table_t *table, roger_message_t *message);
bool roger_table_has(const roger_table_t *table, const roger_message_t *message);

/* Whether the handshake of section 5.6 is over, so that the MID of a message may be used again. */
bool roger_is_retired(const roger_end_t *end, const roger_message_t *message);

const roger_node_t *roger_append(const roger_node_t *dictionary, roger_message_t *message,
                                 roger_memory_t memory);

#endif
