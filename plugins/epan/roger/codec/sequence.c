/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "sequence.h"

#include "replay.h"

enum {
    /* A MID that is further ahead of the last is more likely an old one. */
    MOST_UNSEEN = ROGER_MID_COUNT / 2 - 1,
    /* Even where the link keeps the order, a capture may not quite. */
    LEAST_LATENESS = 2,
};

static unsigned
mids_between(unsigned from, unsigned to)
{
    return (to + ROGER_MID_COUNT - from) % ROGER_MID_COUNT;
}

const roger_sighting_t *
roger_find_duplicate(const roger_side_t *side, const roger_sighting_t *sighting)
{
    const unsigned mid = sighting->message.header.mid;
    const roger_sighting_t *earlier = (const roger_sighting_t *)side->by_mid[mid];

    if (!mid || !earlier || !earlier->message.ordinal ||
        mids_between(mid, side->last_mid) > MOST_UNSEEN)
        return NULL;
    return earlier->hash == sighting->hash &&
                   (!sighting->message.header.flush || side->end.flushing)
               ? earlier
               : NULL;
}

roger_sighting_t *
roger_find_stand_in(const roger_dialogue_t *dialogue, unsigned side, const roger_header_t *header)
{
    const roger_side_t *sender = &dialogue->sides[side];
    const unsigned reordering = dialogue->config->reordering;
    roger_sighting_t *earlier = (roger_sighting_t *)sender->by_mid[header->mid];

    if (!header->mid || !earlier || earlier->message.ordinal || header->flush ||
        header->flags & ROGER_FLAG_F || header->mid == roger_next_mid(sender->last_mid) ||
        sender->last->serial - earlier->message.serial >= ROGER_TABLE_LEN)
        return NULL;
    return mids_between(header->mid, sender->last_mid) <=
                   (reordering > LEAST_LATENESS ? reordering : LEAST_LATENESS)
               ? earlier
               : NULL;
}

static void
link_up(roger_side_t *side, roger_message_t *message)
{
    message->previous = side->last;
    message->serial = side->last ? side->last->serial + 1 : 1;
    side->last = message;
    if (message->header.mid) {
        side->by_mid[message->header.mid] = message;
        side->last_mid = message->header.mid;
        side->may_jump = false;
    }
}

/* It is taken to have acknowledged all that the other end had sent. */
static void
add_stand_in(roger_dialogue_t *dialogue, unsigned side, unsigned mid)
{
    const roger_memory_t memory = dialogue->memory;
    roger_side_t *sender = &dialogue->sides[side], *other = &dialogue->sides[!side];
    roger_sighting_t *stand_in = memory.allocate(memory.pool, sizeof *stand_in);
    roger_end_t *before = memory.allocate(memory.pool, sizeof *before);
    roger_message_t *message = &stand_in->message, *newest = other->by_mid[other->last_mid];

    dialogue->last_gap = dialogue->count + 1;
    *before = sender->end;
    *stand_in = (roger_sighting_t){.message.header = {.mid = (uint8_t)mid, .ack = ROGER_CUMULATIVE},
                                   .before = before};
    if (newest && dialogue->config->mode == ROGER_FULL_CONTACT) {
        message->acked = memory.allocate(memory.pool, sizeof(roger_message_t *));
        message->acked[message->acked_count++] = newest;
    }
    link_up(sender, message);
    (void)roger_replay(dialogue, side, &sender->end, stand_in, memory, false);
    roger_add_to_table(&sender->end.tst, message);
}

static unsigned
add_stand_ins_before(roger_dialogue_t *dialogue, unsigned side, unsigned mid)
{
    const roger_side_t *sender = &dialogue->sides[side];
    unsigned count = 0;

    for (; !sender->may_jump && roger_next_mid(sender->last_mid) != mid; count++)
        add_stand_in(dialogue, side, roger_next_mid(sender->last_mid));
    return count;
}

/* An answer to a flush that the capture lacks is all that shows the flush. */
static void
note_flush(roger_dialogue_t *dialogue, unsigned side, const roger_header_t *header)
{
    roger_side_t *sender = &dialogue->sides[side], *other = &dialogue->sides[!side];
    const bool answers = header->flags & ROGER_FLAG_F && !sender->end.flushed &&
                         dialogue->config->mode == ROGER_FULL_CONTACT;

    if (answers && !other->end.flushing) {
        for (roger_side_t *each = dialogue->sides; each < dialogue->sides + 2; each++)
            *each = (roger_side_t){.last = each->last, .may_jump = true};
        sender->end.newest_received = other->last ? other->last->serial : 0;
        other->end.newest_received = sender->last ? sender->last->serial : 0;
        sender->end.flushed = true;
    }
    /* Section 5.8: a flush that gets no answer is repeated, which frees the MIDs again. */
    if (header->flush && roger_table_has(&sender->end.tst, sender->by_mid[header->mid]))
        sender->end.flushing = false;
    if (answers || (header->flush && !sender->end.flushing)) {
        sender->may_jump = true;
        dialogue->trouble = NULL;
    }
}

void
roger_enter(roger_dialogue_t *dialogue, unsigned side, roger_sighting_t *sighting)
{
    roger_side_t *sender = &dialogue->sides[side];
    const roger_header_t *header = &sighting->message.header;
    const roger_message_t *earlier = sender->by_mid[header->mid];

    note_flush(dialogue, side, header);
    sender->may_jump |= sender->end.requesting;

    /* A MID that still waits for its acknowledgement was not skipped to, but used again. */
    const bool waits =
        earlier && !earlier->acknowledged_in && roger_table_has(&sender->end.tst, earlier);

    if (header->mid && !waits)
        sighting->skipped_mids = add_stand_ins_before(dialogue, side, header->mid);
    sighting->same_mid = header->mid ? earlier : NULL;
    link_up(sender, &sighting->message);
}

/* Until it answers a flush, an end acknowledges what came before, whose MIDs may be in use again.
 */
static roger_message_t *
find_before_flush(roger_message_t *message, unsigned mid)
{
    for (unsigned steps = 0; message && steps < ROGER_MAX_STEPS_BACK;
         message = message->previous, steps++) {
        if (message->header.mid == mid && !message->header.flush)
            return message;
    }
    return NULL;
}

/* Full contact, or feedback: the other end's message with a MID. */
static roger_message_t *
find_received(roger_dialogue_t *dialogue, unsigned side, roger_sighting_t *sighting, unsigned mid)
{
    const roger_end_t *end = &dialogue->sides[side].end;
    roger_side_t *other = &dialogue->sides[!side];
    roger_message_t *found = other->by_mid[mid];
    const unsigned ahead = mids_between(other->last_mid, mid);
    const bool current =
        found && (roger_table_has(&other->end.tst, found) || roger_table_has(&end->trd, found) ||
                  found->serial >= end->newest_received);
    roger_message_t *earlier =
        other->end.flushing && !(sighting->message.header.flags & ROGER_FLAG_F)
            ? find_before_flush(found, mid)
            : NULL;

    if (earlier && earlier != found)
        return earlier;
    if (current || (found && (ahead == 0 || ahead > MOST_UNSEEN)))
        return found;
    sighting->unseen_ack = mid;
    (void)add_stand_ins_before(dialogue, !side, mid);
    add_stand_in(dialogue, !side, mid);
    return other->last;
}

/* Limited contact: a message of the sender's own, from before this one. */
static roger_message_t *
find_sent(roger_dialogue_t *dialogue, unsigned side, roger_sighting_t *sighting, unsigned mid)
{
    roger_side_t *sender = &dialogue->sides[side];
    roger_message_t *found = mid == sighting->message.header.mid
                                 ? (roger_message_t *)sighting->same_mid
                                 : sender->by_mid[mid];

    if (found)
        return found;

    roger_sighting_t *stand_in = dialogue->memory.allocate(dialogue->memory.pool, sizeof *stand_in);

    /* It is older than all that was captured. */
    *stand_in = (roger_sighting_t){.message.header.mid = (uint8_t)mid};
    sighting->unseen_ack = mid;
    sender->end.dd = roger_append(sender->end.dd, &stand_in->message, dialogue->memory);
    return &stand_in->message;
}

void
roger_resolve_ack(roger_dialogue_t *dialogue, unsigned side, roger_sighting_t *sighting)
{
    roger_message_t *message = &sighting->message;
    const roger_header_t *header = &message->header;
    const bool own = dialogue->config->mode == ROGER_LIMITED_CONTACT && header->has_crc;

    message->acked_count = 0;
    if (header->ack_count > 0)
        message->acked = dialogue->memory.allocate(dialogue->memory.pool,
                                                   header->ack_count * sizeof(roger_message_t *));
    for (unsigned i = 0; i < header->ack_count; i++) {
        roger_message_t *found =
            (own ? find_sent : find_received)(dialogue, side, sighting, header->acks[i]);
        unsigned at = message->acked_count++;

        /* A bit mask has no order, and MIDs wrap, so it is put in the order of sending. */
        for (; header->ack == ROGER_BIT_MASK && at > 0 &&
               message->acked[at - 1]->serial > found->serial;
             at--)
            message->acked[at] = message->acked[at - 1];
        message->acked[at] = found;
    }
}
