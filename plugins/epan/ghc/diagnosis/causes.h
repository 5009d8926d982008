/* Puts a mistake into words for the developer of the sender.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_CAUSES_H
#define GHC_CAUSES_H

#include "diagnosis/diagnosis.h"

/* "It meant the source ::1", where start is "It meant". */
const char *ghc_describe_headers(wmem_allocator_t *pool, const char *start,
                                 const ghc_headers_t *shown, const ghc_headers_t *meant);

/* Adds the cause, and returns it. base is the packet as a correct receiver reads it, and
 * meant as its sender meant it. */
ghc_finding_t *ghc_name_mistake(ghc_diagnosis_t *diagnosis, const ghc_reading_t *base,
                                const ghc_reading_t *meant, bool one_of_several, bool weak);

#endif
