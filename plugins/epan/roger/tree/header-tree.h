/* The header, with its CRCs and the links between a message and its acknowledgement.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGER_HEADER_TREE_H
#define ROGER_HEADER_TREE_H

#include <epan/packet.h>

#include "codec/observer.h"

void roger_header_tree_register(int proto_roger);

void roger_draw_header(tvbuff_t *tvb, const roger_sighting_t *sighting, proto_tree *tree);

/* "MID 3, acknowledges 2" */
const char *roger_describe_header(wmem_allocator_t *pool, const roger_header_t *header);

#endif
