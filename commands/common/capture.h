/* Reads and writes captures with Wireshark's own library. Any failure ends the command.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef COMMON_CAPTURE_H
#define COMMON_CAPTURE_H

#include <stdbool.h>
#include <stdint.h>

#include <wiretap/wtap.h>

typedef struct capture capture_t;

typedef struct {
    unsigned number;
    int encapsulation; /* a WTAP_ENCAP_ value */
    const uint8_t *bytes;
    size_t len;
    size_t uncaptured; /* bytes that the snapshot length cut off */
    unsigned interface_id;
} frame_t;

/* A new pcap file on standard output, whose frames are a millisecond apart unless they get a time.
 */
capture_t *capture_create(int encapsulation);

/* A copy of a capture that is made frame by frame. The name "-" is standard input or output.
 * It is pcapng if its name says so, or if its name does not say and the original is not pcap.
 * A name that ends in .gz is compressed. With no name for the copy, nothing is written. */
capture_t *capture_begin_copy(const char *original, const char *copy);

/* The original's next frame, which lasts until the next call. False at the end. */
bool capture_read(capture_t *capture, frame_t *frame);

/* Each writes a frame. In a copy, it has the time and the interface of the last one read. The
 * first two take that one's place, and so have its comments and flags too. */
void capture_keep(capture_t *capture);
void capture_replace(capture_t *capture, const uint8_t *bytes, size_t len, size_t uncaptured);
void capture_write(capture_t *capture, const uint8_t *bytes, size_t len);

/* After the last frame, chooses the interface of an earlier one for capture_write(). */
void capture_return_to(capture_t *capture, const frame_t *frame);

/* In a new capture, the time of the next frame in microseconds. */
void capture_set_time(capture_t *capture, int64_t time);

void capture_flush(capture_t *capture);

/* False, with a message, if the original was damaged. The frames before the damage are written. */
bool capture_close(capture_t *capture);

#endif
