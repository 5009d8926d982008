/* What happened to each frame. A fact blames no one, and does not depend on the settings that other
 * packets speak for. Equal facts share one record.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_FACTS_H
#define GHC_FACTS_H

#include "diagnosis/mistakes.h"

/* How far a frame got. */
typedef enum {
    GHC_NOT_OURS,
    GHC_BAD_MAC_HEADER,
    GHC_HINDERED, /* by the set-up, in the way that the fact names */
    GHC_UNDECODABLE,
    GHC_INCOMPLETE,
    GHC_DECODED_PACKET, /* as far as a fault lets it be */
} ghc_reach_t;

typedef enum {
    GHC_OTHER_LINK,
    GHC_ON_WPAN,
    GHC_ON_ETHERNET
} ghc_link_t;

enum {
    GHC_BAD_FCS = 1 << 0, /* as Wireshark reads it */
    GHC_ENDS_IN_CRC16 = 1 << 1,
    GHC_ENDS_IN_CRC32 = 1 << 2,
    GHC_ENDS_IN_CC24XX = 1 << 3, /* these two are set only beside a bad FCS */
    GHC_ENDS_IN_ZEROS = 1 << 4,
    GHC_MIC_VERIFIED = 1 << 5,
    GHC_MAY_BE_DAMAGED = 1 << 6, /* no FCS or MIC says otherwise */
    GHC_OF_2015 = 1 << 7,        /* the frame version, whose PAN IDs senders get wrong */
    GHC_WENT_ELSEWHERE = 1 << 8, /* Wireshark did not take it for 6LoWPAN */
    GHC_CLAIMED = 1 << 9,        /* by another protocol, or by its own dispatch */

    GHC_FRAGMENTED = 1 << 10,
    GHC_HAS_GAP = 1 << 11,   /* other frames came between its fragments, or were lost there */
    GHC_ABANDONED = 1 << 12, /* its sender went on to something else, and no frame was lost */
    GHC_TAG_REUSED = 1 << 13,

    GHC_HAS_SUM = 1 << 14,
    GHC_SWAPPED_CHECKSUM = 1 << 15,
    GHC_ZERO_CHECKSUM = 1 << 16,
    GHC_WRONG_ND_HOP_LIMIT = 1 << 17,
    GHC_MALFORMED_PAYLOAD = 1 << 18,
};

/* A frame ends in 0, 2 or 4 bytes that are not payload. Half of that number is an index. */
#define GHC_TRAILERS 3

/* It starts as zeros, padding and all, since it is compared as bytes. */
typedef struct {
    ghc_sent_t sent;              /* the link addresses and the PAN are always set */
    ghc_node_t long_address;      /* of a sender with a short one, if Wireshark knows it */
    const char *name;             /* of a fault or a hindrance; a constant */
    const ghc_mistake_t *mistake; /* in the bytecode, which the checksum confirms */
    uint32_t flags;
    uint32_t earlier; /* the number of the record of its copy on the hop before, or 0 */
    int number;       /* the key index, the EtherType, or the protocol that it has instead */
    int encapsulation;
    ghc_headers_t headers;
    ghc_equation_t equation;
    ghc_context_t contexts[2]; /* as they were set */
    bool advertised[2];
    uint8_t reach, link, maker, changes;
    uint8_t trailer;  /* that Wireshark took off */
    uint8_t fits;     /* a bit for each trailer that the frame's length agrees with */
    uint8_t padding;  /* zeros at the end that may be Ethernet's */
    uint8_t per_byte; /* what each of those adds to the sum */
} ghc_fact_t;

/* How a packet reads if the link is other than Wireshark takes it to be. */
typedef struct {
    ghc_fact_t fact; /* for its headers and its equation */
    uint16_t errors[GHC_TRAILERS];
    uint8_t tried;    /* a bit for each trailer that has an error there */
    bool extra_bytes; /* it verifies without the last 2 bytes before its good FCS */
    int shift;        /* of the payload, if it verifies with a PAN ID more or less */
} ghc_link_trial_t;

/* Counts up to three different packets by their fingerprints. */
typedef struct {
    uint32_t seen[3];
    unsigned count;
} ghc_variety_t;

typedef struct {
    ghc_fact_t fact;
    uint32_t number; /* from 1 */
    unsigned packets, chosen_frames;
    ghc_variety_t variety;
    /* Of the first packet. */
    uint32_t first_frame;
    const char *text;              /* on the fault or the hindrance */
    const char *change;            /* since the hop before */
    const ghc_link_trial_t *trial; /* may be NULL */
    bool one_bit;                  /* one damaged bit explains its fault or mistake too */
} ghc_record_t;

/* A packet that the filter chooses. */
typedef struct {
    uint32_t frame, record;
} ghc_occurrence_t;

#define GHC_MAX_IDENTIFIERS 256

typedef struct {
    wmem_allocator_t *scope;
    wmem_map_t *by_fact;
    GPtrArray *records;
    GArray *occurrences;
    /* What ICMPv6 messages have announced. */
    ghc_known_prefixes_t prefixes;
    uint8_t identifiers[GHC_MAX_IDENTIFIERS][GHC_IID_LEN];
    unsigned identifier_count;
} ghc_facts_t;

/* The frames of one packet, which go with it when its fact changes. It starts as zeros. */
typedef struct {
    ghc_record_t *record;
    unsigned chosen_frames;
    unsigned occurrence; /* from 1 */
} ghc_tally_t;

ghc_facts_t *ghc_facts_new(void);
void ghc_facts_free(ghc_facts_t *facts);

/* Says what has become of a packet so far. fingerprint may be 0. */
ghc_record_t *ghc_set_fact(ghc_facts_t *facts, ghc_tally_t *tally, const ghc_fact_t *fact,
                           uint32_t frame, uint32_t fingerprint);

/* Counts a frame that the filter chooses. A filter on the row shows the packet's first frame, or
 * the one that completes it. */
void ghc_count_frame(ghc_facts_t *facts, ghc_tally_t *tally, uint32_t frame, bool completes);

void ghc_add_identifier(ghc_facts_t *facts, const uint8_t *iid);
void ghc_add_variety(ghc_variety_t *variety, uint32_t fingerprint);

#endif
