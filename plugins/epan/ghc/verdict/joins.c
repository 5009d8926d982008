/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/joins.h"

#include "fragments/layout.h"
#include "verdict/packet-facts.h"

/* There is no padding, so memcmp compares two. */
typedef struct {
    ghc_node_t ends[2];
    uint16_t tag, datagram_size;
    uint16_t rfrag, bad_fcs;
} join_key_t;

struct ghc_join {
    join_key_t key;
    ghc_pending_t packet;
    ghc_tally_t tally;
    ghc_sender_t *sender;
    unsigned begun; /* the sender's count at the last piece */
    time_t seconds;
    uint32_t flags; /* of any of its frames */
    uint8_t fits;   /* of all its frames */
    unsigned end;   /* of the FRAGN that reaches furthest */
    bool complete;
    bool backwards; /* its last piece was the first fragment, and others came before */
    bool mixed_up;  /* its fact comes from pieces that have been dropped */
    GList link;
};

struct ghc_joins {
    ghc_facts_t *facts;
    GHashTable *by_key;
    wmem_map_t *last_firsts; /* for two ends, the tag and a hash of their last FRAG1 */
    GQueue queue;            /* from the oldest */
};

static unsigned
hash_key(const void *key)
{
    return ghc_hash_bytes(key, sizeof(join_key_t));
}

static gboolean
same_key(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(join_key_t)) == 0;
}

ghc_joins_t *
ghc_joins_new(ghc_facts_t *facts)
{
    ghc_joins_t *joins = wmem_new0(facts->scope, ghc_joins_t);

    joins->facts = facts;
    joins->last_firsts = wmem_map_new(facts->scope, g_direct_hash, g_direct_equal);
    joins->by_key = g_hash_table_new(hash_key, same_key);
    return joins;
}

static void
drop_join(ghc_joins_t *joins, ghc_join_t *join)
{
    if (join->sender->join == join)
        join->sender->join = NULL;
    g_hash_table_remove(joins->by_key, &join->key);
    g_queue_unlink(&joins->queue, &join->link);
    g_slist_free_full(join->packet.pieces, g_free);
    g_free(join);
}

void
ghc_joins_free(ghc_joins_t *joins)
{
    while (joins->queue.head)
        drop_join(joins, joins->queue.head->data);
    g_hash_table_destroy(joins->by_key);
}

/* Behind a mesh header the sequence numbers are those of other nodes, and a damaged frame may have
 * been anything. */
static bool
follows_directly(const ghc_sender_t *sender, const ghc_sighting_t *sighting)
{
    return !sighting->ends.in_mesh && !sighting->damaged &&
           (uint8_t)(sighting->sequence - sender->sequence) <= 1;
}

void
ghc_leave_join(ghc_joins_t *joins, ghc_sender_t *sender, const ghc_sighting_t *sighting)
{
    ghc_join_t *join = g_steal_pointer(&sender->join);
    ghc_fact_t fact;

    if (!join || join->tally.record->fact.reach != GHC_INCOMPLETE || !join->packet.first ||
        join->flags & GHC_HAS_GAP || sender->retried || !follows_directly(sender, sighting))
        return;
    memcpy(&fact, &join->tally.record->fact, sizeof fact);
    fact.flags |= GHC_ABANDONED;
    (void)ghc_set_fact(joins->facts, &join->tally, &fact, sighting->pinfo->num, 0);
}

/* A FRAG1 is held as IPHC. A FRAGN loses Ethernet's padding. */
static ghc_piece_t *
make_piece(const ghc_sighting_t *sighting, const ghc_fact_t *fact)
{
    const ghc_dispatch_t *dispatch = &sighting->dispatch;
    const uint8_t *data = sighting->bytes + dispatch->data_offset;
    unsigned len = sighting->len - dispatch->data_offset;

    if (dispatch->kind == GHC_RFRAG)
        len = MIN(len, dispatch->rfrag_len);
    else if (dispatch->kind == GHC_FRAG1)
        data = ghc_as_iphc(sighting, data, &len, dispatch->datagram_size);
    else if (dispatch->offset < dispatch->datagram_size &&
             dispatch->offset + len - dispatch->datagram_size <= fact->padding)
        len = dispatch->datagram_size - dispatch->offset;

    ghc_piece_t *piece = g_malloc(sizeof *piece + len);

    *piece =
        (ghc_piece_t){.offset = dispatch->offset, .len = data ? len : 0, .first = dispatch->first};
    if (data)
        memcpy(piece->bytes, data, piece->len);
    return piece;
}

/* A FRAGN ends with the datagram, or at a multiple of 8. */
static uint8_t
fitting_trailers(const ghc_sighting_t *sighting, const ghc_fact_t *fact)
{
    const ghc_dispatch_t *dispatch = &sighting->dispatch;
    uint8_t fits = 0;

    for (unsigned trailer = 0; trailer < GHC_TRAILERS; trailer++) {
        const unsigned end = dispatch->offset + sighting->len + sighting->trailer - 2 * trailer -
                             dispatch->data_offset;

        if (dispatch->kind != GHC_FRAGN || !sighting->in_frame || fact->padding ||
            end == dispatch->datagram_size || (end < dispatch->datagram_size && end % 8 == 0))
            fits |= 1 << trailer;
    }
    return fits;
}

/* Whether the piece can be of this packet. *repeat tells whether the packet has it already. */
static bool
belongs(const ghc_join_t *join, const ghc_piece_t *piece, const packet_info *pinfo, bool *repeat)
{
    unsigned count = 0;

    if (ABS(difftime(pinfo->abs_ts.secs, join->seconds)) > GHC_TIMEOUT_SECONDS ||
        join->sender->begun - join->begun >= GHC_SEVERAL_PACKETS)
        return false;
    for (const GSList *link = join->packet.pieces; link; link = link->next, count++) {
        *repeat = ghc_same_piece(link->data, piece);
        if (*repeat || ghc_contradict(link->data, piece))
            return *repeat;
    }
    return !(piece->first && join->packet.first) && count < GHC_MAX_PIECES;
}

/* If other bytes follow a first fragment directly, those before it were an earlier packet's. */
static bool
drop_stale_pieces(ghc_join_t *join)
{
    const ghc_fact_t *fact = &join->tally.record->fact;

    if (!join->backwards || join->sender->join != join ||
        (fact->flags & GHC_HAS_SUM && fact->equation.error == 0))
        return false;
    g_slist_free_full(g_slist_remove(join->packet.pieces, join->packet.first), g_free);
    join->packet.pieces = g_slist_prepend(NULL, join->packet.first);
    join->complete = false;
    join->end = 0;
    return join->mixed_up = true;
}

static ghc_join_t *
find_or_begin_join(ghc_joins_t *joins, ghc_sender_t *sender, const ghc_sighting_t *sighting,
                   const ghc_piece_t *piece, bool bad_fcs, bool *repeat)
{
    const bool rfrag = sighting->dispatch.kind == GHC_RFRAG;
    const join_key_t key = {{sighting->ends.node[GHC_SRC], sighting->ends.node[GHC_DST]},
                            (uint16_t)sighting->dispatch.tag,
                            rfrag ? 0 : (uint16_t)sighting->dispatch.datagram_size,
                            rfrag,
                            bad_fcs};
    ghc_join_t *join = g_hash_table_lookup(joins->by_key, &key);

    if (join && (belongs(join, piece, sighting->pinfo, repeat) ||
                 (!piece->first && drop_stale_pieces(join))))
        return join;
    *repeat = false;
    ghc_leave_join(joins, sender, sighting);
    if (join || joins->queue.length == GHC_MAX_PENDING_PACKETS)
        drop_join(joins, join ? join : joins->queue.head->data);
    join = g_new(ghc_join_t, 1);
    *join = (ghc_join_t){.key = key, .sender = sender, .fits = UINT8_MAX, .link.data = join};
    g_hash_table_add(joins->by_key, join);
    g_queue_push_tail_link(&joins->queue, &join->link);
    sender->begun++;
    return join;
}

/* RFC 4944, section 5.3: the tag goes up from one datagram to the next. A sender that counts for
 * each neighbor does no harm, so the datagram before to the same one must have had the tag too. */
static bool
reuses_tag(const ghc_joins_t *joins, const ghc_join_t *join, const ghc_piece_t *piece)
{
    void *link = GUINT_TO_POINTER(ghc_hash_bytes(join->key.ends, sizeof join->key.ends));
    const uint32_t before = GPOINTER_TO_UINT(wmem_map_lookup(joins->last_firsts, link));
    const uint32_t now = (ghc_hash_bytes(piece->bytes, piece->len) + join->key.datagram_size)
                             << 16 |
                         1U << 31 | join->key.tag;
    const bool reused = before && before != now && (uint16_t)before == join->key.tag &&
                        join->sender->tag == join->key.tag;

    wmem_map_insert(joins->last_firsts, link, GUINT_TO_POINTER(now));
    join->sender->tag = join->key.tag;
    return reused;
}

/* False while pieces are missing. The fault of a join with a gap may be the gap's. */
static bool
read_joined(ghc_join_t *join, ghc_sighting_t *sighting, ghc_fact_t *fact,
            const ghc_reading_t **reading)
{
    ghc_layout_t layout = {.pending = &join->packet, .rfrag = join->key.rfrag};
    ghc_fact_t joined;

    if (!ghc_lay_out(&layout))
        return false;

    tvbuff_t *tvb = ghc_join(sighting->tvb, sighting->pinfo->pool, &layout);
    unsigned len = tvb_captured_length(tvb);
    const uint8_t *bytes = tvb_get_ptr(tvb, 0, (int)len);
    const ghc_packet_t packet = {.extent = layout.rfrag ? GHC_WHOLE : GHC_JOINED,
                                 .datagram_size = join->key.datagram_size,
                                 .first_len = MIN(len, join->packet.first->len)};

    if (layout.rfrag)
        bytes = ghc_as_iphc(sighting, bytes, &len, 0);
    memcpy(&joined, fact, sizeof joined);

    const ghc_reading_t *whole = ghc_read_packet(sighting, bytes, len, packet, &joined);

    if (joined.reach == GHC_INCOMPLETE ||
        (join->flags & GHC_HAS_GAP && (!whole || whole->fault) && !joined.mistake))
        return false;
    memcpy(fact, &joined, sizeof joined);
    *reading = whole;
    return true;
}

/* A first RFRAG with an uncompressed header shows nothing by itself. */
static bool
read_first(const ghc_join_t *join, const ghc_piece_t *piece, ghc_sighting_t *sighting,
           ghc_fact_t *fact, const ghc_reading_t **reading)
{
    const ghc_packet_t packet = {.extent = join->key.rfrag ? GHC_FIRST_RFRAG : GHC_FIRST_FRAGMENT,
                                 .datagram_size = join->key.datagram_size};
    unsigned len = piece->len;

    if (!piece->first ||
        (len > 0 && (piece->bytes[0] == GHC_DISPATCH_IPV6 || piece->bytes[0] == GHC_DISPATCH_HC1)))
        return false;
    *reading = ghc_read_packet(
        sighting,
        ghc_as_iphc(sighting, wmem_memdup(sighting->pinfo->pool, piece->bytes, len), &len, 0),
        piece->len, packet, fact);
    return true;
}

/* What is wrong with the offsets of its FRAGNs, or NULL. */
static const char *
find_overlap(const ghc_join_t *join, wmem_allocator_t *pool)
{
    const ghc_layout_t layout = {.pending = &join->packet};
    const unsigned yield = join->packet.first_yield, size = join->key.datagram_size;
    const ghc_piece_t *lowest;

    if (join->end > size)
        return wmem_strdup_printf(pool, GHC_PAST_SIZE_FORMAT, join->end, size);
    (void)ghc_reach(&layout, 0, &lowest);
    return lowest && !join->complete && !(join->flags & GHC_HAS_GAP) &&
                   ghc_offsets_are_low(yield, size, lowest->offset, join->end)
               ? wmem_strdup_printf(pool, GHC_LOW_OFFSETS_FORMAT, yield, lowest->offset)
               : NULL;
}

static void
add_piece(ghc_join_t *join, ghc_piece_t *piece, ghc_sighting_t *sighting, ghc_fact_t *fact,
          const ghc_reading_t **reading)
{
    const ghc_record_t *before = join->mixed_up ? NULL : join->tally.record;

    join->backwards = piece->first && join->packet.pieces;
    join->mixed_up = false;

    join->packet.pieces = g_slist_insert_sorted(join->packet.pieces, piece, ghc_compare_offsets);
    if (piece->first) {
        join->packet.first = piece;
        join->packet.datagram_size = sighting->dispatch.datagram_size;
    } else if (!join->key.rfrag) {
        join->end = MAX(join->end, piece->offset + piece->len);
    }
    join->flags |= fact->flags | GHC_FRAGMENTED;
    join->fits &= fitting_trailers(sighting, fact);
    fact->padding = 0;
    fact->reach = GHC_INCOMPLETE;
    if (!join->complete && (read_joined(join, sighting, fact, reading) ||
                            read_first(join, piece, sighting, fact, reading))) {
        join->complete = fact->mistake || (*reading && ghc_is_complete(*reading));
        if (*reading && (*reading)->packet.extent == GHC_FIRST_FRAGMENT &&
            (*reading)->status == GHC_DECODED)
            join->packet.first_yield = (*reading)->len;
    } else if (before) {
        memcpy(fact, &before->fact, sizeof *fact);
        sighting->text = before->text;
    }
    fact->flags = (fact->flags | join->flags) & ~(uint32_t)GHC_ABANDONED;
    fact->fits = join->fits;

    const char *overlap = fact->name || fact->reach == GHC_UNDECODABLE
                              ? NULL
                              : find_overlap(join, sighting->pinfo->pool);

    if (overlap) {
        fact->reach = GHC_DECODED_PACKET;
        fact->name = ghc_short_name(GHC_EI_FRAGMENT_OVERLAP);
        sighting->text = overlap;
    }
}

ghc_tally_t *
ghc_join_fragment(ghc_joins_t *joins, ghc_sender_t *sender, ghc_sighting_t *sighting,
                  ghc_fact_t *fact, const ghc_reading_t **reading, bool *changed)
{
    ghc_piece_t *piece = make_piece(sighting, fact);
    bool repeat = false;
    ghc_join_t *join =
        find_or_begin_join(joins, sender, sighting, piece, fact->flags & GHC_BAD_FCS, &repeat);

    if (join->tally.record && !repeat &&
        (sender->join != join || !follows_directly(sender, sighting)))
        join->flags |= GHC_HAS_GAP;
    if (sighting->dispatch.kind == GHC_FRAG1 && !repeat && reuses_tag(joins, join, piece))
        join->flags |= GHC_TAG_REUSED | (join->tally.record ? GHC_HAS_GAP : 0);
    join->seconds = sighting->pinfo->abs_ts.secs;
    join->begun = sender->begun;
    sender->join = join;
    *changed = !repeat;
    if (repeat)
        g_free(piece);
    else
        add_piece(join, piece, sighting, fact, reading);
    return &join->tally;
}
