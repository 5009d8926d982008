/* The "ghc" tap: what dissection tells the statistics.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_TAP_H
#define GHC_TAP_H

#include <epan/packet.h>

#define GHC_TAP_NAME "ghc"

typedef struct {
    enum {
        GHC_EVENT_PACKET,
        GHC_EVENT_FAULT,
        GHC_EVENT_CAPABILITY,
        GHC_EVENT_SAVINGS,
    } kind;
    const char *what;                  /* the fault, the kind of evidence, or the kind of saving */
    const struct ghc_node *node;       /* the sender of a packet, or the capable neighbor */
    const struct ghc_reading *reading; /* of a packet */
    unsigned bytes;                    /* that could be saved */
} ghc_event_t;

void ghc_tap_register(void);

/* Copies the event and its node. The reading must last as long as the packet's pool. */
void ghc_announce(packet_info *pinfo, const ghc_event_t *event);

#endif
