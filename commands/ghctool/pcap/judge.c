/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "pcap/judge.h"

#include <string.h>

#include <wsutil/crc16.h>

#include "framing.h"
#include "ipv6.h"
#include "pcap/notes.h"
#include "pcap/respell.h"

enum {
    MIN_FRAME_LEN = 3,
    TYPE_ACK = 2,
    LAST_COMMON_TYPE = 3,
    VERSION_2015 = 2,
    CONVINCING = 8,     /* such a frame is worth this many bytes more */
    USUAL_ROW_LEN = 32, /* the most that a dump is likely to put in a row */
};

bool
has_fcs(const GByteArray *frame)
{
    return frame->len >= MIN_FRAME_LEN + FCS_LEN &&
           crc16_ccitt_seed(frame->data, frame->len, 0) == 0xffff &&
           (frame->data[0] || frame->data[1]);
}

bool
is_ipv6_datagram(const GByteArray *frame)
{
    return frame->len >= GHC_IPV6_LEN && frame->data[0] >> 4 == 6 &&
           ghc_get16(frame->data + GHC_IPV6_PAYLOAD_LEN) == frame->len - GHC_IPV6_LEN;
}

/* The frame control field is one that senders use, and the addresses that it announces are there.
 */
static bool
is_wpan_frame(const GByteArray *frame)
{
    static const unsigned address_lens[] = {0, 0, 2, 8};

    if (frame->len < MIN_FRAME_LEN)
        return false;

    const unsigned type = frame->data[0] & 0x87, high = frame->data[1];
    const unsigned destination = high >> 2 & 3, version = high >> 4 & 3, source = high >> 6;

    if (type > LAST_COMMON_TYPE || version > VERSION_2015 || destination == 1 || source == 1 ||
        frame->len < 2 + address_lens[destination] + address_lens[source])
        return false;
    if (version == VERSION_2015)
        return true;
    return type == TYPE_ACK ? is_802154_ack(frame->data, frame->len)
                            : (high & 3) == 0 && destination + source > 0;
}

bool
parses(const GByteArray *frame, bool bare)
{
    return bare ? starts_with_6lowpan_header(frame->data, frame->len)
                : is_wpan_frame(frame) || has_fcs(frame) || is_ipv6_datagram(frame);
}

/* They share their first field or their PAN ID, which two rows of one frame seldom do. */
static bool
are_alike(const GByteArray *a, const GByteArray *b, bool bare)
{
    return parses(b, bare) &&
           (memcmp(a->data, b->data, 2) == 0 ||
            (!bare && MIN(a->len, b->len) > 5 && memcmp(a->data + 3, b->data + 3, 2) == 0));
}

/* Many a row of random bytes parses, so that is not enough. */
static bool
is_convincing(char **lines, const reading_t *reading, unsigned index, bool bare)
{
    const GByteArray *frame = frame_at(reading, index)->bytes;

    if (!parses(frame, bare))
        return false;
    if (!bare &&
        (has_fcs(frame) || is_ipv6_datagram(frame) || is_802154_ack(frame->data, frame->len)))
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
drop_length_byte(GByteArray *frame, bool bare)
{
    const unsigned first = frame->data[0], rest = frame->len - 1,
                   decimal = first / 16 * 10 + first % 16;

    if (rest < MIN_FRAME_LEN || (first != rest && first != rest + FCS_LEN && decimal != rest) ||
        has_fcs(frame) || starts_with_802154_header(frame->data, frame->len))
        return;

    const GByteArray after = {frame->data + 1, rest};

    if (parses(&after, bare) && (!bare || !parses(frame, bare)))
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
        else if (parses(frame->bytes, bare))
            longest = MAX(longest, frame->width);
    }
    return longest > MIN(narrowest, USUAL_ROW_LEN) && longest >= narrowest;
}

typedef struct {
    reading_t reading;
    unsigned score; /* the bytes of the frames that parse, and more for each convincing one */
} candidate_t;

/* Hex that is no frame, such as a key or an address, has another prefix than the frames. So the
 * kinds of line that have no trusted frame are dropped, unless that is all of them. */
static candidate_t
weigh(char **lines, reading_t reading, bool bare)
{
    GHashTable *trusted = g_hash_table_new(NULL, NULL);
    candidate_t candidate = {reading, 0};

    for (unsigned i = 0; i < reading.frames->len; i++)
        drop_length_byte(frame_at(&reading, i)->bytes, bare);
    for (unsigned i = 0; i < reading.frames->len; i++) {
        const found_t *frame = frame_at(&reading, i);
        const bool convincing = is_convincing(lines, &reading, i, bare);

        candidate.score += convincing ? CONVINCING : 0;
        if (convincing ||
            (bare ? parses(frame->bytes, bare)
                  : starts_with_802154_header(frame->bytes->data, frame->bytes->len) &&
                        is_wpan_frame(frame->bytes)))
            g_hash_table_add(trusted, GUINT_TO_POINTER(frame->shape));
    }
    for (unsigned i = reading.frames->len; i-- > 0;) {
        const found_t *frame = frame_at(&reading, i);

        if (g_hash_table_size(trusted) > 0 &&
            !g_hash_table_contains(trusted, GUINT_TO_POINTER(frame->shape)))
            g_array_remove_index(reading.frames, i);
        else if (parses(frame->bytes, bare))
            candidate.score += frame->bytes->len;
    }
    g_hash_table_destroy(trusted);
    if (reading.split == SPLIT_BY_WIDTH && joins_short_rows(&reading, bare))
        candidate.score = 0;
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
        if (!parses(frame_at(reading, i)->bytes, bare))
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
