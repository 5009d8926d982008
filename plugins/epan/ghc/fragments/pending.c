/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "fragments/pending.h"

enum {
    MAX_PACKETS = 1024,
    MAX_PIECES = 512,
    TIMEOUT_SECONDS = 60, /* RFC 4944, section 5.3 */
};

/* No padding, so that memcmp compares two. */
typedef struct {
    ghc_node_t ends[2];
    ghc_node_t next_hop;
    uint16_t tag;
    uint16_t rfrag;
} packet_key_t;

typedef struct {
    packet_key_t key;
    ghc_pending_t packet;
    unsigned piece_count;
    GSList *finished_pieces; /* of the packet before, while only repeats of them have come */
    nstime_t last_time;
    uint64_t last_use;
} entry_t;

static GHashTable *entries;
static uint64_t uses;

static unsigned
hash_key(const void *key)
{
    return wmem_strong_hash(key, sizeof(packet_key_t));
}

static gboolean
same_key(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(packet_key_t)) == 0;
}

static void
empty_entry(entry_t *entry)
{
    g_slist_free_full(entry->packet.pieces, g_free);
    g_slist_free_full(entry->finished_pieces, g_free);
    *entry = (entry_t){.key = entry->key};
}

static void
free_entry(void *entry)
{
    empty_entry(entry);
    g_free(entry);
}

static gboolean
is_stale(void *key _U_, void *entry, void *unused _U_)
{
    return uses - ((const entry_t *)entry)->last_use >= MAX_PACKETS / 2;
}

static void
open_table(void)
{
    entries = g_hash_table_new_full(hash_key, same_key, NULL, free_entry);
}

static void
close_table(void)
{
    g_clear_pointer(&entries, g_hash_table_destroy);
}

void
ghc_pending_register(void)
{
    register_init_routine(open_table);
    register_cleanup_routine(close_table);
}

bool
ghc_any_pending(void)
{
    return g_hash_table_size(entries) > 0;
}

static entry_t *
find_entry(const ghc_frame_t *frame, bool may_start)
{
    const packet_key_t key = {
        .ends = {frame->endpoints.node[GHC_SRC], frame->endpoints.node[GHC_DST]},
        .next_hop = frame->endpoints.next_hop,
        .tag = (uint16_t)frame->dispatch.tag,
        .rfrag = frame->dispatch.kind == GHC_RFRAG,
    };
    entry_t *entry = g_hash_table_lookup(entries, &key);

    if (entry || !may_start)
        return entry;
    if (g_hash_table_size(entries) >= MAX_PACKETS)
        g_hash_table_foreach_remove(entries, is_stale, NULL);
    entry = g_new0(entry_t, 1);
    entry->key = key;
    g_hash_table_insert(entries, &entry->key, entry);
    return entry;
}

static bool
repeats(const ghc_frame_t *frame, const ghc_piece_t *piece)
{
    return piece->first == frame->dispatch.first && piece->offset == frame->dispatch.offset &&
           piece->len == frame->data_len && memcmp(piece->bytes, frame->data, piece->len) == 0;
}

static bool
repeats_any(const ghc_frame_t *frame, const GSList *pieces)
{
    for (; pieces; pieces = pieces->next) {
        if (repeats(frame, pieces->data))
            return true;
    }
    return false;
}

/* Tags come round again, an RFRAG's after only 256 packets. */
static bool
is_of_another_packet(const ghc_frame_t *frame, const entry_t *entry)
{
    if (entry->piece_count >= MAX_PIECES ||
        nstime_to_sec(&frame->pinfo->abs_ts) - nstime_to_sec(&entry->last_time) > TIMEOUT_SECONDS)
        return true;
    if (entry->finished_pieces && (frame->dispatch.first || !entry->packet.first))
        return !repeats_any(frame, entry->finished_pieces);
    return frame->dispatch.first && entry->packet.first && !repeats(frame, entry->packet.first);
}

/* Repeats of a finished packet's fragments are held afresh, as the whole of it may come again. */
static void
set_aside(entry_t *entry)
{
    g_slist_free_full(entry->finished_pieces, g_free);
    entry->finished_pieces = entry->packet.pieces;
    entry->packet = (ghc_pending_t){.is_ghc = entry->packet.is_ghc};
    entry->piece_count = 0;
}

/* A new packet may begin just like the finished one. What came before its first was a repeat. */
static void
drop_repeats(entry_t *entry)
{
    g_slist_free_full(g_steal_pointer(&entry->finished_pieces), g_free);
    for (GSList **link = &entry->packet.pieces; *link;) {
        if (((const ghc_piece_t *)(*link)->data)->frame < entry->packet.first->frame) {
            g_free((*link)->data);
            *link = g_slist_delete_link(*link, *link);
        } else {
            link = &(*link)->next;
        }
    }
}

/* Never 0, which would put the new piece before its equals. */
static int
compare_offsets(const void *added, const void *held)
{
    return ((const ghc_piece_t *)added)->offset < ((const ghc_piece_t *)held)->offset ? -1 : 1;
}

ghc_pending_t *
ghc_hold_fragment(const ghc_frame_t *frame, bool may_start)
{
    entry_t *entry = find_entry(frame, may_start);

    if (!entry)
        return NULL;
    if (entry->packet.finished)
        set_aside(entry);
    if (is_of_another_packet(frame, entry))
        empty_entry(entry);
    else if (entry->finished_pieces && !repeats_any(frame, entry->finished_pieces))
        drop_repeats(entry);
    entry->last_time = frame->pinfo->abs_ts;
    entry->last_use = ++uses;

    ghc_piece_t *piece = g_malloc(sizeof *piece + frame->data_len);

    piece->frame = frame->pinfo->num;
    piece->offset = frame->dispatch.offset;
    piece->len = frame->data_len;
    piece->first = frame->dispatch.first;
    memcpy(piece->bytes, frame->data, piece->len);
    entry->packet.pieces = g_slist_insert_sorted(entry->packet.pieces, piece, compare_offsets);
    entry->packet.newest = piece;
    entry->piece_count++;
    if (piece->first) {
        entry->packet.first = piece;
        entry->packet.datagram_size = frame->dispatch.datagram_size;
    }
    return &entry->packet;
}
