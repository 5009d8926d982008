/* What an end must have done before it sent a datagram, as its header shows.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGER_REPLAY_H
#define ROGER_REPLAY_H

#include "observer.h"

/* Between two messages with a MID there may be any number without. */
#define ROGER_MAX_STEPS_BACK 1024

/* Brings an end up to the datagram, and gives the message its dictionary. Only if final does it
 * change other messages. False if the sighting's guess makes no difference here. */
bool roger_replay(const roger_dialogue_t *dialogue, unsigned side, roger_end_t *end,
                  roger_sighting_t *sighting, roger_memory_t memory, bool final);

/* The dictionary that the receiver decompresses a message with, if the sender's earlier messages
 * that it has not acknowledged arrive, or if they do not. */
const roger_node_t *roger_receivers_dictionary(const roger_dialogue_t *dialogue, unsigned side,
                                               const roger_message_t *message, bool earlier_arrive,
                                               roger_memory_t scratch);

/* The messages with a MID after a serial, up to the last, from the oldest. */
void roger_collect(roger_message_t *last, uint32_t after, roger_table_t *found);

#endif
