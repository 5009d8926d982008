/* Stands in front of the 6LoWPAN and ICMPv6 dissectors, on each route that leads to them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_ROUTES_H
#define GHC_ROUTES_H

void ghc_routes_register(void);
void ghc_routes_handoff(void);

#endif
