/* The statistics -z ccnxz,tree: what each kind of code saves.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_STATISTICS_H
#define CCNX_STATISTICS_H

#include <epan/packet.h>

#include "decompress/unpack.h"

void ccnxz_statistics_register(void);
void ccnxz_statistics_handoff(void);

/* If so, a packet must keep its steps. */
bool ccnxz_statistics_are_wanted(void);

void ccnxz_count(packet_info *pinfo, const ccnx_packet_t *packet);

#endif
