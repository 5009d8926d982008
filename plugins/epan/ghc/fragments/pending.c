/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "fragments/pending.h"

#include "diagnosis/fcs.h"

typedef struct {
    ghc_node_t node;
    uint32_t begun; /* how many packets it has begun in fragments */
    uint32_t last;  /* the tag and size of the last one */
} sender_t;

typedef struct {
    ghc_pending_t packet; /* first, so that a pointer to it is one to the entry */
    ghc_packet_key_t key;
    sender_t *sender;
    GSList *previous; /* the pieces of the packet before */
    time_t last_time;
    GQueue *queue;
    GList link;
} entry_t;

static GHashTable *entries;
static wmem_map_t *senders;

/* Each from the least recently used. */
static GQueue unfinished_ghc, others;

static gboolean
same_key(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(ghc_packet_key_t)) == 0;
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
    entries = g_hash_table_new_full(ghc_hash_packet_key, same_key, NULL, free_entry);
    senders = wmem_map_new(wmem_file_scope(), ghc_hash_node, ghc_same_node);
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
    return difftime(pinfo->abs_ts.secs, entry->last_time) > GHC_TIMEOUT_SECONDS;
}

/* The first frame of a GHC packet that would be lost with this entry, or 0. */
static uint32_t
frame_at_stake(const entry_t *entry)
{
    const ghc_pending_t *packet = &entry->packet;

    return packet->first && packet->is_ghc && !packet->is_repeat && !packet->shown
               ? packet->first->frame
               : 0;
}

static void
move_to_queue(entry_t *entry, GQueue *queue)
{
    if (entry->queue)
        g_queue_unlink(entry->queue, &entry->link);
    entry->queue = queue;
    g_queue_push_tail_link(queue, &entry->link);
}

/* Returns the first frame of a GHC packet that had to make room, or 0. */
static uint32_t
make_room(GQueue *queue, const packet_info *pinfo)
{
    uint32_t lost = 0;

    while (queue->length > GHC_MAX_PENDING_PACKETS) {
        entry_t *oldest = g_queue_peek_head(queue);

        lost = has_timed_out(oldest, pinfo) ? 0 : frame_at_stake(oldest);
        g_hash_table_remove(entries, &oldest->key);
    }
    return lost;
}

void
ghc_finish_pending(ghc_pending_t *packet, bool keep_late)
{
    entry_t *entry = (entry_t *)packet;

    g_slist_free_full(g_steal_pointer(&entry->previous), g_free);
    for (GSList **link = &packet->pieces; *link;) {
        GSList *taken = *link;
        ghc_piece_t *piece = taken->data;

        if (keep_late && piece->standing == GHC_LATE) {
            piece->standing = GHC_DOUBTFUL;
            link = &taken->next;
        } else {
            *link = taken->next;
            taken->next = entry->previous;
            entry->previous = taken;
        }
    }
    *packet = (ghc_pending_t){
        .pieces = packet->pieces, .is_ghc = packet->is_ghc, .blamed = packet->blamed};
    move_to_queue(entry, &others);
}

bool
ghc_same_piece(const ghc_piece_t *a, const ghc_piece_t *b)
{
    return a->first == b->first && a->offset == b->offset && a->len == b->len &&
           memcmp(a->bytes, b->bytes, a->len) == 0;
}

/* A FRAG1 is left out, as its bytes are compressed and the offsets count uncompressed ones. */
bool
ghc_contradict(const ghc_piece_t *a, const ghc_piece_t *b)
{
    const unsigned start = MAX(a->offset, b->offset);
    const unsigned end = MIN(a->offset + a->len, b->offset + b->len);

    return !a->first && !b->first && start < end &&
           memcmp(a->bytes + (start - a->offset), b->bytes + (start - b->offset), end - start) != 0;
}

static bool
is_recent(const entry_t *entry, const ghc_piece_t *piece)
{
    return entry->sender->begun - piece->begun < GHC_SEVERAL_PACKETS;
}

static bool
repeats_the_packet_before(const entry_t *entry, const ghc_piece_t *piece)
{
    for (const GSList *link = entry->previous; link; link = link->next) {
        if (ghc_same_piece(piece, link->data) && is_recent(entry, link->data))
            return true;
    }
    return false;
}

/* A first fragment starts a packet, unless it repeats the last one. Of the pieces that came before
 * it, those from before several other packets of the sender are stale. */
static bool
place_first(entry_t *entry, ghc_piece_t *piece, const ghc_frame_t *frame, ghc_losses_t *losses)
{
    ghc_pending_t *packet = &entry->packet;
    const uint32_t name = (uint32_t)entry->key.tag << 16 | entry->key.datagram_size;

    if (packet->first) {
        if (ghc_same_piece(piece, packet->first) && is_recent(entry, packet->first) &&
            packet->datagram_size == frame->dispatch.datagram_size)
            return true;
        if (piece->bad_fcs && !packet->first->bad_fcs && piece->begun == packet->first->begun)
            return false;
        losses->replaced = frame_at_stake(entry);
        ghc_finish_pending(packet, true);
    }
    packet->is_repeat = repeats_the_packet_before(entry, piece);
    for (const GSList *link = packet->pieces; link; link = link->next) {
        if (!is_recent(entry, link->data))
            ((ghc_piece_t *)link->data)->standing = GHC_STALE;
    }
    piece->begun = entry->sender->begun += entry->sender->last != name;
    entry->sender->last = name;
    if (packet->is_repeat)
        piece->standing = GHC_DOUBTFUL;
    packet->first = piece;
    packet->datagram_size = frame->dispatch.datagram_size;
    packet->is_ghc = frame->has_ghc;
    packet->blamed = false;
    return true;
}

/* A piece is late if its sender has gone on to other packets, if it would replace bytes that came
 * after the first fragment, or if it follows another late one. */
static bool
is_late(const ghc_pending_t *packet, const ghc_piece_t *piece)
{
    for (const GSList *link = packet->pieces; link; link = link->next) {
        const ghc_piece_t *held = link->data;

        if (held->standing == GHC_LATE ||
            (held->standing == GHC_SURE && ghc_contradict(held, piece)))
            return true;
    }
    return piece->begun != packet->first->begun;
}

/* At each offset the newest piece wins, unless only it has a bad FCS. Replacing other bytes puts
 * the whole packet in doubt. */
static bool
place_later(entry_t *entry, ghc_piece_t *piece)
{
    ghc_pending_t *packet = &entry->packet;

    for (const GSList *link = packet->pieces; link && piece->bad_fcs; link = link->next) {
        if (ghc_contradict(link->data, piece) && ((ghc_piece_t *)link->data)->standing == GHC_SURE)
            return false;
    }
    if (packet->shown && is_late(packet, piece))
        ghc_finish_pending(packet, true);
    if (!packet->first)
        piece->standing = repeats_the_packet_before(entry, piece) ? GHC_STALE : GHC_DOUBTFUL;
    else if (is_late(packet, piece))
        piece->standing = GHC_LATE;

    for (GSList **link = &packet->pieces; *link;) {
        ghc_piece_t *held = (*link)->data;

        if (!ghc_contradict(held, piece)) {
            if (ghc_same_piece(held, piece) && piece->standing == GHC_SURE)
                held->standing = GHC_SURE;
            link = &(*link)->next;
            continue;
        }
        if (packet->first && held->standing != GHC_STALE)
            packet->first->standing = GHC_DOUBTFUL;
        piece->replaces = true;
        g_free(held);
        *link = g_slist_delete_link(*link, *link);
    }
    return true;
}

static entry_t *
find_or_add_entry(const ghc_frame_t *frame)
{
    entry_t *entry = g_hash_table_lookup(entries, &frame->key);

    if (entry && !has_timed_out(entry, frame->pinfo))
        return entry;
    entry = g_new(entry_t, 1);
    *entry = (entry_t){.key = frame->key, .link.data = entry};
    entry->sender = ghc_find_or_add_node(wmem_file_scope(), senders, &frame->key.ends[GHC_SRC],
                                         sizeof(sender_t));
    g_hash_table_replace(entries, &entry->key, entry);
    return entry;
}

static ghc_piece_t *
copy_fragment(const ghc_frame_t *frame, const sender_t *sender)
{
    const unsigned len = ghc_fragment_is_whole(frame) ? frame->data_len : 0;
    const bool bad_fcs = ghc_has_bad_fcs(frame->tvb, frame->pinfo);
    ghc_piece_t *piece = g_malloc(sizeof *piece + len);

    *piece = (ghc_piece_t){.frame = frame->pinfo->num,
                           .begun = sender->begun,
                           .offset = frame->dispatch.offset,
                           .len = len,
                           .standing = bad_fcs ? GHC_DOUBTFUL : GHC_SURE,
                           .first = frame->dispatch.first,
                           .bad_fcs = bad_fcs};
    memcpy(piece->bytes, frame->data, len);
    return piece;
}

/* Never 0, which would put the new piece before its equals. */
int
ghc_compare_offsets(const void *added, const void *held)
{
    return ((const ghc_piece_t *)added)->offset < ((const ghc_piece_t *)held)->offset ? -1 : 1;
}

/* Repeats may take only half the room, so that a flood of them cannot end the packet. */
static bool
has_room(entry_t *entry, const ghc_piece_t *piece, ghc_losses_t *losses)
{
    const unsigned count = g_slist_length(entry->packet.pieces);

    for (const GSList *link = entry->packet.pieces; link && count >= GHC_MAX_PIECES / 2;
         link = link->next) {
        if (ghc_same_piece(piece, link->data))
            return false;
    }
    if (count >= GHC_MAX_PIECES) {
        losses->overfull = frame_at_stake(entry);
        ghc_finish_pending(&entry->packet, false);
    }
    return true;
}

ghc_pending_t *
ghc_hold_fragment(const ghc_frame_t *frame, ghc_losses_t *losses)
{
    entry_t *entry = find_or_add_entry(frame);
    ghc_pending_t *packet = &entry->packet;
    ghc_piece_t *piece = copy_fragment(frame, entry->sender);

    if (has_room(entry, piece, losses) &&
        (piece->first ? place_first(entry, piece, frame, losses) : place_later(entry, piece)))
        packet->pieces = g_slist_insert_sorted(packet->pieces, piece, ghc_compare_offsets);
    else
        g_free(g_steal_pointer(&piece));
    packet->newest = piece;
    entry->last_time = frame->pinfo->abs_ts.secs;
    move_to_queue(entry, frame_at_stake(entry) ? &unfinished_ghc : &others);
    losses->crowded_out = make_room(&unfinished_ghc, frame->pinfo);
    (void)make_room(&others, frame->pinfo);
    return packet;
}

ghc_pending_t *
ghc_find_pending(const ghc_frame_t *frame)
{
    return g_hash_table_lookup(entries, &frame->key);
}
