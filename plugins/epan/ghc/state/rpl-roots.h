/* The root of each RPL instance, from the DODAGID of its DIOs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_RPL_ROOTS_H
#define GHC_RPL_ROOTS_H

#include <epan/packet.h>

void ghc_rpl_roots_register(void);

void ghc_learn_root(const packet_info *pinfo, uint16_t pan, unsigned instance,
                    const uint8_t *dodagid);

/* The address that the last DIO before this frame gave, or else perhaps the first one after it. */
const uint8_t *ghc_find_root(const packet_info *pinfo, uint16_t pan, unsigned instance,
                             bool or_later);

#endif
