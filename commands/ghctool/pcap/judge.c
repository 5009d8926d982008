/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "pcap/judge.h"

#include <string.h>

#include "frames.h"
#include "pcap/notes.h"
#include "pcap/respell.h"

enum {
    MIN_FRAME_LEN = 3,

    CONVINCING = 8,     /* such a frame is worth this many bytes more */
    USUAL_ROW_LEN = 32, /* the most that a dump is likely to put in a row */
};

/* They share their first field or their PAN ID, which two rows of one frame seldom do. */
static bool
are_alike(const GByteArray *a, const GByteArray *b, bool bare)
{
    return kind_of(b, bare) &&
           (memcmp(a->data, b->data, 2) == 0 ||
            (!bare && MIN(a->len, b->len) > 5 && memcmp(a->data + 3, b->data + 3, 2) == 0));
}

/* Many a row of random bytes parses, so that is not enough. */
static bool
is_convincing(char **lines, const reading_t *reading, unsigned index, bool bare)
{
    const GByteArray *frame = frame_at(reading, index)->bytes;

    if (!kind_of(frame, bare))
        return false;
    if (!bare && (proves_itself(frame) || kind_of(frame, bare) == KIND_ETHERNET ||
                  is_802154_ack(frame->data, frame->len)))
        return true;
    for (unsigned other = index - MIN(index, 2); other < MIN(index + 3, reading->frames->len);
         other++) {
        if (other != index && are_alike(frame, frame_at(reading, other)->bytes, bare))
            return true;
    }
    return length_agrees(stated_length(notes_of(lines, reading, index), frame->len), frame->len);
}

/* A radio's buffer starts with the length of the frame. A log may print that in decimal. */
static void
drop_length_byte(found_t *found, bool bare)
{
    GByteArray *frame = found->bytes;
    const unsigned first = frame->data[0], rest = frame->len - 1,
                   decimal = first / 16 * 10 + first % 16;

    if (rest < MIN_FRAME_LEN || (first != rest && first != rest + FCS_LEN && decimal != rest) ||
        has_fcs(frame) || starts_with_802154_header(frame->data, frame->len))
        return;

    const GByteArray after = {frame->data + 1, rest};

    found->had_length_byte = kind_of(&after, bare) && (!bare || !kind_of(frame, bare));
    if (found->had_length_byte)
        g_byte_array_remove_index(frame, 0);
}

/* A frame that stands on one line shows that the text is not wrapped at less than its length. */
static bool
joins_short_rows(const reading_t *reading, bool bare)
{
    unsigned narrowest = G_MAXUINT, longest = 0;

    for (unsigned i = 0; i < reading->frames->len; i++) {
        const found_t *frame = frame_at(reading, i);

        if (frame->bytes->len > frame->width)
            narrowest = MIN(narrowest, frame->width);
        else if (kind_of(frame->bytes, bare))
            longest = MAX(longest, frame->width);
    }
    return longest > MIN(narrowest, USUAL_ROW_LEN) && longest >= narrowest;
}

typedef struct {
    reading_t reading;
    unsigned score; /* the bytes of the frames that parse, and more for each convincing one */
} candidate_t;

/* Hex that is no frame, such as a key or an address, has another prefix than the frames. So the
 * kinds of line that have no trusted frame are dropped, unless that is all of them. Then most
 * frames must parse, as one in ten does by chance. */
static candidate_t
weigh(char **lines, reading_t reading, bool bare)
{
    GHashTable *trusted = g_hash_table_new(NULL, NULL);
    candidate_t candidate = {reading, 0};
    unsigned junk = 0;

    for (unsigned i = 0; i < reading.frames->len; i++)
        drop_length_byte(frame_at(&reading, i), bare);
    for (unsigned i = 0; i < reading.frames->len; i++) {
        const found_t *frame = frame_at(&reading, i);
        const bool convincing = is_convincing(lines, &reading, i, bare);

        candidate.score += convincing ? CONVINCING : 0;
        if (convincing ||
            (kind_of(frame->bytes, bare) &&
             (bare || starts_with_802154_header(frame->bytes->data, frame->bytes->len))))
            g_hash_table_add(trusted, GUINT_TO_POINTER(frame->shape));
    }
    for (unsigned i = reading.frames->len; i-- > 0;) {
        const found_t *frame = frame_at(&reading, i);

        if (g_hash_table_size(trusted) > 0 &&
            !g_hash_table_contains(trusted, GUINT_TO_POINTER(frame->shape)))
            g_array_remove_index(reading.frames, i);
        else if (kind_of(frame->bytes, bare))
            candidate.score += frame->bytes->len;
        else
            junk++;
    }
    if ((g_hash_table_size(trusted) == 0 && 2 * junk >= reading.frames->len) ||
        (reading.split == SPLIT_BY_WIDTH && joins_short_rows(&reading, bare)))
        candidate.score = 0;
    g_hash_table_destroy(trusted);
    return candidate;
}

static bool
same_frames(const reading_t *a, const reading_t *b)
{
    for (unsigned i = 0; i < MIN(a->frames->len, b->frames->len); i++) {
        if (!same_bytes(frame_at(a, i)->bytes, frame_at(b, i)->bytes))
            return false;
    }
    return a->frames->len == b->frames->len;
}

typedef struct {
    char **lines;
    bool bare;
    candidate_t best;
    bool tied;
} contest_t;

/* Of readings that are equally good, the earlier wins. Where no frame parses, that is no tie. */
static void
enter(contest_t *contest, reading_t reading)
{
    candidate_t other = weigh(contest->lines, reading, contest->bare), *best = &contest->best;
    const bool better =
        other.score > best->score ||
        (best->reading.frames->len == 0 &&
         (other.reading.frames->len > 0 || (reading.problem && !best->reading.problem)));

    if (better)
        contest->tied = false;
    else if (other.score == best->score && other.score > 0 &&
             !same_frames(&other.reading, &best->reading))
        contest->tied = true;
    reading_clear(better ? &best->reading : &other.reading);
    *best = better ? other : *best;
}

static bool
is_flawless(const reading_t *reading, bool bare)
{
    for (unsigned i = 0; i < reading->frames->len; i++) {
        if (!kind_of(frame_at(reading, i)->bytes, bare))
            return false;
    }
    return reading->frames->len > 0 && !reading->problem;
}

choice_t
choose_reading(char **lines, form_t form, bool bare)
{
    const bool any = form == FORM_AUTO || form == FORM_LINES;
    contest_t contest = {lines, bare, {reading_new(NULL, SPLIT_NEVER), 0}, false};

    if (form == FORM_AUTO || form == FORM_DUMP)
        enter(&contest, read_dump_with_offsets(lines, form == FORM_DUMP));

    /* Offsets that count their bytes leave no doubt, and show where a line is missing. */
    const bool settled =
        contest.best.reading.certain && (contest.best.score > 0 || contest.best.reading.problem);

    const split_t first = form == FORM_LINES ? SPLIT_ALWAYS : SPLIT_NEVER,
                  last = any ? SPLIT_ALWAYS : SPLIT_NEVER;

    for (split_t split = first; !settled && split <= last; split++) {
        if (any || form == FORM_PLAIN)
            enter(&contest, read_plain(lines, split));
        if (any || form == FORM_SOURCE)
            enter(&contest, read_source_code(lines, split, false));
        if (any || form == FORM_DUMP)
            enter(&contest, read_log(lines, split));
    }
    if (!settled && (any || form == FORM_DUMP) && !is_flawless(&contest.best.reading, bare)) {
        char **respelled = respell(lines);

        for (split_t split = first; split <= last; split++)
            enter(&contest, read_log(respelled, split));
        g_strfreev(respelled);
    }
    return (choice_t){contest.best.reading, contest.best.score > 0, contest.tied};
}
