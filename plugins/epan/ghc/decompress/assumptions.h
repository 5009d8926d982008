/* The ways in which a packet can be read.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_ASSUMPTIONS_H
#define GHC_ASSUMPTIONS_H

#include "state/cause-names.h"
#include "state/link-addresses.h"

struct ghc_reading;
struct ghc_sent;

typedef enum {
    GHC_DIALECT_AUTO,
    GHC_DIALECT_RFC7400,
    GHC_DIALECT_DRAFT05,
    GHC_DIALECT_NS3,
    GHC_DIALECT_DRAFT06,
} ghc_dialect_t;

/* The innermost addresses and the UDP ports, as a sender may have meant them. */
typedef struct {
    uint8_t addresses[2][GHC_ADDRESS_LEN];
    uint8_t ports[4];
} ghc_headers_t;

/* Mistakes are tried rank by rank, until one fits. */
typedef enum {
    GHC_RANK_SET_UP, /* it is the user's, or rests on what the user has set */
    GHC_RANK_COMMON,
    GHC_RANK_RARE,
    GHC_RANK_VAGUE, /* it has many variants, and so it fits most easily by chance */
} ghc_rank_t;

/* One way in which a sender departs from the standard. It sets one of the three functions. */
typedef struct {
    const char *advice; /* what must change */
    void (*dictionary)(const struct ghc_reading *reading, ghc_dictionary_t *dictionary);
    ghc_result_t (*step)(ghc_decoder_t *decoder, ghc_step_t *step);
    /* Changes the headers to one variant of what was meant. False after the last variant. */
    bool (*headers)(const struct ghc_sent *sent, unsigned variant, ghc_headers_t *meant);
    ghc_cause_t cause;
    ghc_rank_t rank;
    unsigned needs; /* bytecode without a fault rules it out, unless it has this GHC_HAS_ bit */
    bool of_set_up; /* a preference is wrong, and not the sender */
    bool only_in_checksum; /* the datagram is as it was meant */
    bool occasional;       /* it says nothing about the sender's next packet */
} ghc_mistake_t;

/* What a packet's bytecode does. */
#define GHC_HAS_OP(op) (1U << (op))
#define GHC_HAS_DICTIONARY_COPY (1U << 16)
#define GHC_HAS_COPY_IN_TUNNEL (1U << 17)

/* A prefix to use in place of a context's. */
typedef struct {
    unsigned id;
    const ghc_context_t *prefix; /* NULL for no guess */
} ghc_guess_t;

/* What a reading takes for granted about the sender. */
typedef struct {
    ghc_dialect_t dialect;
    const ghc_mistake_t *mistake;
    const ghc_headers_t *headers; /* in place of those that the packet gives; usually NULL */
    unsigned headers_offset;      /* of the IPv6 header that they belong to */
    ghc_guess_t guesses[2];
    bool quiet;          /* the reading is only weighed, so its findings need no text */
    bool trial;          /* the user did not choose the dialect, so its departures are findings */
    bool no_hindsight;   /* later frames have no say, so every pass reads the same */
    bool runs_on;        /* the bytecode goes on into FRAGN, as ns-3's can */
    bool iids_from_lorh; /* behind an IP-in-IP 6LoRH, elided identifiers are the tunnel's */
} ghc_assumptions_t;

#endif
