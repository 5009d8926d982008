/* Tells a text protocol by the first line of a message.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGER_FIRST_LINE_H
#define ROGER_FIRST_LINE_H

#include <stddef.h>
#include <stdint.h>

typedef enum {
    ROGER_SIP,
    ROGER_RTSP,
    ROGER_HTTP,
    ROGER_OTHER_TEXT,
} roger_protocol_t;

roger_protocol_t roger_protocol_of(const uint8_t *message, size_t len);

#endif
