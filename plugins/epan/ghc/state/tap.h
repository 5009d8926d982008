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

/* This one also gets the frames without GHC. */
#define GHC_VERDICT_TAP_NAME "ghc_verdict"

typedef struct {
    enum {
        GHC_EVENT_PACKET,
        GHC_EVENT_FAULT,
        GHC_EVENT_CAPABILITY,
        GHC_EVENT_SAVINGS,
    } kind;
    const char *what;       /* the fault's message, or the kind of evidence or saving */
    const ghc_node_t *node; /* the sender, or the capable neighbor */
    const struct ghc_diagnosis *diagnosis; /* of a packet; its endpoints are gone */
    ghc_expert_t fault;
    unsigned bytes; /* that could be saved */
    bool plain;     /* it is about a frame without GHC */

    /* ghc_announce() sets these. */
    unsigned transmission; /* the same for a frame and its retries on the link */
    uint16_t pan;
} ghc_event_t;

void ghc_tap_register(void);

bool ghc_verdict_is_wanted(void);

/* Copies the event, its text and its node. The diagnosis must last as long as the packet's pool. */
void ghc_announce(packet_info *pinfo, const ghc_event_t *event);

#endif
