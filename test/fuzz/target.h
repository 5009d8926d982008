/* What the libFuzzer targets share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_TARGET_H
#define GHC_TARGET_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#define REQUIRE(condition) ((condition) ? (void)0 : abort())

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
