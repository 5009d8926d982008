/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/sighting.h"

#include <epan/dissectors/packet-ieee802154.h>
#include <epan/proto_data.h>
#include <wiretap/wtap.h>

#include "diagnosis/fcs.h"
#include "host/datagram-source.h"

enum {
    SIGHTING_KEY = 1,
    FRAME_CONTROL_LEN = 2,
    ACK_LEN = 3,
    RARE = 256, /* less than one frame in so many */
    ETHERNET_HEADER_LEN = 14,
    ETHERNET_MIN_LEN = 60,
    FIRST_ETHERTYPE = 0x600,
};

static int proto_ghc, proto_wpan, proto_data;

void
ghc_sighting_handoff(int proto)
{
    proto_ghc = proto;
    proto_wpan = proto_get_id_by_filter_name(IEEE802154_PROTOABBREV_WPAN);
    proto_data = proto_get_id_by_filter_name("data");
}

static void
set_payload(ghc_sighting_t *sighting, tvbuff_t *tvb)
{
    sighting->tvb = tvb;
    sighting->len = tvb_captured_length(tvb);
    sighting->bytes = tvb_get_ptr(tvb, 0, (int)sighting->len);
    sighting->has_dispatch = ghc_skim_dispatch(sighting->bytes, sighting->len, &sighting->dispatch);
    sighting->sequence = ghc_identify_transmission(sighting->pinfo);
    ghc_find_endpoints(sighting->pinfo, &sighting->dispatch.mesh, &sighting->ends);
}

ghc_sighting_t *
ghc_sight_payload(tvbuff_t *tvb, packet_info *pinfo)
{
    if (pinfo->flags.in_error_pkt || tvb_captured_length(tvb) == 0 ||
        p_get_proto_data(pinfo->pool, pinfo, proto_ghc, SIGHTING_KEY))
        return NULL;

    ghc_sighting_t *sighting = wmem_new0(pinfo->pool, ghc_sighting_t);

    sighting->pinfo = pinfo;
    set_payload(sighting, tvb);
    p_add_proto_data(pinfo->pool, pinfo, proto_ghc, SIGHTING_KEY, sighting);
    return sighting;
}

void
ghc_note_expert_item(ghc_expert_notes_t *notes, const expert_info_t *item, wmem_allocator_t *pool)
{
    const char *name = item->hf_index > 0 ? proto_registrar_get_abbrev(item->hf_index) : "";

    if (item->severity < PI_WARN)
        return;
    if (strcmp(name, "wpan.fcs.bad") == 0) {
        notes->bad_fcs = true;
    } else if (strcmp(name, "wpan.decrypt_error") == 0) {
        notes->decrypt_error = wmem_strdup(pool, item->summary);
    } else if (g_str_has_prefix(name, "6cio.") || strcmp(name, "ghc.undecoded_route") == 0) {
        notes->name = g_str_has_prefix(name, "ghc.") ? name + strlen("ghc.") : name;
        notes->text = wmem_strdup(pool, item->summary);
    } else if (item->group == PI_MALFORMED && item->severity >= PI_ERROR) {
        notes->malformed |=
            !g_str_has_prefix(name, "ghc.") && g_strcmp0(item->protocol, "6LoWPAN") != 0;
    }
}

/* The innermost protocol that Wireshark found, or 0. */
static int
last_protocol(const packet_info *pinfo)
{
    wmem_list_frame_t *layer = wmem_list_tail(pinfo->layers);

    while (layer && GPOINTER_TO_INT(wmem_list_frame_data(layer)) == proto_data)
        layer = wmem_list_frame_prev(layer);
    return layer ? GPOINTER_TO_INT(wmem_list_frame_data(layer)) : 0;
}

static unsigned
put_field(uint8_t *bytes, uint64_t value, unsigned len)
{
    for (unsigned i = 0; i < len; i++)
        bytes[i] = (uint8_t)(value >> 8 * i);
    return len;
}

static unsigned
put_address(uint8_t *bytes, int mode, uint16_t short_address, uint64_t long_address)
{
    return mode == IEEE802154_FCF_ADDR_EXT
               ? put_field(bytes, long_address, GHC_IID_LEN)
               : put_field(bytes, short_address,
                           mode == IEEE802154_FCF_ADDR_SHORT ? GHC_SHORT_LEN : 0);
}

/* Nothing tells where the MAC frame starts behind TAP, ZEP and the like, so this looks for the
 * fields that Wireshark has read. Returns where they end, or 0. */
static unsigned
find_mac_header(const ieee802154_packet *header, const uint8_t *bytes, unsigned len,
                unsigned *start)
{
    uint8_t fields[1 + 2 * (2 + GHC_IID_LEN)];
    unsigned size = put_field(fields, header->seqno, !header->seqno_suppression);

    size += put_field(fields + size, header->dst_pan, header->dst_pan_present ? 2 : 0);
    size += put_address(fields + size, header->dst_addr_mode, header->dst16, header->dst64);
    size += put_field(fields + size, header->src_pan, header->src_pan_present ? 2 : 0);
    size += put_address(fields + size, header->src_addr_mode, header->src16, header->src64);
    for (unsigned at = 0; at + FRAME_CONTROL_LEN + size <= len; at++) {
        if ((bytes[at] & IEEE802154_FCF_TYPE_MASK) == header->frame_type &&
            memcmp(bytes + at + FRAME_CONTROL_LEN, fields, size) == 0) {
            *start = at;
            return at + FRAME_CONTROL_LEN + size;
        }
    }
    return 0;
}

/* One frame in 65,536 ends in its own CRC by chance, so that counts only where it is common. */
static bool
ends_in_crc16(const uint8_t *frame, unsigned len, ghc_crc_count_t *count)
{
    const bool fits = ghc_ends_in_fcs(frame, len, 2);

    count->frames++;
    count->with_crc += fits;
    return fits && count->frames / RARE <= count->with_crc;
}

static void
describe_trailer(packet_info *pinfo, const uint8_t *frame, unsigned len, bool bad_fcs,
                 ghc_crc_count_t *count, ghc_fact_t *fact)
{
    fact->flags |= ends_in_crc16(frame, len, count) ? GHC_ENDS_IN_CRC16
                   : ghc_ends_in_fcs(frame, len, 4) ? GHC_ENDS_IN_CRC32
                                                    : 0;
    if (fact->encapsulation == WTAP_ENCAP_IEEE802_15_4)
        fact->trailer = ghc_fcs_format() == GHC_FORMAT_CRC32 ? 4 : 2;
    else if (fact->encapsulation != WTAP_ENCAP_IEEE802_15_4_NOFCS)
        fact->trailer = fact->flags & GHC_ENDS_IN_CRC32 ? 4
                        : fact->flags & GHC_ENDS_IN_CRC16 || bad_fcs ||
                                proto_is_frame_protocol(pinfo->layers, "zep")
                            ? 2
                            : 0;
    if (bad_fcs && len > 2)
        fact->flags |= GHC_BAD_FCS | (frame[len - 1] & GHC_CC24XX_CRC_OK ? GHC_ENDS_IN_CC24XX : 0) |
                       (ghc_get16(frame + len - 2) == 0 ? GHC_ENDS_IN_ZEROS : 0);
    /* An acknowledgement of 2003 or 2006 has a fixed length. */
    if (len >= ACK_LEN && len <= ACK_LEN + 4 && len % 2 &&
        (frame[0] & IEEE802154_FCF_TYPE_MASK) == IEEE802154_FCF_ACK && !(frame[1] & 0x20))
        fact->fits = 1 << (len - ACK_LEN) / 2;
}

/* Thread announces itself under a key that is the same in every network. */
static bool
has_well_known_key(const ieee802154_packet *header)
{
    return header->key_index == IEEE802154_THR_WELL_KNOWN_KEY_INDEX &&
           header->key_source.addr32 == IEEE802154_THR_WELL_KNOWN_KEY_SRC;
}

/* Wireshark says "no key" also when a key fails, but then it has shown what that key made. */
static void
describe_hidden_frame(ghc_sighting_t *sighting, const ieee802154_packet *header, const char *error,
                      ghc_fact_t *fact)
{
    fact->reach = GHC_HINDERED;
    fact->number = header->key_index;
    if (strstr(error, "source address")) {
        fact->name = "link_address";
        sighting->text =
            "Wireshark needs a sender's long address to decrypt its frames. Capture from the time "
            "when the nodes join, or add them to \"Static Addresses\" in " GHC_WPAN_MENU;
    } else if (has_well_known_key(header)) {
        fact->name = "no_key";
        sighting->text = "Add a key with \"Thread hash\". These are Thread's announcements, which "
                         "any such key opens";
    } else {
        fact->name =
            ghc_find_source(sighting->pinfo, "Decrypted IEEE 802.15.4") ? "wrong_key" : "no_key";
    }
}

static void
sight_wpan(ghc_sighting_t *sighting, tvbuff_t *frame, const ieee802154_hints_t *hints,
           const ghc_expert_notes_t *notes, ghc_crc_count_t *count, ghc_fact_t *fact)
{
    const ieee802154_packet *header = hints->packet;
    const unsigned len = tvb_captured_length(frame);
    const uint8_t *bytes = tvb_get_ptr(frame, 0, (int)len);
    unsigned start = 0, payload = find_mac_header(header, bytes, len, &start);

    fact->link = GHC_ON_WPAN;
    describe_trailer(sighting->pinfo, bytes + start, len - start, notes->bad_fcs, count, fact);
    if (header->frame_type != IEEE802154_FCF_DATA && !sighting->tvb)
        return;
    if (header->security_enable && !notes->decrypt_error &&
        IEEE802154_MIC_LENGTH(header->security_level) > 0 && !has_well_known_key(header))
        fact->flags |= GHC_MIC_VERIFIED;
    if (header->version == IEEE802154_VERSION_2015)
        fact->flags |= GHC_OF_2015;
    if (!sighting->tvb && !header->security_enable && !header->ie_present && payload &&
        payload + fact->trailer < len && (!notes->malformed || fact->number != proto_wpan)) {
        set_payload(sighting, tvb_new_subset_length(frame, (int)payload,
                                                    (int)(len - fact->trailer - payload)));
        sighting->declined = !(notes->bad_fcs && ghc_needs_good_fcs());
        fact->flags |=
            fact->number != proto_wpan && fact->encapsulation != WTAP_ENCAP_IEEE802_15_4_TAP
                ? GHC_CLAIMED
                : 0;
    }
    if (!sighting->tvb && notes->decrypt_error)
        describe_hidden_frame(sighting, header, notes->decrypt_error, fact);
    else if (!sighting->tvb && (notes->bad_fcs || (notes->malformed && fact->number == proto_wpan)))
        fact->reach = GHC_BAD_MAC_HEADER;
    sighting->in_frame = !header->security_enable;
    if (hints->map_rec && !sighting->ends.in_mesh) {
        const uint64_t long_address = GUINT64_TO_BE(hints->map_rec->addr64);

        memcpy(fact->long_address.bytes, &long_address, sizeof long_address);
        fact->long_address.len = sizeof long_address;
    }
}

static void
sight_ethernet(ghc_sighting_t *sighting, tvbuff_t *frame, ghc_fact_t *fact)
{
    const unsigned len = tvb_captured_length(frame);
    const uint8_t *bytes = tvb_get_ptr(frame, 0, (int)len);
    const unsigned type =
        len > ETHERNET_HEADER_LEN ? ghc_get16(bytes + ETHERNET_HEADER_LEN - 2) : 0;

    if (!sighting->tvb && type >= FIRST_ETHERTYPE &&
        !dissector_get_uint_handle(find_dissector_table("ethertype"), type)) {
        set_payload(sighting, tvb_new_subset_remaining(frame, ETHERNET_HEADER_LEN));
        sighting->declined = true;
    }
    if (!sighting->tvb)
        return;
    fact->link = GHC_ON_ETHERNET;
    fact->number = (int)type;
    fact->flags |= ghc_ends_in_fcs(bytes, len, 4) ? GHC_ENDS_IN_CRC32 : 0;
    sighting->in_frame = true;
}

/* An FCS that is left on is known by its value, and padding by the length of the frame. */
static void
find_end(ghc_sighting_t *sighting, tvbuff_t *frame, ghc_fact_t *fact)
{
    const unsigned len = tvb_captured_length(frame), fcs_len = fact->flags & GHC_ENDS_IN_CRC32 ? 4
                                                               : fact->flags & GHC_ENDS_IN_CRC16
                                                                   ? 2
                                                                   : 0;

    sighting->in_frame &=
        tvb_get_ds_tvb(sighting->tvb) == frame && len == tvb_reported_length(frame);
    sighting->trailer = len - (unsigned)tvb_raw_offset(sighting->tvb) - sighting->len;
    sighting->in_frame &= sighting->trailer % 2 == 0 && sighting->trailer / 2 < GHC_TRAILERS;
    if (!sighting->in_frame)
        return;
    fact->trailer = (uint8_t)sighting->trailer;
    if (sighting->trailer == 0 && sighting->dispatch.data_offset + fcs_len < sighting->len) {
        sighting->len -= fcs_len;
        sighting->trailer = fcs_len;
    }
    while (fact->link == GHC_ON_ETHERNET &&
           (len == ETHERNET_MIN_LEN || len == ETHERNET_MIN_LEN + 4) &&
           fact->padding < sighting->len && sighting->bytes[sighting->len - 1 - fact->padding] == 0)
        fact->padding++;
}

ghc_sighting_t *
ghc_sight_frame(packet_info *pinfo, const ghc_expert_notes_t *notes, ghc_crc_count_t *count,
                ghc_fact_t *fact)
{
    const ieee802154_hints_t *hints = p_get_proto_data(wmem_file_scope(), pinfo, proto_wpan, 0);
    ghc_sighting_t *sighting = p_get_proto_data(pinfo->pool, pinfo, proto_ghc, SIGHTING_KEY);
    tvbuff_t *frame = get_data_source_tvb(pinfo->data_src->data);

    if (!sighting) {
        sighting = wmem_new0(pinfo->pool, ghc_sighting_t);
        sighting->pinfo = pinfo;
        ghc_find_endpoints(pinfo, NULL, &sighting->ends);
    }
    memset(fact, 0, sizeof *fact);
    fact->number = !sighting->tvb || sighting->declined ? last_protocol(pinfo) : 0;
    if (pinfo->rec->rec_type == REC_TYPE_PACKET)
        fact->encapsulation = pinfo->rec->rec_header.packet_header.pkt_encap;
    if (hints && tvb_captured_length(frame) > 0)
        sight_wpan(sighting, frame, hints, notes, count, fact);
    else if (fact->encapsulation == WTAP_ENCAP_ETHERNET)
        sight_ethernet(sighting, frame, fact);
    if (g_strcmp0(notes->name, ghc_short_name(GHC_EI_UNDECODED_ROUTE)) == 0) {
        fact->reach = GHC_HINDERED;
        fact->name = notes->name;
        sighting->text = notes->text;
    }
    if (sighting->tvb)
        find_end(sighting, frame, fact);
    if (sighting->tvb || fact->reach != GHC_NOT_OURS) {
        fact->sent.link[GHC_SRC] = sighting->ends.node[GHC_SRC];
        fact->sent.pan = sighting->ends.pan;
    }
    sighting->damaged = notes->bad_fcs && !(fact->flags & GHC_ENDS_IN_ZEROS);
    if (sighting->declined)
        fact->flags |= GHC_WENT_ELSEWHERE;
    if (hints && !(fact->flags & (GHC_MIC_VERIFIED | GHC_ENDS_IN_CRC16 | GHC_ENDS_IN_CRC32)) &&
        (fact->trailer == 0 || notes->bad_fcs))
        fact->flags |= GHC_MAY_BE_DAMAGED;
    return sighting;
}
