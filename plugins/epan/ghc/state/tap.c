/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "state/tap.h"

#include <epan/tap.h>

static int ghc_tap, verdict_tap;

void
ghc_tap_register(void)
{
    ghc_tap = register_tap(GHC_TAP_NAME);
    verdict_tap = register_tap(GHC_VERDICT_TAP_NAME);
}

bool
ghc_verdict_is_wanted(void)
{
    return have_tap_listener(verdict_tap);
}

void
ghc_announce(packet_info *pinfo, const ghc_event_t *event)
{
    const bool for_tree = !event->plain && have_tap_listener(ghc_tap);
    const bool for_verdict = event->kind <= GHC_EVENT_FAULT && ghc_verdict_is_wanted();

    if (!for_tree && !for_verdict)
        return;

    ghc_event_t *copy = wmem_memdup(pinfo->pool, event, sizeof *event);

    copy->transmission = ghc_identify_transmission(pinfo);
    copy->pan = ghc_find_pan(pinfo);
    if (event->what)
        copy->what = wmem_strdup(pinfo->pool, event->what);
    if (event->node)
        copy->node = wmem_memdup(pinfo->pool, event->node, sizeof *event->node);
    if (for_tree)
        tap_queue_packet(ghc_tap, pinfo, copy);
    if (for_verdict)
        tap_queue_packet(verdict_tap, pinfo, copy);
}
