/* What each sender has shown: the dialects and mistakes that its checksums confirmed last.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_SENDERS_H
#define GHC_SENDERS_H

#include "state/link-addresses.h"

typedef struct {
    uint32_t explanations; /* a bit for each; more than one if no checksum has told them apart */
    uint32_t frame;        /* that showed it */
} ghc_shown_t;

void ghc_senders_register(void);

/* As of the frames before this one, so the answer is the same in every pass. */
ghc_shown_t ghc_sender_has_shown(const packet_info *pinfo, const ghc_node_t *node);

void ghc_sender_shows(const packet_info *pinfo, const ghc_node_t *node, uint32_t explanations);

#endif
