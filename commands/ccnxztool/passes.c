/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "passes.h"

#include "command.h"
#include "tcp.h"

enum {
    ETHERTYPE_CCNX = 0x0801
};

static void
free_sides(void *data)
{
    side_t *sides = data;

    for (unsigned i = 0; i < 2; i++) {
        stream_clear(&sides[i].stream);
        g_free((void *)sides[i].last.frame.bytes);
        if (sides[i].learner)
            learner_free(sides[i].learner);
    }
    g_free(sides);
}

/* A frame that held nothing but the state exchange goes. */
static void
rewrite_datagram(rewrite_t *rewrite, GByteArray *out)
{
    segment_t *segment = &rewrite->segment;
    const bool ethernet = segment->protocol == PROTOCOL_NONE;
    ccnx_packet_t packet = rewrite_unpack(rewrite, segment_payload(segment), segment->len,
                                          ethernet ? CCNX_PADDED : CCNX_DATAGRAM);

    if (packet.result != CCNXZ_END || (!ethernet && packet.len != segment->len)) {
        rewrite_give_up(rewrite, packet.result == CCNXZ_END
                                     ? "its datagram goes on after the packet"
                                     : reason_for(&packet));
        capture_keep(rewrite->capture);
        return;
    }
    /* Four bytes that are no good CRC32C may be the frame's FCS or its padding. */
    if (ethernet && packet.crc == CCNX_BAD_CRC && !packet.footer.bytes)
        packet.len = packet.crc_offset;
    segment->len = packet.len;
    rewrite->convert(rewrite, &packet, out);
    if (out->len > 0 &&
        !segment_write(rewrite->capture, segment, IN_ITS_PLACE, out->data, out->len, 0)) {
        rewrite_give_up(rewrite, "its packet would be too long for IP");
        capture_keep(rewrite->capture);
    }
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
    rewrite->reported = false;
    if (rewrite->segment.protocol == PROTOCOL_TCP) {
        rewrite_tcp(rewrite, out);
    } else if (rewrite->segment.partial || rewrite->segment.len == 0) {
        rewrite_give_up(rewrite, "it is empty, cut by the snapshot length, or an IP fragment");
        capture_keep(rewrite->capture);
    } else {
        rewrite_datagram(rewrite, out);
    }
    g_byte_array_unref(out);
    wmem_free_all(rewrite->pool);
}

static int
by_last_frames(const void *a, const void *b)
{
    const side_t *first = a, *second = b;

    return (int)(first[0].last.frame.number + first[1].last.frame.number) -
           (int)(second[0].last.frame.number + second[1].last.frame.number);
}

static void
end_streams(rewrite_t *rewrite, GHashTable *conversations)
{
    GList *all = g_list_sort(g_hash_table_get_values(conversations), by_last_frames);

    for (const GList *link = all; link; link = link->next) {
        for (unsigned side = 0; side < 2; side++) {
            rewrite->sender = (side_t *)link->data + side;
            rewrite->receiver = (side_t *)link->data + !side;
            capture_return_to(rewrite->capture, &rewrite->sender->last.frame);
            rewrite_unfinished(rewrite);
        }
    }
    g_list_free(all);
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
    end_streams(rewrite, conversations);
    return capture_close(rewrite->capture);
}

static void
forget_streams(void *key, void *sides, void *data)
{
    (void)key, (void)data;
    for (side_t *side = sides; side < (side_t *)sides + 2; side++) {
        stream_clear(&side->stream);
        side->stream = (stream_t){.pieces = NULL};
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
