/* Follows a datagram from hop to hop, and finds what a router changed but may not change.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_TRANSIT_H
#define GHC_TRANSIT_H

#include "decompress/reading.h"

/* What the checksum says of one copy. */
typedef enum {
    GHC_COPY_HAS_NO_SUM,
    GHC_COPY_UNDECIDED, /* it needs a prefix that is unknown */
    GHC_COPY_GOOD,
    GHC_COPY_BAD,
} ghc_copy_state_t;

typedef struct {
    unsigned note;    /* that was kept with the earlier copy; 0 if there is none */
    uint32_t frame;   /* of the earlier copy */
    uint8_t changes;  /* for ghc_was_changed() */
    const char *text; /* the change that says most, with its two values and frames; else NULL */
} ghc_passage_t;

/* The last datagrams that were sent to a router. */
typedef struct ghc_transit ghc_transit_t;

ghc_transit_t *ghc_transit_new(wmem_allocator_t *scope);

/* Looks for the copy that a complete datagram was before this hop, and keeps this one for the next.
 * The caller may put a note on it at *note. */
ghc_passage_t ghc_follow(ghc_transit_t *transit, const ghc_reading_t *reading, unsigned **note);

/* Whether the router is to blame for these changes. */
bool ghc_was_changed(unsigned changes, ghc_copy_state_t earlier, ghc_copy_state_t later);

#endif
