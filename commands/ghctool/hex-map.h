/* The output of bytecode as a hex dump that shows where each byte came from.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_HEX_MAP_H
#define GHCTOOL_HEX_MAP_H

#include "ghc_codec.h"

/* Runs the decoder. Without color, a letter after each byte tells the same. */
void print_hex_map(ghc_decoder_t decoder, bool color);

#endif
