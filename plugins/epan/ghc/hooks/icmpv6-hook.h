/* Reads the Neighbor Discovery options that concern GHC, for which ICMPv6 has no table.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_ICMPV6_HOOK_H
#define GHC_ICMPV6_HOOK_H

#include <epan/packet.h>

/* The dissector that takes a whole ND message and shows its 6CIOs. */
#define GHC_6CIO_DISSECTOR_NAME "6cio"

void ghc_icmpv6_hook_handoff(void);

/* Calls the ICMPv6 dissector, learns the contexts and prefixes in the message, and adds its 6CIOs.
 */
int ghc_dissect_icmpv6(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data);

#endif
