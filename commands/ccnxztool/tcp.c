/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tcp.h"

#include <string.h>

#include "command.h"
#include "decompress/find-packet.h"

enum {
    TCP_FIN = 0x01,
    TCP_SYN = 0x02,
    TCP_RESET = 0x04,
    TCP_PUSH = 0x08,
    TCP_ACK = 0x10,
    ADDED_SEGMENT_LEN = 1400,
};

static size_t
pass(stream_t *stream, const uint8_t *bytes, size_t len, GByteArray *out)
{
    g_byte_array_append(out, bytes, (unsigned)len);
    stream_pass(stream, len);
    return len;
}

/* A plain packet that spans segments stays plain, so that each frame keeps its own bytes. */
static size_t
pass_plain_packet(stream_t *stream, const uint8_t *bytes, size_t len, GByteArray *out)
{
    if (stream->passing > 0) {
        len = MIN(len, stream->passing);
        stream->passing -= len;
        return pass(stream, bytes, len, out);
    }
    len = MIN(len, LENGTH_END - stream->head_len);
    memcpy(stream->head + stream->head_len, bytes, len);
    stream->head_len += len;
    if (stream->head_len == LENGTH_END) {
        stream->passing =
            MAX(ccnx_get16(stream->head + CCNX_AT_PACKET_LEN), CCNX_FIXED_LEN) - LENGTH_END;
        stream->head_len = 0;
    }
    return pass(stream, bytes, len, out);
}

/* A compressed packet shows its length only at its end. Returns 0 if these bytes do not go on with
 * it. */
static size_t
pass_compressed_packet(rewrite_t *rewrite, const uint8_t *bytes, size_t len, GByteArray *out)
{
    stream_t *stream = &rewrite->sender->stream;
    const size_t before = stream->begun->len;

    g_byte_array_append(stream->begun, bytes, (unsigned)len);

    const ccnx_packet_t packet =
        rewrite_unpack(rewrite, stream->begun->data, stream->begun->len, CCNX_STREAM);

    if (packet.result == CCNXZ_TRUNCATED || packet.wants_more)
        return pass(stream, bytes, len, out);
    g_byte_array_set_size(stream->begun, 0);
    stream->adrift = packet.result != CCNXZ_END || packet.len < before;
    rewrite->totals.unchanged += !stream->adrift;
    return stream->adrift ? 0 : pass(stream, bytes, packet.len - before, out);
}

/* Returns the bytes that are dealt with, or 0 if a compressed packet needs more. */
static size_t
convert_next(rewrite_t *rewrite, const uint8_t *bytes, size_t len, GByteArray *out)
{
    stream_t *stream = &rewrite->sender->stream;

    if (stream->passing > 0 || stream->head_len > 0)
        return pass_plain_packet(stream, bytes, len, out);

    const size_t passed =
        stream->begun->len > 0 ? pass_compressed_packet(rewrite, bytes, len, out) : 0;

    if (passed > 0)
        return passed;

    const ccnx_start_t judged = ccnx_judge_start(bytes, len);
    const ccnx_packet_t packet = rewrite_unpack(rewrite, bytes, len, CCNX_STREAM);
    const bool starts = judged == CCNX_STARTS || (judged == CCNX_MAY_START && !stream->adrift);

    if (starts && (packet.result == CCNXZ_TRUNCATED || packet.wants_more)) {
        stream->adrift = false;
        rewrite->totals.unchanged += !packet.compressed;
        if (!packet.compressed)
            return pass_plain_packet(stream, bytes, len, out);
        return rewrite->expanding ? 0 : pass_compressed_packet(rewrite, bytes, len, out);
    }
    if (packet.result != CCNXZ_END || (stream->adrift && !starts)) {
        rewrite_give_up(rewrite, starts ? reason_for(&packet)
                                        : "some of its bytes belong to a packet whose start is "
                                          "damaged or not in the capture");
        stream->adrift = true;
        return pass(stream, bytes, ccnx_find_next_packet(&packet.input, true), out);
    }

    const unsigned start = out->len;

    stream->adrift = false;
    rewrite->convert(rewrite, &packet, out);
    if (out->len - start == packet.len && memcmp(out->data + start, bytes, packet.len) == 0)
        stream_pass(stream, packet.len);
    else
        stream_replace(stream, packet.len, out->data + start, out->len - start);
    return packet.len;
}

static void
convert_new_bytes(rewrite_t *rewrite, const uint8_t *bytes, size_t len, GByteArray *out)
{
    stream_t *stream = &rewrite->sender->stream;
    GByteArray *all = g_byte_array_append(stream->held, bytes, (unsigned)len);
    size_t at = 0;

    stream->held = g_byte_array_new();
    for (size_t step = 1; at < all->len && step > 0; at += step)
        step = convert_next(rewrite, all->data + at, all->len - at, out);
    g_byte_array_append(stream->held, all->data + at, all->len - (unsigned)at);
    g_byte_array_unref(all);
}

/* Bytes that are not in the capture keep their room, since they may come later. */
static void
skip_unseen_bytes(stream_t *stream, size_t len)
{
    if (len == 0)
        return;
    stream->adrift |= len > stream->passing;
    stream->passing -= MIN(len, stream->passing);
    stream->head_len = 0;
    stream_pass(stream, len);
}

/* Keeps what it takes to write the rest of a packet in a frame like this one. */
static void
remember_segment(rewrite_t *rewrite)
{
    segment_t *last = &rewrite->sender->last;
    uint8_t *bytes = g_realloc((void *)last->frame.bytes, rewrite->segment.frame.len);

    *last = rewrite->segment;
    last->frame.bytes = memcpy(bytes, last->frame.bytes, last->frame.len);
}

void
rewrite_unfinished(rewrite_t *rewrite)
{
    stream_t *stream = &rewrite->sender->stream;
    segment_t segment = rewrite->sender->last;

    if (!stream->pieces || stream->held->len + stream->begun->len == 0)
        return;
    if (!rewrite->surveying)
        warn("frame %u ends inside a packet whose rest is not captured. Its %u bytes stay as they "
             "are%s",
             segment.frame.number, stream->held->len + stream->begun->len,
             stream->held->len > 0 ? ", in a frame of their own" : "");
    rewrite->totals.failed++;
    segment.tcp_flags &= TCP_ACK | TCP_PUSH;
    segment.ack = stream_map(&rewrite->receiver->stream, segment.ack);
    for (unsigned at = 0; at < stream->held->len; at += ADDED_SEGMENT_LEN) {
        segment.seq = stream->first + (uint32_t)stream->written + at;
        (void)segment_write(rewrite->capture, &segment, ADDED, stream->held->data + at,
                            MIN(ADDED_SEGMENT_LEN, stream->held->len - at), 0);
    }
    stream_pass(stream, stream->held->len);
    g_byte_array_set_size(stream->held, 0);
    g_byte_array_set_size(stream->begun, 0);
    stream->adrift = true;
}

static void
write_tcp(rewrite_t *rewrite, uint32_t seq, const uint8_t *payload, size_t len, size_t missing)
{
    segment_t segment = rewrite->segment;

    segment.seq = seq;
    if (segment.tcp_flags & TCP_ACK)
        segment.ack = stream_map(&rewrite->receiver->stream, segment.ack);
    if (!segment_write(rewrite->capture, &segment, IN_ITS_PLACE, payload, len, missing))
        fail("frame %u would be too long for IP", segment.frame.number);
}

/* A segment may repeat some bytes and bring others. A keep-alive has the number before the next. */
void
rewrite_tcp(rewrite_t *rewrite, GByteArray *out)
{
    const segment_t *segment = &rewrite->segment;
    const uint8_t *bytes = segment_payload(segment);
    const size_t len = segment->len + segment->missing;
    const bool syn = segment->tcp_flags & TCP_SYN,
               ends = segment->tcp_flags & (TCP_FIN | TCP_RESET);
    const uint32_t seq = segment->seq + syn;
    stream_t *stream = &rewrite->sender->stream;

    if (!stream->pieces || (syn && seq != stream->first)) {
        rewrite_unfinished(rewrite);
        stream_begin(stream, seq);
    }

    const int32_t gap = (int32_t)(seq - stream_next(stream));
    const size_t repeated = gap < 0 ? MIN((size_t) - (int64_t)gap, len) : 0,
                 fresh = MIN(repeated, segment->len);
    const unsigned exchanges = rewrite->totals.exchanges;
    size_t missing = 0;

    if (gap > 0 || (len > repeated && segment->partial) || (ends && len == 0))
        rewrite_unfinished(rewrite);
    if (len == 0 || (gap == -1 && len == 1)) {
        write_tcp(rewrite,
                  gap == -1 && !syn ? stream_map(stream, seq + 1) - 1
                                    : stream_map(stream, seq) - syn,
                  bytes, segment->len, segment->missing);
        return;
    }
    skip_unseen_bytes(stream, (size_t)MAX(gap, 0));
    if (repeated > 0 && !stream_repeat(stream, seq, bytes, segment->len, repeated, out, &missing)) {
        rewrite_give_up(rewrite,
                        "its TCP segment repeats only a part of a packet, or one from long before");
        write_tcp(rewrite, stream_map(stream, seq), bytes, segment->len, segment->missing);
        return;
    }

    const uint32_t start = stream_map(stream, seq) - syn;
    const uint64_t before = stream->written;

    if (len > repeated && segment->partial) {
        rewrite_give_up(rewrite, "the capture has only part of it");
        g_byte_array_append(out, bytes + fresh, (unsigned)(segment->len - fresh));
        missing += len - repeated - (segment->len - fresh);
        skip_unseen_bytes(stream, len - repeated);
        write_tcp(rewrite, start, out->data, out->len, missing);
        return;
    }
    convert_new_bytes(rewrite, bytes + fresh, segment->len - fresh, out);
    if (ends && stream->held->len > 0) {
        rewrite_give_up(rewrite, "its connection ends inside a packet");
        (void)pass(stream, stream->held->data, stream->held->len, out);
        g_byte_array_set_size(stream->held, 0);
    }
    if (len > repeated && stream->held->len + stream->begun->len > 0)
        remember_segment(rewrite);
    /* A segment that held nothing but the state exchange goes. One that is put in comes before this
     * one. */
    if (out->len > 0 || missing > 0 || rewrite->totals.exchanges == exchanges)
        write_tcp(rewrite,
                  repeated > 0 ? start : start + (uint32_t)(stream->written - before - out->len),
                  out->data, out->len, missing);
}

static void
number_added_segment(rewrite_t *rewrite, bool reply, const GByteArray *payload, segment_t *segment)
{
    stream_t *from = &(reply ? rewrite->receiver : rewrite->sender)->stream;
    const stream_t *to = &(reply ? rewrite->sender : rewrite->receiver)->stream;

    if (!rewrite->receiver->stream.pieces)
        stream_begin(&rewrite->receiver->stream, segment->ack);
    segment->seq = stream_map(from, stream_next(from));
    segment->ack = stream_map(to, reply ? stream_next(to) : segment->ack);
    segment->tcp_flags = TCP_ACK | TCP_PUSH;
    stream_replace(from, 0, payload->data, payload->len);
}

void
rewrite_insert(rewrite_t *rewrite, bool reply, const GByteArray *payload)
{
    segment_t segment = rewrite->segment;

    if (segment.protocol == PROTOCOL_TCP)
        number_added_segment(rewrite, reply, payload, &segment);
    (void)segment_write(rewrite->capture, &segment, reply ? ADDED_REPLY : ADDED, payload->data,
                        payload->len, 0);
}
