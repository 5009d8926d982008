/* Gives each datagram its place among its sender's, and stands in for those that the capture
 * lacks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGER_SEQUENCE_H
#define ROGER_SEQUENCE_H

#include "observer.h"

/* The first copy of a datagram that comes again, or NULL. */
const roger_sighting_t *roger_find_duplicate(const roger_side_t *side,
                                             const roger_sighting_t *sighting);

/* The stand-in for a datagram that comes after a higher MID, or NULL. */
roger_sighting_t *roger_find_stand_in(const roger_dialogue_t *dialogue, unsigned side,
                                      const roger_header_t *header);

/* Adds stand-ins for the MIDs that were skipped, and then the datagram itself. */
void roger_enter(roger_dialogue_t *dialogue, unsigned side, roger_sighting_t *sighting);

/* Finds the messages that a header acknowledges. */
void roger_resolve_ack(roger_dialogue_t *dialogue, unsigned side, roger_sighting_t *sighting);

#endif
