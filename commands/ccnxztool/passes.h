/* Rewrites a capture frame by frame, and keeps the state of its conversations.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNXZTOOL_PASSES_H
#define CCNXZTOOL_PASSES_H

#include "rewrite.h"

/* Returns false if the capture is damaged. */
bool rewrite_capture(rewrite_t *rewrite, const char *in, const char *out);

#endif
