/* What the link shows of one frame, whether or not the frame gets as far as 6LoWPAN.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_SIGHTING_H
#define GHC_SIGHTING_H

#include <epan/expert.h>

#include "verdict/facts.h"

/* What the frame's expert items have said. */
typedef struct {
    bool bad_fcs, malformed;
    const char *decrypt_error;
    const char *name, *text; /* of a fault in a 6CIO, or of an undecoded route */
} ghc_expert_notes_t;

/* Of the 802.15.4 frames so far. It starts as zeros. */
typedef struct {
    unsigned frames, with_crc;
} ghc_crc_count_t;

typedef struct {
    packet_info *pinfo;
    tvbuff_t *tvb; /* the link's payload, or NULL */
    ghc_endpoints_t ends;
    ghc_dispatch_t dispatch;
    bool has_dispatch;
    bool declined, damaged;
    unsigned sequence;    /* as from ghc_identify_transmission() */
    const uint8_t *bytes; /* of tvb. The trailer follows them */
    unsigned len;         /* without an FCS that is left on */
    unsigned trailer;     /* how many bytes follow them in the frame, if they are the frame's own */
    bool in_frame;
    const char *text; /* on the fact's fault or hindrance */
} ghc_sighting_t;

void ghc_sighting_handoff(int proto_ghc);

/* For the 6LoWPAN dissector's stand-in. Returns NULL but for the first payload in a frame. */
ghc_sighting_t *ghc_sight_payload(tvbuff_t *tvb, packet_info *pinfo);

void ghc_note_expert_item(ghc_expert_notes_t *notes, const expert_info_t *item,
                          wmem_allocator_t *pool);

/* After the frame's dissection: starts its fact. If it has a payload to read, that has a tvb. */
ghc_sighting_t *ghc_sight_frame(packet_info *pinfo, const ghc_expert_notes_t *notes,
                                ghc_crc_count_t *count, ghc_fact_t *fact);

#endif
