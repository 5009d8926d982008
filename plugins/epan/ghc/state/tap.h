/* The "ghc" tap: what dissection tells the statistics.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_TAP_H
#define GHC_TAP_H

#include <epan/packet.h>

#include "state/expert-items.h"
#include "state/link-addresses.h"

#define GHC_TAP_NAME "ghc"

typedef struct {
    enum {
        GHC_EVENT_PACKET,
        GHC_EVENT_FAULT,
        GHC_EVENT_CAPABILITY,
        GHC_EVENT_SAVINGS,
    } kind;
    const char *what;                      /* the kind of evidence or saving */
    const ghc_node_t *node;                /* the sender, or the capable neighbor */
    const struct ghc_diagnosis *diagnosis; /* of a packet; its endpoints are gone */
    ghc_expert_t fault;
    unsigned bytes;        /* that could be saved */
    unsigned transmission; /* the same for a frame and its retries; ghc_announce() sets it */
} ghc_event_t;

void ghc_tap_register(void);

/* Copies the event, its text and its node. The diagnosis must last as long as the packet's pool. */
void ghc_announce(packet_info *pinfo, const ghc_event_t *event);

#endif
