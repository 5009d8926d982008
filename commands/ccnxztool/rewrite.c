/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "rewrite.h"

#include "command.h"

enum {
    ETHERTYPE_CCNX = 0x0801,
    TCP_SYN = 0x02,
    TCP_PUSH = 0x08,
    TCP_ACK = 0x10,
};

static void
free_sides(void *data)
{
    side_t *sides = data;

    for (unsigned i = 0; i < 2; i++) {
        stream_clear(&sides[i].stream);
        if (sides[i].learner)
            learner_free(sides[i].learner);
    }
    g_free(sides);
}

static void
give_up(rewrite_t *rewrite, const char *reason)
{
    if (!rewrite->surveying)
        warn_of_kept_frame(&rewrite->totals.failed, rewrite->segment.frame.number, reason);
}

static const char *
reason_for(const ccnx_packet_t *packet)
{
    if (packet->result == CCNXZ_UNKNOWN_KEY)
        return "it uses a learned key that has no definition here";
    if (packet->result == CCNXZ_TRUNCATED)
        return "its packet is shorter than its header says";
    return "it holds no sound CCNx packet; tshark with the plugin says why";
}

static ccnx_packet_t
unpack(rewrite_t *rewrite, const uint8_t *bytes, size_t len, ccnx_framing_t framing)
{
    return ccnx_unpack(&(ccnx_input_t){rewrite->pool,
                                       bytes,
                                       len,
                                       framing,
                                       rewrite->options,
                                       rewrite->sender->dictionaries,
                                       {rewrite->segment.frame.number, rewrite->packets_in_frame++},
                                       false});
}

/* A frame that held nothing but the state exchange goes. */
static void
rewrite_datagram(rewrite_t *rewrite, GByteArray *out)
{
    segment_t *segment = &rewrite->segment;
    const bool ethernet = segment->protocol == PROTOCOL_NONE;
    const ccnx_packet_t packet = unpack(rewrite, segment_payload(segment), segment->len,
                                        ethernet ? CCNX_PADDED : CCNX_DATAGRAM);

    if (packet.result != CCNXZ_END || (!ethernet && packet.len != segment->len)) {
        give_up(rewrite, packet.result == CCNXZ_END ? "its datagram goes on after the packet"
                                                    : reason_for(&packet));
        capture_keep(rewrite->capture);
        return;
    }
    segment->len = packet.len;
    rewrite->convert(rewrite, &packet, out);
    if (out->len > 0 && !segment_write(rewrite->capture, segment, false, out->data, out->len)) {
        give_up(rewrite, "its packet would be too long for IP");
        capture_keep(rewrite->capture);
    }
}

/* A plain packet that spans segments stays plain, so that each frame keeps its own bytes.
 * Returns the bytes that are dealt with. */
static size_t
convert_stream(rewrite_t *rewrite, const uint8_t *bytes, size_t len, GByteArray *out)
{
    stream_t *stream = &rewrite->sender->stream;
    size_t at = 0;

    while (at < len) {
        if (stream->passing > 0) {
            const size_t passed = MIN(stream->passing, len - at);

            g_byte_array_append(out, bytes + at, (unsigned)passed);
            stream->passing -= passed;
            at += passed;
            continue;
        }

        const ccnx_packet_t packet = unpack(rewrite, bytes + at, len - at, CCNX_STREAM);

        if (packet.result == CCNXZ_TRUNCATED && !packet.compressed &&
            packet.len >= CCNX_FIXED_LEN) {
            stream->passing = ccnx_get16(packet.plain + CCNX_AT_PACKET_LEN);
            rewrite->totals.unchanged++;
        } else if (packet.result == CCNXZ_TRUNCATED || packet.wants_more) {
            break;
        } else if (packet.result != CCNXZ_END) {
            give_up(rewrite, reason_for(&packet));
            stream->passing = len - at;
        } else {
            rewrite->convert(rewrite, &packet, out);
            at += packet.len;
        }
    }
    return at;
}

static void
write_tcp(rewrite_t *rewrite, uint32_t seq, const uint8_t *payload, size_t len)
{
    segment_t segment = rewrite->segment;

    segment.seq = seq;
    if (segment.tcp_flags & TCP_ACK)
        segment.ack = stream_map(&rewrite->receiver->stream, segment.ack);
    if (segment.partial)
        capture_keep(rewrite->capture);
    else if (!segment_write(rewrite->capture, &segment, false, payload, len))
        fail("frame %u would be too long for IP", segment.frame.number);
}

static void
rewrite_in_order(rewrite_t *rewrite, GByteArray *out)
{
    const segment_t *segment = &rewrite->segment;
    stream_t *stream = &rewrite->sender->stream;
    const unsigned exchanges = rewrite->totals.exchanges;

    g_byte_array_append(stream->held, segment_payload(segment), (unsigned)segment->len);
    g_byte_array_remove_range(
        stream->held, 0,
        (unsigned)convert_stream(rewrite, stream->held->data, stream->held->len, out));
    if (out->len > 0 || rewrite->totals.exchanges == exchanges)
        write_tcp(rewrite, stream_map(stream, segment->seq), out->data, out->len);
    stream_advance(stream, segment->len, out);
}

static void
rewrite_tcp(rewrite_t *rewrite, GByteArray *out)
{
    const segment_t *segment = &rewrite->segment;
    stream_t *stream = &rewrite->sender->stream;
    const bool syn = segment->tcp_flags & TCP_SYN;

    if (!stream->marks || (syn && segment->seq + 1 != stream->first))
        stream_begin(stream, segment->seq + syn);

    const GByteArray *before = stream_repeat(stream, segment->seq, segment->len);
    const int32_t gap = (int32_t)(segment->seq - stream_next(stream));

    if (segment->len > 0 && gap == 0 && !segment->partial) {
        rewrite_in_order(rewrite, out);
    } else if (before) {
        write_tcp(rewrite, stream_map(stream, segment->seq), before->data, before->len);
    } else {
        if (segment->len > 0)
            give_up(rewrite, segment->partial
                                 ? "the capture has only part of it"
                                 : "its TCP segment is out of order, or follows a lost one");
        write_tcp(rewrite, stream_map(stream, segment->seq), segment_payload(segment),
                  segment->len);
        /* The stream goes on behind the gap. */
        if (segment->len > 0 && gap >= 0) {
            stream->written += (uint64_t)gap + stream->held->len;
            stream->read += (uint64_t)gap;
            stream->passing = 0;
            g_byte_array_set_size(stream->held, 0);
            stream_advance(
                stream, segment->len,
                g_byte_array_append(out, segment_payload(segment), (unsigned)segment->len));
        }
    }
}

void
rewrite_insert(rewrite_t *rewrite, bool reply, const GByteArray *payload)
{
    segment_t segment = rewrite->segment;

    if (segment.protocol == PROTOCOL_TCP) {
        stream_t *from = &(reply ? rewrite->receiver : rewrite->sender)->stream;
        stream_t *to = &(reply ? rewrite->sender : rewrite->receiver)->stream;

        if (!rewrite->receiver->stream.marks)
            stream_begin(&rewrite->receiver->stream, segment.ack);
        segment.seq = stream_map(from, stream_next(from));
        segment.ack = stream_map(to, reply ? stream_next(to) : segment.ack);
        segment.tcp_flags = TCP_ACK | TCP_PUSH;
        stream_advance(from, 0, payload);
    }
    (void)segment_write(rewrite->capture, &segment, reply, payload->data, payload->len);
}

static void
rewrite_frame(rewrite_t *rewrite, GHashTable *conversations)
{
    GByteArray *out = g_byte_array_new();
    unsigned side;
    side_t *sides = conversation_of(conversations, &rewrite->segment, 2 * sizeof(side_t), &side);

    for (unsigned i = 0; i < 2 && !sides[i].dictionaries; i++)
        sides[i].dictionaries = ccnxz_direction_new(rewrite->scope, &rewrite->learned_bytes);
    rewrite->sender = &sides[side];
    rewrite->receiver = &sides[!side];
    rewrite->packets_in_frame = 0;
    if (rewrite->segment.protocol == PROTOCOL_TCP) {
        rewrite_tcp(rewrite, out);
    } else if (rewrite->segment.partial || rewrite->segment.len == 0) {
        give_up(rewrite, "it is empty, cut by the snapshot length, or an IP fragment");
        capture_keep(rewrite->capture);
    } else {
        rewrite_datagram(rewrite, out);
    }
    g_byte_array_unref(out);
    wmem_free_all(rewrite->pool);
}

static bool
run_pass(rewrite_t *rewrite, GHashTable *conversations, const char *in, const char *out)
{
    frame_t frame;

    rewrite->capture = capture_begin_copy(in, out);
    rewrite->surveying = !out;
    rewrite->totals = (totals_t){0};
    while (capture_read(rewrite->capture, &frame)) {
        segment_parse(&frame, &rewrite->segment);
        if (rewrite->segment.ethertype == ETHERTYPE_CCNX ||
            segment_has_port(&rewrite->segment, rewrite->ports))
            rewrite_frame(rewrite, conversations);
        else
            capture_keep(rewrite->capture);
    }
    return capture_close(rewrite->capture);
}

static void
forget_streams(void *key, void *sides, void *data)
{
    (void)key, (void)data;
    for (side_t *side = sides; side < (side_t *)sides + 2; side++) {
        stream_clear(&side->stream);
        side->stream = (stream_t){.marks = NULL};
    }
}

bool
rewrite_capture(rewrite_t *rewrite, const char *in, const char *out)
{
    GHashTable *conversations = conversation_table_new(free_sides);

    wmem_init();
    rewrite->scope = wmem_allocator_new(WMEM_ALLOCATOR_BLOCK);
    rewrite->pool = wmem_allocator_new(WMEM_ALLOCATOR_BLOCK_FAST);
    if (rewrite->learn) {
        (void)run_pass(rewrite, conversations, in, NULL);
        g_hash_table_foreach(conversations, forget_streams, NULL);
    }

    const bool whole = run_pass(rewrite, conversations, in, out);

    warn_of_other_kept_frames(rewrite->totals.failed);
    g_hash_table_destroy(conversations);
    wmem_destroy_allocator(rewrite->scope);
    wmem_destroy_allocator(rewrite->pool);
    return whole;
}
