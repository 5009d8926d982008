/* Which frames on the usual ports are CCNx, since other protocols use those too.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_CLAIMS_H
#define CCNX_CLAIMS_H

#include <epan/packet.h>

#include "decompress/unpack.h"

enum {
    CCNX_REGISTERED_PORT = 9695,
    CCNX_OLD_CEFORE_PORT = 9896,
    CCNX_ETHERTYPE = 0x0801,
};

/* The tvb must have a byte. at_start says that it is known to be the first of a stream. */
bool ccnx_claims(tvbuff_t *tvb, packet_info *pinfo, ccnx_framing_t framing, bool at_start);

#endif
