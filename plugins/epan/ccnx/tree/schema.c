/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/schema.h"

#include "codec/exchange.h"

#define PAGE_LEN 256

static const enum_val_t numberings[] = {{"rfc8609", "rfc8609", CCNX_RFC_8609},
                                        {"2015", "2015", CCNX_OF_2015},
                                        {"cefore-0.11", "cefore-0.11", CCNX_OLD_CEFORE},
                                        {NULL, NULL, 0}};
static int numbering = CCNX_RFC_8609;
/* By place, by the type's high byte, and by its low byte. A hash table would cost too much here. */
static ccnx_entry_t **entries[CCNX_PLACE_COUNT][PAGE_LEN];

static ccnx_entry_t *
entry_at(ccnx_place_t place, unsigned type)
{
    ccnx_entry_t **page = entries[place][type / PAGE_LEN];

    return page ? page[type % PAGE_LEN] : NULL;
}

static unsigned
index_of(unsigned bit)
{
    return bit >> 1;
}

static void
add_meaning(const ccnx_meaning_t *row, unsigned type)
{
    ccnx_entry_t ***page = &entries[row->place][type / PAGE_LEN];
    ccnx_entry_t *entry = entry_at(row->place, type);

    if (!*page)
        *page = wmem_alloc0_array(wmem_epan_scope(), ccnx_entry_t *, PAGE_LEN);
    if (!entry)
        entry = (*page)[type % PAGE_LEN] = wmem_new0(wmem_epan_scope(), ccnx_entry_t);
    for (unsigned bit = 1; bit <= CCNX_ALWAYS; bit <<= 1) {
        if (row->numberings & bit)
            entry->meanings[index_of(bit)] = row;
    }
    entry->known_in |= row->rare ? 0 : row->numberings;
}

void
ccnx_add_meanings(const ccnx_meaning_t *rows, size_t count)
{
    for (const ccnx_meaning_t *row = rows; row < rows + count; row++) {
        for (unsigned type = row->type; type <= row->type + row->more_types; type++)
            add_meaning(row, type);
    }
}

unsigned
ccnx_numbering(void)
{
    return (unsigned)numbering;
}

const char *
ccnx_numbering_name(unsigned bit)
{
    return numberings[index_of(bit)].name;
}

const ccnx_entry_t *
ccnx_look_up(ccnx_place_t place, unsigned type)
{
    const ccnx_entry_t *entry = entry_at(place, type);

    return entry || place == CCNX_IN_CEFORE ? entry : entry_at(CCNX_IN_VALUE, type);
}

const ccnx_meaning_t *
ccnx_meaning_in(const ccnx_entry_t *entry)
{
    return entry ? entry->meanings[index_of((unsigned)numbering)] : NULL;
}

/* Types 5 and 6 at the top level have four uses, which the packet's type tells apart. */
static const ccnx_meaning_t *
meaning_at_top(const ccnx_packet_t *packet, size_t at, unsigned type)
{
    static const ccnx_meaning_t dictionary = {.name = "Dictionary", .format = CCNX_COMPOUND},
                                ack = {.name = "ACK", .format = CCNX_COMPOUND},
                                footer = {.name = "Footer dictionary", .format = CCNX_COMPOUND},
                                discovery = {CCNX_CONTAINER(IN_PACKET, 5, ALWAYS, "Discovery",
                                                            IN_DISCOVERY),
                                             .tentative = true},
                                echo = {CCNX_CONTAINER(IN_PACKET, 5, ALWAYS, "Message", IN_MESSAGE),
                                        .tentative = true};
    const unsigned packet_type = packet->plain[CCNX_AT_TYPE];

    if (ccnx_is_exchange(packet->plain, packet->plain_len))
        return type == CCNX_T_ACK ? &ack : &dictionary;
    if (packet->footer.bytes && packet->footer.packet_len == at)
        return &footer;
    if (numbering == CCNX_OF_2015 || packet_type <= CCNX_RETURN || packet_type > CCNX_TRACE_REPLY)
        return NULL;
    if (packet_type >= CCNX_ECHO_REQUEST)
        return &echo;
    return type == CCNX_T_DICTIONARY ? &discovery : NULL;
}

static bool
fits(const ccnx_meaning_t *meaning, const uint8_t *tlv, size_t present)
{
    const size_t len = ccnx_get16(tlv + 2);
    const uint8_t *value = tlv + CCNX_TL_LEN;

    if (meaning->format == CCNX_NUMBER)
        return len >= 1 && len <= sizeof(uint64_t);
    return meaning->inside == CCNX_IN_VALUE ||
           (present >= CCNX_TL_LEN + CCNX_TL_LEN &&
            ccnx_look_up(meaning->inside, ccnx_get16(value)) &&
            ccnx_starts_with_tlv(value, len, ccnx_get16(value), len));
}

/* Figure 6 of RFC 9508 gives a reply's data the type 0, which is also a name's. No name starts with
 * another. */
static bool
is_data_of_reply(const ccnx_packet_t *packet, size_t at)
{
    const unsigned kind = packet->plain[CCNX_AT_TYPE];

    return (kind == CCNX_ECHO_REPLY || kind == CCNX_TRACE_REPLY) &&
           at + CCNX_TL_LEN <= packet->plain_len &&
           ccnx_starts_with_tlv(packet->plain + at + CCNX_TL_LEN,
                                packet->plain_len - at - CCNX_TL_LEN, CCNX_T_NAME,
                                ccnx_get16(packet->plain + at + 2));
}

const ccnx_meaning_t *
ccnx_meaning_at(const ccnx_packet_t *packet, size_t at, ccnx_place_t place,
                const ccnx_entry_t *entry)
{
    const unsigned type = ccnx_get16(packet->plain + at);
    const ccnx_meaning_t *meaning = ccnx_meaning_in(entry);
    static const ccnx_meaning_t data = {
        CCNX_CONTAINER(IN_MESSAGE, CCNX_T_NAME, SINCE_RFC, "Data", IN_ECHO_REPLY)};

    if (place == CCNX_IN_MESSAGE && type == CCNX_T_NAME && is_data_of_reply(packet, at))
        return &data;
    if (place == CCNX_IN_PACKET && (type == CCNX_T_DICTIONARY || type == CCNX_T_ACK))
        meaning = meaning_at_top(packet, at, type);
    return meaning && (!meaning->tentative ||
                       fits(meaning, packet->plain + at, packet->plain_len - at))
               ? meaning
               : NULL;
}

const char *
ccnx_type_name(wmem_allocator_t *pool, const ccnx_packet_t *packet, size_t at, ccnx_place_t place)
{
    const unsigned type = ccnx_get16(packet->plain + at);

    if (place == CCNX_IN_EXCHANGE && !ccnx_is_exchange(packet->plain, packet->plain_len))
        place = CCNX_IN_MESSAGE;
    if (place == CCNX_IN_EXCHANGE && (type == CCNXZ_T_SEQNUM || type == CCNXZ_T_COUNTER))
        return type == CCNXZ_T_SEQNUM ? "SEQNUM" : "Counter definition";

    const ccnx_meaning_t *meaning = ccnx_meaning_at(packet, at, place, ccnx_look_up(place, type));

    return meaning ? meaning->name : wmem_strdup_printf(pool, "Type 0x%04x", type);
}

const char *
ccnx_packet_type_name(unsigned type)
{
    static const value_string of_rfcs[] = {
        {CCNX_INTEREST, "Interest"},
        {CCNX_CONTENT, "Content Object"},
        {CCNX_RETURN, "Interest Return"},
        {3, "CCNinfo request"},
        {4, "CCNinfo reply"},
        {5, "Echo request"},
        {6, "Echo reply"},
        {7, "Traceroute request"},
        {8, "Traceroute reply"},
        {0x10, "Cefore control"},
        {0x11, "Cefore Babel"},
        {0, NULL},
    };
    static const value_string of_2015[] = {
        {4, "Hop-by-hop fragment"}, {5, "State exchange"}, {0xa4, "Control"}, {0, NULL}};

    return try_val_to_str(type,
                          type <= CCNX_RETURN || numbering != CCNX_OF_2015 ? of_rfcs : of_2015);
}

void
ccnx_schema_register(module_t *preferences)
{
    prefs_register_enum_preference(
        preferences, "numbers", "Type numbers",
        "Those of RFC 8609 and Cefore 0.12; those that PARC's programs and the compression slides "
        "used in 2015; or those of Cefore up to 0.11. Nothing in a packet says which it has.",
        &numbering, numberings, false);
}
