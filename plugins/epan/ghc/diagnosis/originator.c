/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/originator.h"

/* The identifiers that are known to be the link address of some node. */
static wmem_map_t *link_iids;

void
ghc_originator_register(void)
{
    link_iids =
        wmem_map_new_autoreset(wmem_epan_scope(), wmem_file_scope(), g_direct_hash, g_direct_equal);
}

void *
ghc_identifier_key(const uint8_t *iid)
{
    uint8_t bytes[GHC_IID_LEN];

    memcpy(bytes, iid, sizeof bytes);
    bytes[0] &= ~GHC_UNIVERSAL_LOCAL_BIT;
    return GUINT_TO_POINTER(ghc_hash_bytes(bytes, sizeof bytes));
}

static void *
source_key(const ghc_reading_t *reading)
{
    return ghc_identifier_key(ghc_innermost_address(reading, GHC_SRC) + GHC_IID_LEN);
}

/* A hop limit that no router has lowered is the weakest sign, and in a tunnel it is none. */
ghc_maker_t
ghc_find_maker(const ghc_reading_t *reading)
{
    if (!reading->origin.iphc || reading->in_inline_tunnel)
        return GHC_MADE_BY_OTHER;
    if (source_key(reading) == ghc_identifier_key(reading->packet.endpoints->iid[GHC_SRC]))
        return GHC_MADE_BY_SENDER;

    const unsigned hop_limit = reading->datagram[GHC_IPV6_HOP_LIMIT];
    const bool first_hop = hop_limit == 64 || hop_limit == 128 || hop_limit == 255 ||
                           ghc_stays_on_link(ghc_innermost_address(reading, GHC_SRC)) ||
                           ghc_stays_on_link(ghc_innermost_address(reading, GHC_DST));

    return first_hop && !ghc_is_tunnelled(reading) ? GHC_SEEMS_OWN : GHC_MADE_BY_OTHER;
}

bool
ghc_may_be_forwarded(const ghc_reading_t *reading)
{
    const ghc_maker_t maker = ghc_find_maker(reading);

    return maker == GHC_MADE_BY_OTHER ||
           (maker == GHC_SEEMS_OWN && wmem_map_contains(link_iids, source_key(reading)));
}

void
ghc_learn_originator(const ghc_reading_t *reading)
{
    if (ghc_find_maker(reading) == GHC_MADE_BY_SENDER)
        wmem_map_insert(link_iids, source_key(reading), NULL);
}
