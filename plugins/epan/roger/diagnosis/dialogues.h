/* The dialogue of each conversation, and whether another mode fits it better.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGER_DIALOGUES_H
#define ROGER_DIALOGUES_H

#include <epan/packet.h>

#include "codec/observer.h"

typedef struct {
    const roger_sighting_t *sighting;
    unsigned len;          /* of the datagram */
    unsigned better_modes; /* a bit for each mode that fits where the one that is set does not */
} roger_record_t;

void roger_dialogues_register(int proto_roger);

/* Observes a datagram on the first pass, and gives the same record on every later one.
 * NULL if the first pass did not bring it here. */
const roger_record_t *roger_record_of(tvbuff_t *tvb, packet_info *pinfo);

#endif
