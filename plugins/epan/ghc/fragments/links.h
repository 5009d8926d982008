/* Keeps each joined packet in one of Wireshark's reassembly tables, which answers for it in later
 * passes and draws the usual links between its frames.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_LINKS_H
#define GHC_LINKS_H

#include <epan/packet.h>
#include <epan/reassemble.h>

#include "fragments/layout.h"

void ghc_links_register(void);

fragment_head *ghc_file_packet(const ghc_frame_t *frame, const ghc_layout_t *layout);

/* In a later pass: the packet that this fragment was joined into, or NULL. */
fragment_head *ghc_recall_packet(const ghc_frame_t *frame);

/* Adds the links to the 6LoWPAN node. True, with packet filled, for the fragment that completed
 * the packet. */
bool ghc_show_links(ghc_frame_t *frame, fragment_head *head, ghc_packet_t *packet);

#endif
