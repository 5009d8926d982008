/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "state/tap.h"

#include <epan/tap.h>

static int ghc_tap;

void
ghc_tap_register(void)
{
    ghc_tap = register_tap(GHC_TAP_NAME);
}

void
ghc_announce(packet_info *pinfo, const ghc_event_t *event)
{
    if (!have_tap_listener(ghc_tap))
        return;

    ghc_event_t *copy = wmem_memdup(pinfo->pool, event, sizeof *event);

    copy->transmission = ghc_identify_transmission(pinfo);
    if (event->what)
        copy->what = wmem_strdup(pinfo->pool, event->what);
    if (event->node)
        copy->node = wmem_memdup(pinfo->pool, event->node, sizeof *event->node);
    tap_queue_packet(ghc_tap, pinfo, copy);
}
