/* The state of each conversation: its dictionaries, and its Interests that await an answer.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_LINKS_H
#define CCNX_LINKS_H

#include <epan/packet.h>

#include "state/dictionaries.h"

typedef struct {
    uint32_t first_frame;
    ccnxz_direction_t *directions[2]; /* NULL until it is needed */
} ccnx_link_t;

/* What the first pass leaves with a packet. */
typedef enum {
    CCNX_KEPT_PAIRING,
    CCNX_KEPT_DICTIONARY,
    CCNX_KEPT_ACK,
    CCNX_KEPT_FOOTER,
    CCNX_KEPT_COUNT
} ccnx_kept_t;

void ccnx_links_register(int proto_ccnx);

/* Whether an earlier frame of this conversation was CCNx. */
bool ccnx_link_is_known(packet_info *pinfo);

ccnx_link_t *ccnx_link_of(packet_info *pinfo);

/* The direction of this frame, or the one against it. */
ccnxz_direction_t *ccnx_direction_of(packet_info *pinfo, bool reverse);

/* The moment of the frame's next packet, until ccnx_count_packet() moves on. */
ccnx_moment_t ccnx_next_moment(packet_info *pinfo);
void ccnx_count_packet(packet_info *pinfo);

void ccnx_keep(packet_info *pinfo, ccnx_moment_t moment, ccnx_kept_t what, const void *data);
const void *ccnx_recall(packet_info *pinfo, ccnx_moment_t moment, ccnx_kept_t what);

#endif
