/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "hooks/plain-packet.h"

#include "state/history.h"

enum {
    KEPT_LEN = 95, /* of a FRAG1, which is more than its compressed headers usually take */

    IPHC_ALL_INLINE = 0x78, /* but for traffic class and flow label, which no checksum covers */
};

typedef struct {
    uint8_t len;
    uint8_t bytes[KEPT_LEN];
} start_t;

/* For each packet id, a history of start_t. */
static wmem_map_t *starts;

void
ghc_plain_packet_register(void)
{
    starts =
        wmem_map_new_autoreset(wmem_epan_scope(), wmem_file_scope(), g_direct_hash, g_direct_equal);
}

static tvbuff_t *
concatenate(const ghc_frame_t *frame, const uint8_t *head, unsigned head_len, tvbuff_t *datagram,
            unsigned from)
{
    const unsigned tail_len = tvb_captured_length(datagram) - from;
    uint8_t *bytes = wmem_alloc(frame->pinfo->pool, head_len + tail_len);

    memcpy(bytes, head, head_len);
    tvb_memcpy(datagram, bytes + head_len, (int)from, tail_len);
    return tvb_new_child_real_data(frame->tvb, bytes, head_len + tail_len,
                                   (int)(head_len + tail_len));
}

/* IPHC with everything inline has the fields of an IPv6 header from its next header on. */
static bool
describe_datagram(const ghc_frame_t *frame, const uint8_t *dispatch, tvbuff_t *datagram,
                  ghc_packet_t *packet)
{
    static const uint8_t iphc[] = {IPHC_ALL_INLINE, 0};

    if (!datagram || tvb_captured_length(datagram) < GHC_IPV6_LEN ||
        tvb_get_ntohs(datagram, GHC_IPV6_PAYLOAD_LEN) !=
            tvb_captured_length(datagram) - GHC_IPV6_LEN)
        return false;
    packet->tvb = concatenate(frame, iphc, sizeof iphc, datagram, GHC_IPV6_NEXT_HEADER);
    packet->rebuilt = true;
    packet->hc1_elided = ghc_skim_hc1(dispatch);
    return true;
}

static bool
is_iphc(const uint8_t *bytes)
{
    return bytes[0] != GHC_DISPATCH_IPV6 && bytes[0] != GHC_DISPATCH_HC1;
}

/* The compressed packet is in tvb, from start on. */
static bool
describe_whole(const ghc_frame_t *frame, tvbuff_t *tvb, unsigned start, tvbuff_t *datagram,
               ghc_packet_t *packet)
{
    const unsigned len = tvb_captured_length(tvb) - start;
    const uint8_t *bytes = tvb_get_ptr(tvb, (int)start, (int)len);
    ghc_chain_t chain;

    if (len < GHC_IPHC_MIN_LEN || ghc_skim_chain(bytes, len, &chain) || chain.iphc_offset >= len)
        return false;
    if (!is_iphc(bytes))
        return describe_datagram(frame, bytes, datagram, packet);
    packet->tvb = tvb;
    packet->start = start;
    packet->iphc_offset = start + chain.iphc_offset;
    return true;
}

/* The joined datagram no longer shows how its addresses were compressed, but its FRAG1 does. */
static bool
describe_fragmented(const ghc_frame_t *frame, tvbuff_t *joined, ghc_packet_t *packet)
{
    void *id = GUINT_TO_POINTER(frame->id);
    start_t start = {.len = (uint8_t)MIN(frame->data_len, KEPT_LEN)};

    if (frame->dispatch.first) {
        memcpy(start.bytes, frame->data, start.len);
        ghc_history_set(ghc_find_or_add_history(starts, id), frame->pinfo, &start, sizeof start);
    } else {
        const ghc_change_t *kept =
            joined ? ghc_history_before(wmem_map_lookup(starts, id), frame->pinfo) : NULL;

        if (!kept)
            return false;
        memcpy(&start, kept->value, sizeof start);
    }
    if (!joined || start.len < GHC_IPHC_MIN_LEN)
        return false;
    if (!is_iphc(start.bytes))
        return describe_datagram(frame, start.bytes, joined, packet);

    const unsigned yield = ghc_skim_plain_len(start.bytes, start.len);

    if (yield == 0 || yield > tvb_captured_length(joined))
        return false;
    packet->tvb = concatenate(frame, start.bytes, start.len, joined, yield);
    packet->rebuilt = true;
    return true;
}

bool
ghc_describe_plain(const ghc_frame_t *frame, tvbuff_t *joined, tvbuff_t *datagram,
                   ghc_packet_t *packet)
{
    *packet = (ghc_packet_t){.extent = GHC_WHOLE, .plain = true, .endpoints = &frame->endpoints};
    if (frame->dispatch.kind == GHC_UNFRAGMENTED)
        return describe_whole(frame, frame->tvb, frame->dispatch.data_offset, datagram, packet);
    if (frame->dispatch.kind == GHC_RFRAG)
        return joined && describe_whole(frame, joined, 0, datagram, packet);
    return describe_fragmented(frame, joined, packet);
}
