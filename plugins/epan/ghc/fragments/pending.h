/* Holds fragments as sent until their packet is all there, and decides which packet a fragment
 * belongs to when tags come round again. For the first pass only.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_PENDING_H
#define GHC_PENDING_H

#include "fragments/frame.h"

/* Of unfinished GHC packets. As many others are held besides, and do not crowd these out. */
#define GHC_MAX_PENDING_PACKETS 2048
#define GHC_MAX_PIECES 512

/* What tells one packet's fragments from another's. There is no padding, so memcmp compares two. */
typedef struct {
    ghc_node_t ends[2];
    uint8_t next_hop[GHC_IID_LEN];
    uint16_t tag;
    uint16_t datagram_size; /* of FRAG1 and FRAGN; UINT16_MAX for RFRAG */
} ghc_packet_key_t;

typedef struct {
    uint32_t frame;
    unsigned offset; /* as its header says; the first fragment's is 0 */
    unsigned len;    /* 0 if the capture does not have all of it */
    bool first;
    bool early;    /* it came before the first fragment */
    bool leftover; /* early, and the same as a fragment of the packet before */
    bool rival;    /* it contradicts an earlier one, so it may be the next packet's */
    bool shared;   /* the caller sets this: the 6LoWPAN dissector stored it too */
    uint8_t bytes[];
} ghc_piece_t;

typedef struct {
    GSList *pieces;           /* by offset; of two with the same, the earlier comes first */
    const ghc_piece_t *first; /* NULL until it comes */
    ghc_piece_t *newest;      /* NULL if the frame's fragment was one too many */
    unsigned datagram_size;   /* from the first fragment */
    bool is_ghc;              /* its first fragment leads to GHC */
    bool is_repeat;           /* each piece is the same as one of the packet before */

    /* The caller sets these. */
    unsigned first_yield; /* the datagram bytes that a FRAG1 stands for; 0 if not known */
    bool overlap_reported;
    bool on_retry; /* it was joined with early pieces, and the checksum was bad */
} ghc_pending_t;

/* The first frames of the unfinished GHC packets that a fragment put an end to, or 0. */
typedef struct {
    uint32_t replaced; /* its tag has been used again */
    uint32_t crowded_out;
    uint32_t overfull;
} ghc_losses_t;

void ghc_pending_register(void);

void ghc_make_packet_key(const ghc_frame_t *frame, ghc_packet_key_t *key);
uint32_t ghc_hash_packet_key(const ghc_packet_key_t *key);

/* Adds the frame's fragment to its packet, or starts one. */
ghc_pending_t *ghc_hold_fragment(const ghc_frame_t *frame, const ghc_packet_key_t *key,
                                 ghc_losses_t *losses);

/* The unfinished packet with this key, or NULL. */
ghc_pending_t *ghc_find_pending(const ghc_packet_key_t *key);

/* Ends a packet that is complete or aborted. It then only serves to recognize repeats. */
void ghc_finish_pending(ghc_pending_t *packet);

#endif
