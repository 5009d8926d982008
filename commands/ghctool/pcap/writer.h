/* Writes frames as a capture on standard output, and sums up what it wrote.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_WRITER_H
#define GHCTOOL_WRITER_H

#include "addresses.h"
#include "capture.h"
#include "frames.h"
#include "input/reading.h"

typedef enum {
    FCS_UNKNOWN,
    FCS_PRESENT,
    FCS_ABSENT,
} fcs_t;

/* It starts as zeros, but for the first three members. */
typedef struct {
    const link_address_t *source, *destination; /* NULL unless the frames are bare 6LoWPAN */
    fcs_t fcs;                                  /* as the user says */
    capture_t *capture;
    kind_t kind;
    bool some_have_fcs, keeps_fcs;
    unsigned count, shortest, longest;
    unsigned left_out; /* lines with hex */
    unsigned notices;
} writer_t;

/* An 802.15.4 data frame with no payload yet, to be freed. */
GByteArray *new_wpan_frame(const link_address_t *source, const link_address_t *destination);

/* Those of the first frames that parse decide what the capture holds. */
void open_capture(writer_t *writer, const reading_t *first, bool before_sending);

/* time is negative if it is not known. False if the capture cannot hold the frame. */
bool add_to_capture(writer_t *writer, const GByteArray *frame, gint64 time);

/* Only the first few notices are printed. */
void notice(writer_t *writer, const char *unit, unsigned number, const char *text);

void close_capture(writer_t *writer);

#endif
