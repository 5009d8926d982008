/* Finds the datagram that the stock dissector made of a frame, among the frame's data sources.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_DATAGRAM_SOURCE_H
#define GHC_DATAGRAM_SOURCE_H

#include <epan/packet.h>

#include "wire/ipv6.h"
#include "wire/skim.h"

/* The longest data source after the link "after" that is one whole IPv6 datagram, or NULL. */
tvbuff_t *ghc_find_datagram(const GSList *after, ghc_upper_layer_t *upper);

/* The one that it joined with the help of this fragment, or NULL. */
tvbuff_t *ghc_find_join(const GSList *after, const ghc_dispatch_t *dispatch);

/* The first one after the frame itself whose name starts so, or NULL. */
tvbuff_t *ghc_find_source(const packet_info *pinfo, const char *name);

#endif
