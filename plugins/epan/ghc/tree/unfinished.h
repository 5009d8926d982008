/* What stands in for IPv6 when it cannot have the datagram, whose length would be a guess.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_UNFINISHED_H
#define GHC_UNFINISHED_H

#include "decompress/reading.h"

void ghc_unfinished_handoff(void);

/* Fills the columns. A broken or cut packet also gets IPv6's address fields in node, so that a
 * filter on a node's address keeps its frame. */
void ghc_show_unfinished(const ghc_reading_t *reading, packet_info *pinfo, proto_tree *node);

#endif
