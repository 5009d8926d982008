/* Runs the codec on one part of a reading.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_BYTECODE_H
#define GHC_BYTECODE_H

#include "decompress/reading.h"

/* Decodes the last part's body into the datagram. False unless all of it came out. */
bool ghc_read_bytecode(ghc_reading_t *reading, ghc_framing_t framing);

/* Sets a decoder to go through the same steps again: all those that gave GHC_OK, and no more. */
void ghc_replay(const ghc_reading_t *reading, const ghc_part_t *part, ghc_decoder_t *decoder);

#endif
