/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "input/reading.h"

static void
free_frame(void *frame)
{
    g_byte_array_unref(frame);
}

reading_t
reading_new(const char *what)
{
    return (reading_t){
        .frames = g_ptr_array_new_with_free_func(free_frame), .ended = true, .what = what};
}

void
reading_clear(reading_t *reading)
{
    g_ptr_array_unref(reading->frames);
    g_free(reading->problem);
}

void
reading_add(reading_t *reading, const uint8_t *bytes, size_t len)
{
    if (len == 0)
        return;
    if (reading->ended)
        g_ptr_array_add(reading->frames, g_byte_array_new());
    reading->ended = false;
    g_byte_array_append(reading->frames->pdata[reading->frames->len - 1], bytes, (unsigned)len);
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

    for (unsigned i = 0; i < reading->frames->len; i++) {
        const GByteArray *frame = reading->frames->pdata[i];

        g_byte_array_append(all, frame->data, frame->len);
    }
    return all;
}
