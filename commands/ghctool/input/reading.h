/* One way to read a text as frames of bytes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_READING_H
#define GHCTOOL_READING_H

#include <stdbool.h>
#include <stdint.h>

#include <glib.h>

/* Where a frame ends among rows of bytes that follow each other directly. */
typedef enum {
    SPLIT_NEVER,
    SPLIT_BY_WIDTH, /* after a row that is shorter than its first, or before one that is longer or
                       starts like it */
    SPLIT_ALWAYS,
} split_t;

typedef struct {
    GByteArray *bytes;              /* never empty */
    unsigned first_line, last_line; /* from 0 */
    unsigned width;                 /* of its first row */
    unsigned shape;                 /* the same for frames whose lines have the same prefix */
    bool had_length_byte;
} found_t;

typedef struct {
    GArray *frames; /* of found_t */
    split_t split;
    bool ended;        /* the next bytes start a frame */
    bool apart;        /* more than a blank line stands between two frames */
    bool certain;      /* the text's structure rules out plain hex */
    const char *what;  /* as in "read as a dump with offsets" */
    const char *doubt; /* another way to read the same structure, or NULL */
    char *problem;     /* the text has this structure, but it is damaged */
} reading_t;

reading_t reading_new(const char *what, split_t split);
void reading_clear(reading_t *reading);

static inline found_t *
frame_at(const reading_t *reading, unsigned index)
{
    return &g_array_index(reading->frames, found_t, index);
}

void reading_add(reading_t *reading, const GByteArray *row, unsigned line, unsigned shape);
void reading_end_frame(reading_t *reading, bool apart);

/* All frames in one array, to be freed. */
GByteArray *reading_join(const reading_t *reading);

bool same_bytes(const GByteArray *a, const GByteArray *b);

/* Each of these gives no frames and no problem if the lines do not have its structure. */
reading_t read_plain(char **lines, split_t split);
reading_t read_dump_with_offsets(char **texts, bool asked_for);
reading_t read_log(char **lines, split_t split);

/* A string of mere words counts only with_words. */
reading_t read_source_code(char **lines, split_t split, bool with_words);

#endif
