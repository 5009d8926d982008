/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/causes.h"

#include <epan/to_str.h>

#include "decompress/sum.h"
#include "diagnosis/damage.h"

enum {
    QUOTED_BYTES = 16
};

const char *
ghc_describe_headers(wmem_allocator_t *pool, const char *start, const ghc_headers_t *shown,
                     const ghc_headers_t *meant)
{
    static const char *const sides[] = {"source", "destination"};
    const char *text = NULL;

    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        const address wanted = ADDRESS_INIT(AT_IPv6, GHC_ADDRESS_LEN, meant->addresses[side]);

        if (memcmp(shown->addresses[side], wanted.data, GHC_ADDRESS_LEN) != 0)
            text =
                wmem_strdup_printf(pool, "%s%s the %s %s", text ? text : start, text ? " and" : "",
                                   sides[side], address_to_str(pool, &wanted));
    }
    return text
               ? text
               : wmem_strdup_printf(pool,
                                    "It meant the ports %u and %u, or two others with the same sum",
                                    ghc_get16(meant->ports), ghc_get16(meant->ports + 2));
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
        if (from + 1 == to)
            return wmem_strdup_printf(pool, "It meant byte %u to be %02x", from, wanted[from]);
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

ghc_finding_t *
ghc_name_mistake(ghc_diagnosis_t *diagnosis, const ghc_reading_t *base, const ghc_reading_t *meant,
                 bool one_of_several, bool weak)
{
    const ghc_mistake_t *mistake = meant->assumed.mistake;
    const ghc_headers_t shown =
        mistake->headers ? ghc_headers_of(base) : (ghc_headers_t){.ports = {0}};
    ghc_finding_t *found = ghc_note(
        diagnosis,
        GHC_ON(GHC_EI_CAUSE, diagnosis->reading->last->offset, diagnosis->reading->last->len),
        "%s%s%s", one_of_several ? "One of several causes that fit. " : "", mistake->advice,
        weak ? GHC_DAMAGE_REMARK : "");

    found->cause = mistake->cause;
    found->weak = weak;
    found->difference =
        mistake->headers
            ? ghc_describe_headers(base->pinfo->pool,
                                   mistake->only_in_checksum ? "Its checksum covers" : "It meant",
                                   &shown, meant->assumed.headers)
            : differing_output(base, meant);
    found->meant = mistake->only_in_checksum ? NULL : meant;
    return found;
}
