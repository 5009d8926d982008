/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/fcs.h"

#include "diagnosis/dialect.h"

/* The packet read as if it were change bytes longer, or NULL if the frame has no such bytes. */
static const ghc_reading_t *
read_resized(const ghc_reading_t *reading, packet_info *pinfo, int change)
{
    tvbuff_t *frame = tvb_get_ds_tvb(reading->packet.tvb);
    const int start = tvb_raw_offset(reading->packet.tvb);
    const int len = (int)reading->captured + change;
    ghc_packet_t resized = reading->packet;

    if (len <= (int)reading->last->offset || !tvb_bytes_exist(frame, start, len))
        return NULL;
    resized.tvb = tvb_new_subset_length(frame, start, len);
    return ghc_best_reading(pinfo, &resized);
}

void
ghc_hint_at_fcs(ghc_reading_t *reading, packet_info *pinfo)
{
    static const int changes[] = {-2, -4, 2, 4};
    const char *setting = reading->packet.endpoints->on_wpan
                              ? "the link type and the preference wpan.fcs_format"
                              : "the preference eth.fcs";

    if (ghc_is_sound(reading) || reading->checksum == GHC_CONFIRMED || reading->uncaptured > 0)
        return;
    for (unsigned i = 0; i < G_N_ELEMENTS(changes); i++) {
        const ghc_reading_t *resized = read_resized(reading, pinfo, changes[i]);
        const unsigned len = (unsigned)ABS(changes[i]);

        if (!resized || resized->status != GHC_DECODED || !ghc_is_sound(resized))
            continue;
        if (changes[i] < 0)
            ghc_find(reading, GHC_REMARK, GHC_EI_CHECK_FCS, reading->captured - len, len,
                     "The packet decodes without its last %u bytes, which may be an FCS: check %s",
                     len, setting);
        else if (resized->checksum == GHC_CONFIRMED)
            ghc_find(reading, GHC_REMARK, GHC_EI_CHECK_FCS, reading->captured, 0,
                     "The packet decodes with the next %u bytes, which were taken for an FCS: "
                     "check %s",
                     len, setting);
        else
            continue;
        return;
    }
}
