/* Two ends that talk ROGER over a link with no delay, which may lose datagrams.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGERTOOL_LINK_H
#define ROGERTOOL_LINK_H

#include <glib.h>

#include "codec/end.h"

typedef struct {
    roger_end_t end;
    roger_message_t *by_mid[ROGER_MID_COUNT + 1];
    uint32_t serial;
    uint32_t last_told; /* the newest serial that it has acknowledged in a message with a MID that
                           arrived */
    unsigned last_mid, last_mid_received;
    unsigned stalled;             /* messages in a row that found no free MID */
    const roger_message_t *heard; /* limited contact: the last feedback */
    roger_table_t unconfirmed;    /* limited contact: its decompressor's TRD */
} peer_t;

typedef struct {
    const roger_config_t *config;
    roger_memory_t memory;
    peer_t peers[2];
} link_t;

/* Appends the datagram for a message to out. */
roger_message_t *link_send(link_t *link, unsigned side, const uint8_t *text, size_t len,
                           GByteArray *out);

/* The other end gets it. In limited contact this gives its feedback and appends that to out. */
roger_message_t *link_deliver(link_t *link, unsigned side, roger_message_t *message,
                              GByteArray *out);

/* The sender gets that feedback. */
void link_deliver_feedback(link_t *link, unsigned side, const roger_message_t *feedback);

#endif
