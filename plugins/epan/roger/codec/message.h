/* What two ends agree on, and a message as the dictionaries hold it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGER_MESSAGE_H
#define ROGER_MESSAGE_H

#include "header.h"
#include "lzss.h"

#define ROGER_DEFAULT_MAX_DD 3072
#define ROGER_LARGEST_MAX_DD 65535

typedef enum {
    ROGER_FULL_CONTACT,
    ROGER_LIMITED_CONTACT,
    ROGER_NO_CONTACT,
} roger_mode_t;

typedef struct {
    const uint8_t *bytes;
    size_t len;
} roger_text_t;

typedef struct {
    roger_mode_t mode;
    roger_text_t static_dictionary, user_dictionary;
    size_t max_dd;
    unsigned reordering; /* how many places a message may come late */
} roger_config_t;

/* For SIP and SDP. The draft gives none. */
roger_text_t roger_built_in_dictionary(void);

/* The caller's allocator. It never fails, and nothing is freed but the whole pool. */
typedef struct {
    void *(*allocate)(void *pool, size_t size);
    void *pool;
} roger_memory_t;

/* A dynamic dictionary is a list from its newest message. Lists share their older nodes, so a
 * message keeps the dictionary of its own time at no cost. */
typedef struct roger_node {
    const struct roger_node *older;
    struct roger_message *message;
} roger_node_t;

typedef struct roger_message {
    struct roger_message *previous; /* the datagram that its sender sent before it */
    uint32_t serial;                /* counts those, from 1 */
    uint32_t ordinal;               /* counts the datagrams of both ends; 0 while it is missing */
    uint32_t flush;                 /* the serial at which its sender began to flush, or 0 */
    uint32_t frame, acknowledged_in;
    uint32_t shown_received_by; /* the serial of the other end's first datagram to acknowledge it */
    bool lost;                  /* its receiver never got it */
    bool after_gap;             /* its receiver got it after a MID that was lost */
    roger_header_t header;

    const uint8_t *text, *doubts; /* the latter is NULL if all bytes are certain */
    size_t len;

    /* What its acknowledgement names. A cumulative one names only the last. */
    struct roger_message **acked;
    unsigned acked_count;

    /* What it was compressed with. The newest trd_count were in its sender's TRD. */
    const roger_node_t *dictionary;
    unsigned trd_count;
    bool keeps_start; /* without deletion, the first max_dd bytes count and not the last */
} roger_message_t;

#endif
