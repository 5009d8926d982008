/* The mistakes that a compressor's developer can make. The name of each is a value of ghc.cause.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_MISTAKES_H
#define GHC_MISTAKES_H

#include "decompress/reading.h"

/* Up to a row whose name is NULL. */
extern const ghc_mistake_t ghc_mistakes[];

#endif
