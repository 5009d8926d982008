/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "decompress/unpack.h"

#include <string.h>

#include <wsutil/crc32.h>

/* A CRC32C algorithm with nothing in it, and the type and length of its payload. */
static const uint8_t crc_validation[] = {0, 3, 0, 4, 0, 2, 0, 0, 0, 4, 0, 4};

uint32_t
ccnx_crc32c(const uint8_t *bytes, size_t len)
{
    return ~crc32c_calculate_no_swap(bytes, (int)len, CRC32C_PRELOAD);
}

unsigned
ccnx_context_of(const ccnx_packet_t *packet)
{
    return packet->compressed ? packet->header.context : CCNXZ_NO_CONTEXT;
}

static const ccnxz_entry_t *
find_entry(void *data, uint32_t key)
{
    ccnx_packet_t *packet = data;

    packet->last.lookup =
        ccnxz_look_up(packet->input.direction, packet->header.context, key, packet->input.now);
    return packet->last.lookup.entry;
}

static bool
is_footer_at(const ccnx_input_t *input, size_t at)
{
    size_t value_offset, value_len;

    return at < input->len && ccnxz_find_footer(input->bytes + at, input->len - at, &value_offset,
                                                &value_len) == CCNXZ_OK;
}

static bool
is_zeros(const uint8_t *bytes, size_t len)
{
    return len == 0 || (bytes[0] == 0 && memcmp(bytes, bytes + 1, len - 1) == 0);
}

/* Nothing announces the CRC32C. Four bytes are one if they verify, or if they can be nothing else.
 */
static ccnx_crc_t
find_crc(ccnx_packet_t *packet, size_t at, size_t plain_len, bool inside_packet)
{
    const ccnx_input_t *input = &packet->input;
    const size_t left = input->len - at;

    if (left == 0)
        return CCNX_NO_CRC;

    const uint32_t right = packet->right_crc = ccnx_crc32c(input->bytes, at);
    const uint64_t sent = ccnx_get_number(input->bytes + at, MIN(left, CCNX_CRC_LEN));

    if (left < CCNX_CRC_LEN) {
        packet->wants_more = sent == right >> 8 * (CCNX_CRC_LEN - left);
        return CCNX_NO_CRC;
    }
    if (sent == right)
        return CCNX_GOOD_CRC;
    if (sent == ccnx_crc32c(packet->plain, plain_len))
        return CCNX_GOOD_CRC_OF_PLAIN;
    if (inside_packet || input->framing == CCNX_STREAM || is_footer_at(input, at))
        return CCNX_NO_CRC;
    if (is_footer_at(input, at + CCNX_CRC_LEN))
        return CCNX_BAD_CRC;
    if (input->framing == CCNX_PADDED)
        return sent != 0 && is_zeros(input->bytes + at + CCNX_CRC_LEN, left - CCNX_CRC_LEN)
                   ? CCNX_BAD_CRC
                   : CCNX_NO_CRC;
    return left == CCNX_CRC_LEN ? CCNX_BAD_CRC : CCNX_NO_CRC;
}

/* Returns the bytes that it takes. */
static size_t
take_crc(ccnx_packet_t *packet, size_t at, size_t plain_len, bool inside_packet)
{
    packet->crc = find_crc(packet, at, plain_len, inside_packet);
    packet->crc_offset = at;
    return packet->crc == CCNX_NO_CRC ? 0 : CCNX_CRC_LEN;
}

static size_t
take_footer(ccnx_packet_t *packet, size_t at, size_t end, size_t body_len)
{
    size_t value_offset, value_len;
    const ccnxz_result_t result =
        ccnxz_find_footer(packet->input.bytes + at, end - at, &value_offset, &value_len);

    packet->wants_more |= result == CCNXZ_TRUNCATED && end == packet->input.len;
    if (result != CCNXZ_OK)
        return 0;
    packet->footer_offset = at;
    packet->footer = (ccnxz_items_t){CCNXZ_FOOTER,      packet->input.bytes,
                                     at + value_offset, at + value_offset + value_len,
                                     packet->plain,     body_len};
    return value_offset + value_len;
}

/* A footer that the packet length counts is the last TLV of an Interest or an answer. */
static bool
may_be_footer(const uint8_t *plain, size_t at)
{
    return plain[CCNX_AT_TYPE] <= CCNX_RETURN && at > plain[CCNX_AT_HEADER_LEN];
}

static void
expand(ccnx_packet_t *packet)
{
    const ccnx_input_t *input = &packet->input;
    uint8_t *plain = wmem_alloc(input->pool, ccnx_get16(packet->header.plain + CCNX_AT_PACKET_LEN));
    ccnxz_step_t *step = &packet->last.step;
    ccnxz_decoder_t decoder;

    packet->plain = plain;
    ccnxz_decoder_init(&decoder, &packet->header, input->bytes, input->len, plain, input->options,
                       find_entry, packet);
    for (;;) {
        const bool late = decoder.nesting.depth == 0 && may_be_footer(plain, decoder.out_len) &&
                          decoder.out_len < decoder.packet_len && !packet->footer.bytes;

        if (late && packet->crc == CCNX_NO_CRC &&
            is_footer_at(input, decoder.in_used + CCNX_CRC_LEN))
            decoder.in_used += take_crc(packet, decoder.in_used, decoder.out_len, true);
        packet->last.lookup = (ccnxz_lookup_t){.status = CCNXZ_NEVER_DEFINED};
        if ((packet->result = ccnxz_decode_step(&decoder, step)) != CCNXZ_OK)
            break;
        if (late && decoder.out_len == decoder.packet_len && step->code.kind < CCNXZ_TOKEN)
            (void)take_footer(packet, step->in_offset, decoder.in_used, step->out_offset);
        packet->has_counter_definition |= ccnx_place(&step->nesting) == CCNX_IN_EXCHANGE &&
                                          step->code.pairs_len > 0 &&
                                          ccnx_get16(step->code.pairs) == CCNXZ_T_COUNTER;
        if (input->keep_steps || packet->last.lookup.status == CCNXZ_UNACKNOWLEDGED) {
            if (!packet->lines)
                packet->lines = wmem_array_sized_new(input->pool, sizeof packet->last, 16);
            wmem_array_append_one(packet->lines, packet->last);
        }
    }
    packet->plain_len = decoder.out_len;
    packet->len = decoder.in_used;
}

static void
take_plain(ccnx_packet_t *packet)
{
    const ccnx_input_t *input = &packet->input;

    packet->plain = input->bytes;
    packet->len = packet->plain_len = input->len;
    if (input->bytes[0] != CCNX_VERSION)
        packet->result = CCNXZ_BAD_HEADER_FORM;
    else if (input->len >= CCNX_FIXED_LEN && !ccnx_lengths_agree(input->bytes))
        packet->result = CCNXZ_BAD_LENGTHS;
    else if (input->len < CCNX_FIXED_LEN ||
             input->len < ccnx_get16(input->bytes + CCNX_AT_PACKET_LEN))
        packet->result = CCNXZ_TRUNCATED;
    else
        packet->result = CCNXZ_END;
    if (packet->result == CCNXZ_END)
        packet->len = packet->plain_len = ccnx_get16(input->bytes + CCNX_AT_PACKET_LEN);
}

/* The end of the TLV at an offset of a whole packet, or 0 if there is none. */
static size_t
end_of_tlv(const ccnx_packet_t *packet, size_t at)
{
    if (packet->plain_len - at < CCNX_TL_LEN)
        return 0;

    const size_t end = at + CCNX_TL_LEN + ccnx_get16(packet->plain + at + 2);

    return end <= packet->plain_len ? end : 0;
}

static void
find_sections(ccnx_packet_t *packet)
{
    const uint8_t *plain = packet->plain;
    bool exchange = ccnx_is_exchange(plain, packet->plain_len);

    for (size_t at = plain[CCNX_AT_HEADER_LEN], end; (end = end_of_tlv(packet, at)) != 0;
         at = end) {
        const unsigned type = ccnx_get16(plain + at);

        exchange &= type == CCNX_T_DICTIONARY || type == CCNX_T_ACK;
        if (exchange && type == CCNX_T_ACK && !packet->ack.bytes)
            packet->ack = (ccnxz_items_t){CCNXZ_ACK, plain, at + CCNX_TL_LEN, end, NULL, 0};
        if (exchange && type == CCNX_T_DICTIONARY && !packet->dictionary.bytes)
            packet->dictionary =
                (ccnxz_items_t){CCNXZ_DICTIONARY, plain, at + CCNX_TL_LEN, end, NULL, 0};
        if (!packet->compressed && end == packet->plain_len && may_be_footer(plain, at))
            (void)take_footer(packet, at, end, at);
    }
}

ccnx_packet_t
ccnx_unpack(const ccnx_input_t *input)
{
    ccnx_packet_t packet = {.input = *input, .compressed = ccnxz_is_compressed(input->bytes[0])};

    if (!packet.compressed)
        take_plain(&packet);
    else if ((packet.result = ccnxz_read_header(input->bytes, input->len, &packet.header)) ==
             CCNXZ_OK)
        expand(&packet);
    if (packet.result != CCNXZ_END) {
        packet.len = input->len;
        return packet;
    }
    find_sections(&packet);
    packet.wants_more = false;
    if (packet.compressed && packet.crc == CCNX_NO_CRC)
        packet.len += take_crc(&packet, packet.len, packet.plain_len, false);
    if (!packet.footer.bytes)
        packet.len += take_footer(&packet, packet.len, input->len, packet.plain_len);
    return packet;
}

ccnx_crc_t
ccnx_validation_crc(const ccnx_packet_t *packet)
{
    const size_t start = packet->plain[CCNX_AT_HEADER_LEN];

    for (size_t at = start, end; (end = end_of_tlv(packet, at)) != 0; at = end) {
        if (packet->plain_len - at < sizeof crc_validation + CCNX_CRC_LEN ||
            memcmp(packet->plain + at, crc_validation, sizeof crc_validation) != 0)
            continue;
        return ccnx_get_number(packet->plain + at + sizeof crc_validation, CCNX_CRC_LEN) ==
                       ccnx_crc32c(packet->plain + start, end - start)
                   ? CCNX_GOOD_CRC
                   : CCNX_BAD_CRC;
    }
    return CCNX_NO_CRC;
}

/* On Ethernet, four bytes that are no good CRC32C may be the frame's FCS. */
bool
ccnx_is_damaged(const ccnx_packet_t *packet)
{
    return (packet->crc == CCNX_BAD_CRC && packet->input.framing == CCNX_DATAGRAM) ||
           (!packet->has_counter_definition && ccnx_validation_crc(packet) == CCNX_BAD_CRC);
}
