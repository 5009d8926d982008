/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "link.h"

#include <string.h>

#include "codec/crc.h"
#include "codec/window.h"

static void *
allocate_zeroed(const link_t *link, size_t size)
{
    return memset(link->memory.allocate(link->memory.pool, size), 0, size);
}

/* A bit mask is sent as long as the TRD holds a message that came after a gap. */
static void
acknowledge(const link_t *link, roger_message_t *carrier, const roger_table_t *trd)
{
    roger_header_t *header = &carrier->header;
    bool gap = false;

    for (unsigned i = 0; i < trd->count; i++)
        gap |= trd->at[i]->after_gap;
    header->ack = gap ? ROGER_BIT_MASK : ROGER_CUMULATIVE;
    header->flags |= gap ? ROGER_FLAG_B : 0;
    carrier->acked = allocate_zeroed(link, (trd->count + 1) * sizeof(roger_message_t *));
    for (unsigned i = trd->count - MIN(trd->count, gap ? ROGER_MID_COUNT : 1); i < trd->count;
         i++) {
        carrier->acked[carrier->acked_count++] = trd->at[i];
        header->acks[header->ack_count++] = trd->at[i]->header.mid;
    }
}

static void
repeat_feedback(roger_message_t *message, const roger_message_t *feedback)
{
    message->header.ack = feedback->header.ack;
    message->header.flags |= feedback->header.flags & ROGER_FLAG_B;
    message->header.ack_count = feedback->header.ack_count;
    memcpy(message->header.acks, feedback->header.acks, sizeof message->header.acks);
    message->acked = feedback->acked;
    message->acked_count = feedback->acked_count;
}

/* In limited contact, a header repeats the last feedback, and so still names those MIDs. */
static bool
is_free(const peer_t *peer, unsigned mid)
{
    const roger_message_t *last_use = peer->by_mid[mid];

    for (unsigned i = 0; peer->heard && i < peer->heard->acked_count; i++) {
        if (peer->heard->acked[i] == last_use)
            return false;
    }
    return !last_use || roger_is_retired(&peer->end, last_use);
}

/* Full contact: whether the other end has yet to learn of a message in the TRD. */
static bool
has_news(const peer_t *peer)
{
    const roger_table_t *trd = &peer->end.trd;

    return trd->count > 0 && trd->at[trd->count - 1]->serial > peer->last_told;
}

/* An answer does not say which flush it is for, so a new one waits until the answers have ended. */
static bool
may_flush(const roger_end_t *end)
{
    return !end->flushing && !end->flushed &&
           !(end->last_received && end->last_received->header.flags & ROGER_FLAG_F);
}

/* Section 5.8: with no free MID it sends CP-IGNORE, and if that goes on for long, it flushes. News
 * under CP-IGNORE would move only the other end's DD. So in full contact the last free MID is kept
 * for news, and news that finds none flushes at once. */
static void
choose_header(const link_t *link, peer_t *peer, roger_message_t *message)
{
    roger_header_t *header = &message->header;
    const unsigned mid = roger_next_mid(peer->last_mid);
    const bool full_contact = link->config->mode == ROGER_FULL_CONTACT;

    if ((peer->stalled >= ROGER_MID_COUNT || (has_news(peer) && !is_free(peer, mid))) &&
        may_flush(&peer->end)) {
        roger_flush(&peer->end);
        peer->end.flushing = true;
        peer->end.own_flush = message->serial;
        peer->heard = NULL;
    }

    const bool takes_mid = is_free(peer, mid) &&
                           (!full_contact || has_news(peer) || is_free(peer, roger_next_mid(mid)));

    peer->stalled = takes_mid || peer->end.flushing ? 0 : peer->stalled + 1;
    if (takes_mid) {
        peer->by_mid[mid] = message;
        peer->last_mid = header->mid = (uint8_t)mid;
    }
    header->flush = peer->end.flushing;
    if (header->flush)
        return;
    if (full_contact) {
        header->flags = peer->end.flushed ? ROGER_FLAG_F : 0;
        acknowledge(link, message, &peer->end.trd);
    } else if (peer->heard) {
        repeat_feedback(message, peer->heard);
    }
}

static void
append_header(const roger_header_t *header, GByteArray *out)
{
    uint8_t bytes[ROGER_MAX_HEADER_LEN];

    g_byte_array_append(out, bytes, (unsigned)roger_write_header(header, bytes));
}

static void
append_compressed(const link_t *link, const roger_message_t *message, GByteArray *out)
{
    static roger_window_t window;
    static uint8_t history[ROGER_RING_LEN + ROGER_MAX_MESSAGE_LEN],
        code[ROGER_ENCODE_BOUND(ROGER_MAX_MESSAGE_LEN)];
    static roger_cell_t cells[ROGER_MAX_MESSAGE_LEN + 1];

    roger_fill_window(&window, link->config, message, 0);
    g_byte_array_append(
        out, code,
        (unsigned)roger_encode(&window.ring, message->text, message->len, history, cells, code));
}

roger_message_t *
link_send(link_t *link, unsigned side, const uint8_t *text, size_t len, GByteArray *out)
{
    peer_t *peer = &link->peers[side];
    roger_message_t *message = allocate_zeroed(link, sizeof *message);

    /* An end knows all the messages in its own dictionary, so their ordinals need not differ. */
    *message =
        (roger_message_t){.serial = ++peer->serial,
                          .ordinal = 1,
                          .len = len,
                          .text = memcpy(allocate_zeroed(link, len), text, len),
                          .header = {.has_crc = true, .crc = (uint8_t)roger_crc8(text, len)}};
    if (link->config->mode != ROGER_NO_CONTACT) {
        choose_header(link, peer, message);
        roger_prepare(&peer->end, message, link->config->mode == ROGER_FULL_CONTACT, link->memory);
        append_header(&message->header, out);
    }
    if (message->header.mid)
        roger_add_to_table(&peer->end.tst, message);
    append_compressed(link, message, out);
    return message;
}

/* What the sender's header repeats needs no acknowledgement any more. */
static roger_message_t *
give_feedback(const link_t *link, peer_t *receiver, roger_message_t *message, GByteArray *out)
{
    roger_message_t *feedback = allocate_zeroed(link, sizeof *feedback);
    const uint32_t confirmed =
        message->acked_count > 0 ? message->acked[message->acked_count - 1]->serial : 0;
    const roger_table_t before = receiver->unconfirmed;
    const bool new_flush = message->header.flush && message->flush != receiver->end.heard_flush;

    receiver->unconfirmed.count = 0;
    for (unsigned i = 0; i < before.count && !new_flush; i++) {
        if (before.at[i]->serial > confirmed)
            roger_add_to_table(&receiver->unconfirmed, before.at[i]);
    }
    if (message->header.mid)
        roger_add_to_table(&receiver->unconfirmed, message);
    receiver->end.heard_flush = message->flush;
    feedback->header.flags = message->header.flush ? ROGER_FLAG_F : 0;
    acknowledge(link, feedback, &receiver->unconfirmed);
    append_header(&feedback->header, out);
    return feedback;
}

roger_message_t *
link_deliver(link_t *link, unsigned side, roger_message_t *message, GByteArray *out)
{
    peer_t *receiver = &link->peers[!side];

    if (message->header.mid) {
        message->after_gap = message->header.mid != roger_next_mid(receiver->last_mid_received) ||
                             message->header.flush;
        receiver->last_mid_received = message->header.mid;
        if (message->acked_count > 0)
            link->peers[side].last_told = message->acked[message->acked_count - 1]->serial;
    }
    if (link->config->mode == ROGER_LIMITED_CONTACT)
        return give_feedback(link, receiver, message, out);
    if (link->config->mode == ROGER_FULL_CONTACT)
        roger_receive(&receiver->end, message, 0, link->memory);
    return NULL;
}

void
link_deliver_feedback(link_t *link, unsigned side, const roger_message_t *feedback)
{
    peer_t *sender = &link->peers[side];

    sender->end.flushing = false;
    if (feedback->acked_count == 0)
        return;
    roger_take_ack(&sender->end, feedback, 0, link->memory);
    sender->heard = feedback;
}
