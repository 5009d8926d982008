/* A line for each run of literals and each reference, and the message that they make.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGER_STEP_TREE_H
#define ROGER_STEP_TREE_H

#include <epan/packet.h>

#include "codec/observer.h"

void roger_step_tree_register(int proto_roger);

/* text holds the message as it was decoded. */
void roger_draw_steps(tvbuff_t *tvb, tvbuff_t *text, packet_info *pinfo,
                      const roger_sighting_t *sighting, bool sound, proto_tree *tree);

#endif
