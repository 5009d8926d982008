/* The ways in which a packet can be read.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_ASSUMPTIONS_H
#define GHC_ASSUMPTIONS_H

#include "state/link-addresses.h"

struct ghc_reading;

typedef enum {
    GHC_DIALECT_AUTO,
    GHC_DIALECT_RFC7400,
    GHC_DIALECT_DRAFT05,
    GHC_DIALECT_NS3,
    GHC_DIALECT_DRAFT06,
} ghc_dialect_t;

/* One way in which a sender departs from the standard. It sets one of the three functions. */
typedef struct {
    const char *name;
    const char *advice; /* what the sender's developer must change */
    bool rare;          /* it is tried only if nothing else fits */
    bool always_fails;  /* no receiver can decode it, so sound bytecode rules it out */
    void (*dictionary)(const struct ghc_reading *reading, ghc_dictionary_t *dictionary);
    void (*iid)(const ghc_node_t *node, uint8_t *iid);
    ghc_result_t (*step)(ghc_decoder_t *decoder, ghc_step_t *step);
} ghc_mistake_t;

/* A prefix to use in place of a context's. */
typedef struct {
    unsigned id;
    const ghc_context_t *prefix; /* NULL for no guess */
} ghc_guess_t;

/* What a reading takes for granted about the sender. */
typedef struct {
    ghc_dialect_t dialect;
    const ghc_mistake_t *mistake;
    ghc_guess_t guesses[2];
    bool quiet;          /* the reading is only weighed, so its findings need no text */
    bool trial;          /* the user did not choose the dialect, so its departures are findings */
    bool runs_on;        /* the bytecode goes on into FRAGN, as ns-3's can */
    bool iids_from_lorh; /* behind an IP-in-IP 6LoRH, elided identifiers are the tunnel's */
} ghc_assumptions_t;

#endif
