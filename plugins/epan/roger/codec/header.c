/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "header.h"

typedef struct {
    const uint8_t *bytes;
    size_t len;
    uint8_t at; /* in nibbles; it may pass the end, where all are 0 */
} reader_t;

static unsigned
take(reader_t *reader, unsigned nibbles)
{
    unsigned value = 0;

    for (; nibbles > 0; nibbles--, reader->at++) {
        const unsigned byte = reader->at / 2U < reader->len ? reader->bytes[reader->at / 2] : 0;

        value = value << 4 | (reader->at % 2 ? byte & 0x0f : byte >> 4);
    }
    return value;
}

static bool
is_mid(unsigned value)
{
    return value >= 1 && value <= ROGER_MID_COUNT;
}

/* A list of an odd number of MIDs has a nibble of padding. */
static bool
read_list(reader_t *reader, roger_header_t *header)
{
    const unsigned count = take(reader, 1);

    for (unsigned i = 0; i < count; i++) {
        const unsigned mid = take(reader, 1);

        if (!is_mid(mid) || i == ROGER_MID_COUNT)
            return false;
        header->acks[header->ack_count++] = (uint8_t)mid;
    }
    (void)take(reader, count % 2);
    return true;
}

static bool
read_ack(reader_t *reader, bool lists, roger_header_t *header)
{
    bool sound = true;

    header->ack_at = reader->at;
    header->ack = !(header->flags & ROGER_FLAG_B) ? ROGER_CUMULATIVE
                  : lists                         ? ROGER_LIST
                                                  : ROGER_BIT_MASK;
    if (header->ack == ROGER_LIST) {
        sound = read_list(reader, header);
    } else {
        const bool mask = header->ack == ROGER_BIT_MASK;
        const unsigned value = take(reader, mask ? 3 : 1);

        for (unsigned mid = 1; mid <= ROGER_MID_COUNT; mid++) {
            if (mask ? value >> (mid - 1) & 1 : value == mid)
                header->acks[header->ack_count++] = (uint8_t)mid;
        }
        header->dd_full = !mask && value == ROGER_ACK_DD_FULL && header->mid == 0;
        sound = mask || value <= ROGER_MID_COUNT || header->dd_full;
    }
    header->ack_nibbles = (uint8_t)(reader->at - header->ack_at);
    return sound;
}

/* A request or a forced acknowledgement may come alone, with padding in place of its type. */
static bool
read_lone_ack(reader_t reader, bool lists, roger_header_t *header)
{
    roger_header_t alone = *header;

    reader.at++;
    if (!(header->flags & (ROGER_FLAG_R | ROGER_FLAG_A)) || !read_ack(&reader, lists, &alone) ||
        reader.at != 2 * reader.len)
        return false;
    *header = alone;
    header->len = (uint8_t)reader.len;
    return true;
}

static roger_header_result_t
read_fields(reader_t *reader, unsigned type, bool lists, roger_header_t *header)
{
    header->flush = type == ROGER_CP_FLUSH;
    header->has_dd_crc = type == ROGER_CP_DD;
    if (header->flush || header->has_dd_crc)
        type = take(reader, 1);
    header->fault_at = header->mid_at = (uint8_t)(reader->at - 1);
    if (!is_mid(type) && type != ROGER_CP_IGNORE)
        return ROGER_BAD_MID;
    header->has_mid_field = true;
    header->mid = is_mid(type) ? (uint8_t)type : 0;
    header->fault_at = reader->at;
    if (!header->flush && !read_ack(reader, lists, header))
        return ROGER_BAD_ACK;
    header->dd_crc_at = reader->at;
    if (header->has_dd_crc)
        header->dd_crc = (uint16_t)take(reader, 3);
    /* Feedback is a header alone. */
    header->has_crc = header->mid != 0 || reader->at < 2 * reader->len;
    if (header->has_crc)
        header->crc = (uint8_t)take(reader, 2);
    return ROGER_HEADER_OK;
}

roger_header_result_t
roger_read_header(const uint8_t *bytes, size_t len, bool lists, roger_header_t *header)
{
    reader_t reader = {bytes, len, 0};
    unsigned type = take(&reader, 1);

    *header = (roger_header_t){.format = type == ROGER_CP_DD      ? 2
                                         : type == ROGER_CP_FLUSH ? 3
                                         : type == ROGER_CP_FLAG  ? 4
                                                                  : 1};
    if (type == ROGER_CP_FLAG) {
        header->flags = (uint8_t)take(&reader, 1);
        if (read_lone_ack(reader, lists, header))
            return ROGER_HEADER_OK;
        type = take(&reader, 1);
    }

    const roger_header_result_t result = read_fields(&reader, type, lists, header);

    header->len = (uint8_t)((reader.at + 1) / 2);
    return header->len > len ? ROGER_HEADER_TRUNCATED : result;
}

size_t
roger_write_header(const roger_header_t *header, uint8_t *bytes)
{
    const unsigned type = header->mid ? header->mid : ROGER_CP_IGNORE;
    size_t len = 0;
    unsigned mask = 0;

    if (header->flags)
        bytes[len++] = ROGER_CP_FLAG << 4 | header->flags;
    for (unsigned i = 0; i < header->ack_count; i++)
        mask |= 1U << (header->acks[i] - 1);
    if (header->flush) {
        bytes[len++] = (uint8_t)(ROGER_CP_FLUSH << 4 | type);
    } else if (header->flags & ROGER_FLAG_B) {
        bytes[len++] = (uint8_t)(type << 4 | mask >> 8);
        bytes[len++] = (uint8_t)mask;
    } else {
        bytes[len++] = (uint8_t)(type << 4 | (header->ack_count > 0 ? header->acks[0] : 0));
    }
    if (header->has_crc)
        bytes[len++] = header->crc;
    return len;
}
