/* A compressed packet: its context ID, its fixed header, a line for each code, and its CRC32C.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_CODE_TREE_H
#define CCNX_CODE_TREE_H

#include "decompress/unpack.h"
#include "state/expert-items.h"

void ccnxz_code_tree_register(int proto_ccnxz);

/* "3-bit dictionary", "Learned token" */
const char *ccnxz_kind_name(ccnxz_kind_t kind);

/* plain holds the expanded bytes, and is NULL if there are none. */
void ccnxz_draw_codes(tvbuff_t *tvb, tvbuff_t *plain, const ccnx_packet_t *packet,
                      findings_t *findings, proto_tree *tree);

#endif
