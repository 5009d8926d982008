/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/causes.h"

#include <epan/to_str.h>

enum {
    QUOTED_BYTES = 16
};

static const char *
differing_address(const ghc_reading_t *base, const ghc_reading_t *meant)
{
    wmem_allocator_t *pool = base->pinfo->pool;

    for (unsigned at = GHC_IPV6_SRC; at <= GHC_IPV6_DST; at += GHC_ADDRESS_LEN) {
        const unsigned offset = meant->addresses.offset + at;
        const address wanted = ADDRESS_INIT(AT_IPv6, GHC_ADDRESS_LEN, meant->datagram + offset);

        if (offset + GHC_ADDRESS_LEN <= MIN(base->len, meant->len) &&
            memcmp(base->datagram + offset, wanted.data, GHC_ADDRESS_LEN) != 0)
            return wmem_strdup_printf(pool, "It meant the %s %s",
                                      at == GHC_IPV6_SRC ? "source" : "destination",
                                      address_to_str(pool, &wanted));
    }
    return NULL;
}

/* Offsets are those of the steps: within the output of one header or payload. */
static const char *
differing_output(const ghc_reading_t *base, const ghc_reading_t *meant)
{
    wmem_allocator_t *pool = base->pinfo->pool;
    const ghc_part_t *shown = base->first;

    for (const ghc_part_t *part = meant->first; part && shown;
         part = part->next, shown = shown->next) {
        const uint8_t *wanted = meant->datagram + part->out_offset;
        const uint8_t *got = base->datagram + shown->out_offset;
        unsigned from = 0, to = part->out_len;

        while (from < MIN(to, shown->out_len) && wanted[from] == got[from])
            from++;
        while (to > from && to <= shown->out_len && wanted[to - 1] == got[to - 1])
            to--;
        if (from < to)
            return wmem_strdup_printf(
                pool, "It meant bytes %u..%u to be %s%s", from, to - 1,
                bytes_to_str_punct(pool, wanted + from, MIN(to - from, QUOTED_BYTES), ' '),
                to - from > QUOTED_BYTES ? " ..." : "");
        if (part->out_len != shown->out_len)
            break;
    }
    return wmem_strdup_printf(pool, "It meant a datagram of %u bytes", meant->len);
}

void
ghc_name_mistake(ghc_reading_t *result, const ghc_reading_t *base, const ghc_reading_t *meant,
                 uint32_t shown_in, bool one_of_several)
{
    const ghc_mistake_t *mistake = meant->assumed.mistake;
    const char *difference = mistake->iid ? differing_address(base, meant) : NULL;
    ghc_finding_t *found =
        ghc_find(result, GHC_REMARK, GHC_EI_CAUSE, result->last->offset, result->last->len,
                 "%s%s. %s", one_of_several ? "One of several causes that fit. " : "",
                 mistake->advice, difference ? difference : differing_output(base, meant));

    found->cause = mistake->name;
    found->shown_in = shown_in;
    found->meant = meant;
}
