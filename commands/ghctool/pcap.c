/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "pcap.h"

#include <stdlib.h>
#include <string.h>

#include "command.h"
#include "input/dump-line.h"
#include "input/hex.h"
#include "pcap/judge.h"
#include "pcap/notes.h"
#include "pcap/stream.h"
#include "pcap/writer.h"

enum {
    MAX_HELD_LEN = 1 << 19, /* of text that has given no frame yet */
    HEADING_LINES = 2,
};

typedef struct {
    const input_t *input;
    writer_t writer;
    stream_t stream;
    GPtrArray *lines; /* that are not dealt with yet, and a NULL */
    GArray *arrivals; /* of each line */
    size_t held_len;
    bool damaged;
} job_t;

static void
add_lines(job_t *job, char **lines)
{
    const unsigned count = g_strv_length(lines);

    for (unsigned i = 0; i < count - (count > 0 && lines[count - 1][0] == '\0'); i++) {
        g_ptr_array_insert(job->lines, (int)job->lines->len - 1, g_strdup(lines[i]));
        g_array_append_val(job->arrivals, job->stream.arrival);
        job->held_len += strlen(lines[i]) + 1;
    }
    g_strfreev(lines);
}

static bool
has_hex(const char *line)
{
    static GRegex *long_hex;

    return dump_line_looks_like_data(line) ||
           matches(&long_hex, "[[:xdigit:]]{17}|(\\\\x[[:xdigit:]]{2}.*){3}", line);
}

static void
leave_out(job_t *job, unsigned from, unsigned to)
{
    for (; from < to; from++)
        job->writer.left_out += has_hex(job->lines->pdata[from]);
}

static void
drop_lines(job_t *job, unsigned count)
{
    for (unsigned i = 0; i < count; i++)
        job->held_len -= strlen(job->lines->pdata[i]) + 1;
    g_ptr_array_remove_range(job->lines, 0, count);
    g_array_remove_range(job->arrivals, 0, count);
}

/* Writes the first frames of a reading, and returns the line after them. */
static unsigned
write_frames(job_t *job, const reading_t *reading, unsigned count)
{
    unsigned next = 0;

    if (!job->writer.capture && count > 0)
        open_capture(&job->writer, reading);
    for (unsigned i = 0; i < count; i++) {
        const found_t *frame = frame_at(reading, i);
        const notes_t notes = notes_of((char **)job->lines->pdata, reading, i);
        const gint64 logged = time_of(notes),
                     arrival = job->stream.live
                                   ? g_array_index(job->arrivals, gint64, frame->first_line)
                                   : -1;
        const unsigned len = frame->bytes->len, stated = stated_length(notes, len);
        const bool padded = len > frame->width && len % frame->width == 0 && stated < len &&
                            stated > len - frame->width && !has_fcs(frame->bytes) &&
                            !is_ipv6_datagram(frame->bytes);

        g_byte_array_set_size(frame->bytes, padded ? stated : len);
        if (!add_to_capture(&job->writer, frame->bytes, logged >= 0 ? logged : arrival))
            continue;
        if (padded)
            notice(&job->writer, "is cut to the length that the log states, as the rest seems to "
                                 "fill up its last row");
        else if (stated > 0 && !length_agrees(stated, len))
            notice(&job->writer, "has another length than the log states");
        leave_out(job, next, frame->first_line);
        next = frame->last_line + 1;
    }
    if (count > 0)
        capture_flush(job->writer.capture);
    return next;
}

/* The last frame may go on in the next batch, unless it shows that it is whole. */
static bool
is_whole(const job_t *job, const reading_t *reading, unsigned index)
{
    const found_t *frame = frame_at(reading, index);

    return has_fcs(frame->bytes) || is_ipv6_datagram(frame->bytes) ||
           frame->last_line + HEADING_LINES + 1 < job->lines->len - 1;
}

/* Once frames are written or a reader is waiting, a bad stretch of input must not end the capture.
 */
static void
refuse(job_t *job, const choice_t *choice)
{
    const reading_t *reading = &choice->reading;
    char *reason =
        reading->problem
            ? g_strdup_printf("read as %s, %s", reading->what, reading->problem)
            : g_strdup("it is not clear where the frames end; give --input lines if each line is a "
                       "frame, or --input dump if a frame goes on over several lines");

    if (!job->writer.capture && !job->stream.live)
        fail("%s", reason);
    warn("%u lines are left out: %s", job->lines->len - 1, reason);
    g_free(reason);
    job->damaged = true;
    leave_out(job, 0, job->lines->len - 1);
    drop_lines(job, job->lines->len - 1);
}

/* Frames that do not parse are written only if the whole input has nothing better. */
static void
deal_with_lines(job_t *job, batch_end_t end)
{
    const unsigned line_count = job->lines->len - 1;
    char **lines = g_strdupv((char **)job->lines->pdata);
    choice_t choice = choose_reading(lines, job->input->form, job->writer.source != NULL);
    const reading_t *reading = &choice.reading;
    const bool is_all = end == BATCH_END && !job->writer.capture,
               must_end = end != BATCH_MORE || job->held_len > MAX_HELD_LEN;
    const unsigned found = choice.parses || is_all ? reading->frames->len : 0;

    if ((reading->problem && (choice.parses || is_all)) || choice.tied) {
        if (must_end)
            refuse(job, &choice);
    } else if (found > 0 || must_end) {
        const unsigned count = found - (!must_end && !is_whole(job, reading, found - 1));
        const unsigned written = write_frames(job, reading, count);
        unsigned kept = count < found ? frame_at(reading, count)->first_line : line_count;

        if (is_all && count == 0 && job->writer.left_out == 0)
            fail_as_plain(job->input, lines);
        if (is_all && reading->doubt && !choice.parses)
            warn("%s", reading->doubt);
        for (unsigned i = 0; i < HEADING_LINES && end != BATCH_END && kept > written &&
                             !has_hex(job->lines->pdata[kept - 1]);
             i++)
            kept--;
        leave_out(job, written, kept);
        drop_lines(job, kept);
    }
    reading_clear(&choice.reading);
    g_strfreev(lines);
}

int
run_pcap(const input_t *input, const link_address_t *source, const link_address_t *destination)
{
    job_t job = {input,
                 {.source = source, .destination = destination},
                 {.raw = NULL},
                 g_ptr_array_new_with_free_func(g_free),
                 g_array_new(false, false, sizeof(gint64)),
                 0,
                 false};

    g_ptr_array_add(job.lines, NULL);
    for (batch_end_t end = BATCH_MORE; end != BATCH_END;) {
        GString *text = NULL;

        end = input->arguments ? BATCH_END : read_batch(&job.stream, &text);
        add_lines(&job, text ? lines_of(input, text->str, text->len) : lines_of_arguments(input));
        deal_with_lines(&job, end);
        if (text)
            g_string_free(text, true);
    }
    if (job.writer.count == 0)
        fail("no frame was found, and %u lines with hex were left out; 802.15.4 allows 2047 bytes, "
             "so give --input lines if each line is a frame",
             job.writer.left_out);
    close_capture(&job.writer);
    g_ptr_array_unref(job.lines);
    g_array_unref(job.arrivals);
    if (job.stream.raw)
        g_string_free(job.stream.raw, true);
    return job.damaged ? EXIT_FAULT : EXIT_SUCCESS;
}
