/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/originator.h"

/* The identifiers that are known to be the link address of some node. */
static wmem_map_t *link_iids;

void
ghc_originator_register(void)
{
    link_iids =
        wmem_map_new_autoreset(wmem_epan_scope(), wmem_file_scope(), g_int64_hash, g_int64_equal);
}

/* Without its universal/local bit, in which senders err. */
static uint64_t
iid_number(const uint8_t *iid)
{
    uint64_t number;

    memcpy(&number, iid, sizeof number);
    return GUINT64_FROM_BE(number) & ~(UINT64_C(0x02) << 56);
}

static uint64_t
source_iid(const ghc_reading_t *reading)
{
    return iid_number(ghc_innermost_address(reading, GHC_SRC) + GHC_IID_LEN);
}

static bool
source_is_the_link_address(const ghc_reading_t *reading)
{
    return source_iid(reading) == iid_number(reading->packet.endpoints->iid[GHC_SRC]);
}

static bool
stays_on_link(const uint8_t *bytes)
{
    return ghc_get16(bytes) == 0xfe80 || (bytes[0] == 0xff && (bytes[1] & 0x0f) <= 2);
}

static bool
is_initial(unsigned hop_limit)
{
    return hop_limit == 64 || hop_limit == 128 || hop_limit == 255;
}

/* A hop limit that no router has lowered is the weakest sign, and in a tunnel it is none. */
bool
ghc_may_be_forwarded(const ghc_reading_t *reading)
{
    if (!reading->origin.iphc)
        return true;

    const uint64_t source = source_iid(reading);

    if (source_is_the_link_address(reading))
        return false;
    if (reading->ipv6_count > 1 || (reading->lorh && reading->lorh->ends[GHC_SRC].present))
        return true;
    if (stays_on_link(ghc_innermost_address(reading, GHC_SRC)) ||
        stays_on_link(ghc_innermost_address(reading, GHC_DST)))
        return false;
    return !is_initial(reading->datagram[GHC_IPV6_HOP_LIMIT]) ||
           wmem_map_contains(link_iids, &source);
}

void
ghc_learn_originator(const ghc_reading_t *reading)
{
    const uint64_t source = source_iid(reading);

    if (source_is_the_link_address(reading) && !wmem_map_contains(link_iids, &source))
        wmem_map_insert(link_iids, wmem_memdup(wmem_file_scope(), &source, sizeof source), NULL);
}
