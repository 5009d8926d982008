/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "exchange.h"

/* Reads a type and length at item->offset. False if they, or the value, run past the end. */
static bool
read_pair(const ccnxz_items_t *items, size_t end, ccnxz_item_t *item, unsigned *type)
{
    const uint8_t *pair = items->bytes + item->offset;
    size_t pair_len = CCNX_TL_LEN;
    ccnxz_code_t code;

    if (items->section == CCNXZ_FOOTER) {
        if (ccnxz_read_code(pair, end - item->offset, false, &code) != CCNXZ_OK ||
            code.pairs_len == 0)
            return false;
        pair = code.pairs;
        pair_len = code.len;
    }
    if (pair_len > end - item->offset)
        return false;
    *type = ccnx_get16(pair);
    item->value_offset = item->offset + pair_len;
    item->value_len = items->section == CCNXZ_FOOTER && *type == CCNX_T_VALIDATION
                          ? end - item->value_offset
                          : ccnx_get16(pair + 2);
    item->len = pair_len + item->value_len;
    return item->value_len <= end - item->value_offset;
}

static void
refuse(ccnxz_item_t *item, const char *problem)
{
    item->kind = CCNXZ_MALFORMED;
    item->problem = problem;
}

/* The offset counts back from the footer's value, as if its type and length were plain. */
static void
resolve_in_packet(const ccnxz_items_t *items, ccnxz_item_t *item)
{
    const size_t end = item->value_offset + item->value_len;
    const uint64_t anchor = items->packet_len + CCNX_TL_LEN;
    ccnxz_item_t part = {.offset = item->value_offset + item->key_len};
    uint64_t numbers[CCNXZ_T_LENGTH + 1] = {0};
    unsigned type;

    for (; part.offset < end && read_pair(items, end, &part, &type); part.offset += part.len) {
        if (type <= CCNXZ_T_LENGTH && part.value_len <= sizeof(uint32_t))
            numbers[type] = ccnx_get_number(items->bytes + part.value_offset, part.value_len);
    }

    const uint64_t back = numbers[CCNXZ_T_BACK], len = numbers[CCNXZ_T_LENGTH];

    if (part.offset != end || back == 0 || len == 0) {
        refuse(item, "A definition in a footer needs an offset and a length after its key");
    } else if (back > anchor || len + CCNX_TL_LEN > back) {
        refuse(item, "The offset and length of this definition reach outside the packet");
    } else {
        item->back = (size_t)back;
        item->entry.bytes = items->packet + (anchor - back);
        item->entry.len = (size_t)len;
    }
}

/* A counter is defined by a type and a base, or in a footer by a whole TLV. */
static void
split_counter(ccnxz_item_t *item, bool whole_tlv)
{
    ccnxz_entry_t *entry = &item->entry;
    const size_t before_base = whole_tlv ? CCNX_TL_LEN : 2;

    if (entry->len <= before_base ||
        (whole_tlv && ccnx_get16(entry->bytes + 2) != entry->len - CCNX_TL_LEN)) {
        refuse(item, whole_tlv ? "A counter's offset and length must give one whole TLV"
                               : "A counter needs a type and a base after its key");
        return;
    }
    *entry = (ccnxz_entry_t){true, ccnx_get16(entry->bytes), entry->bytes + before_base,
                             entry->len - before_base};
}

static void
read_definition(const ccnxz_items_t *items, ccnxz_item_t *item, bool is_counter)
{
    const uint8_t *value = items->bytes + item->value_offset;

    if (item->value_len == 0) {
        item->kind = is_counter ? CCNXZ_OTHER : CCNXZ_RESET;
        return;
    }
    item->key_len = ccnxz_key_len(value[0]);
    if (item->key_len > item->value_len)
        refuse(item, "This definition ends inside its key");
    if (item->key_len == 0 || item->key_len > item->value_len)
        return;
    item->key = (uint32_t)ccnx_get_number(value, item->key_len);
    item->kind = item->key_len == item->value_len ? CCNXZ_WITHDRAWAL : CCNXZ_DEFINITION;
    item->entry =
        (ccnxz_entry_t){.bytes = value + item->key_len, .len = item->value_len - item->key_len};
    if (item->kind == CCNXZ_DEFINITION && items->section == CCNXZ_FOOTER)
        resolve_in_packet(items, item);
    if (item->kind == CCNXZ_DEFINITION && is_counter)
        split_counter(item, items->section == CCNXZ_FOOTER);
}

/* Returns the length of the keys before this one, or before the first that is not whole. */
static size_t
skip_keys_before(const uint8_t *list, size_t len, uint32_t key)
{
    size_t at = 0;

    for (size_t key_len; at < len && (key_len = ccnxz_key_len(list[at])) > 0 &&
                         key_len <= len - at && ccnx_get_number(list + at, key_len) != key;)
        at += key_len;
    return at;
}

bool
ccnxz_list_has_key(const uint8_t *list, size_t len, uint32_t key)
{
    return skip_keys_before(list, len, key) < len;
}

static void
read_item(const ccnxz_items_t *items, ccnxz_item_t *item, unsigned type)
{
    const uint8_t *value = items->bytes + item->value_offset;

    if (type == CCNXZ_T_SEQNUM) {
        item->kind = CCNXZ_SEQNUM;
        item->seqnum = ccnx_get_number(value, item->value_len);
        if (item->value_len == 0 || item->value_len > sizeof item->seqnum)
            refuse(item, "A SEQNUM must have 1 to 8 bytes");
    } else if (items->section == CCNXZ_ACK) {
        item->kind = type == CCNXZ_T_ACCEPTED ? CCNXZ_ACCEPTED
                     : item->value_len == 0   ? CCNXZ_NACK
                                              : CCNXZ_OTHER;
        if (item->kind == CCNXZ_ACCEPTED &&
            skip_keys_before(value, item->value_len, 0) != item->value_len)
            refuse(item, "This list holds something other than learned keys");
    } else if (type == CCNXZ_T_TOKEN || type == CCNXZ_T_COUNTER) {
        read_definition(items, item, type == CCNXZ_T_COUNTER);
    } else if (type == CCNX_T_VALIDATION && items->section == CCNXZ_FOOTER) {
        item->kind = CCNXZ_VALIDATION;
    }
}

bool
ccnxz_next_item(ccnxz_items_t *items, ccnxz_item_t *item)
{
    unsigned type;

    if (items->at >= items->end)
        return false;
    *item = (ccnxz_item_t){.kind = CCNXZ_OTHER, .offset = items->at};
    if (read_pair(items, items->end, item, &type)) {
        read_item(items, item, type);
    } else {
        item->len = items->end - items->at;
        refuse(item, "These bytes are not a type, a length and a whole value");
    }
    items->at += item->len;
    return true;
}

/* No packet starts so: its version is not 0, and no fixed header starts with 000. */
ccnxz_result_t
ccnxz_find_footer(const uint8_t *bytes, size_t len, size_t *value_offset, size_t *value_len)
{
    const bool plain = len > 0 && bytes[0] == 0;
    const uint8_t *pair = bytes;
    ccnxz_code_t code = {.len = CCNX_TL_LEN};

    if (len == 0 || (plain && len > 1 && bytes[1] != CCNX_T_DICTIONARY))
        return CCNXZ_END;
    if (!plain) {
        if (bytes[0] >> 1 != 0xca >> 1 && bytes[0] < 0xe0)
            return CCNXZ_END;
        (void)ccnxz_read_code(bytes, len, false, &code);
        pair = code.pairs;
    }
    if (len <= code.len)
        return CCNXZ_TRUNCATED;
    if (ccnx_get16(pair) != CCNX_T_DICTIONARY ||
        (bytes[code.len] >> 4 != CCNXZ_T_SEQNUM && bytes[code.len] != 0xc2))
        return CCNXZ_END;
    *value_offset = code.len;
    *value_len = ccnx_get16(pair + 2);
    return *value_len <= len - code.len ? CCNXZ_OK : CCNXZ_TRUNCATED;
}
