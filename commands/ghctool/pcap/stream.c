/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "pcap/stream.h"

#include <errno.h>

#include "command.h"
#include "system.h"

enum {
    BATCH_LEN = 1 << 18,
    GATHER_MS = 50, /* a batch takes in what comes within this time of its first bytes */
    PAUSE_MS = 400,
};

/* False at the end of the input. */
static bool
read_more(GString *raw)
{
    char bytes[1 << 16];
    const gssize len = read(STANDARD_INPUT, bytes, sizeof bytes);

    if (len < 0 && errno != EINTR && errno != EAGAIN && errno != EIO)
        fail("standard input cannot be read: %s", g_strerror(errno));
    g_string_append_len(raw, bytes, MAX(len, 0));
    return len > 0 || (len < 0 && errno != EIO);
}

/* With the zero that follows a line end in little-endian UTF-16. */
static size_t
whole_lines_len(const GString *raw)
{
    size_t len = raw->len;

    while (len > 0 && raw->str[len - 1] != '\n')
        len--;
    if (len == 0 && raw->len >= BATCH_LEN)
        return raw->len & ~(size_t)1;
    return len + (len % 2 != 0 && len < raw->len && raw->str[len] == '\0');
}

batch_end_t
read_batch(stream_t *stream, GString **text)
{
    GString *raw = stream->raw ? stream->raw : (stream->raw = g_string_new(NULL));
    batch_end_t end = BATCH_MORE;

    stream->paused = !wait_for_input(STANDARD_INPUT, stream->paused ? -1 : PAUSE_MS);
    stream->arrival = stream->paused ? stream->arrival : g_get_real_time();
    for (const gint64 deadline = g_get_monotonic_time() + (gint64)GATHER_MS * 1000;
         !stream->paused && raw->len < BATCH_LEN;) {
        if (!read_more(raw)) {
            end = BATCH_END;
            break;
        }
        if (!wait_for_input(STANDARD_INPUT,
                            (int)MAX(0, (deadline - g_get_monotonic_time()) / 1000))) {
            stream->live = true;
            break;
        }
    }

    const size_t len = end == BATCH_END ? raw->len : whole_lines_len(raw);

    *text = g_string_new_len(raw->str, (gssize)len);
    g_string_erase(raw, 0, (gssize)len);
    return stream->paused ? BATCH_PAUSE : end;
}
