/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "first-line.h"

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

roger_protocol_t
roger_protocol_of_whole(const uint8_t *message, size_t len)
{
    size_t start = 0, lines = 0;

    for (size_t at = 0; at < len; at++) {
        const uint8_t byte = message[at];

        if (byte >= 0xf8 || (byte < ' ' && byte != '\t' && byte != '\r' && byte != '\n'))
            break;
        if (byte != '\n')
            continue;
        if (at - start <= 1)
            return lines > 1 ? roger_protocol_of(message, len) : ROGER_OTHER_TEXT;
        if (lines++ > 0 && message[start] > ' ' && !memchr(message + start, ':', at - start))
            break;
        start = at + 1;
    }
    return ROGER_OTHER_TEXT;
}

/* ROGER may hold a first line as literals, but then with a flag byte of 0xff after every 8. */
bool
roger_is_plain(const uint8_t *datagram, size_t len, bool cut)
{
    const size_t telling_len = 12;
    size_t end = 0;

    while (end < len && datagram[end] >= ' ' && datagram[end] < 0xf8)
        end++;
    if (end == 0)
        return (len == 2 || len == 4) && memcmp(datagram, "\r\n\r\n", len) == 0;
    if (end == len && cut)
        return len >= telling_len && datagram[0] >= 'A' && datagram[0] <= 'Z' &&
               datagram[1] >= 'A' && datagram[1] <= 'Z';
    return end < len && (datagram[end] == '\r' || datagram[end] == '\n') &&
           roger_protocol_of(datagram, end) != ROGER_OTHER_TEXT;
}
