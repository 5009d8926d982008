/* The 6LoWPAN Capability Indication Option (RFC 7400, section 3.3).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_PACKET_6CIO_H
#define GHC_PACKET_6CIO_H

#include <epan/packet.h>

#include "wire/nd.h"

/* Returns the protocol's id. */
int ghc_6cio_register(void);

/* Reads only captured bytes, so it does not throw. */
void ghc_dissect_6cio(tvbuff_t *message, const ghc_nd_option_t *option, packet_info *pinfo,
                      proto_tree *tree);

#endif
