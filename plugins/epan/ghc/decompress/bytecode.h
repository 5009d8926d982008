/* Runs the codec on one part of a reading.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_BYTECODE_H
#define GHC_BYTECODE_H

#include "decompress/cursor.h"

/* Decodes the last part's body into the datagram. False unless all of it came out. */
bool ghc_read_bytecode(ghc_cursor_t *cursor, ghc_framing_t framing);

#endif
