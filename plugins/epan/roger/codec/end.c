/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "end.h"

#include <string.h>

const roger_node_t *
roger_append(const roger_node_t *dictionary, roger_message_t *message, roger_memory_t memory)
{
    roger_node_t *node = memory.allocate(memory.pool, sizeof *node);

    *node = (roger_node_t){dictionary, message};
    return node;
}

static void
remove_at(roger_table_t *table, unsigned place)
{
    for (table->count--; place < table->count; place++)
        table->at[place] = table->at[place + 1];
}

void
roger_add_to_table(roger_table_t *table, roger_message_t *message)
{
    if (table->count == ROGER_TABLE_LEN)
        remove_at(table, 0);
    table->at[table->count++] = message;
}

static unsigned
index_in(const roger_table_t *table, const roger_message_t *message)
{
    unsigned place = 0;

    while (place < table->count && table->at[place] != message)
        place++;
    return place;
}

bool
roger_table_has(const roger_table_t *table, const roger_message_t *message)
{
    return index_in(table, message) < table->count;
}

void
roger_flush(roger_end_t *end)
{
    *end = (roger_end_t){.newest_received = end->newest_received, .one_by_one = end->one_by_one};
}

/* Whether a datagram acknowledged a message, which was then in its sender's TRD. */
static bool
vouches_for(const roger_message_t *carrier, const roger_message_t *message)
{
    const roger_node_t *node = carrier->dictionary;

    for (unsigned i = 0; i < carrier->trd_count; i++, node = node->older) {
        if (node->message == message)
            return true;
    }
    return false;
}

static void
move_from_trd(roger_end_t *end, const roger_message_t *carrier, roger_memory_t memory)
{
    for (unsigned i = 0; i < end->trd.count;) {
        if (vouches_for(carrier, end->trd.at[i])) {
            end->dd = roger_append(end->dd, end->trd.at[i], memory);
            remove_at(&end->trd, i);
        } else {
            i++;
        }
    }
}

/* In the order that they go into the DD. Returns the serial of the newest that is named. */
static uint32_t
find_acknowledged(const roger_table_t *tst, const roger_message_t *carrier, roger_table_t *found)
{
    uint32_t newest = 0;

    found->count = 0;
    for (unsigned i = 0; i < carrier->acked_count; i++) {
        newest = carrier->acked[i]->serial > newest ? carrier->acked[i]->serial : newest;
        if (carrier->header.ack != ROGER_CUMULATIVE && roger_table_has(tst, carrier->acked[i]) &&
            !roger_table_has(found, carrier->acked[i]))
            roger_add_to_table(found, carrier->acked[i]);
    }
    for (unsigned i = 0; carrier->header.ack == ROGER_CUMULATIVE && i < tst->count; i++) {
        if (tst->at[i]->serial <= newest && !tst->at[i]->lost)
            roger_add_to_table(found, tst->at[i]);
    }
    return newest;
}

/* Section 6.4: first from the TRD, and then from the TST. */
void
roger_take_ack(roger_end_t *end, const roger_message_t *carrier, unsigned reordering,
               roger_memory_t memory)
{
    roger_table_t found;
    const uint32_t newest = find_acknowledged(&end->tst, carrier, &found);
    const unsigned may_be_late = carrier->header.ack == ROGER_LIST ? reordering : 0;
    unsigned newer = 0;

    for (unsigned i = 0; i < found.count && !end->one_by_one; i++)
        move_from_trd(end, found.at[i], memory);
    for (unsigned i = 0; i < found.count; i++) {
        if (end->one_by_one)
            move_from_trd(end, found.at[i], memory);
        end->dd = roger_append(end->dd, found.at[i], memory);
    }
    for (unsigned i = end->tst.count; i-- > 0;) {
        const roger_message_t *waiting = end->tst.at[i];

        if (waiting->serial <= newest &&
            (newer++ > may_be_late || roger_table_has(&found, waiting)))
            remove_at(&end->tst, i);
    }
}

void
roger_take_header(roger_end_t *end, const roger_message_t *message, unsigned reordering,
                  roger_memory_t memory)
{
    const roger_header_t *header = &message->header;

    if (header->flush && message->flush != end->heard_flush && !end->flushing)
        roger_flush(end);
    end->heard_flush = message->flush;
    end->flushed = header->flush;
    if (end->forced_ack && header->mid && !(header->flags & ROGER_FLAG_R) &&
        message->serial > end->newest_received) {
        move_from_trd(end, end->forced_ack, memory);
        end->forced_ack = NULL;
    }
    end->flushing &= !(header->flags & ROGER_FLAG_F);
    roger_take_ack(end, message, reordering, memory);
}

/* An end that is flushing cannot read what was compressed before the flush arrived. */
void
roger_receive(roger_end_t *end, roger_message_t *message, unsigned reordering,
              roger_memory_t memory)
{
    if (end->flushing && !message->header.flush && !(message->header.flags & ROGER_FLAG_F))
        return;
    roger_take_header(end, message, reordering, memory);
    end->last_received = message;
    if (!message->header.mid)
        return;
    if (end->trd.count == ROGER_TABLE_LEN)
        end->dd = roger_append(end->dd, end->trd.at[0], memory);
    roger_add_to_table(&end->trd, message);
    if (message->serial > end->newest_received)
        end->newest_received = message->serial;
}

void
roger_prepare(roger_end_t *end, roger_message_t *message, bool with_trd, roger_memory_t memory)
{
    const roger_header_t *header = &message->header;

    if (header->flush && !end->flushing) {
        roger_flush(end);
        end->own_flush = message->serial;
    }
    message->flush = header->flush ? end->own_flush : 0;
    end->flushing = header->flush;
    end->requesting = header->flags & ROGER_FLAG_R || (end->requesting && !header->mid);
    end->dd_is_full = header->dd_full;
    message->dictionary = end->dd;
    message->trd_count = with_trd && !header->flush ? end->trd.count : 0;
    for (unsigned i = 0; i < message->trd_count; i++)
        message->dictionary = roger_append(message->dictionary, end->trd.at[i], memory);
    if (header->flags & ROGER_FLAG_A && !end->forced_ack)
        end->forced_ack = message;
}

bool
roger_is_retired(const roger_end_t *end, const roger_message_t *message)
{
    return !roger_table_has(&end->tst, message) &&
           !(end->last_received && vouches_for(end->last_received, message));
}
