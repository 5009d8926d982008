/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "decompress/cursor.h"

#include <wsutil/str_util.h>

static bool
has_datagram_size(const ghc_packet_t *packet)
{
    return packet->extent == GHC_FIRST_FRAGMENT || packet->extent == GHC_JOINED;
}

ghc_cursor_t *
ghc_cursor_new(const packet_info *pinfo, const ghc_packet_t *packet,
               const ghc_assumptions_t *assumed)
{
    ghc_cursor_t *cursor = wmem_new0(pinfo->pool, ghc_cursor_t);
    const unsigned captured = tvb_captured_length(packet->tvb);
    const unsigned limit = has_datagram_size(packet) ? packet->datagram_size : GHC_MAX_DATAGRAM_LEN;
    /* No header after the first expands more than bytecode can. */
    const unsigned most = GHC_IPV6_LEN + GHC_MAX_EXPANSION * MIN(captured, limit);

    cursor->result.pinfo = pinfo;
    cursor->result.packet = *packet;
    cursor->result.assumed = *assumed;
    cursor->result.input = tvb_get_ptr(packet->tvb, 0, (int)captured);
    cursor->result.captured = captured;
    cursor->result.uncaptured = tvb_reported_length(packet->tvb) - captured;
    cursor->end = packet->extent == GHC_JOINED && !assumed->runs_on ? packet->first_len : captured;
    cursor->at = packet->iphc_offset;
    cursor->capacity = MIN(limit, most);
    cursor->result.datagram = wmem_alloc(pinfo->pool, cursor->capacity);
    memcpy(cursor->iphc.iid, packet->endpoints->iid, sizeof cursor->iphc.iid);
    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        cursor->iid_unknown[side] = packet->endpoints->iid_unknown[side];
        cursor->result.origin.iid_from_link[side] = true;
    }
    return cursor;
}

bool
ghc_begin_part(ghc_cursor_t *cursor, unsigned nhc)
{
    ghc_part_t *part = wmem_new0(cursor->result.pinfo->pool, ghc_part_t);

    part->protocol = GHC_PROTO_NONE;
    part->nhc = nhc;
    part->offset = cursor->at;
    part->header_offset = cursor->result.len;
    *(cursor->result.last ? &cursor->result.last->next : &cursor->result.first) = part;
    cursor->result.last = part;
    if (++cursor->part_count <= GHC_MAX_HEADERS)
        return true;
    ghc_find(cursor, GHC_FAILURE, GHC_EI_LIMIT, cursor->at, 1,
             "More than %u compressed headers in one packet", GHC_MAX_HEADERS);
    return false;
}

ghc_finding_t *
ghc_find(ghc_cursor_t *cursor, ghc_weight_t weight, ghc_expert_t expert, unsigned offset,
         unsigned len, const char *format, ...)
{
    ghc_finding_t **link = &cursor->result.findings;
    va_list args;

    if (weight == GHC_DEPARTURE && !cursor->result.assumed.trial)
        return NULL;
    for (; *link; link = &(*link)->next) {
        if (weight == GHC_DEPARTURE && (*link)->expert == expert &&
            (*link)->part == cursor->result.last)
            return NULL;
    }

    *link = wmem_new(cursor->result.pinfo->pool, ghc_finding_t);
    va_start(args, format);
    **link = (ghc_finding_t){
        .part = cursor->result.last,
        .expert = expert,
        .offset = offset,
        .len = len,
        .text = cursor->result.assumed.quiet
                    ? ""
                    : wmem_strdup_vprintf(cursor->result.pinfo->pool, format, args),
        .of_frame = weight == GHC_FRAME_REMARK,
    };
    va_end(args);
    if (weight >= GHC_FLAW)
        cursor->result.fault = *link;
    if (weight == GHC_FAILURE)
        cursor->result.status = GHC_FAILED;
    return *link;
}

/* An ICMPv6 error quotes only the start of a packet, which is nobody's fault. */
void
ghc_note_cut(ghc_cursor_t *cursor)
{
    const frame_data *frame = cursor->result.pinfo->fd;

    if (!cursor->result.pinfo->flags.in_error_pkt)
        ghc_find(cursor, GHC_REMARK, GHC_EI_CUT, cursor->at, cursor->end - cursor->at,
                 "Cut by %s: %u byte%s not captured",
                 frame->cap_len < frame->pkt_len ? "the snapshot length" : "the enclosing packet",
                 cursor->result.uncaptured, plurality(cursor->result.uncaptured, "", "s"));
}

bool
ghc_goes_on(ghc_cursor_t *cursor)
{
    if (cursor->result.uncaptured > 0) {
        cursor->result.status = GHC_CUT;
        ghc_note_cut(cursor);
    } else if (ghc_is_preview(&cursor->result)) {
        cursor->result.status = GHC_CONTINUED;
        ghc_find(cursor, GHC_REMARK, GHC_EI_CONTINUES, cursor->at, cursor->end - cursor->at,
                 "Continues in the next fragment");
    }
    return cursor->result.status != GHC_DECODED;
}

const uint8_t *
ghc_take(ghc_cursor_t *cursor, unsigned len, const char *what)
{
    const unsigned left = cursor->end - cursor->at;

    if (len <= left) {
        cursor->at += len;
        return cursor->result.input + cursor->at - len;
    }
    if (!ghc_goes_on(cursor))
        ghc_find(cursor, GHC_FAILURE, GHC_EI_HEADER_TRUNCATED, cursor->result.last->offset,
                 cursor->end - cursor->result.last->offset,
                 "Packet ends after %u of the %u byte%s of %s", left, len, plurality(len, "", "s"),
                 what);
    return NULL;
}

void
ghc_overflow(ghc_cursor_t *cursor, unsigned len, unsigned offset)
{
    const unsigned marked = offset < cursor->result.captured ? 1 : 0;

    if (has_datagram_size(&cursor->result.packet))
        ghc_find(cursor, GHC_FAILURE, GHC_EI_SIZE_EXCEEDED, offset, marked,
                 "Datagram grows to %u bytes, but datagram_size is %u", len,
                 cursor->result.packet.datagram_size);
    else
        ghc_find(cursor, GHC_FAILURE, GHC_EI_LIMIT, offset, marked,
                 "Datagram grows to %u bytes, but IPv6 allows %u", len, GHC_MAX_DATAGRAM_LEN);
}

uint8_t *
ghc_emit(ghc_cursor_t *cursor, unsigned len)
{
    if (len > cursor->capacity - cursor->result.len) {
        ghc_overflow(cursor, cursor->result.len + len, cursor->result.last->offset);
        return NULL;
    }
    cursor->result.len += len;
    return cursor->result.datagram + cursor->result.len - len;
}

void
ghc_copy_rest(ghc_cursor_t *cursor)
{
    const unsigned left = cursor->end - cursor->at;
    uint8_t *out = ghc_emit(cursor, left);

    if (!out)
        return;
    memcpy(out, cursor->result.input + cursor->at, left);
    cursor->at = cursor->end;
}
