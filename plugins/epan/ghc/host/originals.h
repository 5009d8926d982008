/* Calls Wireshark's own 6LoWPAN and ICMPv6 dissectors from their stand-ins.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_ORIGINALS_H
#define GHC_ORIGINALS_H

#include <epan/packet.h>

/* The values are those under which the two dissectors are usually reached. */
typedef enum {
    GHC_ORIGINAL_ICMPV6 = 58,
    GHC_ORIGINAL_6LOWPAN = 0xa0ed,
} ghc_original_t;

void ghc_originals_register(int proto_ghc);
void ghc_originals_handoff(void);

/* Adds no layer, since the stand-in's handle has added it. */
int ghc_call_original(ghc_original_t original, tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree,
                      void *data);

#endif
