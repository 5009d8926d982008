/* Rewrites the segments of a TCP connection, and keeps their numbers right.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNXZTOOL_TCP_H
#define CCNXZTOOL_TCP_H

#include "rewrite.h"

void rewrite_tcp(rewrite_t *rewrite, GByteArray *out);

/* Gives a segment that is put in its numbers, and makes room for its payload. */
void number_added_segment(rewrite_t *rewrite, bool reply, const GByteArray *payload,
                          segment_t *segment);

#endif
