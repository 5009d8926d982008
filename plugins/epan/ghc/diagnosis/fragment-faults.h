/* Remarks on the current frame's fragment: a packet that is lost, and a sender's mistakes in
 * offsets and sizes. Each check tells whether it has found one.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_FRAGMENT_FAULTS_H
#define GHC_FRAGMENT_FAULTS_H

#include "diagnosis/remarks.h"
#include "wire/skim.h"

/* Of unfinished GHC packets. As many others are held besides, and do not crowd these out. */
#define GHC_MAX_PENDING_PACKETS 2048
#define GHC_MAX_PIECES 512

#define GHC_LOW_OFFSETS_FORMAT                                                                     \
    "FRAG1 yields %u bytes, but a FRAGN starts at %u: offsets must count uncompressed bytes"
#define GHC_PAST_SIZE_FORMAT                                                                       \
    "This FRAGN ends at %u, but datagram_size is %u: it must count all uncompressed bytes, with "  \
    "the 40 of the IPv6 header"

/* The first frames of the unfinished GHC packets that a fragment put an end to, or 0. */
typedef struct {
    uint32_t replaced; /* its tag has been used again */
    uint32_t crowded_out;
    uint32_t overfull;
} ghc_losses_t;

void ghc_report_losses(const packet_info *pinfo, uint32_t id, const ghc_losses_t *losses);

/* Of a FRAG1 without GHC, which stands for yield bytes. */
bool ghc_check_yield(const packet_info *pinfo, uint32_t id, unsigned yield, unsigned datagram_size);

/* The FRAGNs so far reach from start to end without a gap. */
bool ghc_check_offsets(const packet_info *pinfo, uint32_t id, unsigned yield,
                       unsigned datagram_size, unsigned start, unsigned end);

/* Of a FRAGN with len bytes. */
bool ghc_check_size(const packet_info *pinfo, uint32_t id, const ghc_dispatch_t *dispatch,
                    unsigned len);

/* The FRAGNs so far reach from start to end. */
bool ghc_offsets_are_low(unsigned yield, unsigned datagram_size, unsigned start, unsigned end);

#endif
