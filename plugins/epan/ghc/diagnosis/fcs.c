/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/fcs.h"

#include <epan/dissectors/packet-ieee802154.h>
#include <epan/prefs-int.h>
#include <epan/prefs.h>
#include <wsutil/crc16.h>
#include <wsutil/crc32.h>

#include "decompress/decompress.h"

/* How far before the packet its link-layer frame is looked for, as nothing tells where it starts.
 */
#define MAX_LINK_HEADER_LEN 96

static pref_t *only_good_fcs, *fcs_format;

void
ghc_fcs_handoff(void)
{
    module_t *wpan = prefs_find_module(IEEE802154_PROTOABBREV_WPAN);

    only_good_fcs = prefs_find_preference(wpan, "802154_fcs_ok");
    fcs_format = prefs_find_preference(wpan, "fcs_format");
}

bool
ghc_ends_in_fcs(const uint8_t *frame, unsigned len, unsigned fcs_len)
{
    if (len <= fcs_len)
        return false;

    const unsigned covered = len - fcs_len;
    uint32_t fcs = 0;

    memcpy(&fcs, frame + covered, fcs_len);
    return GUINT32_FROM_LE(fcs) == (fcs_len == 2 ? crc16_ccitt_seed(frame, covered, 0) ^ 0xffffU
                                                 : crc32_ccitt(frame, covered));
}

ghc_fcs_format_t
ghc_fcs_format(void)
{
    return (ghc_fcs_format_t)prefs_get_enum_value(fcs_format, pref_current);
}

bool
ghc_needs_good_fcs(void)
{
    return prefs_get_bool_value(only_good_fcs, pref_current);
}

/* Whether the len bytes at end are the FCS of a frame that has the packet in it. */
static bool
is_fcs(tvbuff_t *tvb, int end, int len)
{
    tvbuff_t *source = tvb_get_ds_tvb(tvb);
    const int packet = tvb_raw_offset(tvb);

    if (!tvb_bytes_exist(source, end, len))
        return false;
    for (int start = MAX(packet - MAX_LINK_HEADER_LEN, 0); start < packet; start++) {
        if (ghc_ends_in_fcs(tvb_get_ptr(source, start, end + len - start),
                            (unsigned)(end + len - start), (unsigned)len))
            return true;
    }
    return false;
}

/* The 802.15.4 dissector does not tell what it found, but by default it passes no such frame on. */
bool
ghc_has_bad_fcs(tvbuff_t *tvb, packet_info *pinfo)
{
    if (ghc_needs_good_fcs())
        return false;

    tvbuff_t *source = tvb_get_ds_tvb(tvb);
    const int end = tvb_raw_offset(tvb) + (int)tvb_reported_length(tvb);
    const int len = (int)tvb_captured_length(source) - end;

    if ((len != 2 && len != 4) ||
        !proto_is_frame_protocol(pinfo->layers, IEEE802154_PROTOABBREV_WPAN) ||
        is_fcs(tvb, end, len))
        return false;
    if (len == 2 &&
        (ghc_fcs_format() == GHC_FORMAT_CC24XX || proto_is_frame_protocol(pinfo->layers, "zep")))
        return !(tvb_get_ptr(source, end, len)[1] & GHC_CC24XX_CRC_OK);
    return true;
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

    /* Bytecode cannot end inside a step. */
    if (change < 0 && reading->last->has_bytecode && ghc_is_payload(reading->last) &&
        len > (int)reading->last->body_offset && !(reading->near_end >> -change & 1))
        return NULL;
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
        (change > 0 || !is_fcs(reading->packet.tvb, end + change, -change)))
        return false;
    return !is_fcs(reading->packet.tvb, end, 2) && !is_fcs(reading->packet.tvb, end, 4);
}

void
ghc_hint_at_fcs(ghc_diagnosis_t *diagnosis, packet_info *pinfo)
{
    const ghc_reading_t *reading = diagnosis->reading;
    static const int changes[] = {-2, -4, 2, 4};
    const bool on_wpan = reading->packet.endpoints->on_wpan;
    const char *action =
        on_wpan ? "Check the link type and the preference wpan.fcs_format (Edit > Preferences > "
                  "Protocols > IEEE 802.15.4)"
                : "Check the preference eth.fcs (Edit > Preferences > Protocols > Ethernet)";

    if (ghc_is_sound(reading) || diagnosis->evidence == GHC_CONFIRMED || reading->uncaptured > 0 ||
        reading->packet.first_frame || reading->packet.rebuilt ||
        (!on_wpan && !proto_is_frame_protocol(pinfo->layers, "eth")))
        return;
    for (unsigned i = 0; i < G_N_ELEMENTS(changes); i++) {
        const unsigned len = (unsigned)ABS(changes[i]);

        if (!explains(reading, pinfo, changes[i]))
            continue;

        const bool left_on = changes[i] < 0;
        ghc_note(
            diagnosis,
            GHC_ON(GHC_EI_CHECK_FCS, reading->captured - (left_on ? len : 0), left_on ? len : 0),
            left_on ? "%s: the packet decodes without its last %u bytes, which may be an FCS"
                    : "%s: the packet decodes with the next %u bytes, which were taken for an FCS",
            action, len);

        return;
    }
}
