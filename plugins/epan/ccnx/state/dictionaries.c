/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "state/dictionaries.h"

#include <string.h>

/* The place of an item in the order in which the receiver applies them. */
typedef struct {
    unsigned restarts;
    int64_t seqnum; /* counted on past any wrap */
    size_t offset;
} rank_t;

typedef struct answer {
    const struct answer *previous;
    ccnx_moment_t moment;
    bool accepted;
} answer_t;

/* A definition, a withdrawal or a RESET. None is ever removed, so every pass finds the same. */
typedef struct change {
    const struct change *previous; /* of the same key */
    struct change *sibling;        /* of the same dictionary */
    ccnx_moment_t moment;
    rank_t rank;
    uint32_t key;
    ccnxz_entry_t entry; /* without bytes unless it is a definition */
    const answer_t *answer;
} change_t;

typedef struct {
    int64_t seqnum;
    ccnxz_receipt_t receipt;
    uint32_t frame, hash;
    change_t *changes;
} dictionary_t;

typedef struct {
    wmem_map_t *histories;    /* for each key, its last change in each frame */
    wmem_map_t *dictionaries; /* by SEQNUM, since the last restart */
    rank_t highest;
} context_t;

struct ccnxz_direction {
    wmem_allocator_t *scope;
    size_t *learned_bytes;
    context_t *contexts[CCNXZ_NO_CONTEXT + 1];
};

/* No learned key is 0, so the RESETs are kept under that. */
#define RESET_KEY 0

ccnxz_direction_t *
ccnxz_direction_new(wmem_allocator_t *scope, size_t *learned_bytes)
{
    ccnxz_direction_t *direction = wmem_new0(scope, ccnxz_direction_t);

    direction->scope = scope;
    direction->learned_bytes = learned_bytes;
    return direction;
}

static bool
is_before(ccnx_moment_t a, ccnx_moment_t b)
{
    return a.frame != b.frame ? a.frame < b.frame : a.packet < b.packet;
}

static bool
ranks_below(rank_t a, rank_t b)
{
    if (a.restarts != b.restarts)
        return a.restarts < b.restarts;
    return a.seqnum != b.seqnum ? a.seqnum < b.seqnum : a.offset < b.offset;
}

static const change_t *
change_before(const context_t *context, uint32_t key, ccnx_moment_t now)
{
    wmem_tree_t *history =
        context ? wmem_map_lookup(context->histories, GUINT_TO_POINTER(key)) : NULL;
    const change_t *change = history ? wmem_tree_lookup32_le(history, now.frame) : NULL;

    while (change && !is_before(change->moment, now))
        change = change->previous;
    return change;
}

static ccnxz_lookup_t
look_up_in(const context_t *context, uint32_t key, ccnx_moment_t now)
{
    const change_t *change = change_before(context, key, now);
    const change_t *reset = change ? change_before(context, RESET_KEY, now) : NULL;

    if (!change)
        return (ccnxz_lookup_t){.status = CCNXZ_NEVER_DEFINED};

    const answer_t *answer = change->answer;
    const uint32_t frame = change->moment.frame;

    if (reset && ranks_below(change->rank, reset->rank))
        return (ccnxz_lookup_t){CCNXZ_WAS_RESET, NULL, frame, reset->moment.frame};
    if (!change->entry.bytes)
        return (ccnxz_lookup_t){CCNXZ_WITHDRAWN, NULL, 0, frame};
    while (answer && !is_before(answer->moment, now))
        answer = answer->previous;
    if (!answer)
        return (ccnxz_lookup_t){CCNXZ_UNACKNOWLEDGED, &change->entry, frame, 0};
    return answer->accepted
               ? (ccnxz_lookup_t){CCNXZ_ACKNOWLEDGED, &change->entry, frame, answer->moment.frame}
               : (ccnxz_lookup_t){CCNXZ_REJECTED, NULL, frame, answer->moment.frame};
}

ccnxz_lookup_t
ccnxz_look_up(const ccnxz_direction_t *direction, unsigned context, uint32_t key, ccnx_moment_t now)
{
    const ccnxz_lookup_t own = look_up_in(direction->contexts[context], key, now);

    if (own.status != CCNXZ_NEVER_DEFINED)
        return own;

    const ccnxz_lookup_t shared = look_up_in(direction->contexts[CCNXZ_NO_CONTEXT], key, now);
    const change_t *reset = change_before(direction->contexts[context], RESET_KEY, now);

    if (shared.entry && reset && reset->moment.frame > shared.defined_in)
        return (ccnxz_lookup_t){CCNXZ_WAS_RESET, NULL, shared.defined_in, reset->moment.frame};
    return shared;
}

/* The slides leave the wrap open, so a SEQNUM is taken as the nearest to the highest so far. */
static bool
find_seqnum(const context_t *context, ccnxz_items_t items, int64_t *seqnum)
{
    ccnxz_item_t item;

    while (ccnxz_next_item(&items, &item)) {
        if (item.kind != CCNXZ_SEQNUM)
            continue;

        const uint64_t highest = (uint64_t)context->highest.seqnum;
        const uint64_t half = (uint64_t)1 << (8 * item.value_len - 1);
        const uint64_t ahead = ((item.seqnum - highest + half) & (2 * half - 1)) - half;

        *seqnum =
            (int64_t)(wmem_map_size(context->dictionaries) > 0 ? highest + ahead : item.seqnum);
        return true;
    }
    return false;
}

/* A change that a later one has already overtaken is left out of the history. */
static void
record(const ccnxz_direction_t *direction, context_t *context, change_t *change)
{
    wmem_tree_t *history = wmem_map_lookup(context->histories, GUINT_TO_POINTER(change->key));

    if (!history) {
        history = wmem_tree_new(direction->scope);
        wmem_map_insert(context->histories, GUINT_TO_POINTER(change->key), history);
    }
    change->previous = wmem_tree_lookup32_le(history, UINT32_MAX);
    if (!change->previous || ranks_below(change->previous->rank, change->rank))
        wmem_tree_insert32(history, change->moment.frame, change);
}

/* Past the limit a definition counts as a withdrawal, lest the key keep an old meaning. */
static void
apply(const ccnxz_direction_t *direction, context_t *context, dictionary_t *dictionary,
      ccnxz_items_t items, ccnx_moment_t now)
{
    ccnxz_item_t item;

    while (ccnxz_next_item(&items, &item)) {
        if (item.kind != CCNXZ_RESET && item.kind != CCNXZ_WITHDRAWAL &&
            item.kind != CCNXZ_DEFINITION)
            continue;

        change_t *change = wmem_new(direction->scope, change_t);
        const bool fits = item.entry.len <= CCNXZ_MAX_LEARNED_BYTES - *direction->learned_bytes;

        *change = (change_t){.sibling = dictionary->changes,
                             .moment = now,
                             .key = item.key,
                             .rank = {context->highest.restarts, dictionary->seqnum, item.offset}};
        if (item.kind == CCNXZ_DEFINITION && fits) {
            change->entry = item.entry;
            change->entry.bytes = wmem_memdup(direction->scope, item.entry.bytes, item.entry.len);
            *direction->learned_bytes += item.entry.len;
        } else if (item.kind == CCNXZ_DEFINITION) {
            dictionary->receipt.outcome = CCNXZ_OVER_LIMIT;
        }
        dictionary->changes = change;
        record(direction, context, change);
    }
}

/* Of what the items mean, since a retransmission may be a footer of another packet. */
static uint32_t
hash_items(ccnxz_items_t items)
{
    ccnxz_item_t item;
    uint32_t hash = 0;

    while (ccnxz_next_item(&items, &item)) {
        if (item.kind == CCNXZ_DEFINITION)
            hash = 31 * hash + item.entry.type + wmem_strong_hash(item.entry.bytes, item.entry.len);
        if (item.kind == CCNXZ_DEFINITION || item.kind == CCNXZ_WITHDRAWAL ||
            item.kind == CCNXZ_RESET)
            hash = 31 * hash + item.key + 1;
    }
    return hash;
}

static context_t *
context_of(ccnxz_direction_t *direction, unsigned id)
{
    if (!direction->contexts[id]) {
        context_t *context = direction->contexts[id] = wmem_new0(direction->scope, context_t);

        context->histories = wmem_map_new(direction->scope, g_direct_hash, g_direct_equal);
        context->dictionaries = wmem_map_new(direction->scope, g_int64_hash, g_int64_equal);
    }
    return direction->contexts[id];
}

const ccnxz_receipt_t *
ccnxz_learn(ccnxz_direction_t *direction, unsigned id, ccnxz_items_t items, ccnx_moment_t now)
{
    context_t *context = context_of(direction, id);
    dictionary_t *dictionary = wmem_new(direction->scope, dictionary_t);

    *dictionary = (dictionary_t){.frame = now.frame, .hash = hash_items(items)};
    if (!find_seqnum(context, items, &dictionary->seqnum)) {
        dictionary->receipt.outcome = CCNXZ_NO_SEQNUM;
        return &dictionary->receipt;
    }

    const dictionary_t *same = wmem_map_lookup(context->dictionaries, &dictionary->seqnum);

    if (same) {
        dictionary->receipt.earlier = same->frame;
        dictionary->receipt.outcome =
            same->hash == dictionary->hash ? CCNXZ_REPEATED : CCNXZ_SEQNUM_REUSED;
        if (same->hash == dictionary->hash)
            return &dictionary->receipt;
        context->highest.restarts++;
        context->dictionaries = wmem_map_new(direction->scope, g_int64_hash, g_int64_equal);
    }
    if (wmem_map_size(context->dictionaries) == 0 || dictionary->seqnum > context->highest.seqnum)
        context->highest.seqnum = dictionary->seqnum;
    else
        dictionary->receipt.outcome = CCNXZ_LATE;
    wmem_map_insert(context->dictionaries, &dictionary->seqnum, dictionary);
    apply(direction, context, dictionary, items, now);
    return &dictionary->receipt;
}

static dictionary_t *
find_dictionary(const context_t *context, ccnxz_items_t ack)
{
    int64_t seqnum;

    return context && find_seqnum(context, ack, &seqnum)
               ? wmem_map_lookup(context->dictionaries, &seqnum)
               : NULL;
}

/* No list accepts everything. A NACK, or a list that cannot be read, decides nothing. */
static void
answer(const ccnxz_direction_t *direction, dictionary_t *dictionary, ccnxz_items_t ack,
       ccnx_moment_t now)
{
    ccnxz_item_t item, list = {.kind = CCNXZ_OTHER};

    while (ccnxz_next_item(&ack, &item)) {
        if (item.kind == CCNXZ_NACK || item.kind == CCNXZ_MALFORMED)
            return;
        if (item.kind == CCNXZ_ACCEPTED)
            list = item;
    }
    if (!dictionary->receipt.answered_in)
        dictionary->receipt.answered_in = now.frame;
    for (change_t *change = dictionary->changes; change; change = change->sibling) {
        const bool accepted =
            list.kind != CCNXZ_ACCEPTED ||
            ccnxz_list_has_key(ack.bytes + list.value_offset, list.value_len, change->key);

        if ((change->answer && change->answer->accepted == accepted) ||
            CCNXZ_MAX_LEARNED_BYTES - *direction->learned_bytes < sizeof(answer_t))
            continue;
        change->answer = wmem_memdup(direction->scope, &(answer_t){change->answer, now, accepted},
                                     sizeof(answer_t));
        *direction->learned_bytes += sizeof(answer_t);
    }
}

/* The two directions need not use the same context ID, so the ACK's own is only the first choice.
 */
const ccnxz_receipt_t *
ccnxz_acknowledge(ccnxz_direction_t *direction, unsigned id, ccnxz_items_t ack, ccnx_moment_t now)
{
    ccnxz_receipt_t *receipt = wmem_new0(direction->scope, ccnxz_receipt_t);
    const context_t *own = context_of(direction, id);
    dictionary_t *dictionary = find_dictionary(own, ack);
    int64_t seqnum;

    for (unsigned other = 0; !dictionary && other <= CCNXZ_NO_CONTEXT; other++)
        dictionary = find_dictionary(direction->contexts[other], ack);
    if (dictionary) {
        receipt->earlier = dictionary->frame;
        answer(direction, dictionary, ack, now);
    } else {
        receipt->outcome = find_seqnum(own, ack, &seqnum) ? CCNXZ_NOTHING_TO_ACK : CCNXZ_NO_SEQNUM;
    }
    return receipt;
}
