/* Notices for bytes that start with a header, where bytecode was asked for.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_FRAMING_H
#define GHCTOOL_FRAMING_H

#include "ghc_codec.h"

/* Returns whether it said anything. */
bool warn_of_framing(const ghc_dictionary_t *dictionary, const uint8_t *bytes, size_t len);

#endif
