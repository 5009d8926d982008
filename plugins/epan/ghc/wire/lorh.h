/* The 6LoWPAN Routing Headers of RFC 8138, which stand between a paging dispatch and IPHC.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_LORH_H
#define GHC_LORH_H

#include "iphc.h"

/* The last bytes of an interface identifier. The rest is that of an address not in the frame. */
typedef struct {
    uint8_t bytes[GHC_IID_LEN];
    unsigned known; /* how many, from the end */
    bool present;
} ghc_iid_tail_t;

typedef struct {
    unsigned len;        /* as sent, with the paging dispatch */
    unsigned unreadable; /* where Wireshark's dissector would stop, or 0 */
    unsigned reach;      /* how far that dissector reads, which can be past len */
    /* The least and the most bytes that they stand for as IPv6 headers. */
    unsigned expanded_min, expanded_max;
    /* Behind an IP-in-IP header: the encapsulator, and the last stop of its source route. */
    ghc_iid_tail_t ends[2];
    unsigned instance; /* of RPL; 0 if it is elided */
} ghc_lorh_t;

/* bytes start with the paging dispatch. The last header may claim to end past len. */
void ghc_read_lorh(const uint8_t *bytes, unsigned len, ghc_lorh_t *lorh);

/* RFC 8138, section 4.3.2: what the ends leave out is the RPL root's. */
void ghc_complete_ends(ghc_lorh_t *lorh, const uint8_t *root_iid);

/* Writes the known bytes over an identifier. */
void ghc_apply_iid_tail(const ghc_iid_tail_t *tail, uint8_t *iid);

#endif
