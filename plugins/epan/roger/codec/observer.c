/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "observer.h"

#include <string.h>

#include "crc.h"
#include "replay.h"
#include "sequence.h"

/* The other window shows soon after the DD has filled up, and each try walks the whole DD. */
#define MAX_WINDOW_GUESSES 64

/* One try at a message, with one dictionary. */
typedef struct {
    roger_window_t window;
    uint8_t *text, *doubts;
    size_t len;
    roger_result_t result;
    roger_doubt_t doubt;
    const roger_message_t *suspect_source; /* the first message that gave it suspect bytes */
    bool reads_fixed, reads_dynamic;
    unsigned crc, dd_crc;
    bool dd_crc_known;
} attempt_t;

typedef struct {
    roger_dialogue_t *dialogue;
    const roger_datagram_t *datagram;
    roger_sighting_t *sighting;
    roger_memory_t scratch;
    attempt_t attempt;
} job_t;

/* Returns whether its CRC is right. */
static bool
decode(job_t *job, const roger_message_t *message)
{
    const roger_header_t *header = &message->header;
    const size_t coded_len = job->datagram->len - header->len;
    attempt_t *attempt = &job->attempt;
    roger_decoder_t decoder =
        roger_decoder_new(&attempt->window.ring, job->datagram->bytes + header->len, coded_len,
                          attempt->text, attempt->doubts);
    roger_step_t step;

    roger_fill_window(&attempt->window, job->dialogue->config, message, coded_len);
    attempt->dd_crc_known =
        header->has_dd_crc && roger_window_crc(&attempt->window, &attempt->dd_crc);
    attempt->doubt = ROGER_CERTAIN;
    attempt->suspect_source = NULL;
    attempt->reads_fixed = attempt->reads_dynamic = false;
    while ((attempt->result = roger_decode_step(&decoder, &step)) == ROGER_OK) {
        attempt->doubt = step.doubt > attempt->doubt ? step.doubt : attempt->doubt;
        if (step.doubt == ROGER_SUSPECT && !attempt->suspect_source)
            attempt->suspect_source = roger_origin_message(&attempt->window, step.first_origin);
        attempt->reads_fixed |= step.is_reference;
        attempt->reads_dynamic |= step.first_origin >= ROGER_FROM_OLDER;
    }
    attempt->len = decoder.out_len;
    attempt->crc = header->has_crc ? roger_crc8(attempt->text, attempt->len) : 0;
    return attempt->result == ROGER_END && attempt->doubt != ROGER_UNKNOWN &&
           attempt->crc == header->crc && !job->datagram->cut;
}

/* The usual reading stands unless another one's CRC is right. */
static bool
choose_guess(job_t *job, const roger_end_t *end)
{
    roger_sighting_t *sighting = job->sighting;
    bool overflows = false, retried = false;

    for (roger_guess_t guess = ROGER_AS_USUAL; guess < ROGER_GUESS_COUNT; guess++) {
        roger_end_t trial = *end;

        sighting->guess = guess;
        if ((guess == ROGER_OTHER_WINDOW &&
             (!overflows || job->dialogue->window_guesses++ >= MAX_WINDOW_GUESSES)) ||
            !roger_replay(job->dialogue, job->datagram->side, &trial, sighting, job->scratch,
                          false))
            continue;
        if (decode(job, &sighting->message))
            return true;
        overflows |= job->attempt.window.overflows;
        retried = guess != ROGER_AS_USUAL;
    }
    sighting->guess = ROGER_AS_USUAL;
    if (retried) {
        roger_end_t trial = *end;

        (void)roger_replay(job->dialogue, job->datagram->side, &trial, sighting, job->scratch,
                           false);
        (void)decode(job, &sighting->message);
    }
    return false;
}

static const uint8_t *
keep(roger_memory_t memory, const uint8_t *bytes, size_t len)
{
    return memcpy(memory.allocate(memory.pool, len + 1), bytes, len);
}

/* No byte of a message that failed is certain, since any could be the wrong one. */
static void
keep_attempt(job_t *job, bool crc_is_right)
{
    const attempt_t *attempt = &job->attempt;
    const bool confirmed = crc_is_right && attempt->doubt < ROGER_SUSPECT;
    roger_sighting_t *sighting = job->sighting;
    roger_message_t *message = &sighting->message;
    const bool broken = attempt->result != ROGER_END || job->datagram->cut;

    sighting->result = attempt->result;
    sighting->crc = attempt->crc;
    sighting->dd_crc = attempt->dd_crc;
    sighting->dd_crc_known = attempt->dd_crc_known;
    sighting->verdict = confirmed ? ROGER_SOUND
                        : broken  ? ROGER_BROKEN
                        : crc_is_right || attempt->doubt == ROGER_UNKNOWN || attempt->window.missing
                            ? ROGER_DEPENDS
                            : ROGER_BAD_CRC;
    message->len = attempt->len;
    message->text = keep(job->dialogue->memory, attempt->text, attempt->len);
    if (confirmed)
        return;
    for (size_t i = 0; i < attempt->len; i++) {
        if (attempt->doubts[i] == ROGER_GUESSED ||
            (attempt->doubts[i] == ROGER_CERTAIN && sighting->verdict != ROGER_DEPENDS))
            attempt->doubts[i] = ROGER_SUSPECT;
    }
    message->doubts = keep(job->dialogue->memory, attempt->doubts, attempt->len);
}

static void
find_reason(job_t *job)
{
    const roger_dialogue_t *dialogue = job->dialogue;
    const attempt_t *attempt = &job->attempt;
    const roger_sighting_t *trouble = dialogue->trouble;
    roger_sighting_t *sighting = job->sighting;
    const roger_header_t *header = &sighting->message.header;
    const bool dd_confirmed = attempt->dd_crc_known && attempt->dd_crc == header->dd_crc;

    if (header->flags & ROGER_FLAG_B && !dialogue->lists_confirmed && !trouble &&
        sighting->unseen_ack + !attempt->window.missing > 0) {
        sighting->reason = ROGER_REORDERING;
    } else if (sighting->verdict == ROGER_BROKEN) {
        sighting->reason = ROGER_DAMAGE;
    } else if (attempt->window.missing) {
        sighting->reason = ROGER_MISSING_MESSAGE;
        sighting->blamed = (const roger_sighting_t *)attempt->window.missing;
    } else if (trouble && !dd_confirmed &&
               (attempt->doubt != ROGER_CERTAIN || trouble->reason == ROGER_MISSING_MESSAGE)) {
        sighting->reason =
            trouble->reason == ROGER_DAMAGE ? ROGER_EARLIER_FAILURE : trouble->reason;
        sighting->blamed = trouble->blamed ? trouble->blamed : trouble;
    } else if (attempt->suspect_source) {
        sighting->reason = ROGER_EARLIER_FAILURE;
        sighting->blamed = (const roger_sighting_t *)attempt->suspect_source;
    } else if (!dialogue->dictionary_confirmed && attempt->reads_fixed) {
        sighting->reason = ROGER_STATIC_DICTIONARY;
    } else if (attempt->window.overflows && !dialogue->window_confirmed && !dd_confirmed) {
        sighting->reason = ROGER_MAX_DD;
    }
    if (sighting->reason == ROGER_MISSING_MESSAGE)
        sighting->verdict = ROGER_DEPENDS;
}

static void
learn_from(job_t *job)
{
    roger_dialogue_t *dialogue = job->dialogue;
    const attempt_t *attempt = &job->attempt;
    const roger_sighting_t *sighting = job->sighting;

    if (sighting->verdict != ROGER_SOUND) {
        if (!job->datagram->cut)
            find_reason(job);
        if (!dialogue->trouble || sighting->reason != ROGER_EARLIER_FAILURE)
            dialogue->trouble = sighting;
        return;
    }
    dialogue->dictionary_confirmed |= attempt->reads_fixed;
    dialogue->lists_confirmed |= sighting->message.header.flags & ROGER_FLAG_B;
    if (attempt->reads_dynamic && attempt->window.overflows) {
        dialogue->window_confirmed = true;
        dialogue->keeps_start = sighting->message.keeps_start;
    }
    if (attempt->reads_dynamic && !attempt->window.missing && dialogue->trouble &&
        dialogue->trouble->reason != ROGER_DAMAGE)
        dialogue->trouble = NULL;
}

static bool
same_window(const roger_node_t *a, const roger_node_t *b, size_t max_dd)
{
    for (size_t len = 0; a && b && a->message == b->message && len < max_dd;
         a = a->older, b = b->older) {
        len += a->message->len + (a->message->len == 0);
        if (len >= max_dd)
            return true;
    }
    return a == b;
}

/* Messages that cross go into the two DDs in opposite orders. It is certain only if the message
 * fails whether or not the sender's earlier ones arrive. */
static bool
fails_at_receiver(job_t *job)
{
    const roger_message_t *message = &job->sighting->message;
    roger_message_t as_received = *message;

    for (unsigned earlier_arrive = 2; earlier_arrive-- > 0;) {
        as_received.dictionary = roger_receivers_dictionary(job->dialogue, job->datagram->side,
                                                            message, earlier_arrive, job->scratch);
        if (same_window(as_received.dictionary, message->dictionary,
                        job->dialogue->config->max_dd) ||
            decode(job, &as_received) || job->attempt.doubt != ROGER_CERTAIN ||
            job->attempt.window.missing)
            return false;
    }
    return true;
}

/* Limited contact: feedback only links. The sender's next header tells whether it arrived. */
static void
take_feedback(roger_dialogue_t *dialogue, unsigned side, roger_message_t *feedback)
{
    roger_end_t *end = &dialogue->sides[side].end;
    roger_table_t acknowledged = {0};

    if (feedback->header.ack == ROGER_CUMULATIVE && feedback->acked_count > 0)
        roger_collect(feedback->acked[0], end->newest_received, &acknowledged);
    for (unsigned i = 0; i < feedback->acked_count; i++)
        roger_add_to_table(&acknowledged, feedback->acked[i]);
    for (unsigned i = 0; i < acknowledged.count; i++) {
        if (!acknowledged.at[i]->acknowledged_in)
            acknowledged.at[i]->acknowledged_in = feedback->frame;
        if (acknowledged.at[i]->serial > end->newest_received)
            end->newest_received = acknowledged.at[i]->serial;
    }
}

static void
commit(job_t *job, roger_sighting_t *sighting)
{
    roger_end_t *end = &job->dialogue->sides[job->datagram->side].end;

    (void)roger_replay(job->dialogue, job->datagram->side, end, sighting, job->dialogue->memory,
                       sighting->message.ordinal != 0);
    /* A message that the capture lacks may have retired the MID. */
    if (sighting == job->sighting && sighting->same_mid &&
        (roger_is_retired(end, sighting->same_mid) || !sighting->same_mid->ordinal ||
         sighting->same_mid->ordinal < job->dialogue->last_gap))
        sighting->same_mid = NULL;
    if (sighting->message.header.mid)
        roger_add_to_table(&end->tst, &sighting->message);
}

/* After a message that came late, those that overtook it are sent again, from where it left off.
 * What was made of them stays. */
static void
catch_up(job_t *job)
{
    roger_table_t later;

    roger_collect(job->dialogue->sides[job->datagram->side].last, job->sighting->message.serial,
                  &later);
    for (unsigned i = 0; i < later.count; i++) {
        const roger_message_t kept = *later.at[i];

        commit(job, (roger_sighting_t *)later.at[i]);
        *later.at[i] = kept;
    }
}

static void
read_message(job_t *job)
{
    roger_dialogue_t *dialogue = job->dialogue;
    roger_sighting_t *sighting = job->sighting;
    const roger_header_t *header = &sighting->message.header;
    const size_t bound = roger_decoded_bound(job->datagram->len - header->len);

    job->attempt.text = job->scratch.allocate(job->scratch.pool, 2 * bound);
    job->attempt.doubts = job->attempt.text + bound;
    if (dialogue->config->mode == ROGER_NO_CONTACT) {
        keep_attempt(job, decode(job, &sighting->message));
        return;
    }
    if (header->has_crc) {
        keep_attempt(job, choose_guess(job, &dialogue->sides[job->datagram->side].end));
        learn_from(job);
    }
    commit(job, sighting);
    if (!header->has_crc) {
        (void)decode(job, &sighting->message);
        sighting->dd_crc = job->attempt.dd_crc;
        sighting->dd_crc_known = job->attempt.dd_crc_known;
    }
    if (sighting->late)
        catch_up(job);
    else if (dialogue->config->mode == ROGER_FULL_CONTACT && sighting->verdict == ROGER_SOUND &&
             !header->dd_full && !header->flush &&
             !dialogue->sides[!job->datagram->side].end.flushing && !dialogue->trouble)
        sighting->fails_at_receiver = fails_at_receiver(job);
}

static uint32_t
hash_of(const roger_datagram_t *datagram)
{
    uint32_t hash = (uint32_t)datagram->len;

    for (size_t i = 0; i < datagram->len; i++)
        hash = hash * 65599 + datagram->bytes[i];
    return hash;
}

/* A message that comes late takes the place of its stand-in. */
static roger_sighting_t *
place(roger_dialogue_t *dialogue, unsigned side, const roger_sighting_t *seen)
{
    roger_sighting_t *sighting = roger_find_stand_in(dialogue, side, &seen->message.header);

    if (sighting && sighting->before) {
        sighting->message.header = seen->message.header;
        sighting->message.frame = seen->message.frame;
        sighting->message.ordinal = seen->message.ordinal;
        sighting->hash = seen->hash;
        sighting->verdict = seen->verdict;
        sighting->late = true;
        dialogue->sides[side].end = *sighting->before;
        return sighting;
    }
    sighting = dialogue->memory.allocate(dialogue->memory.pool, sizeof *sighting);
    *sighting = *seen;
    if (seen->header_result == ROGER_HEADER_OK && dialogue->config->mode != ROGER_NO_CONTACT)
        roger_enter(dialogue, side, sighting);
    sighting->answer = dialogue->sides[!side].last_answer;
    return sighting;
}

const roger_sighting_t *
roger_observe(roger_dialogue_t *dialogue, const roger_datagram_t *datagram, roger_memory_t scratch)
{
    const roger_config_t *config = dialogue->config;
    roger_side_t *side = &dialogue->sides[datagram->side];
    roger_sighting_t seen = {.message = {.frame = datagram->frame, .ordinal = ++dialogue->count},
                             .hash = hash_of(datagram),
                             .verdict = ROGER_NO_MESSAGE};
    const roger_header_t *header = &seen.message.header;

    if (config->mode != ROGER_NO_CONTACT)
        seen.header_result = roger_read_header(datagram->bytes, datagram->len,
                                               config->reordering > 0, &seen.message.header);
    if (datagram->cut && seen.header_result == ROGER_HEADER_OK && header->format &&
        !header->has_crc)
        seen.header_result = ROGER_HEADER_TRUNCATED;

    const bool readable = seen.header_result == ROGER_HEADER_OK;
    const roger_sighting_t *duplicate = readable ? roger_find_duplicate(side, &seen) : NULL;

    if (duplicate)
        return duplicate;
    if (!readable) {
        seen.verdict = ROGER_BROKEN;
        return memcpy(dialogue->memory.allocate(dialogue->memory.pool, sizeof seen), &seen,
                      sizeof seen);
    }

    job_t *job = scratch.allocate(scratch.pool, sizeof *job);
    roger_sighting_t *sighting = place(dialogue, datagram->side, &seen);
    const bool feedback = config->mode == ROGER_LIMITED_CONTACT && !header->has_crc;

    job->dialogue = dialogue;
    job->datagram = datagram;
    job->sighting = sighting;
    job->scratch = scratch;
    job->attempt.dd_crc = 0;
    /* A lone request comes from the compressor, and repeats what it has heard. */
    if (feedback && header->flags & ROGER_FLAG_R) {
        side->end.requesting = true;
        return sighting;
    }
    roger_resolve_ack(dialogue, datagram->side, sighting);
    if (feedback)
        take_feedback(dialogue, datagram->side, &sighting->message);
    else
        read_message(job);
    if (config->mode == ROGER_FULL_CONTACT ? !header->mid && !header->dd_full
                                           : feedback && header->ack_count > 0)
        side->last_answer = &sighting->message;
    return sighting;
}
