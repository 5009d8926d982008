/* Where the decompression of a packet stands. No file outside this folder sees it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_CURSOR_H
#define GHC_CURSOR_H

#include "decompress/reading.h"

typedef struct {
    ghc_reading_t result;
    unsigned at;       /* the next byte of input */
    unsigned end;      /* of the compressed part of the input */
    unsigned capacity; /* of the datagram */
    unsigned part_count;
    ghc_iphc_state_t iphc;
    bool iid_unknown[2];     /* of those in iphc */
    unsigned next_header_at; /* the datagram byte that the next NHC byte fills; 0 if none comes */
    bool in_later_fragment;  /* behind an IPv6 fragment header with an offset */
} ghc_cursor_t;

ghc_cursor_t *ghc_cursor_new(const packet_info *pinfo, const ghc_packet_t *packet,
                             const ghc_assumptions_t *assumed);

/* Starts a part at the next byte of input. False past the limit on headers. */
bool ghc_begin_part(ghc_cursor_t *cursor, unsigned nhc);

/* These return NULL, having said why, when the input ends or the datagram is full. */
const uint8_t *ghc_take(ghc_cursor_t *cursor, unsigned len, const char *what);
uint8_t *ghc_emit(ghc_cursor_t *cursor, unsigned len);

/* Copies what is left of the input up to end, as it is not compressed. */
void ghc_copy_rest(ghc_cursor_t *cursor);

/* At the end of the input: true, having said so, if the packet goes on out of sight. */
bool ghc_goes_on(ghc_cursor_t *cursor);

void ghc_note_cut(ghc_cursor_t *cursor);

/* Fails because the datagram would need len bytes. */
void ghc_overflow(ghc_cursor_t *cursor, unsigned len, unsigned offset);

/* Adds a finding to the last part. A flaw or a failure counts against the dialect. Returns NULL
 * for a departure that is not kept. */
typedef enum {
    GHC_REMARK,
    GHC_FRAME_REMARK,
    GHC_DEPARTURE, /* from RFC 7400: kept only on trial, and once for each part */
    GHC_FLAW,      /* decoding goes on */
    GHC_FAILURE,   /* decoding stops */
} ghc_weight_t;

ghc_finding_t *ghc_find(ghc_cursor_t *cursor, ghc_weight_t weight, ghc_expert_t expert,
                        unsigned offset, unsigned len, const char *format, ...) G_GNUC_PRINTF(6, 7);

#endif
