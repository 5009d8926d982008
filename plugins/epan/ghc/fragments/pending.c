/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "fragments/pending.h"

enum {
    TIMEOUT_SECONDS = 60 /* RFC 4944, section 5.3 */
};

typedef struct {
    ghc_pending_t packet; /* first, so that a pointer to it is one to the entry */
    ghc_packet_key_t key;
    GSList *previous; /* the pieces of the last finished packet with this key */
    unsigned piece_count;
    time_t last_time;
    GQueue *queue;
    GList link;
} entry_t;

static GHashTable *entries;

/* Each from the least recently used. */
static GQueue unfinished_ghc, others;

uint32_t
ghc_hash_packet_key(const ghc_packet_key_t *key)
{
    uint32_t words[sizeof *key / sizeof(uint32_t)], hash = 0;

    /* By words, since each fragment of any traffic pays for it. */
    memcpy(words, key, sizeof words);
    for (unsigned i = 0; i < G_N_ELEMENTS(words); i++)
        hash = ((hash << 13 | hash >> 19) ^ words[i]) * 0x9e3779b1U;
    return hash;
}

static unsigned
hash_key(const void *key)
{
    return ghc_hash_packet_key(key);
}

static gboolean
same_key(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(ghc_packet_key_t)) == 0;
}

static void
set_end(ghc_node_t *end, const address *from)
{
    end->len = (uint16_t)MIN(from->len, GHC_ADDRESS_LEN);
    if (end->len > 0)
        memcpy(end->bytes, from->data, end->len);
}

/* The addresses are those that the 6LoWPAN dissector goes by: a mesh header's or else the packet's
 * so far, which inside an IP tunnel are IP addresses, and the next hop on 802.15.4. */
void
ghc_make_packet_key(const ghc_frame_t *frame, ghc_packet_key_t *key)
{
    const ghc_dispatch_t *dispatch = &frame->dispatch;
    const ghc_mesh_t *mesh = &dispatch->mesh;
    const address *next_hop = &frame->pinfo->dl_dst;

    memset(key, 0, sizeof *key);
    if (mesh->originator) {
        set_end(&key->ends[GHC_SRC],
                &(address)ADDRESS_INIT(AT_NONE, (int)mesh->originator_len, mesh->originator));
        set_end(&key->ends[GHC_DST],
                &(address)ADDRESS_INIT(AT_NONE, (int)mesh->final_len, mesh->final));
    } else {
        set_end(&key->ends[GHC_SRC], &frame->pinfo->src);
        set_end(&key->ends[GHC_DST], &frame->pinfo->dst);
    }
    if (next_hop->type != AT_ETHER && next_hop->len > 0)
        memcpy(key->next_hop, next_hop->data, MIN((size_t)next_hop->len, sizeof key->next_hop));
    if (key->ends[GHC_SRC].len == 2)
        key->ends[GHC_SRC].pan = ghc_find_pan(frame->pinfo);
    key->tag = (uint16_t)dispatch->tag;
    key->datagram_size =
        dispatch->kind == GHC_RFRAG ? UINT16_MAX : (uint16_t)dispatch->datagram_size;
}

static void
free_entry(void *data)
{
    entry_t *entry = data;

    g_queue_unlink(entry->queue, &entry->link);
    g_slist_free_full(entry->packet.pieces, g_free);
    g_slist_free_full(entry->previous, g_free);
    g_free(entry);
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

static bool
has_timed_out(const entry_t *entry, const packet_info *pinfo)
{
    return difftime(pinfo->abs_ts.secs, entry->last_time) > TIMEOUT_SECONDS;
}

/* The first frame of a GHC packet that would be lost with this entry, or 0. */
static uint32_t
frame_at_stake(const entry_t *entry)
{
    return entry->packet.is_ghc && !entry->packet.is_repeat && !entry->packet.on_retry
               ? entry->packet.first->frame
               : 0;
}

/* Returns the first frame of a GHC packet that had to make room, or 0. */
static uint32_t
move_to_queue(entry_t *entry, GQueue *queue, const packet_info *pinfo)
{
    if (entry->queue)
        g_queue_unlink(entry->queue, &entry->link);
    entry->queue = queue;
    g_queue_push_tail_link(queue, &entry->link);
    if (queue->length <= GHC_MAX_PENDING_PACKETS)
        return 0;

    entry_t *oldest = g_queue_peek_head(queue);
    const uint32_t lost = pinfo && !has_timed_out(oldest, pinfo) ? frame_at_stake(oldest) : 0;

    g_hash_table_remove(entries, &oldest->key);
    return lost;
}

static bool
is_same(const ghc_piece_t *a, const ghc_piece_t *b)
{
    return a->first == b->first && a->offset == b->offset && a->len == b->len &&
           memcmp(a->bytes, b->bytes, a->len) == 0;
}

static bool
repeats_any(const ghc_piece_t *piece, const GSList *pieces)
{
    for (; pieces; pieces = pieces->next) {
        if (is_same(piece, pieces->data))
            return true;
    }
    return false;
}

/* A FRAG1 is left out, as its bytes are compressed and the offsets count uncompressed ones. */
static bool
contradict(const ghc_piece_t *a, const ghc_piece_t *b)
{
    const unsigned start = MAX(a->offset, b->offset);
    const unsigned end = MIN(a->offset + a->len, b->offset + b->len);

    return !a->first && !b->first && start < end &&
           memcmp(a->bytes + (start - a->offset), b->bytes + (start - b->offset), end - start) != 0;
}

static void
drop_piece(entry_t *entry, GSList **link)
{
    g_free((*link)->data);
    *link = g_slist_delete_link(*link, *link);
    entry->piece_count--;
}

/* Starts the next packet with this key. Only rivals can belong to it. */
static void
start_over(entry_t *entry, bool keep_rivals)
{
    for (GSList **link = &entry->packet.pieces; *link;) {
        ghc_piece_t *piece = (*link)->data;

        if (!keep_rivals || !piece->rival) {
            drop_piece(entry, link);
            continue;
        }
        piece->rival = false;
        piece->early = true;
        link = &(*link)->next;
    }
    entry->packet = (ghc_pending_t){.pieces = entry->packet.pieces};
}

/* An early piece that a later one contradicts was left by a packet whose first fragment is lost. */
static void
settle_contradictions(entry_t *entry, ghc_piece_t *added)
{
    for (GSList **link = &entry->packet.pieces; *link;) {
        const ghc_piece_t *held = (*link)->data;

        const bool contradicted = contradict(held, added);

        added->rival |= contradicted && entry->packet.first && !held->rival;
        if (contradicted && held->early)
            drop_piece(entry, link);
        else
            link = &(*link)->next;
    }
}

/* Never 0, which would put the new piece before its equals. */
static int
compare_offsets(const void *added, const void *held)
{
    return ((const ghc_piece_t *)added)->offset < ((const ghc_piece_t *)held)->offset ? -1 : 1;
}

static ghc_piece_t *
copy_fragment(const ghc_frame_t *frame)
{
    const unsigned len = ghc_fragment_is_whole(frame) ? frame->data_len : 0;
    ghc_piece_t *piece = g_malloc(sizeof *piece + len);

    *piece = (ghc_piece_t){.frame = frame->pinfo->num,
                           .offset = frame->dispatch.offset,
                           .len = len,
                           .first = frame->dispatch.first};
    memcpy(piece->bytes, frame->data, len);
    return piece;
}

static void
add_piece(entry_t *entry, ghc_piece_t *piece, const ghc_frame_t *frame)
{
    ghc_pending_t *packet = &entry->packet;
    const bool repeat = repeats_any(piece, entry->previous);

    settle_contradictions(entry, piece);
    piece->rival |= packet->on_retry && !piece->first;
    piece->early = !piece->first && !packet->first;
    piece->leftover = piece->early && repeat;
    packet->is_repeat = repeat && (packet->is_repeat || !packet->pieces);
    packet->pieces = g_slist_insert_sorted(packet->pieces, piece, compare_offsets);
    packet->newest = piece;
    entry->piece_count++;
    if (piece->first && !packet->first) {
        packet->first = piece;
        packet->datagram_size = frame->dispatch.datagram_size;
        packet->is_ghc = frame->has_ghc;
    }
}

static bool
starts_another_packet(const ghc_pending_t *packet, const ghc_piece_t *piece,
                      const ghc_frame_t *frame)
{
    return piece->first && packet->first &&
           (!is_same(piece, packet->first) || packet->is_ghc != frame->has_ghc ||
            packet->datagram_size != frame->dispatch.datagram_size);
}

ghc_pending_t *
ghc_hold_fragment(const ghc_frame_t *frame, const ghc_packet_key_t *key, ghc_losses_t *losses)
{
    entry_t *entry = g_hash_table_lookup(entries, key);
    ghc_piece_t *piece = copy_fragment(frame);

    if (!entry) {
        entry = g_new(entry_t, 1);
        *entry = (entry_t){.key = *key, .link.data = entry};
        g_hash_table_insert(entries, &entry->key, entry);
    } else if (has_timed_out(entry, frame->pinfo)) {
        start_over(entry, false);
        g_slist_free_full(g_steal_pointer(&entry->previous), g_free);
    } else if (starts_another_packet(&entry->packet, piece, frame)) {
        losses->replaced = frame_at_stake(entry);
        start_over(entry, true);
    }
    entry->last_time = frame->pinfo->abs_ts.secs;

    /* Repeats may take only half the room, so that a flood of them cannot end the packet. */
    if (entry->piece_count >= GHC_MAX_PIECES / 2 && repeats_any(piece, entry->packet.pieces)) {
        g_free(piece);
        entry->packet.newest = NULL;
        return &entry->packet;
    }
    if (entry->piece_count >= GHC_MAX_PIECES) {
        losses->overfull = frame_at_stake(entry);
        start_over(entry, false);
    }
    add_piece(entry, piece, frame);
    losses->crowded_out =
        move_to_queue(entry, entry->packet.is_ghc ? &unfinished_ghc : &others, frame->pinfo);
    return &entry->packet;
}

ghc_pending_t *
ghc_find_pending(const ghc_packet_key_t *key)
{
    entry_t *entry = g_hash_table_lookup(entries, key);

    return entry && entry->packet.pieces ? &entry->packet : NULL;
}

void
ghc_finish_pending(ghc_pending_t *packet)
{
    entry_t *entry = (entry_t *)packet;

    g_slist_free_full(entry->previous, g_free);
    entry->previous = packet->pieces;
    entry->piece_count = 0;
    *packet = (ghc_pending_t){.pieces = NULL};
    (void)move_to_queue(entry, &others, NULL);
}
