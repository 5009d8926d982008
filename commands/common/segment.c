/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "segment.h"

#include <string.h>

#include <wsutil/crc32.h>

#include "checksum.h"
#include "command.h"

enum {
    ETHERTYPE_IPV4 = 0x0800,
    ETHERTYPE_IPV6 = 0x86dd,
    ETHERTYPE_VLAN = 0x8100,
    ETHERTYPE_OUTER_VLAN = 0x88a8,
    ETHERTYPE_PPPOE = 0x8864,
    PPP_IPV4 = 0x21,
    PPP_IPV6 = 0x57,
    PPPOE_LEN = 8, /* it ends in its length and PPP's protocol */

    HOP_BY_HOP = 0,
    ROUTING = 43,
    FRAGMENT = 44,
    DESTINATION_OPTIONS = 60,
    MORE_FRAGMENTS = 0x20,

    MAC_LEN = 6,
    FCS_LEN = 4,
    IPV4_LEN = 20,
    IPV6_LEN = 40,
    UDP_LEN = 8,
    TCP_LEN = 20,
    MAX_IP_LEN = 65535,
};

static unsigned
get16(const uint8_t *bytes)
{
    return (unsigned)bytes[0] << 8 | bytes[1];
}

static uint32_t
get32(const uint8_t *bytes)
{
    return (uint32_t)get16(bytes) << 16 | get16(bytes + 2);
}

static void
put16(uint8_t *bytes, size_t value)
{
    bytes[0] = (uint8_t)(value >> 8);
    bytes[1] = (uint8_t)value;
}

static void
put32(uint8_t *bytes, uint32_t value)
{
    put16(bytes, value >> 16);
    put16(bytes + 2, value);
}

static bool
has_fcs(const frame_t *frame)
{
    uint32_t fcs;

    if (frame->encapsulation != WTAP_ENCAP_ETHERNET || frame->uncaptured > 0 ||
        frame->len < 2 * MAC_LEN + FCS_LEN)
        return false;
    memcpy(&fcs, frame->bytes + frame->len - FCS_LEN, FCS_LEN);
    return GUINT32_FROM_LE(fcs) == crc32_ccitt(frame->bytes, (unsigned)frame->len - FCS_LEN);
}

static void
parse_link(segment_t *segment)
{
    static const struct {
        int encapsulation;
        unsigned len;
        int type_offset; /* or -1 if the IP version tells */
    } links[] = {
        {WTAP_ENCAP_ETHERNET, 14, 12}, {WTAP_ENCAP_SLL, 16, 14},    {WTAP_ENCAP_SLL2, 20, 0},
        {WTAP_ENCAP_NULL, 4, -1},      {WTAP_ENCAP_LOOP, 4, -1},    {WTAP_ENCAP_RAW_IP, 0, -1},
        {WTAP_ENCAP_RAW_IP4, 0, -1},   {WTAP_ENCAP_RAW_IP6, 0, -1},
    };
    const frame_t *frame = &segment->frame;
    size_t i = 0;

    while (i < G_N_ELEMENTS(links) && links[i].encapsulation != frame->encapsulation)
        i++;
    if (i == G_N_ELEMENTS(links)) {
        static bool told;

        if (!told)
            warn("frames of the link type %s, such as frame %u, are copied unread; only Ethernet, "
                 "Linux cooked, loopback and raw IP can be rewritten",
                 wtap_encap_description(frame->encapsulation), frame->number);
        told = true;
        return;
    }
    if (frame->len <= links[i].len)
        return;
    segment->network = links[i].len;
    segment->ethertype = links[i].type_offset >= 0 ? get16(frame->bytes + links[i].type_offset)
                         : frame->bytes[links[i].len] >> 4 == 4 ? ETHERTYPE_IPV4
                                                                : ETHERTYPE_IPV6;
    while ((segment->ethertype == ETHERTYPE_VLAN || segment->ethertype == ETHERTYPE_OUTER_VLAN) &&
           segment->network + 4 < frame->len) {
        segment->ethertype = get16(frame->bytes + segment->network + 2);
        segment->network += 4;
    }

    const unsigned ppp =
        segment->ethertype == ETHERTYPE_PPPOE && segment->network + PPPOE_LEN < frame->len
            ? get16(frame->bytes + segment->network + PPPOE_LEN - 2)
            : 0;

    segment->in_pppoe = ppp == PPP_IPV4 || ppp == PPP_IPV6;
    if (segment->in_pppoe) {
        segment->ethertype = ppp == PPP_IPV4 ? ETHERTYPE_IPV4 : ETHERTYPE_IPV6;
        segment->network += PPPOE_LEN;
    }
    segment->payload = segment->network;
    segment->len = frame->len - segment->network;
    if (frame->encapsulation == WTAP_ENCAP_ETHERNET) {
        memcpy(segment->ends[0].address, frame->bytes + MAC_LEN, MAC_LEN);
        memcpy(segment->ends[1].address, frame->bytes, MAC_LEN);
    }
}

static size_t
address_len(const segment_t *segment)
{
    return segment->ethertype == ETHERTYPE_IPV4 ? 4 : 16;
}

static size_t
address_offset(const segment_t *segment)
{
    return segment->network + (segment->ethertype == ETHERTYPE_IPV4 ? 12 : 8);
}

static void
parse_transport(segment_t *segment, unsigned protocol, size_t start, size_t end)
{
    const uint8_t *header = segment->frame.bytes + start;
    const size_t present = MIN(end, segment->frame.len),
                 least = protocol == PROTOCOL_UDP ? UDP_LEN : TCP_LEN;

    if ((protocol != PROTOCOL_UDP && protocol != PROTOCOL_TCP) || start + least > present)
        return;

    const size_t header_len = protocol == PROTOCOL_UDP ? UDP_LEN : (size_t)(header[12] >> 4) * 4;

    if (header_len < least || start + header_len > present)
        return;
    segment->protocol = protocol;
    segment->transport = start;
    segment->payload = start + header_len;
    segment->len = present - segment->payload;
    segment->missing = MIN(end - present, segment->frame.uncaptured);
    segment->partial |=
        present < end || (protocol == PROTOCOL_UDP && get16(header + 4) != end - start);
    for (size_t side = 0; side < 2; side++) {
        segment->ends[side] = (endpoint_t){.port = (uint16_t)get16(header + 2 * side),
                                           .protocol = (uint16_t)protocol};
        memcpy(segment->ends[side].address,
               segment->frame.bytes + address_offset(segment) + side * address_len(segment),
               address_len(segment));
    }
    if (protocol == PROTOCOL_TCP) {
        segment->seq = get32(header + 4);
        segment->ack = get32(header + 8);
        segment->tcp_flags = header[13];
    }
}

/* It steps over options, routing and a first fragment's header. */
static void
parse_ipv6(segment_t *segment)
{
    const uint8_t *bytes = segment->frame.bytes;
    unsigned next = bytes[segment->network + 6];
    size_t at = segment->network + IPV6_LEN;

    while ((next == HOP_BY_HOP || next == ROUTING || next == FRAGMENT ||
            next == DESTINATION_OPTIONS) &&
           at + 8 <= segment->frame.len) {
        const bool fragment = next == FRAGMENT;

        if (fragment && get16(bytes + at + 2) >> 3 != 0)
            return;
        segment->partial |= fragment && bytes[at + 3] & 1;
        next = bytes[at];
        at += fragment ? 8 : 8 * (bytes[at + 1] + 1U);
    }
    parse_transport(segment, next, at,
                    segment->network + IPV6_LEN + get16(bytes + segment->network + 4));
}

void
segment_parse(const frame_t *frame, segment_t *segment)
{
    *segment = (segment_t){.frame = *frame, .partial = frame->uncaptured > 0};
    parse_link(segment);

    const size_t start = segment->network;
    const uint8_t *ip = frame->bytes + start;

    if (segment->ethertype == ETHERTYPE_IPV4 && segment->len >= IPV4_LEN && (ip[0] & 0x0f) >= 5 &&
        (get16(ip + 6) & 0x1fff) == 0) {
        segment->partial |= (ip[6] & MORE_FRAGMENTS) != 0;
        parse_transport(segment, ip[9], start + (size_t)(ip[0] & 0x0f) * 4, start + get16(ip + 2));
    } else if (segment->ethertype == ETHERTYPE_IPV6 && segment->len >= IPV6_LEN) {
        parse_ipv6(segment);
    }
}

bool
segment_has_port(const segment_t *segment, const GArray *ports)
{
    for (unsigned i = 0; segment->protocol != PROTOCOL_NONE && i < ports->len; i++) {
        const unsigned port = g_array_index(ports, unsigned, i);

        if (segment->ends[0].port == port || segment->ends[1].port == port)
            return true;
    }
    return false;
}

static void
swap(uint8_t *first, size_t len)
{
    uint8_t kept[16];

    memcpy(kept, first, len);
    memcpy(first, first + len, len);
    memcpy(first + len, kept, len);
}

static uint32_t
transport_sum(const segment_t *segment, const uint8_t *frame, size_t payload_len, size_t missing)
{
    const size_t len = segment->payload - segment->transport + payload_len;

    return checksum_add(checksum_add((uint32_t)(len + missing), frame + address_offset(segment),
                                     2 * address_len(segment)),
                        frame + segment->transport, len);
}

/* Keeps the sum over a checksum and what it covers. So a right one stays right, and one that was
 * left to the network card comes back when the change is undone. */
static void
keep_sum(uint8_t *field, uint32_t before, uint32_t after)
{
    put16(field, checksum_finish(0xffff - get16(field) + after + 0xffff - before));
}

static void
mend_headers(const segment_t *segment, uint8_t *frame, size_t len, size_t missing, bool reply)
{
    const uint8_t *old = segment->frame.bytes;
    const bool ipv4 = segment->ethertype == ETHERTYPE_IPV4, udp = segment->protocol == PROTOCOL_UDP;
    const size_t ip_len = segment->transport - segment->network,
                 transport_len = segment->payload - segment->transport + len + missing;
    uint8_t *ip = frame + segment->network, *header = frame + segment->transport;

    if (reply)
        swap(frame + address_offset(segment), address_len(segment));
    put16(header, segment->ends[reply].port);
    put16(header + 2, segment->ends[!reply].port);
    put16(ip + (ipv4 ? 2 : 4), transport_len + ip_len - (ipv4 ? 0 : IPV6_LEN));
    if (segment->in_pppoe)
        put16(ip - 4, get16(ip - 4) + len + missing - segment->len - segment->missing);
    if (ipv4 && len + missing != segment->len + segment->missing && get16(ip + 10) != 0)
        keep_sum(ip + 10, checksum_add(0, old + segment->network, ip_len),
                 checksum_add(0, ip, ip_len));
    if (udp) {
        put16(header + 4, transport_len);
    } else {
        put32(header + 4, segment->seq);
        put32(header + 8, segment->ack);
        header[13] = (uint8_t)segment->tcp_flags;
    }
    if (get16(header + (udp ? 6 : 16)) != 0)
        keep_sum(header + (udp ? 6 : 16),
                 transport_sum(segment, old, segment->len, segment->missing),
                 transport_sum(segment, frame, len, missing));
}

bool
segment_can_carry(const segment_t *segment, size_t len)
{
    return segment->protocol == PROTOCOL_NONE ||
           segment->payload - segment->network + len <= MAX_IP_LEN;
}

/* Padding and any other trailer stay as they are, so that the change can be undone exactly. */
bool
segment_write(capture_t *capture, const segment_t *segment, placing_t placing,
              const uint8_t *payload, size_t len, size_t missing)
{
    const frame_t *old = &segment->frame;
    const size_t end = segment->payload + segment->len;

    if (!segment_can_carry(segment, len + missing))
        return false;

    GByteArray *frame =
        g_byte_array_append(g_byte_array_new(), old->bytes, (unsigned)segment->payload);

    g_byte_array_append(frame, payload, (unsigned)len);
    g_byte_array_append(frame, old->bytes + end, (unsigned)(old->len - end));
    if (old->encapsulation == WTAP_ENCAP_ETHERNET && placing == ADDED_REPLY)
        swap(frame->data, MAC_LEN);
    if (segment->protocol != PROTOCOL_NONE)
        mend_headers(segment, frame->data, len, missing, placing == ADDED_REPLY);
    if (old->len - end >= FCS_LEN && has_fcs(old)) {
        const uint32_t fcs = GUINT32_TO_LE(crc32_ccitt(frame->data, frame->len - FCS_LEN));

        memcpy(frame->data + frame->len - FCS_LEN, &fcs, FCS_LEN);
    }
    if (placing == IN_ITS_PLACE)
        capture_replace(capture, frame->data, frame->len,
                        old->uncaptured - segment->missing + missing);
    else
        capture_write(capture, frame->data, frame->len);
    g_byte_array_unref(frame);
    return true;
}

GHashTable *
conversation_table_new(GDestroyNotify free_state)
{
    return g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref,
                                 free_state);
}

void *
conversation_of(GHashTable *table, const segment_t *segment, size_t size, unsigned *side)
{
    *side = memcmp(&segment->ends[0], &segment->ends[1], sizeof(endpoint_t)) > 0;

    const endpoint_t ends[] = {segment->ends[*side], segment->ends[!*side]};
    GBytes *key = g_bytes_new(ends, sizeof ends);
    void *state = g_hash_table_lookup(table, key);

    if (state)
        g_bytes_unref(key);
    else
        g_hash_table_insert(table, key, state = g_malloc0(size));
    return state;
}
