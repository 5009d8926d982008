/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "decompress/reading.h"

#include <wsutil/str_util.h>

static bool
has_datagram_size(const ghc_packet_t *packet)
{
    return packet->extent == GHC_FIRST_FRAGMENT || packet->extent == GHC_JOINED;
}

ghc_reading_t *
ghc_reading_new(const packet_info *pinfo, const ghc_packet_t *packet,
                const ghc_assumptions_t *assumed)
{
    ghc_reading_t *reading = wmem_new0(pinfo->pool, ghc_reading_t);
    const unsigned captured = tvb_captured_length(packet->tvb);
    const unsigned limit = has_datagram_size(packet) ? packet->datagram_size : GHC_MAX_DATAGRAM_LEN;
    /* No header after the first expands more than bytecode can. */
    const unsigned most = GHC_IPV6_LEN + GHC_MAX_EXPANSION * MIN(captured, limit);

    reading->pinfo = pinfo;
    reading->packet = *packet;
    reading->assumed = *assumed;
    reading->input = tvb_get_ptr(packet->tvb, 0, (int)captured);
    reading->captured = captured;
    reading->uncaptured = tvb_reported_length(packet->tvb) - captured;
    reading->end = packet->extent == GHC_JOINED && !assumed->runs_on ? packet->first_len : captured;
    reading->at = packet->iphc_offset;
    reading->capacity = MIN(limit, most);
    reading->datagram = wmem_alloc(pinfo->pool, reading->capacity);
    memcpy(reading->iphc.iid, packet->endpoints->iid, sizeof reading->iphc.iid);
    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        reading->iid_unknown[side] = packet->endpoints->iid_unknown[side];
        reading->origin.iid_from_link[side] = true;
    }
    return reading;
}

bool
ghc_begin_part(ghc_reading_t *reading, unsigned nhc)
{
    ghc_part_t *part = wmem_new0(reading->pinfo->pool, ghc_part_t);

    part->protocol = GHC_PROTO_NONE;
    part->nhc = nhc;
    part->offset = reading->at;
    part->header_offset = reading->len;
    *(reading->last ? &reading->last->next : &reading->first) = part;
    reading->last = part;
    if (++reading->part_count <= GHC_MAX_HEADERS)
        return true;
    ghc_find(reading, GHC_FAILURE, GHC_EI_LIMIT, reading->at, 1,
             "More than %u compressed headers in one packet", GHC_MAX_HEADERS);
    return false;
}

ghc_finding_t *
ghc_find(ghc_reading_t *reading, ghc_weight_t weight, ghc_expert_t expert, unsigned offset,
         unsigned len, const char *format, ...)
{
    ghc_finding_t **link = &reading->last->findings;
    va_list args;

    if (weight == GHC_DEPARTURE && !reading->assumed.trial)
        return NULL;
    for (; *link; link = &(*link)->next) {
        if (weight == GHC_DEPARTURE && (*link)->expert == expert)
            return NULL;
    }

    *link = wmem_new(reading->pinfo->pool, ghc_finding_t);
    va_start(args, format);
    **link = (ghc_finding_t){
        .expert = expert,
        .offset = offset,
        .len = len,
        .text =
            reading->assumed.quiet ? "" : wmem_strdup_vprintf(reading->pinfo->pool, format, args),
        .of_frame = weight == GHC_FRAME_REMARK,
    };
    va_end(args);
    if (weight >= GHC_FLAW)
        reading->fault = *link;
    if (weight == GHC_FAILURE)
        reading->status = GHC_FAILED;
    return *link;
}

void
ghc_keep_findings(ghc_reading_t *reading, uint64_t experts)
{
    for (ghc_part_t *part = reading->first; part; part = part->next) {
        for (ghc_finding_t **link = &part->findings; *link;) {
            if (experts & GHC_EXPERT_BIT((*link)->expert))
                link = &(*link)->next;
            else
                *link = (*link)->next;
        }
    }
}

/* An ICMPv6 error quotes only the start of a packet, which is nobody's fault. */
void
ghc_note_cut(ghc_reading_t *reading)
{
    const frame_data *frame = reading->pinfo->fd;

    if (!reading->pinfo->flags.in_error_pkt)
        ghc_find(reading, GHC_REMARK, GHC_EI_CUT, reading->at, reading->end - reading->at,
                 "Cut by %s: %u byte%s not captured",
                 frame->cap_len < frame->pkt_len ? "the snapshot length" : "the enclosing packet",
                 reading->uncaptured, plurality(reading->uncaptured, "", "s"));
}

bool
ghc_goes_on(ghc_reading_t *reading)
{
    if (reading->uncaptured > 0) {
        reading->status = GHC_CUT;
        ghc_note_cut(reading);
    } else if (ghc_is_preview(reading)) {
        reading->status = GHC_CONTINUED;
        ghc_find(reading, GHC_REMARK, GHC_EI_CONTINUES, reading->at, reading->end - reading->at,
                 "Continues in the next fragment");
    }
    return reading->status != GHC_DECODED;
}

const uint8_t *
ghc_take(ghc_reading_t *reading, unsigned len, const char *what)
{
    const unsigned left = reading->end - reading->at;

    if (len <= left) {
        reading->at += len;
        return reading->input + reading->at - len;
    }
    if (!ghc_goes_on(reading))
        ghc_find(reading, GHC_FAILURE, GHC_EI_HEADER_TRUNCATED, reading->last->offset,
                 reading->end - reading->last->offset,
                 "Packet ends after %u of the %u byte%s of %s", left, len, plurality(len, "", "s"),
                 what);
    return NULL;
}

void
ghc_overflow(ghc_reading_t *reading, unsigned len, unsigned offset)
{
    const unsigned marked = offset < reading->captured ? 1 : 0;

    if (has_datagram_size(&reading->packet))
        ghc_find(reading, GHC_FAILURE, GHC_EI_SIZE_EXCEEDED, offset, marked,
                 "Datagram grows to %u bytes, but datagram_size is %u", len,
                 reading->packet.datagram_size);
    else
        ghc_find(reading, GHC_FAILURE, GHC_EI_LIMIT, offset, marked,
                 "Datagram grows to %u bytes, but IPv6 allows %u", len, GHC_MAX_DATAGRAM_LEN);
}

uint8_t *
ghc_emit(ghc_reading_t *reading, unsigned len)
{
    if (len > reading->capacity - reading->len) {
        ghc_overflow(reading, reading->len + len, reading->last->offset);
        return NULL;
    }
    reading->len += len;
    return reading->datagram + reading->len - len;
}

void
ghc_copy_rest(ghc_reading_t *reading)
{
    const unsigned left = reading->end - reading->at;
    uint8_t *out = ghc_emit(reading, left);

    if (!out)
        return;
    memcpy(out, reading->input + reading->at, left);
    reading->at = reading->end;
}

const char *
ghc_part_name(const ghc_part_t *part)
{
    static const value_string names[] = {
        {GHC_PROTO_ICMPV6, "ICMPv6"},
        {GHC_PROTO_UDP, "UDP"},
        {GHC_PROTO_HOP_BY_HOP, "Hop-by-Hop Options"},
        {GHC_PROTO_ROUTING, "Routing header"},
        {GHC_PROTO_FRAGMENT, "Fragment header"},
        {GHC_PROTO_DESTINATION, "Destination Options"},
        {GHC_PROTO_MOBILITY, "Mobility header"},
        {GHC_PROTO_IPV6, "IPv6 header"},
        {0, NULL},
    };

    return val_to_str_const(part->protocol, names, "Unknown header");
}
