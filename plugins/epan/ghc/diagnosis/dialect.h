/* The preference ghc.dialect, and the choice among readings when it is "auto".
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_DIALECT_H
#define GHC_DIALECT_H

#include <epan/prefs.h>

#include "decompress/reading.h"

void ghc_dialect_register(module_t *preferences);

ghc_dialect_t ghc_chosen_dialect(void);

/* As the preference spells it. */
const char *ghc_dialect_name(ghc_dialect_t dialect);

ghc_reading_t *ghc_best_reading(packet_info *pinfo, const ghc_packet_t *packet);

/* Whether nothing speaks against a reading. */
static inline bool
ghc_is_sound(const ghc_reading_t *reading)
{
    return reading->status != GHC_FAILED && !reading->fault && reading->checksum != GHC_REFUTED;
}

#endif
