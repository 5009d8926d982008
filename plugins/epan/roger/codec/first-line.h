/* Tells a text protocol by the first line of a message.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGER_FIRST_LINE_H
#define ROGER_FIRST_LINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    ROGER_SIP,
    ROGER_RTSP,
    ROGER_HTTP,
    ROGER_OTHER_TEXT,
} roger_protocol_t;

roger_protocol_t roger_protocol_of(const uint8_t *message, size_t len);

/* The same, but ROGER_OTHER_TEXT unless header lines follow up to an empty one. Random bytes can
 * decode to a first line from the static dictionary, but not to all that. */
roger_protocol_t roger_protocol_of_whole(const uint8_t *message, size_t len);

/* Whether a datagram was sent without ROGER: a message of those protocols, or SIP's keep-alive.
 * A datagram that is cut may end in its first line. */
bool roger_is_plain(const uint8_t *datagram, size_t len, bool cut);

#endif
