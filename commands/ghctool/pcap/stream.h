/* Standard input in batches of whole lines, as they come.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_STREAM_H
#define GHCTOOL_STREAM_H

#include <stdbool.h>

#include <glib.h>

typedef enum {
    BATCH_MORE,  /* more input is at hand, or is coming fast */
    BATCH_PAUSE, /* nothing has come for a while */
    BATCH_END,
} batch_end_t;

/* It starts as zeros. */
typedef struct {
    GString *raw; /* read, and not yet handed out */
    bool live;    /* the input has kept the reader waiting */
    bool paused;
    gint64 arrival; /* of the batch's first bytes, in microseconds since 1970 */
} stream_t;

/* The text is to be freed, and may be empty. */
batch_end_t read_batch(stream_t *stream, GString **text);

#endif
