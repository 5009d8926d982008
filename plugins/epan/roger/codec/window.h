/* Writes the dictionaries into the ring: static, user, and then the dynamic part.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGER_WINDOW_H
#define ROGER_WINDOW_H

#include "message.h"

#define ROGER_MAX_ORIGINS (UINT8_MAX + 1 - ROGER_FROM_MESSAGES)

typedef struct {
    roger_ring_t ring;
    const roger_message_t *messages[ROGER_MAX_ORIGINS]; /* by origin, from ROGER_FROM_MESSAGES */
    size_t dynamic_len;
    bool overflows;                 /* the dynamic dictionary has more than max_dd bytes */
    const roger_message_t *missing; /* one in the window that the capture lacks, or NULL */
} roger_window_t;

/* With the dictionary of a message, as it was known then. coded_len is that of its LZSS. */
void roger_fill_window(roger_window_t *window, const roger_config_t *config,
                       const roger_message_t *message, size_t coded_len);

/* Before any decoding. False if not all of the dynamic part is known. */
bool roger_window_crc(const roger_window_t *window, unsigned *crc);

/* NULL for an origin that is not an earlier message. */
const roger_message_t *roger_origin_message(const roger_window_t *window, unsigned origin);

#endif
