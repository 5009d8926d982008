/* Puts a mistake into words for the developer of the sender.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_CAUSES_H
#define GHC_CAUSES_H

#include "decompress/reading.h"

/* Adds the cause to result. base is the packet as a correct receiver reads it, and meant as its
 * sender meant it. shown_in is the frame whose evidence decided, or 0 if the checksum did. */
void ghc_name_mistake(ghc_reading_t *result, const ghc_reading_t *base, const ghc_reading_t *meant,
                      uint32_t shown_in, bool one_of_several);

#endif
