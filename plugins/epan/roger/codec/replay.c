/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "replay.h"

void
roger_collect(roger_message_t *last, uint32_t after, roger_table_t *found)
{
    roger_message_t *newest_first[ROGER_TABLE_LEN];
    unsigned count = 0;

    for (unsigned steps = 0;
         last && last->serial > after && count < ROGER_TABLE_LEN && steps < ROGER_MAX_STEPS_BACK;
         last = last->previous, steps++) {
        if (last->header.mid && !last->lost)
            newest_first[count++] = last;
    }
    for (found->count = 0; count > 0;)
        found->at[found->count++] = newest_first[--count];
}

/* The other end's messages that this header is the first to acknowledge. */
static void
find_arrivals(const roger_dialogue_t *dialogue, unsigned side, const roger_end_t *end,
              const roger_message_t *message, roger_table_t *arrivals)
{
    const roger_side_t *other = &dialogue->sides[!side];

    arrivals->count = 0;
    if (message->header.dd_full && !end->dd_is_full && !other->end.dd_is_full)
        roger_collect(other->last, end->newest_received, arrivals);
    else if (message->header.ack == ROGER_CUMULATIVE && message->acked_count > 0)
        roger_collect(message->acked[0], end->newest_received, arrivals);
    for (unsigned i = 0; message->header.ack != ROGER_CUMULATIVE && i < message->acked_count; i++) {
        const uint32_t shown_by = message->acked[i]->shown_received_by;

        if ((shown_by == 0 || shown_by >= message->serial) &&
            !roger_table_has(&end->trd, message->acked[i]) &&
            !roger_table_has(arrivals, message->acked[i]))
            roger_add_to_table(arrivals, message->acked[i]);
    }
}

/* Section 5.4.1: once a forced acknowledgement is in, what still waits is lost, unless it may yet
 * come late. */
static void
end_request(roger_end_t *end, const roger_message_t *message, unsigned reordering, bool final)
{
    if (!end->requesting || !message->header.mid || message->header.flags & ROGER_FLAG_R)
        return;
    while (end->tst.count > reordering) {
        roger_message_t *lost = end->tst.at[--end->tst.count];

        lost->lost |= final && lost->acknowledged_in == 0;
    }
}

static bool
replay_full_contact(const roger_dialogue_t *dialogue, unsigned side, roger_end_t *end,
                    roger_sighting_t *sighting, roger_memory_t memory, bool final)
{
    const unsigned reordering = dialogue->config->reordering;
    const roger_end_t *other = &dialogue->sides[!side].end;
    roger_message_t *message = &sighting->message, *answer = sighting->answer;
    const bool only_newest = sighting->guess == ROGER_ONLY_NEWEST;
    roger_table_t arrivals;

    end->one_by_one ^= sighting->guess == ROGER_OTHER_ORDER;
    find_arrivals(dialogue, side, end, message, &arrivals);
    for (unsigned i = 0; i < arrivals.count; i++) {
        roger_message_t *arrival = arrivals.at[i];

        if (only_newest && i + 1 < arrivals.count) {
            arrival->lost |= final;
            continue;
        }
        roger_receive(end, arrival, reordering, memory);
        if (final && !arrival->shown_received_by) {
            arrival->shown_received_by = message->serial;
            arrival->acknowledged_in = message->frame;
        }
    }

    /* An end that still flushes has heard nothing, and F says whether it last heard a flush. */
    const bool answered = answer && answer != end->last_received && !message->header.flush &&
                          answer->header.flush == ((message->header.flags & ROGER_FLAG_F) != 0) &&
                          answer->serial > end->newest_received && message->header.has_crc &&
                          (answer->acked_count > 0 || answer->header.flush);

    if (answered && sighting->guess != ROGER_ANSWER_LOST)
        roger_receive(end, answer, reordering, memory);
    /* Section 5.7.2: the end that hears of a full DD makes its own the same. */
    if (message->header.dd_full && !end->dd_is_full && other->dd_is_full)
        end->dd = other->dd;
    if (sighting->guess == ROGER_OTHER_ORDER)
        return arrivals.count > 0;
    return only_newest ? arrivals.count > 1 && message->header.ack == ROGER_CUMULATIVE : answered;
}

bool
roger_replay(const roger_dialogue_t *dialogue, unsigned side, roger_end_t *end,
             roger_sighting_t *sighting, roger_memory_t memory, bool final)
{
    const roger_config_t *config = dialogue->config;
    roger_message_t *message = &sighting->message;
    const bool full_contact = config->mode == ROGER_FULL_CONTACT;
    bool differs = false;

    if (full_contact)
        differs = replay_full_contact(dialogue, side, end, sighting, memory, final);
    else if (!message->header.dd_full)
        roger_take_ack(end, message, config->reordering, memory);
    else if (!end->dd_is_full && sighting->answer)
        roger_take_ack(end, sighting->answer, config->reordering, memory);
    end_request(end, message, config->reordering, final);
    roger_prepare(end, message, full_contact && !message->header.dd_full, memory);
    message->keeps_start = dialogue->keeps_start != (sighting->guess == ROGER_OTHER_WINDOW);
    if (sighting->guess == ROGER_OTHER_WINDOW)
        return !dialogue->window_confirmed;
    return differs || sighting->guess == ROGER_AS_USUAL;
}

const roger_node_t *
roger_receivers_dictionary(const roger_dialogue_t *dialogue, unsigned side,
                           const roger_message_t *message, bool earlier_arrive,
                           roger_memory_t scratch)
{
    roger_end_t receiver = dialogue->sides[!side].end;
    roger_table_t earlier;

    roger_collect(earlier_arrive ? message->previous : NULL, receiver.newest_received, &earlier);
    for (unsigned i = 0; i < earlier.count; i++)
        roger_receive(&receiver, earlier.at[i], dialogue->config->reordering, scratch);
    roger_take_header(&receiver, message, dialogue->config->reordering, scratch);
    return receiver.dd;
}
