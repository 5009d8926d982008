/* What becomes of one packet.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNXZTOOL_CONVERT_H
#define CCNXZTOOL_CONVERT_H

#include "rewrite.h"

void compress_packet(rewrite_t *rewrite, const ccnx_packet_t *packet, GByteArray *out);

/* The state exchange is taken in, and yields nothing. */
void expand_packet(rewrite_t *rewrite, const ccnx_packet_t *packet, GByteArray *out);

#endif
