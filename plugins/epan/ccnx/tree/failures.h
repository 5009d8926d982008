/* Says why a compressed packet could not be expanded, or is wrong.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_FAILURES_H
#define CCNX_FAILURES_H

#include "decompress/unpack.h"
#include "state/expert-items.h"

/* lacking is true if the capture, not the sender, cut the packet short. */
void ccnxz_report_failure(tvbuff_t *tvb, const ccnx_packet_t *packet, bool lacking,
                          findings_t *findings, proto_tree *tree);

/* For a packet that failed or whose CRC32C is wrong: names a preference under which it is sound. */
void ccnxz_try_preferences(tvbuff_t *tvb, const ccnx_packet_t *packet, findings_t *findings,
                           proto_tree *tree);

#endif
