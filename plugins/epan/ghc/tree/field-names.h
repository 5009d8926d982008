/* Adds to each step's line the fields that it writes, as the upper dissectors found them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_FIELD_NAMES_H
#define GHC_FIELD_NAMES_H

#include <epan/packet.h>

/* A line of the tree, and the bytes of the datagram that it stands for. */
typedef struct ghc_step_line {
    struct ghc_step_line *next;
    proto_item *item;
    unsigned offset, len;
} ghc_step_line_t;

/* The datagram was dissected into the nodes that follow last_before. */
void ghc_name_fields(const ghc_step_line_t *lines, packet_info *pinfo, tvbuff_t *datagram,
                     const proto_node *last_before);

#endif
