/* A survey of the whole capture counts how often each candidate comes. It is then defined where it
 * first comes, if its key will save more than the definition costs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "learner.h"

#include <string.h>

#include "codec/exchange.h"
#include "decompress/unpack.h"

enum {
    /* A dictionary packet with no definition, and its ACK. */
    EXCHANGE_COST = 28,
    SHORT_KEY_COUNT = 1 << 11,
    KEY_COUNT = SHORT_KEY_COUNT + (1 << 17),
    MAX_CANDIDATES = 1 << 20,
    MAX_TOKEN_LEN = 1024,
    MAX_PREFIX_SEGMENTS = 16,
    MAX_DICTIONARY_LEN = 1200,
};

typedef struct {
    uint32_t key;   /* 0 until it is defined */
    size_t to_come; /* a token's uses, or the bytes that a counter would save */
    uint64_t base;  /* of a counter: its first value */
} candidate_t;

struct learner {
    ccnxz_options_t options;
    GHashTable *tokens, *counters; /* of candidate_t, by their TLVs, and by their type and length */
    unsigned key_count, seqnum;
    GByteArray *definitions; /* for the next dictionary */
};

learner_t *
learner_new(ccnxz_options_t options)
{
    learner_t *learner = g_new0(learner_t, 1);

    learner->options = options;
    learner->tokens =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, g_free);
    learner->counters =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, g_free);
    learner->definitions = g_byte_array_new();
    return learner;
}

void
learner_free(learner_t *learner)
{
    g_hash_table_destroy(learner->tokens);
    g_hash_table_destroy(learner->counters);
    g_byte_array_unref(learner->definitions);
    g_free(learner);
}

static candidate_t *
find(GHashTable *table, const uint8_t *bytes, size_t len)
{
    GBytes *wanted = g_bytes_new_static(bytes, len);
    candidate_t *candidate = g_hash_table_lookup(table, wanted);

    g_bytes_unref(wanted);
    return candidate;
}

/* NULL once the table is full. */
static candidate_t *
find_or_add(GHashTable *table, const uint8_t *bytes, size_t len)
{
    candidate_t *candidate = find(table, bytes, len);

    if (!candidate && g_hash_table_size(table) < MAX_CANDIDATES)
        g_hash_table_insert(table, g_bytes_new(bytes, len), candidate = g_new0(candidate_t, 1));
    return candidate;
}

static size_t
tlv_len(const uint8_t *tlv)
{
    return CCNX_TL_LEN + ccnx_get16(tlv + 2);
}

/* Times, lifetimes, chunks and serial numbers, in any stack's numbers. */
static bool
counts(ccnx_place_t place, const uint8_t *tlv)
{
    const unsigned type = ccnx_get16(tlv), len = ccnx_get16(tlv + 2);

    if (len < 3 || len > sizeof(uint64_t))
        return false;
    return (place == CCNX_IN_HOP_BY_HOP && type <= 2) ||
           (place == CCNX_IN_ALGORITHM && type == 0x0f) ||
           (place == CCNX_IN_NAME &&
            (type == 4 || type == 5 || type == 0x0a || type == 0x10 || type == 0x13)) ||
           (place == CCNX_IN_MESSAGE && (type == 6 || type == 8 || type == 0x0c || type == 0x19));
}

/* The lengths of what could be a token here, from the shortest: the TLV, or in a name, a run of
 * segments. Messages, names, payloads and signatures seldom come again whole. */
static size_t
token_lens(ccnx_place_t place, const uint8_t *tlv, size_t room, size_t *lens)
{
    const unsigned type = ccnx_get16(tlv);
    size_t count = 0;

    if ((place == CCNX_IN_PACKET && type != CCNX_T_VALIDATION) || place == CCNX_IN_VALIDATION ||
        (place == CCNX_IN_MESSAGE && (type <= CCNX_T_PAYLOAD || type == CCNX_T_MANIFEST)) ||
        place == CCNX_IN_MANIFEST)
        return 0;
    for (size_t len = 0; len < room && count < (place == CCNX_IN_NAME ? MAX_PREFIX_SEGMENTS : 1);) {
        len += tlv_len(tlv + len);
        if (len > MAX_TOKEN_LEN)
            break;
        lens[count++] = len;
    }
    /* A bare CRC32C has a static code of one byte. */
    return place == CCNX_IN_PACKET && count > 0 && lens[0] <= (size_t)2 * CCNX_TL_LEN ? 0 : count;
}

static ccnxz_use_t
use_of(uint32_t key, size_t covers)
{
    ccnxz_use_t use = {.len = key > UINT16_MAX ? 3 : 2, .covers = covers};

    use.bytes[0] = (uint8_t)(key >> 16);
    ccnx_put16(use.bytes + use.len - 2, key);
    return use;
}

static ccnxz_use_t
use_of_counter(const candidate_t *counter, const uint8_t *tlv)
{
    const uint64_t value = ccnx_get_number(tlv + CCNX_TL_LEN, ccnx_get16(tlv + 2));
    ccnxz_use_t use = use_of(counter->key, tlv_len(tlv));
    const size_t offset_len =
        ccnxz_write_offset((int64_t)(value - counter->base), use.bytes + use.len);

    use.len += offset_len;
    if (offset_len == 0 || use.len > ccnx_get16(tlv + 2))
        use.covers = 0;
    return use;
}

ccnxz_use_t
learner_match(void *data, ccnx_place_t place, const uint8_t *tlv, size_t room)
{
    const learner_t *learner = data;
    size_t lens[MAX_PREFIX_SEGMENTS];
    const candidate_t *found;

    for (size_t i = token_lens(place, tlv, room, lens); i > 0; i--) {
        if ((found = find(learner->tokens, tlv, lens[i - 1])) && found->key)
            return use_of(found->key, lens[i - 1]);
    }
    if (counts(place, tlv) && (found = find(learner->counters, tlv, CCNX_TL_LEN)) && found->key)
        return use_of_counter(found, tlv);
    return (ccnxz_use_t){.covers = 0};
}

static void
append_pair(GByteArray *bytes, unsigned type, size_t len)
{
    uint8_t pair[CCNX_TL_LEN];

    ccnx_put16(pair, type);
    ccnx_put16(pair + 2, len);
    g_byte_array_append(bytes, pair, sizeof pair);
}

/* Begins a definition of len bytes, if that costs less than it saves. */
static bool
define(learner_t *learner, candidate_t *candidate, size_t saving, unsigned type, size_t len)
{
    const unsigned count = learner->key_count;

    if (saving <= len + CCNX_TL_LEN + (learner->definitions->len > 0 ? 0 : EXCHANGE_COST) ||
        count == KEY_COUNT || learner->definitions->len + len > MAX_DICTIONARY_LEN)
        return false;
    candidate->key = count < SHORT_KEY_COUNT ? 0xf000 + count : 0xfc0000 + count - SHORT_KEY_COUNT;
    learner->key_count++;

    const ccnxz_use_t key = use_of(candidate->key, 0);

    append_pair(learner->definitions, type, key.len + len);
    g_byte_array_append(learner->definitions, key.bytes, (unsigned)key.len);
    return true;
}

/* What the first len bytes take with the keys that there are now. A type and length count as 1. */
static size_t
cost_of(learner_t *learner, ccnx_place_t place, const uint8_t *tlv, size_t len)
{
    size_t cost = 0;

    for (size_t at = 0; at < len;) {
        const ccnxz_use_t use = learner_match(learner, place, tlv + at, len - at);

        cost += use.covers ? use.len : tlv_len(tlv + at) - CCNX_TL_LEN + 1;
        at += use.covers ? use.covers : tlv_len(tlv + at);
    }
    return cost;
}

static void
count_candidates(learner_t *learner, ccnx_place_t place, const uint8_t *tlv, size_t room)
{
    size_t lens[MAX_PREFIX_SEGMENTS];
    candidate_t *found;

    for (size_t i = token_lens(place, tlv, room, lens); i > 0; i--) {
        if ((found = find_or_add(learner->tokens, tlv, lens[i - 1])))
            found->to_come++;
    }
    if (counts(place, tlv) && (found = find_or_add(learner->counters, tlv, CCNX_TL_LEN))) {
        if (found->to_come == 0)
            found->base = ccnx_get_number(tlv + CCNX_TL_LEN, ccnx_get16(tlv + 2));

        const ccnxz_use_t use = use_of_counter(found, tlv);

        found->to_come += use.covers ? ccnx_get16(tlv + 2) + 1 - use.len : 0;
    }
}

/* Of the runs that start here, the one that saves most beyond its own length is the one to try. */
static void
define_candidates(learner_t *learner, ccnx_place_t place, const uint8_t *tlv, size_t room)
{
    const size_t key_len = learner->key_count < SHORT_KEY_COUNT ? 2 : 3;
    size_t lens[MAX_PREFIX_SEGMENTS], best_len = 0, best_saving = 0;
    candidate_t *best = NULL, *found;

    for (size_t i = token_lens(place, tlv, room, lens); i > 0; i--) {
        const size_t len = lens[i - 1], cost = cost_of(learner, place, tlv, len);

        if (!(found = find(learner->tokens, tlv, len)) || found->to_come == 0)
            continue;

        const size_t saving = found->to_come-- * (cost > key_len ? cost - key_len : 0);

        if (!found->key && saving + best_len > best_saving + len) {
            best = found;
            best_len = len;
            best_saving = saving;
        }
    }
    if (best && define(learner, best, best_saving, CCNXZ_T_TOKEN, best_len))
        g_byte_array_append(learner->definitions, tlv, (unsigned)best_len);
    if (!counts(place, tlv) || learner_match(learner, place, tlv, room).covers ||
        !(found = find(learner->counters, tlv, CCNX_TL_LEN)) || found->key)
        return;

    const unsigned len = ccnx_get16(tlv + 2);

    found->base = ccnx_get_number(tlv + CCNX_TL_LEN, len);
    if (define(learner, found, found->to_come, CCNXZ_T_COUNTER, 2 + len)) {
        g_byte_array_append(learner->definitions, tlv, 2);
        g_byte_array_append(learner->definitions, tlv + CCNX_TL_LEN, len);
    }
}

/* Walks as the encoder will. In a name, a run counts only from the first segment. */
static void
walk(learner_t *learner, const uint8_t *packet,
     void (*visit)(learner_t *learner, ccnx_place_t place, const uint8_t *tlv, size_t room))
{
    const size_t end = ccnx_get16(packet + CCNX_AT_PACKET_LEN);
    ccnx_nesting_t nesting = ccnx_nesting_new(packet, learner->options.manifests);
    bool first = false;

    for (size_t at = CCNX_FIXED_LEN; at < end; ccnx_leave(&nesting, at)) {
        const ccnx_place_t place = ccnx_place(&nesting);
        const uint8_t *tlv = packet + at;
        const size_t room = ccnx_room(&nesting, at);

        visit(learner, place, tlv, place != CCNX_IN_NAME || first ? room : 0);

        const size_t covers = learner_match(learner, place, tlv, room).covers;

        first = !covers && ccnx_enter(&nesting, at, ccnx_get16(tlv), ccnx_get16(tlv + 2));
        at += covers ? covers : first ? CCNX_TL_LEN : tlv_len(tlv);
    }
}

void
learner_survey(learner_t *learner, const uint8_t *packet)
{
    walk(learner, packet, count_candidates);
}

static GByteArray *
new_exchange_packet(unsigned type, unsigned seqnum, const uint8_t *items, size_t len)
{
    static const uint8_t header[] = {CCNX_VERSION, CCNX_EXCHANGE, 0, 0, 0, 0, 0, CCNX_FIXED_LEN};
    const uint8_t number[] = {(uint8_t)(seqnum >> 8), (uint8_t)seqnum};
    GByteArray *packet = g_byte_array_append(g_byte_array_new(), header, sizeof header);

    append_pair(packet, type, CCNX_TL_LEN + sizeof number + len);
    append_pair(packet, CCNXZ_T_SEQNUM, sizeof number);
    g_byte_array_append(packet, number, sizeof number);
    g_byte_array_append(packet, items, (unsigned)len);
    append_pair(packet, CCNX_T_VALIDATION, CCNX_TL_LEN);
    append_pair(packet, CCNX_T_CRC32C, 0);

    const uint32_t crc =
        GUINT32_TO_BE(ccnx_crc32c(packet->data + sizeof header, packet->len - sizeof header));

    append_pair(packet, CCNX_T_VALIDATION_PAYLOAD, sizeof crc);
    g_byte_array_append(packet, (const uint8_t *)&crc, sizeof crc);
    ccnx_put16(packet->data + CCNX_AT_PACKET_LEN, packet->len);
    return packet;
}

bool
learner_observe(learner_t *learner, const uint8_t *packet, GByteArray **dictionary,
                GByteArray **ack)
{
    walk(learner, packet, define_candidates);
    if (learner->definitions->len == 0)
        return false;
    learner->seqnum++;
    *dictionary = new_exchange_packet(CCNX_T_DICTIONARY, learner->seqnum,
                                      learner->definitions->data, learner->definitions->len);
    *ack = new_exchange_packet(CCNX_T_ACK, learner->seqnum, NULL, 0);
    g_byte_array_set_size(learner->definitions, 0);
    return true;
}
