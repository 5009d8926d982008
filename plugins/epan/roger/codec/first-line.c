/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "first-line.h"

#include <stdbool.h>
#include <string.h>

/* A response starts with its version, and a request ends with it. */
roger_protocol_t
roger_protocol_of(const uint8_t *message, size_t len)
{
    static const char *const versions[] = {
        [ROGER_SIP] = "SIP/", [ROGER_RTSP] = "RTSP/", [ROGER_HTTP] = "HTTP/"};
    size_t end = 0, last_word = 0;

    for (; end < len && message[end] != '\r' && message[end] != '\n'; end++)
        last_word = message[end] == ' ' ? end + 1 : last_word;
    for (roger_protocol_t protocol = ROGER_SIP; protocol < ROGER_OTHER_TEXT; protocol++) {
        const size_t name_len = strlen(versions[protocol]);

        if ((end > name_len && memcmp(message, versions[protocol], name_len) == 0) ||
            (end - last_word > name_len &&
             memcmp(message + last_word, versions[protocol], name_len) == 0))
            return protocol;
    }
    return ROGER_OTHER_TEXT;
}
