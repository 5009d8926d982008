/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "input/reading.h"

#include <string.h>

#include "frames.h"
#include "input/hex.h"

static void
clear_frame(void *frame)
{
    g_byte_array_unref(((found_t *)frame)->bytes);
}

reading_t
reading_new(const char *what, split_t split)
{
    GArray *frames = g_array_new(false, false, sizeof(found_t));

    g_array_set_clear_func(frames, clear_frame);
    return (reading_t){.frames = frames, .split = split, .ended = true, .what = what};
}

void
reading_clear(reading_t *reading)
{
    g_array_unref(reading->frames);
    g_free(reading->problem);
}

/* Two 802.15.4 frames mostly share their frame control field, or else their PAN ID. An
 * acknowledgement has its own field, and 3 or 5 bytes. */
static bool
starts_another(const found_t *frame, const GByteArray *row)
{
    const uint8_t *start = frame->bytes->data;

    return is_802154_ack(row->data, row->len) || frame->bytes->len % frame->width != 0 ||
           row->len > frame->width || (row->len > 2 && memcmp(row->data, start, 2) == 0) ||
           (row->len > 5 && memcmp(row->data + 3, start + 3, 2) == 0);
}

void
reading_add(reading_t *reading, const GByteArray *row, unsigned line, unsigned shape)
{
    GArray *frames = reading->frames;

    if (row->len == 0)
        return;
    if (reading->ended || reading->split == SPLIT_ALWAYS ||
        (reading->split == SPLIT_BY_WIDTH &&
         starts_another(frame_at(reading, frames->len - 1), row)))
        g_array_append_vals(frames,
                            &(found_t){g_byte_array_new(), line, line, row->len, shape, false}, 1);
    reading->ended = false;
    g_byte_array_append(frame_at(reading, frames->len - 1)->bytes, row->data, row->len);
    frame_at(reading, frames->len - 1)->last_line = line;
}

void
reading_end_frame(reading_t *reading, bool apart)
{
    reading->apart |= apart && reading->frames->len > 0;
    reading->ended = true;
}

GByteArray *
reading_join(const reading_t *reading)
{
    GByteArray *all = g_byte_array_new();

    for (unsigned i = 0; i < reading->frames->len; i++)
        g_byte_array_append(all, frame_at(reading, i)->bytes->data,
                            frame_at(reading, i)->bytes->len);
    return all;
}

bool
same_bytes(const GByteArray *a, const GByteArray *b)
{
    return a->len == b->len && (a->len == 0 || memcmp(a->data, b->data, a->len) == 0);
}

reading_t
read_plain(char **lines, split_t split)
{
    reading_t reading = reading_new("plain hex", split);
    GByteArray *bytes = g_byte_array_new();

    for (unsigned i = 0; lines[i]; i++) {
        if (!hex_try(lines[i], g_byte_array_set_size(bytes, 0))) {
            g_array_set_size(reading.frames, 0);
            break;
        }
        if (lines[i][strspn(lines[i], " \t")] == '\0')
            reading_end_frame(&reading, false);
        reading_add(&reading, bytes, i, 0);
    }
    g_byte_array_unref(bytes);
    return reading;
}
