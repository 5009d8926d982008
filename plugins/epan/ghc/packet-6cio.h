/* The 6LoWPAN Capability Indication Option (RFC 7400, section 3.3).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_PACKET_6CIO_H
#define GHC_PACKET_6CIO_H

/* Returns the protocol's id. */
int ghc_6cio_register(void);

#endif
