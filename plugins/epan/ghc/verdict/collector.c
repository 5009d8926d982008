/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/collector.h"

#include <wsutil/report_message.h>

#include "diagnosis/damage.h"
#include "diagnosis/transit.h"
#include "verdict/joins.h"
#include "verdict/packet-facts.h"
#include "wire/announcements.h"

/* These cost several readings of a packet, and the first records are enough to go by. */
enum {
    MAX_LINK_TRIALS = 2000,
    MAX_DAMAGE_TRIALS = 256,
};

struct ghc_collector {
    ghc_facts_t *facts;
    ghc_joins_t *joins;
    ghc_transit_t *transit;
    wmem_map_t *senders;
    unsigned link_trials, damage_trials;
    ghc_crc_count_t crc_count;
    /* Of the current frame. */
    ghc_expert_notes_t notes;
    bool chosen;
};

unsigned ghc_verdicts_open;

static void
start(ghc_collector_t *collector)
{
    ghc_facts_t *facts = ghc_facts_new();

    *collector =
        (ghc_collector_t){.facts = facts,
                          .joins = ghc_joins_new(facts),
                          .transit = ghc_transit_new(facts->scope),
                          .senders = wmem_map_new(facts->scope, ghc_hash_node, ghc_same_node)};
}

static void
stop(ghc_collector_t *collector)
{
    ghc_joins_free(collector->joins);
    ghc_facts_free(collector->facts);
}

static void
start_again(void *collector)
{
    stop(collector);
    start(collector);
}

static void
learn_prefix(const uint8_t *prefix, unsigned bits, void *data)
{
    ghc_facts_t *facts = data;

    if (bits == GHC_WHOLE_ADDRESS)
        ghc_add_identifier(facts, prefix + GHC_IID_LEN);
    if (bits <= GHC_WHOLE_ADDRESS && ghc_is_routable(prefix) &&
        facts->prefixes.count < GHC_KEPT_PREFIXES * 2) {
        const ghc_context_t announced =
            ghc_make_prefix(prefix, bits == GHC_WHOLE_ADDRESS ? 64 : bits);

        (void)ghc_add_prefix(&facts->prefixes, &announced);
    }
}

/* Enters what a frame has made of its packet. reading may be NULL. */
static void
enter_packet(ghc_collector_t *collector, const ghc_sighting_t *sighting,
             const ghc_reading_t *reading, ghc_fact_t *fact, ghc_tally_t *tally)
{
    ghc_facts_t *facts = collector->facts;
    const bool complete = reading && ghc_is_complete(reading);
    const char *text = sighting->text;
    ghc_passage_t passage = {.note = 0};
    ghc_upper_layer_t upper;
    unsigned *note = NULL;

    if (complete && !sighting->damaged) {
        passage = ghc_follow(collector->transit, reading, &note);
        fact->earlier = passage.note;
        fact->changes = passage.changes;
        if (ghc_ipv6_upper_layer(reading->datagram, reading->len, &upper) &&
            upper.protocol == GHC_PROTO_ICMPV6)
            ghc_find_prefixes(reading->datagram + upper.offset, reading->len - upper.offset,
                              learn_prefix, facts);
    }
    if (complete && collector->notes.name && !fact->name && reading->checksum != GHC_REFUTED) {
        fact->name = collector->notes.name;
        text = collector->notes.text;
    }
    if (complete && collector->notes.malformed && !fact->padding)
        fact->flags |= GHC_MALFORMED_PAYLOAD;

    const unsigned count = facts->records->len;
    ghc_record_t *record =
        ghc_set_fact(facts, tally, fact, sighting->pinfo->num,
                     reading         ? ghc_fingerprint(reading)
                     : sighting->tvb ? ghc_hash_bytes(sighting->bytes, sighting->len)
                                     : 0);

    if (note)
        *note = record->number;
    if (record->number <= count)
        return;
    record->text = text ? wmem_strdup(facts->scope, text) : NULL;
    record->change = passage.text ? wmem_strdup(facts->scope, passage.text) : NULL;
    if (sighting->in_frame && sighting->tvb && sighting->has_dispatch &&
        (!reading || reading->checksum != GHC_CONFIRMED) &&
        collector->link_trials++ < MAX_LINK_TRIALS) {
        ghc_link_trial_t *trial = wmem_new(facts->scope, ghc_link_trial_t);

        *trial = (ghc_link_trial_t){.fact = *fact};
        ghc_try_other_links(sighting, trial);
        record->trial = trial;
    }
    if (reading &&
        (reading->checksum != GHC_CONFIRMED || reading->assumed.dialect != GHC_DIALECT_RFC7400) &&
        (fact->name || fact->mistake) && fact->flags & GHC_MAY_BE_DAMAGED &&
        collector->damage_trials++ < MAX_DAMAGE_TRIALS)
        record->one_bit = ghc_one_bit_explains(reading, sighting->pinfo);
}

static const ghc_reading_t *
read_unfragmented(ghc_sighting_t *sighting, ghc_fact_t *fact)
{
    const unsigned start = sighting->has_dispatch ? sighting->dispatch.data_offset : sighting->len;
    unsigned len = sighting->len - start;
    const uint8_t *iphc = ghc_as_iphc(sighting, sighting->bytes + start, &len, 0);

    /* RFC 4944 leaves the dispatches 00xxxxxx to other protocols. */
    if (sighting->bytes[0] < 0x40)
        fact->flags |= GHC_CLAIMED;
    return ghc_read_packet(sighting, iphc, len, (ghc_packet_t){.extent = GHC_WHOLE}, fact);
}

/* An RFRAG acknowledgement or abort. */
static bool
is_signal(const ghc_sighting_t *sighting)
{
    const ghc_dispatch_t *dispatch = &sighting->dispatch;

    if (dispatch->kind == GHC_RFRAG)
        return dispatch->datagram_size == 0 && dispatch->offset == 0;
    return sighting->has_dispatch && dispatch->data_offset == sighting->len &&
           dispatch->data_offset >= dispatch->mesh.len + GHC_RFRAG_LEN &&
           dispatch->kind == GHC_UNFRAGMENTED;
}

/* Returns the tally of the frame's packet. A retry has its sender's last number and bytes. */
static ghc_tally_t *
take_payload(ghc_collector_t *collector, ghc_sighting_t *sighting, ghc_fact_t *fact,
             bool *completes)
{
    ghc_sender_t *sender = ghc_find_or_add_node(collector->facts->scope, collector->senders,
                                                &sighting->ends.node[GHC_SRC], sizeof *sender);
    const uint32_t hash = ghc_hash_bytes(sighting->bytes, sighting->len) +
                          2 * tvb_reported_length(sighting->tvb) + (fact->flags & GHC_BAD_FCS);
    const bool retry =
        sighting->sequence && sighting->sequence == sender->sequence && hash == sender->frame_hash;
    const bool cut = tvb_captured_length(sighting->tvb) < tvb_reported_length(sighting->tvb);
    const ghc_reading_t *reading = NULL;
    ghc_tally_t *tally = &sender->tally;
    bool changed = !retry || !tally->record;

    if (sighting->has_dispatch && sighting->dispatch.kind != GHC_UNFRAGMENTED && !cut) {
        tally = ghc_join_fragment(collector->joins, sender, sighting, fact, &reading, &changed);
    } else if (changed) {
        ghc_leave_join(collector->joins, sender, sighting);
        *tally = (ghc_tally_t){.record = NULL};
        if (cut) {
            fact->reach = GHC_HINDERED;
            fact->name = ghc_short_name(GHC_EI_CUT);
            sighting->text = "Capture with a larger snapshot length";
        } else {
            reading = read_unfragmented(sighting, fact);
        }
    }
    if (changed)
        enter_packet(collector, sighting, reading, fact, tally);
    sender->sequence = sighting->sequence;
    sender->frame_hash = hash;
    sender->retried = retry;
    *completes = reading && ghc_is_complete(reading);
    return tally;
}

static tap_packet_status
take_frame(void *data, packet_info *pinfo, epan_dissect_t *edt _U_, const void *unused _U_,
           tap_flags_t flags _U_)
{
    ghc_collector_t *collector = data;
    ghc_tally_t alone = {.record = NULL}, *tally = &alone;
    bool completes = false;
    ghc_fact_t fact;
    ghc_sighting_t *sighting =
        ghc_sight_frame(pinfo, &collector->notes, &collector->crc_count, &fact);

    if (sighting->tvb && !is_signal(sighting))
        tally = take_payload(collector, sighting, &fact, &completes);
    else
        enter_packet(collector, sighting, NULL, &fact, tally);
    if (collector->chosen)
        ghc_count_frame(collector->facts, tally, pinfo->num, completes);
    collector->notes = (ghc_expert_notes_t){.name = NULL};
    collector->chosen = false;
    return TAP_PACKET_DONT_REDRAW;
}

static tap_packet_status
take_expert_item(void *notes, packet_info *pinfo, epan_dissect_t *edt _U_, const void *item,
                 tap_flags_t flags _U_)
{
    ghc_note_expert_item(notes, item, pinfo->pool);
    return TAP_PACKET_DONT_REDRAW;
}

bool
ghc_listen(const char *tap, void *data, const char *filter, tap_reset_cb reset,
           tap_packet_cb packet, tap_draw_cb draw)
{
    GString *error =
        register_tap_listener(tap, data, filter, TL_REQUIRES_NOTHING, reset, packet, draw, NULL);

    if (!error)
        return true;
    report_failure("The 6LoWPAN verdict cannot start: %s", error->str);
    g_string_free(error, true);
    return false;
}

ghc_collector_t *
ghc_collector_new(void)
{
    ghc_collector_t *collector = g_new(ghc_collector_t, 1);

    start(collector);
    (void)ghc_listen(GHC_FRAME_TAP, collector, NULL, start_again, take_frame, NULL);
    (void)ghc_listen("expert", &collector->notes, NULL, NULL, take_expert_item, NULL);
    ghc_verdicts_open++;
    return collector;
}

void
ghc_collector_free(ghc_collector_t *collector)
{
    ghc_verdicts_open--;
    remove_tap_listener(&collector->notes);
    remove_tap_listener(collector);
    stop(collector);
    g_free(collector);
}

void
ghc_choose_frame(ghc_collector_t *collector)
{
    collector->chosen = true;
}

ghc_facts_t *
ghc_facts_so_far(const ghc_collector_t *collector)
{
    return collector->facts;
}
