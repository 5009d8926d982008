/* Warns of GHC that reached the stock dissector by a route with no way to stand in front: a caller
 * that holds its handle, such as DLT_USER, an exported PDU or a Lua script.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_UNDECODED_ROUTES_H
#define GHC_UNDECODED_ROUTES_H

#include <epan/packet.h>

/* The name under which such a caller finds 6LoWPAN with GHC. */
#define GHC_DISSECTOR_NAME "6lowpan_ghc"

void ghc_undecoded_routes_register(int proto_ghc);

/* This frame came by a known route. */
void ghc_note_known_route(const packet_info *pinfo);

#endif
