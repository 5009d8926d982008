/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "decompress/find-packet.h"

enum {
    CONTROL_PACKET = 0xa4, /* of PARC's programs */
    T_CONTROL = 0xbeef,
    SOUND_CONTEXT_ID = 0x86,
    LONGEST_PADDED_PAYLOAD = 50, /* of Ethernet, with its FCS */
    /* A longer packet with a sound context ID has more to be known by. */
    TOO_SHORT_TO_TELL = 8,
    /* Each expansion takes memory until the frame is done. */
    MAX_EXPANSIONS = 64,
};

static bool
is_packet_type(unsigned type)
{
    return type <= CCNX_TRACE_REPLY || type == CONTROL_PACKET;
}

/* After a plain fixed header, whatever its version. */
static ccnx_start_t
judge_message(const uint8_t *bytes, size_t len)
{
    if (len > CCNX_AT_TYPE && !is_packet_type(bytes[CCNX_AT_TYPE]))
        return CCNX_NO_START;
    if (len < CCNX_FIXED_LEN)
        return CCNX_MAY_START;
    if (!ccnx_lengths_agree(bytes))
        return CCNX_NO_START;

    const size_t at = bytes[CCNX_AT_HEADER_LEN], room = ccnx_get16(bytes + CCNX_AT_PACKET_LEN) - at;

    if (len < at + CCNX_TL_LEN)
        return room >= CCNX_TL_LEN ? CCNX_MAY_START : CCNX_NO_START;

    const unsigned type = ccnx_get16(bytes + at);
    const bool message = type == CCNX_T_INTEREST || type == CCNX_T_OBJECT ||
                         type == CCNX_T_DICTIONARY || type == CCNX_T_ACK || type == T_CONTROL;

    return message && ccnx_starts_with_tlv(bytes + at, len - at, type, room) ? CCNX_STARTS
                                                                             : CCNX_NO_START;
}

ccnx_start_t
ccnx_judge_start(const uint8_t *bytes, size_t len)
{
    ccnxz_header_t header;

    if (!ccnxz_is_compressed(bytes[0])) {
        if (bytes[0] != CCNX_VERSION)
            return CCNX_NO_START;
        return len >= CCNX_FIXED_LEN && ccnx_lengths_agree(bytes) &&
                       ccnx_get16(bytes + CCNX_AT_PACKET_LEN) == len
                   ? CCNX_STARTS
                   : judge_message(bytes, len);
    }

    const ccnxz_result_t result = ccnxz_read_header(bytes, len, &header);

    if (header.crc != header.right_crc)
        return CCNX_NO_START;
    if (result == CCNXZ_TRUNCATED)
        return CCNX_MAY_START;
    return result == CCNXZ_OK && header.plain[0] == CCNX_VERSION ? CCNX_STARTS : CCNX_NO_START;
}

/* Whether a message follows the context ID, or follows a first byte that is to be replaced by one.
 */
static bool
has_compressed_message(const ccnx_input_t *input, bool replace)
{
    ccnx_input_t mended = *input;
    uint8_t *bytes = wmem_memdup(input->pool, input->bytes, input->len);

    bytes[0] = replace ? SOUND_CONTEXT_ID : bytes[0];
    mended.bytes = bytes;

    const ccnx_packet_t packet = ccnx_unpack(&mended);

    return packet.plain && packet.plain[0] == CCNX_VERSION &&
           judge_message(packet.plain, packet.plain_len) == CCNX_STARTS;
}

ccnx_start_t
ccnx_judge_damaged(const ccnx_input_t *input)
{
    const uint8_t *bytes = input->bytes;
    const size_t len = input->len;
    const size_t stated = len >= CCNX_FIXED_LEN ? ccnx_get16(bytes + CCNX_AT_PACKET_LEN) : 0;
    const bool length_fits = stated == len || (stated >= CCNX_FIXED_LEN && stated < len &&
                                               len <= LONGEST_PADDED_PAYLOAD);
    ccnxz_header_t header;

    if ((bytes[0] == CCNX_VERSION) + length_fits + (judge_message(bytes, len) == CCNX_STARTS) >= 2)
        return CCNX_STARTS;
    if (!ccnxz_is_compressed(bytes[0]))
        return ccnx_judge_start(bytes, len);

    const bool reserved = ccnxz_read_header(bytes, len, &header) == CCNXZ_RESERVED_CONTEXT;

    if (has_compressed_message(input, reserved))
        return CCNX_STARTS;
    return !reserved && header.crc == header.right_crc && len <= TOO_SHORT_TO_TELL ? CCNX_MAY_START
                                                                                   : CCNX_NO_START;
}

/* One in a thousand bytes starts a sound compressed header by chance, so the rest must be sound
 * too.
 */
ccnx_start_t
ccnx_judge_packet(const ccnx_input_t *input, bool known)
{
    const ccnx_start_t start = ccnx_judge_start(input->bytes, input->len);

    if (start != CCNX_STARTS || !ccnxz_is_compressed(input->bytes[0]))
        return start;

    const ccnx_packet_t packet = ccnx_unpack(input);
    const ccnx_start_t message = judge_message(packet.plain, packet.plain_len);

    if (packet.result != CCNXZ_END)
        return known && packet.result == CCNXZ_TRUNCATED ? message : CCNX_NO_START;
    return message == CCNX_STARTS && (known || packet.len == input->len ||
                                      ccnx_judge_start(input->bytes + packet.len,
                                                       input->len - packet.len) == CCNX_STARTS)
               ? CCNX_STARTS
               : CCNX_NO_START;
}

/* Among the bytes of another protocol, a fixed header and a message type come up by chance. */
static bool
has_whole_headers(const uint8_t *bytes)
{
    size_t at = CCNX_FIXED_LEN;

    while (at + CCNX_TL_LEN <= bytes[CCNX_AT_HEADER_LEN])
        at += CCNX_TL_LEN + ccnx_get16(bytes + at + 2);
    return at == bytes[CCNX_AT_HEADER_LEN];
}

size_t
ccnx_find_next_packet(const ccnx_input_t *input, bool known)
{
    ccnx_input_t rest = *input;
    size_t doubtful = input->len;
    unsigned expansions = 0;

    for (rest.bytes++, rest.len--; rest.len > 0; rest.bytes++, rest.len--) {
        ccnx_start_t start = rest.bytes[0] == CCNX_VERSION ? judge_message(rest.bytes, rest.len)
                                                           : ccnx_judge_start(rest.bytes, rest.len);

        if (start == CCNX_STARTS && rest.bytes[0] != CCNX_VERSION)
            start = expansions++ < MAX_EXPANSIONS ? ccnx_judge_packet(&rest, known) : CCNX_NO_START;
        else if (start == CCNX_STARTS && !known && !has_whole_headers(rest.bytes))
            start = CCNX_NO_START;
        if (start == CCNX_STARTS)
            return input->len - rest.len;
        if (start == CCNX_MAY_START && known)
            doubtful = MIN(doubtful, input->len - rest.len);
    }
    return doubtful;
}
