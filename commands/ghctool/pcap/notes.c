/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "pcap/notes.h"

#include <stdlib.h>
#include <string.h>

#include "input/hex.h"

#define CLOCK                                                                                      \
    "(?<hour>\\d\\d):(?<minute>\\d\\d):(?<second>\\d\\d)(?:[.,](?<fraction>\\d+(?:,\\d{3}\\b)?))?" \
    "(?![:\\w])"

notes_t
notes_of(char **lines, const reading_t *reading, unsigned index)
{
    const unsigned first = frame_at(reading, index)->first_line;
    const bool has_heading = first > (index > 0 ? frame_at(reading, index - 1)->last_line + 1 : 0);

    return (notes_t){has_heading ? lines[first - 1] : "", lines[first]};
}

unsigned
stated_length(notes_t notes, unsigned len)
{
    static GRegex *stated;
    long best = 0;

    regex_of(&stated, "(?i)(?|(?<![a-z])(?:len|length|size)\\b[ "
                      "=:(]*(?:0x)?([[:xdigit:]]{1,8})\\b|\\b(\\d{1,5}) bytes\\b)");
    for (unsigned i = 0; i < 4; i++) {
        GMatchInfo *match;

        if (g_regex_match(stated, i < 2 ? notes.first : notes.heading, 0, &match)) {
            char *digits = g_match_info_fetch(match, 1);
            const long value = strtol(digits, NULL, i % 2 ? 16 : 10);

            if (i % 2 ? length_agrees((unsigned)value, len) && !length_agrees((unsigned)best, len)
                      : best == 0 || value == (long)len)
                best = value;
            g_free(digits);
        }
        g_match_info_free(match);
    }
    return (unsigned)best;
}

bool
length_agrees(unsigned stated, unsigned len)
{
    return stated > 0 && (stated == len || stated == len + 2 || stated + 2 == len);
}

bool
is_outgoing(notes_t notes)
{
    static GRegex *word;

    return matches(&word, "(?i)\\b(tx|transmit)",
                   stated_length((notes_t){"", notes.first}, 0) ? notes.first : notes.heading);
}

static gint64
number_in(const GMatchInfo *match, const char *name, unsigned base)
{
    char *text = g_match_info_fetch_named(match, name);
    const gint64 number =
        text ? (gint64)MIN(g_ascii_strtoull(text, NULL, base), G_MAXINT64 / G_USEC_PER_SEC / 4) : 0;

    g_free(text);
    return number;
}

static gint64
microseconds_in(const GMatchInfo *match)
{
    char *digits = g_match_info_fetch_named(match, "fraction");
    gint64 sum = 0, unit = G_USEC_PER_SEC;

    for (const char *at = digits; at && *at; at++)
        sum += *at == ',' ? 0 : (*at - '0') * (unit /= 10);
    g_free(digits);
    return sum;
}

/* A date is in local time, and syslog's is taken to be of this year. */
static gint64
start_of_hour(const GMatchInfo *match)
{
    static const char months[] = "JanFebMarAprMayJunJulAugSepOctNovDec";
    char *name = g_match_info_fetch_named(match, "name");
    const char *month = name && *name ? strstr(months, name) : NULL;
    GDateTime *now = g_date_time_new_now_local();
    GDateTime *hour = g_date_time_new_local(
        month ? g_date_time_get_year(now) : (int)number_in(match, "year", 10),
        month ? (int)(month - months) / 3 + 1 : (int)number_in(match, "month", 10),
        (int)number_in(match, "day", 10), (int)number_in(match, "hour", 10), 0, 0);
    const gint64 seconds = hour ? g_date_time_to_unix(hour) : 3600 * number_in(match, "hour", 10);

    g_clear_pointer(&hour, g_date_time_unref);
    g_date_time_unref(now);
    g_free(name);
    return seconds;
}

gint64
time_of(notes_t notes)
{
    static const char *const patterns[] = {
        "(?:(?<year>\\d{4})-(?<month>\\d\\d)-|(?<name>[A-Z][a-z]{2}) +)(?<day>\\d\\d?)[ T]" CLOCK,
        "(?<![:\\w])" CLOCK,
        "^\\W*(?<second>\\d+)\\.(?<fraction>\\d{3,9})\\b", /* Linux, and seconds since 1970 */
        "^[EWIDV] \\((?<milli>\\d+)\\)",                   /* ESP-IDF */
        "\\brx_time (?<hex>[[:xdigit:]]+)|\\btime: (?<micro>\\d+)", /* the sniffers of RIOT and
                                                                       Nordic */
    };
    static GRegex *compiled[G_N_ELEMENTS(patterns)];
    gint64 time = -1;

    for (unsigned i = 0; i < 2 * G_N_ELEMENTS(patterns) && time < 0; i++) {
        GMatchInfo *match;

        if (g_regex_match(regex_of(&compiled[i / 2], patterns[i / 2]),
                          i % 2 ? notes.heading : notes.first, 0, &match))
            time = (start_of_hour(match) + 60 * number_in(match, "minute", 10) +
                    number_in(match, "second", 10)) *
                       G_USEC_PER_SEC +
                   microseconds_in(match) + 1000 * number_in(match, "milli", 10) +
                   number_in(match, "micro", 10) + number_in(match, "hex", 16);
        g_match_info_free(match);
    }
    return time;
}
