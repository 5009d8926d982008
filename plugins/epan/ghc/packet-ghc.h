/* 6LoWPAN Generic Header Compression (RFC 7400).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_PACKET_GHC_H
#define GHC_PACKET_GHC_H

void proto_register_ghc(void);
void proto_reg_handoff_ghc(void);

#endif
