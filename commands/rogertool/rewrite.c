/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "rewrite.h"

#include <inttypes.h>
#include <stdlib.h>

#include "codec/first-line.h"
#include "codec/observer.h"
#include "command.h"
#include "link.h"
#include "segment.h"
#include "state/pools.h"

enum {
    SHOWN_BYTES = 40,
};

typedef struct {
    bool chosen;
    bool has_plain_sip;
    link_t link;
    roger_dialogue_t dialogue;
} conversation_t;

typedef struct job {
    const request_t *request;
    capture_t *capture;
    wmem_allocator_t *scope, *scratch;
    GRand *random;
    segment_t segment;
    unsigned side;
    unsigned messages, failed, left_plain;
    GArray *ports; /* that tshark needs */
    uint64_t plain, compressed, feedback;
} job_t;

static void
give_up(job_t *job, const char *reason)
{
    warn_of_kept_frame(&job->failed, job->segment.frame.number, reason);
    capture_keep(job->capture);
}

/* The rows are those of the draft's Table 1, with the sizes beside the factor. */
static void
count(job_t *job, const roger_message_t *message, size_t compressed_len, bool lost)
{
    FILE *out = job->request->report;
    int shown = 0;

    if (job->messages++ == 0) {
        (void)fprintf(out, "%7s %6s %6s %6s %6s  %s\n", "Message", "Frame", "Plain", "ROGER",
                      "Factor", "First line");
    }
    while ((size_t)shown < MIN(message->len, SHOWN_BYTES) && g_ascii_isprint(message->text[shown]))
        shown++;
    (void)fprintf(out, "%7u %6u %6zu %6zu %6.1f  %.*s%s\n", job->messages,
                  job->segment.frame.number, message->len, compressed_len,
                  (double)message->len / (double)compressed_len, shown, message->text,
                  lost ? " (lost)" : "");
    job->plain += message->len;
    job->compressed += compressed_len;
}

static bool
is_lost(const job_t *job)
{
    return g_rand_double_range(job->random, 0, 100) < job->request->loss;
}

static bool
is_sip_message(const uint8_t *text, size_t len)
{
    return roger_protocol_of_whole(text, len) == ROGER_SIP;
}

/* One of a conversation's ports is enough, and a given one may serve for others too. */
static void
note_port(job_t *job)
{
    const endpoint_t *ends = job->segment.ends;
    unsigned port = MIN(ends[0].port, ends[1].port);

    if (segment_has_port(&job->segment, job->ports))
        return;
    for (unsigned i = 0; i < job->request->ports->len; i++) {
        const unsigned given = g_array_index(job->request->ports, unsigned, i);

        port = given == ends[0].port || given == ends[1].port ? given : port;
    }
    g_array_append_val(job->ports, port);
}

/* A datagram that is lost is in the capture all the same, as it is where it was sent. */
static void
compress_datagram(job_t *job, conversation_t *conversation)
{
    const segment_t *segment = &job->segment;
    const uint8_t *text = segment_payload(segment);
    const bool fits =
        !segment->partial &&
        segment_can_carry(segment, ROGER_MAX_HEADER_LEN + ROGER_ENCODE_BOUND(segment->len));

    conversation->chosen |= segment_has_port(segment, job->request->ports) ||
                            (fits && is_sip_message(text, segment->len));
    if (!conversation->chosen && roger_protocol_of(text, segment->len) != ROGER_SIP) {
        capture_keep(job->capture);
        return;
    }
    if (!fits || !conversation->chosen) {
        give_up(job, segment->partial ? "it is cut by the snapshot length, or is an IP fragment"
                     : fits           ? "its SIP header is not whole; give --port to take it anyway"
                                      : "it might grow too long for IP");
        return;
    }
    note_port(job);

    GByteArray *out = g_byte_array_new();
    roger_message_t *message =
        link_send(&conversation->link, job->side, segment_payload(segment), segment->len, out);
    const bool lost = is_lost(job);

    (void)segment_write(job->capture, segment, IN_ITS_PLACE, out->data, out->len, 0);
    count(job, message, out->len, lost);

    const roger_message_t *feedback =
        lost ? NULL
             : link_deliver(&conversation->link, job->side, message, g_byte_array_set_size(out, 0));

    if (feedback && segment_write(job->capture, segment, ADDED_REPLY, out->data, out->len, 0))
        job->feedback += out->len;
    if (feedback && !is_lost(job))
        link_deliver_feedback(&conversation->link, job->side, feedback);
    g_byte_array_unref(out);
}

static const char *
reason_for(const roger_sighting_t *sighting)
{
    if (sighting->verdict == ROGER_BROKEN)
        return "it is cut or malformed, or --mode is wrong";
    if (sighting->verdict == ROGER_DEPENDS)
        return "it depends on a message that the capture lacks or that failed, or --mode is wrong";
    return "its CRC is wrong; check --mode and the dictionaries, or ask tshark with the plugin";
}

/* A conversation is ROGER if a datagram of it, read alone, gives SIP. A given port is enough,
 * unless the conversation has been plain so far. */
static bool
is_roger(const job_t *job, const conversation_t *conversation, const roger_datagram_t *datagram)
{
    roger_dialogue_t alone = {.config = &job->request->config,
                              .memory = roger_memory_of(job->scratch)};

    if (segment_has_port(&job->segment, job->request->ports) && !conversation->has_plain_sip)
        return true;

    const roger_sighting_t *sighting = roger_observe(&alone, datagram, alone.memory);

    return sighting->verdict == ROGER_SOUND &&
           is_sip_message(sighting->message.text, sighting->message.len);
}

static void
expand_datagram(job_t *job, conversation_t *conversation)
{
    const segment_t *segment = &job->segment;
    const roger_datagram_t datagram = {job->side, segment->frame.number, segment_payload(segment),
                                       segment->len, segment->partial};
    const bool plain = roger_is_plain(datagram.bytes, datagram.len, datagram.cut);

    conversation->has_plain_sip |= plain && !datagram.cut;
    conversation->chosen =
        conversation->chosen || (!plain && is_roger(job, conversation, &datagram));
    job->left_plain += plain && conversation->chosen;
    if (plain || !conversation->chosen) {
        capture_keep(job->capture);
        return;
    }

    const roger_sighting_t *sighting =
        roger_observe(&conversation->dialogue, &datagram, roger_memory_of(job->scratch));

    if (sighting->verdict == ROGER_NO_MESSAGE)
        job->feedback += segment->len;
    else if (sighting->verdict != ROGER_SOUND)
        give_up(job, reason_for(sighting));
    else if (!segment_write(job->capture, segment, IN_ITS_PLACE, sighting->message.text,
                            sighting->message.len, 0))
        give_up(job, "its message is too long for IP");
    else
        count(job, &sighting->message, segment->len, false);
}

static int
summarize(const job_t *job, bool whole, const char *sought)
{
    FILE *out = job->request->report;

    warn_of_other_kept_frames(job->failed);
    if (job->messages + job->failed == 0)
        warn("%s has no %s, so it was copied as it is", job->request->in, sought);
    if (job->messages > 0)
        (void)fprintf(out, "%-14s %6" PRIu64 " %6" PRIu64 " %6.1f\n", "Overall", job->plain,
                      job->compressed, (double)job->plain / (double)job->compressed);
    if (job->left_plain > 0)
        (void)fprintf(out, "Messages that were plain already: %u\n", job->left_plain);
    if (job->feedback > 0)
        (void)fprintf(out, "Feedback, which is not counted, takes %" PRIu64 " bytes.\n",
                      job->feedback);
    return whole && job->messages > 0 && job->failed == 0 ? EXIT_SUCCESS : EXIT_FAULT;
}

static bool
rewrite(job_t *job, void (*convert)(job_t *job, conversation_t *conversation))
{
    GHashTable *conversations = conversation_table_new(g_free);
    frame_t frame;

    wmem_init();
    job->capture = capture_begin_copy(job->request->in, job->request->out);
    job->scope = wmem_allocator_new(WMEM_ALLOCATOR_BLOCK);
    job->scratch = wmem_allocator_new(WMEM_ALLOCATOR_BLOCK_FAST);
    job->random = g_rand_new_with_seed(job->request->seed);
    while (capture_read(job->capture, &frame)) {
        segment_parse(&frame, &job->segment);
        if (job->segment.protocol != PROTOCOL_UDP || job->segment.len == 0) {
            capture_keep(job->capture);
            continue;
        }

        conversation_t *conversation =
            conversation_of(conversations, &job->segment, sizeof *conversation, &job->side);

        conversation->link.config = conversation->dialogue.config = &job->request->config;
        conversation->link.memory = conversation->dialogue.memory = roger_memory_of(job->scope);
        convert(job, conversation);
        wmem_free_all(job->scratch);
    }
    g_hash_table_destroy(conversations);
    g_rand_free(job->random);
    wmem_destroy_allocator(job->scope);
    wmem_destroy_allocator(job->scratch);
    return capture_close(job->capture);
}

int
run_compress(const request_t *request)
{
    static const char *const options[] = {"", " -o roger.mode:limited", " -o roger.mode:none"};
    job_t job = {.request = request, .ports = g_array_new(false, false, sizeof(unsigned))};
    const bool whole = rewrite(&job, compress_datagram);
    const int status = summarize(&job, whole, "SIP over UDP");

    for (unsigned i = 0; i < job.ports->len; i++)
        (void)fprintf(request->report, "%s -d udp.port==%u,roger",
                      i == 0 ? "To read it, give tshark" : "",
                      g_array_index(job.ports, unsigned, i));
    if (job.ports->len > 0)
        (void)fprintf(request->report, "%s and the same dictionaries.\n",
                      options[request->config.mode]);
    g_array_unref(job.ports);
    return status;
}

int
run_expand(const request_t *request)
{
    job_t job = {.request = request};

    return summarize(&job, rewrite(&job, expand_datagram),
                     "ROGER that fits --mode, --port and the dictionaries");
}
