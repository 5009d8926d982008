/* Writes frames as a capture on standard output, and sums up what it wrote.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_WRITER_H
#define GHCTOOL_WRITER_H

#include "addresses.h"
#include "capture.h"
#include "input/reading.h"

/* It starts as zeros, but for the addresses. */
typedef struct {
    const link_address_t *source, *destination; /* NULL unless the frames are bare 6LoWPAN */
    capture_t *capture;
    int encapsulation;
    bool some_have_fcs;
    unsigned count, shortest, longest;
    unsigned left_out; /* lines with hex */
    unsigned notices;
} writer_t;

/* An 802.15.4 data frame with no payload yet, to be freed. */
GByteArray *new_wpan_frame(const link_address_t *source, const link_address_t *destination);

/* The first frames decide what the capture holds. */
void open_capture(writer_t *writer, const reading_t *first);

/* time is negative if it is not known. False if the capture cannot hold the frame. */
bool add_to_capture(writer_t *writer, const GByteArray *frame, gint64 time);

/* On the frame written last. Only the first few notices are printed. */
void notice(writer_t *writer, const char *text);

void close_capture(writer_t *writer);

#endif
