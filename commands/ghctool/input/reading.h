/* One way to read a text as frames of bytes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_READING_H
#define GHCTOOL_READING_H

#include <stdbool.h>
#include <stdint.h>

#include <glib.h>

typedef struct {
    GPtrArray *frames; /* of GByteArray; none of them is empty */
    bool ended;        /* the next bytes start a frame */
    bool apart;        /* more than a blank line stands between two frames */
    bool certain;      /* the text's structure rules out plain hex */
    const char *what;  /* as in "read as a dump with offsets" */
    const char *doubt; /* another way to read the same structure, or NULL */
    char *problem;     /* the text has this structure, but it is damaged */
} reading_t;

reading_t reading_new(const char *what);
void reading_clear(reading_t *reading);

void reading_add(reading_t *reading, const uint8_t *bytes, size_t len);
void reading_end_frame(reading_t *reading, bool apart);

/* All frames in one array, to be freed. */
GByteArray *reading_join(const reading_t *reading);

/* Each of these gives no frames and no problem if the text does not have its structure. */
reading_t read_dump_with_offsets(char **texts, bool asked_for);
reading_t read_log(char **texts);
reading_t read_source_code(const char *text);

#endif
