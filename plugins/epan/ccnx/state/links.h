/* The state of each conversation: whether it is CCNx, and its dictionaries.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_LINKS_H
#define CCNX_LINKS_H

#include <epan/packet.h>

#include "state/dictionaries.h"

typedef struct {
    uint32_t first_sure_frame, first_foreign_frame; /* or 0 */
    bool starts_otherwise; /* the first bytes of its stream are captured, and are no CCNx */
    ccnxz_direction_t *directions[2]; /* NULL until it is needed */
    wmem_map_t *packet_ends[2];       /* on TCP: the frame for a sequence number */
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

/* NULL if the frame has no conversation yet. */
ccnx_link_t *ccnx_find_link(packet_info *pinfo);
ccnx_link_t *ccnx_link_of(packet_info *pinfo);

/* The direction of this frame, or the one against it. */
ccnxz_direction_t *ccnx_direction_of(packet_info *pinfo, bool reverse);

/* On TCP, whether a whole packet ended just before a sequence number, up to this frame. */
void ccnx_note_packet_end(packet_info *pinfo, uint32_t seq);
bool ccnx_is_packet_end(packet_info *pinfo, uint32_t seq);

/* The moment of the frame's next packet, until ccnx_count_packet() moves on. */
ccnx_moment_t ccnx_next_moment(packet_info *pinfo);

/* Returns how many packets the frame has had, with this one. */
unsigned ccnx_count_packet(packet_info *pinfo);

void ccnx_keep(packet_info *pinfo, ccnx_moment_t moment, ccnx_kept_t what, const void *data);
const void *ccnx_recall(packet_info *pinfo, ccnx_moment_t moment, ccnx_kept_t what);

#endif
