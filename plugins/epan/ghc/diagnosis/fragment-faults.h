/* A sender's mistakes in offsets and sizes, with GHC or without. Each function adds a remark to the
 * current frame if it finds one, and tells whether it has.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_FRAGMENT_FAULTS_H
#define GHC_FRAGMENT_FAULTS_H

#include "diagnosis/remarks.h"
#include "wire/skim.h"

/* Of a FRAG1 without GHC, which stands for yield bytes. */
bool ghc_check_yield(const packet_info *pinfo, uint32_t id, unsigned yield, unsigned datagram_size);

/* The FRAGNs so far reach from start to end without a gap. */
bool ghc_check_offsets(const packet_info *pinfo, uint32_t id, unsigned yield,
                       unsigned datagram_size, unsigned start, unsigned end);

/* Of a FRAGN with len bytes. */
bool ghc_check_size(const packet_info *pinfo, uint32_t id, const ghc_dispatch_t *dispatch,
                    unsigned len);

#endif
