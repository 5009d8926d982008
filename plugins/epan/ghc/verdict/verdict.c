/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/verdict.h"

#include "diagnosis/context-advice.h"
#include "diagnosis/damage.h"
#include "diagnosis/dialect.h"
#include "state/contexts.h"

#define MAX_ROWS 200

static const char bad_checksum[] = "bad_checksum";

/* One packet or fault on its way into the rows. */
typedef struct {
    ghc_verdict_t *verdict;
    packet_info *pinfo;
    ghc_party_t *sender;
    uint16_t pan;
} report_t;

static void
free_party(void *data)
{
    g_free(((ghc_party_t *)data)->name);
    g_free(data);
}

static void
free_row(void *data)
{
    g_free(((ghc_verdict_row_t *)data)->action);
    g_free(data);
}

static ghc_party_t *
find_or_add_party(ghc_verdict_t *verdict, packet_info *pinfo, const ghc_node_t *node)
{
    ghc_party_t *party = g_hash_table_lookup(verdict->parties, node);

    if (!party) {
        party = g_new(ghc_party_t, 1);
        *party = (ghc_party_t){*node, g_strdup(ghc_node_name(pinfo->pool, node)), 0};
        g_hash_table_add(verdict->parties, party);
    }
    return party;
}

static ghc_verdict_row_t *
find_row(const ghc_verdict_t *verdict, const ghc_party_t *party, const char *what, unsigned id)
{
    for (unsigned i = 0; i < verdict->rows->len; i++) {
        ghc_verdict_row_t *row = verdict->rows->pdata[i];

        if (row->party == party && row->what == what && row->id == id)
            return row;
    }
    return NULL;
}

static void
set_action(ghc_verdict_row_t *row, const char *action)
{
    g_free(row->action);
    row->action = g_strdup(action);
}

/* A row is as sure as the surest of its packets. Returns NULL past the limit. */
static ghc_verdict_row_t *
count(const report_t *report, ghc_blame_t blame, ghc_party_t *party, const char *what, unsigned id,
      const char *action)
{
    ghc_verdict_t *verdict = report->verdict;
    ghc_verdict_row_t *row = find_row(verdict, party, what, id);

    if (!row && party && verdict->rows->len >= MAX_ROWS) {
        verdict->left_out++;
        return NULL;
    }
    if (!row) {
        row = g_new(ghc_verdict_row_t, 1);
        *row = (ghc_verdict_row_t){.blame = blame,
                                   .party = party,
                                   .what = what,
                                   .action = g_strdup(action),
                                   .first_frame = report->pinfo->num,
                                   .id = id};
        g_ptr_array_add(verdict->rows, row);
    }
    if (blame < row->blame) {
        row->blame = blame;
        set_action(row, action);
    }
    row->packets++;
    return row;
}

static void
merge(ghc_verdict_t *verdict, ghc_verdict_row_t *into, ghc_verdict_row_t *from)
{
    into->packets += from->packets;
    into->first_frame = MIN(into->first_frame, from->first_frame);
    g_ptr_array_remove(verdict->rows, from);
}

/* In one pass, the first packets with an error had no cause yet. */
static void
claim_earlier_packets(const report_t *report, ghc_verdict_row_t *row, unsigned error)
{
    ghc_verdict_row_t *unexplained =
        error ? find_row(report->verdict, report->sender, bad_checksum, 0) : NULL;

    if (unexplained && unexplained->error == error)
        merge(report->verdict, row, unexplained);
}

static void
note_context(const report_t *report, ghc_verdict_row_t *row, const ghc_reading_t *reading,
             const ghc_finding_t *found)
{
    if (row->packets > 1 && row->witness != report->sender)
        row->witness = NULL;
    if (row->fits.known || !found->context.prefix)
        return;
    set_action(row, found->action);
    row->pan = report->pan;
    row->set = *ghc_find_context(report->pinfo, row->pan, found->context.id);
    row->fits = *found->context.prefix;
    row->witness = report->sender;
    memcpy(row->source, ghc_innermost_address(reading, GHC_SRC) + GHC_IID_LEN, GHC_IID_LEN);
}

/* In one pass, a later frame can confirm a context that seemed wrong when one node had used it. */
static void
review_contexts(const report_t *report)
{
    ghc_verdict_t *verdict = report->verdict;

    for (unsigned i = 0; i < verdict->rows->len; i++) {
        ghc_verdict_row_t *row = verdict->rows->pdata[i];
        const uint32_t against =
            row->witness && !row->party
                ? ghc_frame_against(row->pan, row->id, &row->set, &row->fits, row->source)
                : 0;

        if (!against)
            continue;

        ghc_verdict_row_t *own = find_row(verdict, row->witness, row->what, row->id);

        if (own) {
            merge(verdict, own, row);
            return;
        }
        row->party = row->witness;
        row->blame = GHC_BLAME_NODE;
        set_action(row, ghc_advice_for_sender(report->pinfo->pool, row->id, &row->set, against,
                                              "confirms"));
    }
}

static void
count_cause(const report_t *report, const ghc_diagnosis_t *diagnosis, const ghc_finding_t *found)
{
    const ghc_blame_t blame = found->weak        ? GHC_BLAME_UNCLEAR
                              : found->of_set_up ? GHC_BLAME_SET_UP
                                                 : GHC_BLAME_NODE;
    const char *action =
        found->weak ? wmem_strdup_printf(report->pinfo->pool, "%s" GHC_DAMAGE_REMARK, found->action)
                    : found->action;
    ghc_verdict_row_t *row =
        count(report, blame, found->of_set_up ? NULL : report->sender,
              found->cause ? ghc_cause_name(found->cause) : ghc_short_name(found->expert),
              found->context.id, action);

    if (!row)
        return;
    if (found->cause == GHC_CAUSE_CONTEXT && found->of_set_up)
        note_context(report, row, diagnosis->reading, found);
    claim_earlier_packets(report, row, diagnosis->observed.error);
}

static void
count_bad_checksum(const report_t *report, const ghc_diagnosis_t *diagnosis)
{
    if (diagnosis->forwarded) {
        (void)count(
            report, GHC_BLAME_UNCLEAR, NULL, bad_checksum, 0,
            "These packets seem to be forwarded. Look at the node that has their source address");
        return;
    }

    ghc_verdict_row_t *row =
        count(report, GHC_BLAME_UNCLEAR, report->sender, bad_checksum, 0,
              "No known cause fits. Mend any other finding of this node first. If the capture has "
              "no FCS, this may also be damage");

    if (row)
        row->error = row->packets == 1 || row->error == diagnosis->observed.error
                         ? diagnosis->observed.error
                         : 0;
}

/* These only repeat a cause, or are about a limit of the dissector. */
static bool
is_senders_fault(ghc_expert_t fault)
{
    return fault != GHC_EI_WRONG_BYTES && fault != GHC_EI_UNKNOWN_CONTEXT &&
           fault != GHC_EI_UNKNOWN_LINK_ADDRESS && fault != GHC_EI_LIMIT &&
           fault != GHC_EI_FRAGMENTS_DROPPED && fault != GHC_EI_UNDECODED_ROUTE;
}

static void
count_fault(const report_t *report, const ghc_reading_t *reading, const ghc_finding_t *found,
            const char *dialect)
{
    wmem_allocator_t *pool = report->pinfo->pool;
    const char *action = found->text;

    if (ghc_is_departure(found->expert))
        action = wmem_strdup_printf(
            pool, "Make it follow RFC 7400, or accept it with -o ghc.dialect:%s (" GHC_OWN_MENU ")",
            ghc_dialect_name(reading->assumed.dialect));
    else if (dialect)
        action = wmem_strdup_printf(pool, "%s. Try -o ghc.dialect:%s (" GHC_OWN_MENU ")", action,
                                    dialect);
    (void)count(report, found->weak ? GHC_BLAME_UNCLEAR : GHC_BLAME_NODE, report->sender,
                ghc_short_name(found->expert), 0, action);
}

/* What a cause explains gets no row of its own. */
static void
count_findings(const report_t *report, const ghc_diagnosis_t *diagnosis, ghc_entry_t entry)
{
    const ghc_reading_t *reading = diagnosis->reading;
    const char *dialect = NULL;
    bool explained = false;
    uint32_t contexts = 0;

    for (const ghc_finding_t *found = diagnosis->findings; found; found = found->next) {
        if (found->expert == GHC_EI_TRY_DIALECT)
            dialect = found->action;
        if (!found->cause && found->expert != GHC_EI_CHECK_FCS)
            continue;
        explained |= found->difference || found->expert == GHC_EI_CHECK_FCS;
        if (entry.is_packet &&
            !(found->cause == GHC_CAUSE_CONTEXT && contexts >> found->context.id & 1))
            count_cause(report, diagnosis, found);
        contexts |= (unsigned)(found->cause == GHC_CAUSE_CONTEXT) << found->context.id;
    }
    if (explained)
        return;
    if (entry.is_packet && reading->checksum == GHC_REFUTED && !reading->fault &&
        !reading->packet.doubtful &&
        (diagnosis->evidence == GHC_REFUTED || (diagnosis->forwarded && !contexts)))
        count_bad_checksum(report, diagnosis);
    for (const ghc_finding_t *found = diagnosis->findings; found; found = found->next) {
        if (entry.faults >> found->expert & 1 && is_senders_fault(found->expert))
            count_fault(report, reading, found, dialect);
        entry.faults &= ~(UINT64_C(1) << found->expert);
    }
}

void
ghc_add_to_verdict(ghc_verdict_t *verdict, packet_info *pinfo, const ghc_event_t *event)
{
    if (!verdict->rows) {
        verdict->rows = g_ptr_array_new_with_free_func(free_row);
        verdict->parties = g_hash_table_new_full(ghc_hash_node, ghc_same_node, free_party, NULL);
    }

    const ghc_entry_t entry = ghc_enter(&verdict->ledger, pinfo, event);
    const ghc_reading_t *reading = event->diagnosis ? event->diagnosis->reading : NULL;

    verdict->packets += entry.is_packet;
    if (reading && reading->packet.bad_fcs) {
        verdict->damaged += entry.is_packet;
        if (entry.is_packet)
            (void)count(&(report_t){verdict, pinfo, NULL, event->pan}, GHC_BLAME_SET_UP, NULL,
                        "bad FCS", 0,
                        "These frames prove nothing. If that is all of them, check -o "
                        "wpan.fcs_format (Edit > Preferences > Protocols > IEEE 802.15.4)");
        return;
    }

    const report_t report = {verdict, pinfo, find_or_add_party(verdict, pinfo, event->node),
                             event->pan};

    report.sender->packets += entry.is_packet;
    if (reading) {
        verdict->unverified += entry.is_packet && event->diagnosis->evidence == GHC_UNVERIFIABLE;
        count_findings(&report, event->diagnosis, entry);
        review_contexts(&report);
    } else if (entry.faults && is_senders_fault(event->fault)) {
        (void)count(&report, GHC_BLAME_NODE, report.sender, ghc_short_name(event->fault), 0,
                    event->what);
    }
}

void
ghc_clear_verdict(ghc_verdict_t *verdict)
{
    ghc_clear_ledger(&verdict->ledger);
    g_clear_pointer(&verdict->rows, g_ptr_array_unref);
    g_clear_pointer(&verdict->parties, g_hash_table_destroy);
    *verdict = (ghc_verdict_t){.packets = 0};
}
