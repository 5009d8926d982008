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
    unsigned lines_dropped;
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
    job->lines_dropped += count;
    g_ptr_array_remove_range(job->lines, 0, count);
    g_array_remove_range(job->arrivals, 0, count);
}

/* Writes the first frames of a reading, and returns the line after them. */
static unsigned
write_frames(job_t *job, const reading_t *reading, unsigned count)
{
    unsigned next = 0;

    for (unsigned i = 0; i < count; i++) {
        const found_t *frame = frame_at(reading, i);
        const notes_t notes = notes_of((char **)job->lines->pdata, reading, i);
        const gint64 logged = time_of(notes),
                     arrival = job->stream.live
                                   ? g_array_index(job->arrivals, gint64, frame->first_line)
                                   : -1;
        const unsigned len = frame->bytes->len, stated = stated_length(notes, len);
        const bool padded = len > frame->width && len % frame->width == 0 && stated < len &&
                            stated > len - frame->width && !proves_itself(frame->bytes);

        g_byte_array_set_size(frame->bytes, padded ? stated : len);
        if (!job->writer.capture)
            open_capture(&job->writer, reading, is_outgoing(notes) && stated == frame->bytes->len);
        if (!add_to_capture(&job->writer, frame->bytes, logged >= 0 ? logged : arrival)) {
            notice(&job->writer, "line", job->lines_dropped + frame->first_line + 1,
                   "is left out, as it does not parse like the other frames or is too long");
            continue;
        }
        if (padded)
            notice(&job->writer, "frame", job->writer.count,
                   "is cut to the length that the log states, as the rest seems to "
                   "fill up its last row");
        else if (stated > 0 && !length_agrees(stated, len) &&
                 !length_agrees(stated, len + frame->had_length_byte) &&
                 !proves_itself(frame->bytes))
            notice(&job->writer, "frame", job->writer.count,
                   "has another length than the log states");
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

    return proves_itself(frame->bytes) ||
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

/* Frames that do not parse are written only beside some that do. */
static void
deal_with_lines(job_t *job, batch_end_t end)
{
    const unsigned line_count = job->lines->len - 1;
    char **lines = g_strdupv((char **)job->lines->pdata);
    choice_t choice = choose_reading(lines, job->input->form, job->writer.source != NULL);
    const reading_t *reading = &choice.reading;
    const found_t *last = reading->frames->len ? frame_at(reading, reading->frames->len - 1) : NULL;
    const bool is_all = end == BATCH_END && !job->writer.capture,
               midway = last && last->last_line + 1 == line_count && lacks_bytes(last->bytes),
               must_end = end == BATCH_END || (end == BATCH_PAUSE && !midway) ||
                          job->held_len > MAX_HELD_LEN;
    const unsigned found = choice.parses ? reading->frames->len : 0;

    if ((reading->problem && (choice.parses || is_all)) || choice.tied) {
        if (must_end)
            refuse(job, &choice);
    } else if (found > 0 || must_end) {
        const unsigned count = found - (!must_end && !is_whole(job, reading, found - 1));
        const unsigned written = write_frames(job, reading, count);
        unsigned kept = count < found ? frame_at(reading, count)->first_line : line_count;

        if (is_all && !last && job->writer.left_out == 0)
            fail_as_plain(job->input, lines);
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
run_pcap(const input_t *input, const link_address_t *source, const link_address_t *destination,
         fcs_t fcs)
{
    job_t job = {.input = input,
                 .writer = {.source = source, .destination = destination, .fcs = fcs},
                 .lines = g_ptr_array_new_with_free_func(g_free),
                 .arrivals = g_array_new(false, false, sizeof(gint64))};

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
        fail("no frame was found: the hex does not parse as %s. Give --input lines if each line is "
             "a frame; text2pcap writes any bytes",
             source
                 ? "6LoWPAN, so leave out --bare, --src and --dst if it has a link header"
                 : "802.15.4, IPv6 or Ethernet, so give --bare if it is 6LoWPAN without a header");
    close_capture(&job.writer);
    g_ptr_array_unref(job.lines);
    g_array_unref(job.arrivals);
    if (job.stream.raw)
        g_string_free(job.stream.raw, true);
    return job.damaged ? EXIT_FAULT : EXIT_SUCCESS;
}
