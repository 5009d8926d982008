/* The preference ghc.dialect.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_DIALECT_H
#define GHC_DIALECT_H

#include <epan/prefs.h>

#include "decompress/assumptions.h"

void ghc_dialect_register(module_t *preferences);

ghc_dialect_t ghc_chosen_dialect(void);

/* As the preference spells it. */
const char *ghc_dialect_name(ghc_dialect_t dialect);

#endif
