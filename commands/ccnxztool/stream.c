/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "stream.h"

enum {
    MAX_PIECES = 1 << 15, /* of a stream */
    RING_LEN = 1 << 23,
};

/* Bytes that stay as they are, or one packet that was replaced or put in. */
typedef struct {
    int64_t read, written; /* where it starts */
    uint32_t len, written_len;
    bool replaced;
    uint64_t place; /* of its new bytes, in all that the ring has had */
} piece_t;

/* The latest replacements of all streams, for retransmissions. */
static uint8_t ring[RING_LEN];
static uint64_t ring_end;

void
stream_begin(stream_t *stream, uint32_t seq)
{
    stream_clear(stream);
    *stream = (stream_t){.pieces = g_array_new(false, false, sizeof(piece_t)),
                         .first = seq,
                         .held = g_byte_array_new(),
                         .begun = g_byte_array_new()};
}

void
stream_clear(stream_t *stream)
{
    if (stream->pieces) {
        g_array_unref(stream->pieces);
        g_byte_array_unref(stream->held);
        g_byte_array_unref(stream->begun);
    }
}

uint32_t
stream_next(const stream_t *stream)
{
    return stream->first + (uint32_t)stream->read + stream->held->len;
}

static piece_t *
piece_at(const stream_t *stream, unsigned index)
{
    return &g_array_index(stream->pieces, piece_t, index);
}

static void
add_piece(stream_t *stream, size_t len, size_t written_len, bool replaced)
{
    const piece_t piece = {(int64_t)stream->read,
                           (int64_t)stream->written,
                           (uint32_t)len,
                           (uint32_t)written_len,
                           replaced,
                           ring_end};

    if (stream->pieces->len == MAX_PIECES)
        g_array_remove_range(stream->pieces, 0, MAX_PIECES / 2);
    g_array_append_val(stream->pieces, piece);
    stream->read += len;
    stream->written += written_len;
}

void
stream_pass(stream_t *stream, size_t len)
{
    add_piece(stream, len, len, false);
}

void
stream_replace(stream_t *stream, size_t len, const uint8_t *written, size_t written_len)
{
    add_piece(stream, len, written_len, true);
    for (size_t i = 0; i < written_len; i++)
        ring[ring_end++ % RING_LEN] = written[i];
}

static int64_t
offset_of(const stream_t *stream, uint32_t seq)
{
    return (int64_t)stream->read + (int32_t)(seq - stream->first - (uint32_t)stream->read);
}

/* How many pieces start at or before an offset. */
static unsigned
pieces_up_to(const stream_t *stream, int64_t offset)
{
    unsigned low = 0, high = stream->pieces->len;

    while (low < high) {
        const unsigned middle = (low + high) / 2;

        if (piece_at(stream, middle)->read <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

uint32_t
stream_map(const stream_t *stream, uint32_t seq)
{
    if (!stream->pieces)
        return seq;

    const int64_t offset = offset_of(stream, seq), beyond = offset - (int64_t)stream->read;

    if (beyond >= 0)
        return stream->first +
               (uint32_t)((int64_t)stream->written + MAX(beyond - stream->held->len, 0));
    if (stream->pieces->len == 0)
        return seq;

    const piece_t *piece = piece_at(stream, MAX(pieces_up_to(stream, offset), 1) - 1);
    const int64_t inside = offset - piece->read;

    return stream->first + (uint32_t)(piece->written +
                                      (piece->replaced ? MIN(inside, piece->written_len) : inside));
}

bool
stream_repeat(const stream_t *stream, uint32_t seq, const uint8_t *bytes, size_t captured,
              size_t len, GByteArray *out, size_t *missing)
{
    const int64_t start = offset_of(stream, seq), end = start + (int64_t)len;
    unsigned index = pieces_up_to(stream, start);
    /* What came before the capture did has not been changed. */
    const piece_t before = {.read = start, .len = (uint32_t)-MIN(start, 0)};

    if (end > (int64_t)stream->read ||
        (index == 0 && stream->pieces->len > 0 && piece_at(stream, 0)->read > 0))
        return false;
    for (int64_t at = start; at < end; index++) {
        const piece_t *piece = index == 0 ? &before : piece_at(stream, index - 1);
        const int64_t piece_end = piece->read + piece->len, here = MIN(piece_end, end) - at;
        const int64_t present = CLAMP(start + (int64_t)captured - at, 0, here);

        if (!piece->replaced) {
            g_byte_array_append(out, bytes + MIN((size_t)(at - start), captured),
                                (unsigned)present);
            *missing += (size_t)(here - present);
        } else if (at != piece->read || piece_end > end || ring_end - piece->place > RING_LEN) {
            return false;
        } else {
            const size_t shown = present == here && *missing == 0
                                     ? piece->written_len
                                     : MIN((size_t)present, piece->written_len);

            for (size_t i = 0; i < shown; i++)
                g_byte_array_append(out, &ring[(piece->place + i) % RING_LEN], 1);
            *missing += piece->written_len - shown;
        }
        at += here;
    }
    return true;
}
