/* Recomputes an elided UDP checksum, or holds a reading against the checksum that was sent.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_CHECKSUM_H
#define GHC_CHECKSUM_H

#include "decompress/cursor.h"

/* For a reading that is complete, with its length fields set. */
void ghc_settle_checksum(ghc_cursor_t *cursor);

#endif
