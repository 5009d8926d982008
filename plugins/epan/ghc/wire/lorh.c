/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "lorh.h"

#include <string.h>

#include "ipv6.h"

enum {
    ELECTIVE = 0x20,
    SIZE = 0x1f,
    RPI_NO_INSTANCE = 0x02,
    FIXED_LEN = 2,
    EXTENSION_UNIT = 8,

    TYPE_SOURCE_ROUTE_MAX = 4,
    TYPE_RPI = 5,
    TYPE_IP_IN_IP = 6,
    TYPE_BIER = 15,
};

/* 0 for a critical header of unknown length. */
static unsigned
header_len(unsigned flags, unsigned type)
{
    const unsigned size = flags & SIZE;

    if (flags & ELECTIVE)
        return FIXED_LEN + (type == TYPE_BIER ? 4 * (size + 1) : size);
    if (type <= TYPE_SOURCE_ROUTE_MAX)
        return FIXED_LEN + ((size + 1) << type);
    if (type == TYPE_RPI)
        return FIXED_LEN + (flags & RPI_NO_INSTANCE ? 0 : 1) + (flags & 0x01 ? 1 : 2);
    return 0;
}

/* A shortened address replaces the last bytes of the address before it. */
static void
coalesce(ghc_iid_tail_t *tail, const uint8_t *end, unsigned len)
{
    const unsigned used = len < GHC_IID_LEN ? len : GHC_IID_LEN;

    memcpy(tail->bytes + GHC_IID_LEN - used, end - used, used);
    if (used > tail->known)
        tail->known = used;
    tail->present = true;
}

/* The source route of a tunnel comes before its IP-in-IP header, and starts at the encapsulator. */
static void
enter_tunnel(const uint8_t *header, unsigned len, const ghc_iid_tail_t *route, ghc_lorh_t *lorh)
{
    const unsigned address_len = len > FIXED_LEN + 1 ? len - FIXED_LEN - 1 : 0;

    memset(lorh->ends, 0, sizeof lorh->ends);
    coalesce(&lorh->ends[GHC_SRC], header + len, address_len);
    if (route->present) {
        lorh->ends[GHC_DST] = lorh->ends[GHC_SRC];
        coalesce(&lorh->ends[GHC_DST], route->bytes + GHC_IID_LEN, route->known);
    }
    lorh->expanded_min += GHC_IPV6_LEN;
    lorh->expanded_max += GHC_IPV6_LEN;
    /* Wireshark takes any encapsulator for a whole address. */
    if (address_len > 0)
        lorh->reach = lorh->len + FIXED_LEN + 1 + GHC_ADDRESS_LEN;
}

void
ghc_read_lorh(const uint8_t *bytes, unsigned len, ghc_lorh_t *lorh)
{
    ghc_iid_tail_t route = {.present = false};

    *lorh = (ghc_lorh_t){.len = 1};
    while (lorh->len + FIXED_LEN <= len && (bytes[lorh->len] & 0xc0) == 0x80) {
        const uint8_t *header = bytes + lorh->len;
        const unsigned type = header[1];
        const unsigned step = header_len(header[0], type);

        if (step == 0 || step > len - lorh->len) {
            lorh->len += step;
            return;
        }
        if (header[0] & ELECTIVE && type == TYPE_IP_IN_IP) {
            enter_tunnel(header, step, &route, lorh);
            route = (ghc_iid_tail_t){.present = false};
        } else if (header[0] & ELECTIVE) {
            /* Wireshark cannot step over other elective headers, as a receiver must. */
            if (type != TYPE_BIER && lorh->unreadable == 0)
                lorh->unreadable = lorh->len;
        } else if (type == TYPE_RPI) {
            lorh->instance = header[0] & RPI_NO_INSTANCE ? 0 : header[FIXED_LEN];
            lorh->expanded_min += EXTENSION_UNIT;
            lorh->expanded_max += EXTENSION_UNIT;
        } else {
            /* How far a routing header shortens its addresses is its sender's choice. */
            coalesce(&route, header + step, 1U << type);
            lorh->expanded_max += EXTENSION_UNIT + GHC_ADDRESS_LEN * ((header[0] & SIZE) + 1U);
        }
        lorh->len += step;
    }
}

void
ghc_complete_ends(ghc_lorh_t *lorh, const uint8_t *root_iid)
{
    for (ghc_iid_tail_t *end = lorh->ends; end <= &lorh->ends[GHC_DST] && end->present; end++) {
        memcpy(end->bytes, root_iid, GHC_IID_LEN - end->known);
        end->known = GHC_IID_LEN;
    }
}

void
ghc_apply_iid_tail(const ghc_iid_tail_t *tail, uint8_t *iid)
{
    memcpy(iid + GHC_IID_LEN - tail->known, tail->bytes + GHC_IID_LEN - tail->known, tail->known);
}
