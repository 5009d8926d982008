/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "stream.h"

/* The end of a segment, before and after. */
typedef struct {
    uint64_t read, written;
    size_t len;
    GByteArray *bytes;
} mark_t;

static void
clear_mark(void *mark)
{
    g_byte_array_unref(((mark_t *)mark)->bytes);
}

void
stream_begin(stream_t *stream, uint32_t seq)
{
    stream_clear(stream);
    *stream = (stream_t){.marks = g_array_new(false, false, sizeof(mark_t)),
                         .first = seq,
                         .held = g_byte_array_new()};
    g_array_set_clear_func(stream->marks, clear_mark);
}

void
stream_clear(stream_t *stream)
{
    if (stream->marks) {
        g_array_unref(stream->marks);
        g_byte_array_unref(stream->held);
    }
}

uint32_t
stream_next(const stream_t *stream)
{
    return stream->first + (uint32_t)stream->read;
}

void
stream_advance(stream_t *stream, size_t read, const GByteArray *written)
{
    const mark_t mark = {stream->read += read, stream->written += written->len, read,
                         g_byte_array_append(g_byte_array_new(), written->data, written->len)};

    g_array_append_val(stream->marks, mark);
}

/* The last mark at or before a number, and how far before. NULL if there is none. */
static const mark_t *
find_mark(const stream_t *stream, uint32_t seq, int64_t *distance)
{
    const int64_t offset = (int64_t)stream->read + (int32_t)(seq - stream_next(stream));
    unsigned low = 0, high = stream->marks ? stream->marks->len : 0;

    while (low < high) {
        const unsigned middle = (low + high) / 2;

        if ((int64_t)g_array_index(stream->marks, mark_t, middle).read <= offset)
            low = middle + 1;
        else
            high = middle;
    }

    const mark_t *mark = low > 0 ? &g_array_index(stream->marks, mark_t, low - 1) : NULL;

    *distance = mark ? offset - (int64_t)mark->read : 0;
    return mark;
}

uint32_t
stream_map(const stream_t *stream, uint32_t seq)
{
    int64_t distance;
    const mark_t *mark = find_mark(stream, seq, &distance);

    return mark ? seq + (uint32_t)(mark->written - mark->read) : seq;
}

/* Bytes that were put in have marks at the same place, but no length. */
const GByteArray *
stream_repeat(const stream_t *stream, uint32_t seq, size_t len)
{
    int64_t distance;
    const mark_t *mark = find_mark(stream, seq + (uint32_t)len, &distance);

    while (mark && mark->len == 0 && mark > &g_array_index(stream->marks, mark_t, 0))
        mark--;
    return mark && distance == 0 && mark->len == len ? mark->bytes : NULL;
}
