/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/unknown-bytes.h"

static const char *const side_names[] = {"source", "destination"};

/* As in "bytes 8..17 of the output". */
static const char *
range_text(const ghc_reading_t *reading, const ghc_part_t *part, unsigned kinds)
{
    wmem_allocator_t *pool = reading->pinfo->pool;
    unsigned first = 0, last = 0, count = 0;

    for (unsigned at = 0; at < part->out_len; at++) {
        if (part->doubt[at] & kinds) {
            first = count++ == 0 ? at : first;
            last = at;
        }
    }
    if (count == 1)
        return wmem_strdup_printf(pool, "byte %u of the output", first);
    if (count == last - first + 1)
        return wmem_strdup_printf(pool, "bytes %u..%u of the output", first, last);
    return wmem_strdup_printf(pool, "%u of the output's bytes, between offsets %u and %u", count,
                              first, last);
}

static void
warn(ghc_diagnosis_t *diagnosis, const ghc_part_t *part)
{
    const ghc_reading_t *reading = diagnosis->reading;
    ghc_finding_t finding = {.part = part, .offset = part->body_offset, .len = part->body_len};
    unsigned kinds = 0;

    for (unsigned at = 0; at < part->out_len; at++)
        kinds |= part->doubt[at];

    const unsigned prefixes = kinds & 3 * GHC_DOUBT_PREFIX, iids = kinds & 3 * GHC_DOUBT_IID;
    const int *unknown = part->addresses.unknown_context;

    if (prefixes) {
        const int first = unknown[prefixes & GHC_DOUBT_PREFIX << GHC_SRC ? GHC_SRC : GHC_DST];
        const int second = unknown[prefixes & GHC_DOUBT_PREFIX << GHC_DST ? GHC_DST : GHC_SRC];

        finding.expert = GHC_EI_UNKNOWN_CONTEXT;
        ghc_note(diagnosis, finding,
                 "Set the preference 6lowpan.context%d%s: a prefix that is not known is copied "
                 "into %s (" GHC_LOWPAN_MENU ")",
                 first,
                 second == first
                     ? ""
                     : wmem_strdup_printf(reading->pinfo->pool, " and 6lowpan.context%d", second),
                 range_text(reading, part, prefixes));
    }
    finding.expert = GHC_EI_UNKNOWN_LINK_ADDRESS;
    if (iids)
        ghc_note(diagnosis, finding,
                 "The capture lacks a link address, so zeros stand in for it in %s",
                 range_text(reading, part, iids));
}

void
ghc_find_unknown_bytes(ghc_diagnosis_t *diagnosis)
{
    const ghc_reading_t *reading = diagnosis->reading;
    const unsigned sides = reading->lacking_link_addresses;

    if (!sides && !reading->unset_contexts)
        return;
    for (const ghc_part_t *part = reading->first; part; part = part->next) {
        if (part->doubt)
            warn(diagnosis, part);
    }
    if (!sides)
        return;

    ghc_finding_t *found =
        ghc_note(diagnosis, GHC_ON(GHC_EI_CAUSE, reading->packet.iphc_offset, GHC_IPHC_MIN_LEN),
                 GHC_LINK_ADDRESS_ADVICE ": IPHC elides the %s, and zeros stand in for it",
                 sides == 3 ? "source and the destination" : side_names[sides >> 1]);

    found->cause = GHC_CAUSE_LINK_ADDRESS;
}
