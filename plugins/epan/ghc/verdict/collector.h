/* Gathers the facts of a capture from the taps, for one verdict.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_COLLECTOR_H
#define GHC_COLLECTOR_H

#include <epan/tap.h>

#include "verdict/facts.h"

/* A report listens to this tap with its filter, and tells the collector which frames it gets. */
#define GHC_FRAME_TAP "frame"

typedef struct ghc_collector ghc_collector_t;

/* While it is 0, no frame costs anything. */
extern unsigned ghc_verdicts_open;

/* It sees every frame, so that a filter does not change what is found in those that it chooses.
 * Wireshark calls the newest listener first, so the report's own must be registered later. */
ghc_collector_t *ghc_collector_new(void);
void ghc_collector_free(ghc_collector_t *collector);

/* Registers a listener, or says why that fails. */
bool ghc_listen(const char *tap, void *data, const char *filter, tap_reset_cb reset,
                tap_packet_cb packet, tap_draw_cb draw);

void ghc_choose_frame(ghc_collector_t *collector);

ghc_facts_t *ghc_facts_so_far(const ghc_collector_t *collector);

#endif
