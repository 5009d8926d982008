/* What each sender has shown: the dialects and mistakes that its packets bear out.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_SENDERS_H
#define GHC_SENDERS_H

#include "diagnosis/diagnosis.h"

#define GHC_MAX_EXPLANATIONS 32

/* So many different UDP packets that are not bytecode make a sender ns-3. */
#define GHC_PLAIN_UDP_PACKETS 3

/* One explanation of one sender. */
typedef struct {
    uint32_t frame;       /* that showed it first */
    uint32_t fingerprint; /* of that packet */
    uint32_t last_sound;  /* the last frame before it whose dictionary a checksum confirmed */
    uint8_t packets;      /* 2 for two or more different ones; 0 once it is refuted */
    uint8_t variant;
    bool weak; /* one damaged bit explains the first packet too */
    bool by_checksum;
} ghc_support_t;

/* Each set has a bit for each explanation. */
typedef struct {
    uint32_t suspected;
    uint32_t established; /* these are carried over to other packets */
    const ghc_support_t *support[GHC_MAX_EXPLANATIONS]; /* only of the suspected ones */
} ghc_shown_t;

void ghc_senders_register(void);

/* As of the frames before this one. After the first pass, later frames count too. */
void ghc_sender_has_shown(const ghc_reading_t *reading, ghc_shown_t *shown);

/* ns3 is the number of that dialect among the explanations. */
void ghc_sender_shows(const ghc_diagnosis_t *diagnosis, unsigned ns3);

#endif
