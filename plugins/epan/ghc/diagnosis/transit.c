/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/transit.h"

#include <epan/to_str.h>

enum {
    KEPT_COPIES = 1024,
    KEPT_LEN = 2048,
    KEPT_SECONDS = 10,
    LONGEST_LOOP = 16,
    PORTS_LEN = 4,
};

/* A later copy is looked up by all that the checksum covers, and then by less of it. */
enum {
    BY_CONTENT,
    BY_CHECKSUM,
    BY_PAYLOAD,
    KEYS
};

enum {
    CHANGED_PORT = 0x01,
    CHANGED_IDENTIFIER = 0x02,
    CHANGED_OTHER = 0x04, /* of what the checksum covers */
    CHANGED_UNCOVERED = 0x08,
};

typedef struct {
    void *keys[KEYS];
    ghc_node_t receiver;
    uint32_t frame, flow_label;
    time_t seconds;
    unsigned note, protocol, hop_limit, len;
    bool hops_count; /* it is in no tunnel or mesh, which have their own count */
    bool sent_on;
    uint8_t addresses[2][GHC_ADDRESS_LEN]; /* as the checksum covers them */
    /* Of a payload with GHC. */
    ghc_dictionary_t dictionary;
    unsigned code_len, out_offset;
    uint8_t *bytes; /* the upper layer, and then that bytecode */
} copy_t;

struct ghc_transit {
    wmem_allocator_t *scope;
    wmem_map_t *by_key;
    copy_t copies[KEPT_COPIES];
    unsigned count;
};

ghc_transit_t *
ghc_transit_new(wmem_allocator_t *scope)
{
    ghc_transit_t *transit = wmem_new0(scope, ghc_transit_t);

    transit->scope = scope;
    transit->by_key = wmem_map_new(scope, g_direct_hash, g_direct_equal);
    return transit;
}

static void
make_copy(ghc_transit_t *transit, const ghc_reading_t *reading, const ghc_upper_layer_t *upper,
          copy_t *copy)
{
    const ghc_part_t *part = reading->last;
    const uint8_t *message = reading->datagram + upper->offset;
    const unsigned len = reading->len - upper->offset, field = ghc_checksum_offset(upper->protocol);
    const bool has_code =
        part->has_bytecode && ghc_is_payload(part) && part->out_offset >= upper->offset;

    for (unsigned kind = 0; kind < KEYS; kind++) {
        if (wmem_map_lookup(transit->by_key, copy->keys[kind]) == copy)
            wmem_map_remove(transit->by_key, copy->keys[kind]);
    }
    *copy = (copy_t){
        .receiver = reading->packet.endpoints->node[GHC_DST],
        .frame = reading->pinfo->num,
        .flow_label = (upper->header[1] & 0x0fU) << 16 | ghc_get16(upper->header + 2),
        .seconds = reading->pinfo->abs_ts.secs,
        .protocol = upper->protocol,
        .hop_limit = upper->header[GHC_IPV6_HOP_LIMIT],
        .len = len,
        .hops_count = !ghc_is_tunnelled(reading) && !reading->packet.endpoints->in_mesh,
        .dictionary = part->dictionary,
        .code_len = has_code && !part->dictionary.contexts ? part->body_len : 0,
        .out_offset = part->out_offset - upper->offset,
        .bytes = wmem_realloc(transit->scope, copy->bytes, len + part->body_len),
    };
    memcpy(copy->addresses[GHC_SRC], upper->source, GHC_ADDRESS_LEN);
    memcpy(copy->addresses[GHC_DST], upper->destination, GHC_ADDRESS_LEN);
    memcpy(copy->bytes, message, len);
    memcpy(copy->bytes + len, reading->input + part->body_offset, copy->code_len);

    /* No key has a prefix, as a context may hide it on one hop and not on the next. */
    const unsigned payload = ghc_hash_bytes(message + field + 2, len - field - 2) ^
                             ghc_hash_bytes(upper->source + GHC_IID_LEN, GHC_IID_LEN);

    copy->keys[BY_PAYLOAD] = GUINT_TO_POINTER(payload);
    copy->keys[BY_CONTENT] =
        GUINT_TO_POINTER(payload * 31 + ghc_hash_bytes(message, PORTS_LEN) * 7 +
                         ghc_hash_bytes(upper->destination + GHC_IID_LEN, GHC_IID_LEN));
    copy->keys[BY_CHECKSUM] = GUINT_TO_POINTER(upper->protocol << 16 | ghc_get16(message + field));
}

/* The first byte that differs, and the step of the earlier copy's bytecode that yields it. */
static const char *
payload_change(wmem_allocator_t *pool, const copy_t *earlier, const copy_t *later, unsigned at)
{
    char step_text[GHC_TEXT_SIZE] = "";
    ghc_decoder_t decoder;
    ghc_step_t step;

    ghc_decoder_init(&decoder, &earlier->dictionary, GHC_PAYLOAD, earlier->bytes + earlier->len,
                     earlier->code_len, wmem_alloc(pool, earlier->len), earlier->len);
    while (!*step_text && at >= earlier->out_offset && ghc_decode_step(&decoder, &step) == GHC_OK) {
        if (earlier->out_offset + decoder.out_len > at)
            ghc_describe_step(&decoder, &step, step_text);
    }

    const char *text =
        at < MIN(earlier->len, later->len)
            ? wmem_strdup_printf(pool, "byte %u of the upper layer from 0x%02x to 0x%02x", at,
                                 earlier->bytes[at], later->bytes[at])
            : wmem_strdup_printf(pool, "the upper layer's length from %u to %u", earlier->len,
                                 later->len);

    return *step_text ? wmem_strdup_printf(pool, "%s, so it expands this GHC step wrongly: \"%s\"",
                                           text, step_text)
                      : text;
}

static void
note_change(ghc_passage_t *passage, unsigned change, const char *text)
{
    passage->changes |= (uint8_t)change;
    if (!passage->text)
        passage->text = text;
}

static void
compare_addresses(wmem_allocator_t *pool, const copy_t *earlier, const copy_t *later, unsigned from,
                  ghc_passage_t *passage)
{
    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        const address was = ADDRESS_INIT(AT_IPv6, GHC_ADDRESS_LEN, earlier->addresses[side]),
                      is = ADDRESS_INIT(AT_IPv6, GHC_ADDRESS_LEN, later->addresses[side]);

        if (memcmp(earlier->addresses[side] + from, later->addresses[side] + from, GHC_IID_LEN) !=
            0)
            note_change(passage, from ? CHANGED_IDENTIFIER : CHANGED_OTHER,
                        wmem_strdup_printf(pool, "the %s address from %s to %s",
                                           side == GHC_SRC ? "source" : "destination",
                                           address_to_str(pool, &was), address_to_str(pool, &is)));
    }
}

static void
compare_upper_layers(wmem_allocator_t *pool, const copy_t *earlier, const copy_t *later,
                     ghc_passage_t *passage)
{
    const bool udp = later->protocol == GHC_PROTO_UDP;
    const unsigned field = ghc_checksum_offset(later->protocol);
    unsigned at = 0;

    for (; at < PORTS_LEN && later->protocol != GHC_PROTO_ICMPV6; at += 2) {
        if (ghc_get16(earlier->bytes + at) != ghc_get16(later->bytes + at))
            note_change(
                passage, CHANGED_PORT,
                wmem_strdup_printf(pool, "the %s port from %u to %u", at ? "destination" : "source",
                                   ghc_get16(earlier->bytes + at), ghc_get16(later->bytes + at)));
    }
    for (at = udp ? GHC_UDP_LEN : at; at < MIN(earlier->len, later->len); at++) {
        if (earlier->bytes[at] != later->bytes[at] && at / 2 != field / 2)
            break;
    }
    if (at < MAX(earlier->len, later->len))
        note_change(passage, CHANGED_OTHER, payload_change(pool, earlier, later, at));
}

/* From the change that says most. Prefixes come last, as an unset context makes them seem changed.
 * A hop limit that has fallen by several has been round a loop whose frames the capture lacks. */
static void
compare(wmem_allocator_t *pool, const copy_t *earlier, const copy_t *later, ghc_passage_t *passage)
{
    const unsigned field = ghc_checksum_offset(later->protocol),
                   fall = earlier->hop_limit - later->hop_limit;

    compare_addresses(pool, earlier, later, GHC_IID_LEN, passage);
    compare_upper_layers(pool, earlier, later, passage);

    const bool same = passage->changes == 0;

    if (same && earlier->flow_label != later->flow_label)
        note_change(passage, CHANGED_UNCOVERED,
                    wmem_strdup_printf(pool, "the flow label from 0x%05x to 0x%05x",
                                       earlier->flow_label, later->flow_label));
    if (same && earlier->hops_count && later->hops_count && fall != 1 &&
        (fall < 3 || fall > LONGEST_LOOP))
        note_change(passage, CHANGED_UNCOVERED,
                    wmem_strdup_printf(pool, "the hop limit from %u to %u, and not to %u",
                                       earlier->hop_limit, later->hop_limit,
                                       earlier->hop_limit - 1));
    if (memcmp(earlier->bytes + field, later->bytes + field, 2) != 0)
        note_change(passage, CHANGED_OTHER,
                    wmem_strdup_printf(pool, "the checksum from 0x%04x to 0x%04x",
                                       ghc_get16(earlier->bytes + field),
                                       ghc_get16(later->bytes + field)));
    compare_addresses(pool, earlier, later, 0, passage);
    if (passage->text)
        passage->text = wmem_strdup_printf(
            pool,
            "The sender gets a datagram in frame %u and sends it on in frame %u, but changes %s",
            earlier->frame, later->frame, passage->text);
}

/* A router may receive under its short address and send under its long one. Copies that differ are
 * one datagram only if the hop limit says so, since a reply can have its request's checksum. */
static bool
is_next_hop(const copy_t *earlier, const copy_t *later, const ghc_node_t *sender, unsigned kind)
{
    const bool one_hop = earlier->hop_limit == later->hop_limit + 1;

    if (kind != BY_CONTENT && earlier->sent_on)
        return false;
    if (!ghc_same_node(&earlier->receiver, sender))
        return one_hop && earlier->receiver.len != sender->len && earlier->hops_count &&
               later->hops_count;
    return kind == BY_CONTENT || one_hop ||
           (!earlier->hops_count && !later->hops_count && earlier->hop_limit == later->hop_limit &&
            memcmp(earlier->addresses, later->addresses, GHC_ADDRESS_LEN) == 0);
}

ghc_passage_t
ghc_follow(ghc_transit_t *transit, const ghc_reading_t *reading, unsigned **note)
{
    copy_t *later = &transit->copies[transit->count % KEPT_COPIES];
    const ghc_node_t *ends = reading->packet.endpoints->node;
    ghc_passage_t passage = {.note = 0};
    ghc_upper_layer_t upper;

    *note = NULL;
    if (!ghc_ipv6_upper_layer(reading->datagram, reading->len, &upper) ||
        !ghc_checksum_offset(upper.protocol) || reading->len > KEPT_LEN ||
        upper.offset + ghc_checksum_offset(upper.protocol) + 2 > reading->len ||
        !upper.destination_known || ghc_same_node(&ends[GHC_SRC], &ends[GHC_DST]) ||
        (ghc_stays_on_link(upper.destination) && ghc_stays_on_link(upper.source)))
        return passage;
    make_copy(transit, reading, &upper, later);
    for (unsigned kind = 0; kind < KEYS && !passage.note; kind++) {
        copy_t *earlier = wmem_map_lookup(transit->by_key, later->keys[kind]);

        if (!earlier || earlier->protocol != later->protocol ||
            ABS(difftime(later->seconds, earlier->seconds)) > KEPT_SECONDS)
            continue;
        if (is_next_hop(earlier, later, &ends[GHC_SRC], kind)) {
            compare(reading->pinfo->pool, earlier, later, &passage);
            earlier->sent_on = true;
        } else if (kind != BY_CONTENT || earlier->hop_limit <= later->hop_limit) {
            continue;
        }
        /* Where the capture lacks a hop between them, the earlier copy can only clear the router.
         */
        passage.note = earlier->note;
        passage.frame = earlier->frame;
    }
    for (unsigned kind = 0; kind < KEYS; kind++)
        wmem_map_insert(transit->by_key, later->keys[kind], later);
    transit->count++;
    *note = &later->note;
    return passage;
}

/* Two good copies that differ in what the checksum covers are two datagrams. */
bool
ghc_was_changed(unsigned changes, ghc_copy_state_t earlier, ghc_copy_state_t later)
{
    if (earlier == GHC_COPY_BAD)
        return false;
    if (earlier == GHC_COPY_HAS_NO_SUM || later == GHC_COPY_HAS_NO_SUM)
        return changes & (CHANGED_PORT | CHANGED_IDENTIFIER | CHANGED_UNCOVERED);
    return changes & CHANGED_UNCOVERED ||
           (changes && earlier == GHC_COPY_GOOD && later == GHC_COPY_BAD);
}
