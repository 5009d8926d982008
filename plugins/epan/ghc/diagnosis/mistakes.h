/* The mistakes that a compressor's developer can make. To add one, write the function that reads as
 * such a sender means it, and add a row to one of the two tables.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_MISTAKES_H
#define GHC_MISTAKES_H

#include "decompress/reading.h"

#define GHC_BYTECODE_MISTAKES 8
#define GHC_HEADER_MISTAKES 12

/* These belong to the hop. */
extern const ghc_mistake_t ghc_bytecode_mistakes[GHC_BYTECODE_MISTAKES];

/* These belong to the node that made the datagram. */
extern const ghc_mistake_t ghc_header_mistakes[GHC_HEADER_MISTAKES];

#endif
