/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/fcs.h"

#include <wsutil/crc16.h>
#include <wsutil/crc32.h>

#include "decompress/decompress.h"

/* How far before the packet its link-layer frame is looked for, as nothing tells where it starts.
 */
#define MAX_LINK_HEADER_LEN 96

/* Whether the len bytes at end are the FCS of a frame that has the packet in it. */
static bool
is_fcs(const ghc_reading_t *reading, int end, int len)
{
    tvbuff_t *source = tvb_get_ds_tvb(reading->packet.tvb);
    const int packet = tvb_raw_offset(reading->packet.tvb);

    if (!tvb_bytes_exist(source, end, len))
        return false;
    for (int start = MAX(packet - MAX_LINK_HEADER_LEN, 0); start < packet; start++) {
        const uint8_t *frame = tvb_get_ptr(source, start, end - start);
        const unsigned covered = (unsigned)(end - start);

        if (len == 2 ? (crc16_ccitt_seed(frame, covered, 0) ^ tvb_get_letohs(source, end)) == 0xffff
                     : crc32_ccitt(frame, covered) == tvb_get_letohl(source, end))
            return true;
    }
    return false;
}

/* The packet read as if it were change bytes longer, or NULL if the frame has no such bytes. */
static const ghc_reading_t *
read_resized(const ghc_reading_t *reading, packet_info *pinfo, int change)
{
    tvbuff_t *frame = tvb_get_ds_tvb(reading->packet.tvb);
    const int start = tvb_raw_offset(reading->packet.tvb);
    const int len = (int)reading->captured + change;
    ghc_packet_t resized = reading->packet;
    ghc_assumptions_t assumed = reading->assumed;

    if (len <= (int)reading->last->offset || !tvb_bytes_exist(frame, start, len))
        return NULL;
    resized.tvb = tvb_new_subset_length(frame, start, len);
    assumed.quiet = true;
    return ghc_decompress(pinfo, &resized, &assumed);
}

/* It takes evidence: the packet's checksum, or for bytes left on, that they are the frame's FCS. */
static bool
explains(const ghc_reading_t *reading, packet_info *pinfo, int change)
{
    const ghc_reading_t *resized = read_resized(reading, pinfo, change);
    const int end = tvb_raw_offset(reading->packet.tvb) + (int)reading->captured;

    if (!resized || resized->status != GHC_DECODED || !ghc_is_sound(resized))
        return false;
    if (resized->checksum != GHC_CONFIRMED &&
        (change > 0 || !is_fcs(reading, end + change, -change)))
        return false;
    return !is_fcs(reading, end, 2) && !is_fcs(reading, end, 4);
}

void
ghc_hint_at_fcs(ghc_reading_t *reading, packet_info *pinfo)
{
    static const int changes[] = {-2, -4, 2, 4};
    const bool on_wpan = reading->packet.endpoints->on_wpan;
    const char *setting =
        on_wpan ? "the link type and the preference wpan.fcs_format" : "the preference eth.fcs";

    if (ghc_is_sound(reading) || reading->checksum == GHC_CONFIRMED || reading->uncaptured > 0 ||
        reading->packet.first_frame || reading->lesson.explanations ||
        (!on_wpan && !proto_is_frame_protocol(pinfo->layers, "eth")))
        return;
    for (unsigned i = 0; i < G_N_ELEMENTS(changes); i++) {
        const unsigned len = (unsigned)ABS(changes[i]);

        if (!explains(reading, pinfo, changes[i]))
            continue;
        if (changes[i] < 0)
            ghc_find(reading, GHC_REMARK, GHC_EI_CHECK_FCS, reading->captured - len, len,
                     "Check %s: the packet decodes without its last %u bytes, which may be an FCS",
                     setting, len);
        else
            ghc_find(reading, GHC_REMARK, GHC_EI_CHECK_FCS, reading->captured, 0,
                     "Check %s: the packet decodes with the next %u bytes, which were taken for an "
                     "FCS",
                     setting, len);
        return;
    }
}
