/* The "ghc" layer of a frame: a reading in the tree, in the columns and in the tap.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_PACKET_TREE_H
#define GHC_PACKET_TREE_H

#include "diagnosis/diagnosis.h"

void ghc_packet_tree_register(int proto_ghc);
void ghc_packet_tree_handoff(void);

/* Shows a reading, and hands a complete datagram to IPv6. */
void ghc_show_packet(const ghc_diagnosis_t *diagnosis, packet_info *pinfo, proto_tree *tree);

/* For a later fragment of a GHC packet that it does not complete. */
void ghc_show_fragment_remark(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree,
                              ghc_expert_t expert, const char *text);

#endif
