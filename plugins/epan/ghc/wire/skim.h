/* Finds GHC in a 6LoWPAN frame from header lengths alone.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_SKIM_H
#define GHC_SKIM_H

#include <stdbool.h>
#include <stdint.h>

/* Compressed headers in one packet, IPHC included. */
#define GHC_MAX_HEADERS 64

#define GHC_FRAG1_LEN 4
#define GHC_FRAGN_LEN 5
#define GHC_RFRAG_LEN 6
#define GHC_DISPATCH_IPV6 0x41
#define GHC_DISPATCH_HC1 0x42
#define GHC_DISPATCH_PAGE_1 0xf1
#define GHC_DISPATCH_FRAGN 0xe0
#define GHC_DISPATCH_RFRAG 0xe8

typedef enum {
    GHC_UNFRAGMENTED,
    GHC_FRAG1,
    GHC_FRAGN,
    GHC_RFRAG,
} ghc_fragment_kind_t;

/* The addresses of a mesh header. They point into the frame, and are NULL without one. */
typedef struct {
    const uint8_t *originator, *final;
    unsigned originator_len, final_len;
    unsigned len; /* of the header; 0 without one */
} ghc_mesh_t;

/* The mesh, broadcast and fragment headers. */
typedef struct {
    ghc_mesh_t mesh;
    ghc_fragment_kind_t kind;
    bool first;             /* the data starts a datagram */
    unsigned tag;           /* of a fragment */
    unsigned datagram_size; /* of a fragment; a later RFRAG does not tell it */
    unsigned offset;        /* of a later fragment, in its datagram */
    unsigned rfrag_len;     /* the data bytes that an RFRAG claims */
    unsigned data_offset;   /* where these headers end */
} ghc_dispatch_t;

/* The compressed headers from the start of a datagram to its first GHC NHC byte. */
typedef struct {
    unsigned iphc_offset;       /* above 0 behind a paging dispatch */
    unsigned lowpan_end;        /* how much of them Wireshark's dissector can read */
    unsigned lorh_readable_len; /* the same behind a paging dispatch, where it may stop sooner */
    bool iphc_only;             /* one IPHC header is all there is */
} ghc_chain_t;

/* False if the bytes end inside these headers. */
bool ghc_skim_dispatch(const uint8_t *bytes, unsigned len, ghc_dispatch_t *dispatch);

/* False if the headers lead to no GHC NHC byte. Only iphc_offset is set then. */
bool ghc_skim_chain(const uint8_t *bytes, unsigned len, ghc_chain_t *chain);

/* The datagram bytes that the data of a FRAG1 without GHC stands for, or 0 if it is not IPHC. */
unsigned ghc_skim_plain_len(const uint8_t *bytes, unsigned len);

/* If the two bytes are HC1's, a bit for each side whose identifier comes from the link. */
uint8_t ghc_skim_hc1(const uint8_t *bytes);

#endif
