/* Rewrites the segments of a TCP connection, and keeps their numbers right.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNXZTOOL_TCP_H
#define CCNXZTOOL_TCP_H

#include "rewrite.h"

void rewrite_tcp(rewrite_t *rewrite, GByteArray *out);

/* Gives up on the sender's compressed packet, if one is unfinished, and writes what is held of it.
 */
void rewrite_unfinished(rewrite_t *rewrite);

/* Writes a frame of its own before the one in hand, in its direction or against it. On TCP, that
 * makes room in the numbers. */
void rewrite_insert(rewrite_t *rewrite, bool reply, const GByteArray *payload);

#endif
