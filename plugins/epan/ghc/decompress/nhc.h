/* The formats of compressed headers, and the table that picks one by its NHC byte.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_NHC_H
#define GHC_NHC_H

#include "decompress/cursor.h"

void ghc_nhc_register(int proto_ghc);

/* Each reads the last part of the reading. */
void ghc_read_iphc(ghc_cursor_t *cursor);
void ghc_read_nhc(ghc_cursor_t *cursor);

#endif
