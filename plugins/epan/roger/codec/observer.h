/* Follows a dialogue from outside. A capture also holds messages that their receiver never got, so
 * each end's state is worked out from its own headers, which say what it had received.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGER_OBSERVER_H
#define ROGER_OBSERVER_H

#include "end.h"
#include "window.h"

/* What a header cannot tell, and the CRC must decide. */
typedef enum {
    ROGER_AS_USUAL,
    ROGER_ANSWER_LOST,  /* the other end's last datagram without a MID did not arrive */
    ROGER_ONLY_NEWEST,  /* those before the acknowledged message did not arrive */
    ROGER_OTHER_ORDER,  /* section 6.4 holds for each message in turn, or for all at once */
    ROGER_OTHER_WINDOW, /* the DD keeps its start and not its end, or the reverse */
    ROGER_GUESS_COUNT
} roger_guess_t;

typedef enum {
    ROGER_SOUND,
    ROGER_NO_MESSAGE,
    ROGER_BROKEN,  /* the header or the LZSS is malformed, or was cut */
    ROGER_DEPENDS, /* on bytes that are not known */
    ROGER_BAD_CRC,
} roger_verdict_t;

/* The likeliest, for the last three verdicts. */
typedef enum {
    ROGER_DAMAGE,
    ROGER_MISSING_MESSAGE,
    ROGER_EARLIER_FAILURE,
    ROGER_STATIC_DICTIONARY,
    ROGER_REORDERING,
    ROGER_MAX_DD,
} roger_reason_t;

/* One datagram. Nothing in it but the message's links to later frames changes afterwards. */
typedef struct roger_sighting {
    roger_message_t message; /* first, so that every message of a dialogue leads to its sighting */
    roger_header_result_t header_result;
    roger_result_t result;
    roger_verdict_t verdict;
    roger_reason_t reason;
    const struct roger_sighting *blamed; /* the missing message, or the one that failed first */
    unsigned crc, dd_crc;                /* as they were worked out */
    bool dd_crc_known;

    unsigned skipped_mids;           /* just before this one */
    unsigned unseen_ack;             /* a MID that it acknowledges and the capture lacks, or 0 */
    bool late;                       /* it comes after a higher MID */
    bool fails_at_receiver;          /* whose dictionary differs from its sender's */
    const roger_message_t *same_mid; /* that was not yet retired */

    /* For the observer itself. */
    uint32_t hash;
    roger_guess_t guess;
    roger_message_t *answer;   /* the other end's last datagram without a MID */
    const roger_end_t *before; /* of a missing message: its sender, in case it comes late */
} roger_sighting_t;

typedef struct {
    roger_end_t end;
    roger_message_t *last, *last_answer, *by_mid[ROGER_MID_COUNT + 1];
    unsigned last_mid;
    bool may_jump; /* after a flush, the next MID may be any */
} roger_side_t;

typedef struct {
    const roger_config_t *config;
    roger_memory_t memory;
    roger_side_t sides[2];
    uint32_t count;
    uint32_t last_gap; /* the count when a message was last found to be missing */
    unsigned window_guesses;
    bool keeps_start;
    bool window_confirmed, dictionary_confirmed, lists_confirmed; /* by a CRC */
    const roger_sighting_t *trouble; /* the first since the dynamic dictionary was last confirmed */
} roger_dialogue_t;

typedef struct {
    unsigned side; /* 0 or 1 */
    uint32_t frame;
    const uint8_t *bytes;
    size_t len;
    bool cut; /* the capture lacks its end */
} roger_datagram_t;

/* Once for each datagram, in order. A duplicate gives the sighting of the first copy. The scratch
 * memory may be freed when this returns. */
const roger_sighting_t *roger_observe(roger_dialogue_t *dialogue, const roger_datagram_t *datagram,
                                      roger_memory_t scratch);

#endif
