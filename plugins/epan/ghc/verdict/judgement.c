/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/judgement.h"

#include <wiretap/wtap.h>

#include "diagnosis/damage.h"
#include "verdict/findings.h"
#include "verdict/votes.h"

enum {
    NAMED_SENDERS = 4,
    MAX_FILTER_RANGES = 1500, /* the window's filter field takes 32,767 characters */
};

/* A row while its evidence is weighed. */
typedef struct {
    ghc_row_t row; /* first, so that a pointer to it is one to the draft */
    unsigned packets;
    ghc_variety_t variety;
    bool undamaged;  /* an FCS or a MIC vouches for a frame, or the very same error repeats */
    bool beyond_bit; /* one damaged bit does not explain every packet */
    bool too_few, kept;
    const char *senders[NAMED_SENDERS + 1];
    wmem_strbuf_t *filter;
    unsigned ranges;
    uint32_t range_start, range_end;
} draft_t;

static unsigned
hash_row(const void *key)
{
    const ghc_row_t *row = key;

    return g_direct_hash(row->party) ^ g_direct_hash(row->cure) ^ g_str_hash(row->name) ^
           (unsigned)row->key_index;
}

static gboolean
same_row(const void *first, const void *second)
{
    const ghc_row_t *a = first, *b = second;

    return a->party == b->party && a->cure == b->cure && a->key_index == b->key_index &&
           strcmp(a->name, b->name) == 0;
}

static void
add_evidence(draft_t *draft, const ghc_case_t *each)
{
    const ghc_record_t *record = each->record;
    const bool bad_sum =
        each->state == GHC_COPY_BAD && each->fact->flags & GHC_HAS_SUM && !each->fact->name;
    const bool one_bit = bad_sum ? ghc_is_one_bit(each->error)
                                 : record->one_bit || each->fact->flags & GHC_WRONG_ND_HOP_LIMIT;
    const unsigned different = MIN(record->variety.count, record->packets);
    unsigned place = 0;

    draft->packets += record->packets;
    draft->beyond_bit |= !one_bit;
    draft->undamaged |= !(each->fact->flags & GHC_MAY_BE_DAMAGED) ||
                        (each->state == GHC_COPY_BAD && !each->fact->name && !one_bit &&
                         different == G_N_ELEMENTS(record->variety.seen));
    for (unsigned i = 0; i < different; i++)
        ghc_add_variety(&draft->variety, record->variety.seen[i]);
    while (place < NAMED_SENDERS && draft->senders[place] &&
           draft->senders[place] != each->sender->name)
        place++;
    draft->senders[place] = each->sender->name;
}

/* Damage hits a small share of a node's packets, and one packet can be off by one bit by chance.
 * Returns false if the packets must go on to later findings. */
static bool
weigh(draft_t *draft, const ghc_verdict_finding_t *finding)
{
    const ghc_party_t *party = draft->row.party;

    if (!party)
        return true;

    const uint64_t population = finding->population == GHC_OF_FRAGMENTED ? party->fragmented
                                : finding->population == GHC_OF_ALL      ? party->packets
                                                                         : party->own_checksums;
    const unsigned percent = MAX(finding->percent, draft->undamaged ? 0 : finding->if_damaged);

    if (100 * (uint64_t)draft->packets < percent * population)
        return false;
    if (draft->variety.count >= finding->packets &&
        (draft->undamaged || draft->beyond_bit || draft->variety.count > 1 ||
         finding->packets == 0))
        return true;
    draft->row.blame = GHC_BLAME_UNCLEAR;
    draft->too_few = true;
    return finding->tentative;
}

static void
finish_advice(wmem_allocator_t *scope, draft_t *draft, const ghc_verdict_finding_t *finding)
{
    wmem_strbuf_t *advice = wmem_strbuf_new(scope, draft->row.advice);

    if (draft->too_few)
        wmem_strbuf_append(advice, draft->undamaged ? ". Too few packets show this to be sure"
                                   : draft->beyond_bit
                                       ? ". The capture has no FCS, so this may also be damage"
                                       : GHC_DAMAGE_REMARK);
    for (unsigned i = 0; finding->names_senders && i <= NAMED_SENDERS && draft->senders[i]; i++)
        wmem_strbuf_append_printf(advice, "%s%s",
                                  i == NAMED_SENDERS  ? " and "
                                  : i > 0             ? ", "
                                  : draft->senders[1] ? ". They come from "
                                                      : ". All come from ",
                                  i < NAMED_SENDERS ? draft->senders[i] : "others");
    draft->row.advice = wmem_strbuf_get_str(advice);
}

/* A router is innocent of a datagram that was broken when it came, and of whatever follows. */
static bool
is_carried(const ghc_case_t *each)
{
    return each->earlier && !each->link_cure && !each->fact->mistake &&
           (each->earlier->state == GHC_COPY_BAD || each->earlier->fact->name);
}

static void
apply_finding(const ghc_sheet_t *sheet, const ghc_verdict_finding_t *finding, GPtrArray *rows)
{
    wmem_map_t *drafts = wmem_map_new(sheet->scope, hash_row, same_row);
    const unsigned start = rows->len;
    unsigned kept = start;

    GHC_FOR_EACH_CASE(each, sheet) {
        if (each->row || !each->ours || (is_carried(each) && finding->blame != GHC_BLAME_SET_UP))
            continue;

        ghc_row_t row = {.party = finding->population == GHC_OF_NO_NODE ? NULL : each->sender,
                         .name = finding->name,
                         .key_index = -1,
                         .blame = finding->blame,
                         .unread = finding->unread};

        row.advice = finding->claim(sheet, each, &row);
        if (!row.advice)
            continue;

        draft_t *draft = wmem_map_lookup(drafts, &row);

        if (!draft) {
            g_ptr_array_add(rows, draft = wmem_new0(sheet->scope, draft_t));
            draft->row = row;
            wmem_map_insert(drafts, draft, draft);
        }
        if (draft->row.filler)
            draft->row = row;
        if (!row.filler)
            add_evidence(draft, each);
        each->row = &draft->row;
    }
    for (unsigned i = start; i < rows->len; i++) {
        draft_t *draft = rows->pdata[i];

        draft->kept = weigh(draft, finding);
        finish_advice(sheet->scope, draft, finding);
        if (draft->kept)
            rows->pdata[kept++] = draft;
    }
    g_ptr_array_set_size(rows, (int)kept);
    GHC_FOR_EACH_CASE(each, sheet) {
        if (each->row && !((draft_t *)each->row)->kept)
            each->row = NULL;
    }
}

/* A capture without 6LoWPAN gets one row for all its frames, on its commonest payload. */
static void
find_other_traffic(const ghc_sheet_t *sheet, GPtrArray *rows)
{
    const ghc_case_t *commonest = NULL;

    GHC_FOR_EACH_CASE(each, sheet) {
        if (each->ours)
            return;
        if (!commonest || each->fact->reach > commonest->fact->reach ||
            (each->fact->reach == commonest->fact->reach &&
             each->record->packets > commonest->record->packets))
            commonest = each;
    }
    if (!commonest)
        return;

    const ghc_fact_t *fact = commonest->fact;
    const char *protocol = fact->link == GHC_ON_ETHERNET || fact->number <= 0
                               ? ""
                               : proto_get_protocol_short_name(find_protocol_by_id(fact->number));
    const char *advice =
        fact->link == GHC_ON_WPAN
            ? "Check the sniffer's channel, and whether the nodes put a header of their own before "
              "6LoWPAN"
            : "Capture on the link that carries 6LoWPAN, such as wpan0 and not lowpan0 or tun0";
    draft_t *draft = wmem_new0(sheet->scope, draft_t);

    if (!*protocol || g_str_has_prefix(protocol, "IEEE 802.15.4"))
        protocol = fact->reach == GHC_NOT_OURS ? "frames without a payload"
                                               : "payloads that Wireshark cannot name";
    draft->row = (ghc_row_t){
        .name = "not_6lowpan",
        .key_index = -1,
        .advice = wmem_strdup_printf(
            sheet->scope,
            "%s. This capture has no 6LoWPAN. Its link type is %s, and it mostly has %s", advice,
            fact->encapsulation > 0 ? wtap_encap_description(fact->encapsulation) : "unknown",
            protocol)};
    g_ptr_array_add(rows, draft);
    GHC_FOR_EACH_CASE(each, sheet) {
        each->row = &draft->row;
    }
}

static void
end_range(draft_t *draft)
{
    if (draft->range_start && draft->ranges++ < MAX_FILTER_RANGES)
        wmem_strbuf_append_printf(
            draft->filter, draft->range_end > draft->range_start ? "%s%u..%u" : "%s%u",
            draft->ranges > 1 ? "," : "", draft->range_start, draft->range_end);
}

static int
compare_frames(const void *a, const void *b)
{
    return (((const ghc_occurrence_t *)a)->frame > ((const ghc_occurrence_t *)b)->frame) -
           (((const ghc_occurrence_t *)a)->frame < ((const ghc_occurrence_t *)b)->frame);
}

/* A filter lists frame numbers, so it needs no preference, and shows one frame for each packet.
 * Returns how many packets the chosen frames have, and how many of them no checksum verifies. */
static unsigned
count_packets(const ghc_sheet_t *sheet, unsigned *unverified)
{
    GArray *occurrences = g_array_copy(sheet->facts->occurrences);
    unsigned total = 0;

    g_array_sort(occurrences, compare_frames);
    for (unsigned i = 0; i < occurrences->len; i++) {
        const ghc_occurrence_t *packet = &g_array_index(occurrences, ghc_occurrence_t, i);
        const ghc_case_t *each = &sheet->cases[packet->record - 1];
        draft_t *draft = (draft_t *)each->row;
        const bool judged = each->ours && (!draft || !draft->row.unread);

        total += each->ours || draft;
        *unverified += judged && each->state == GHC_COPY_HAS_NO_SUM && !each->fact->name &&
                       each->fact->reach == GHC_DECODED_PACKET;
        each->sender->chosen += each->ours && !each->link_cure;
        each->sender->sound += judged && !draft;
        each->sender->judged |= judged;
        if (!draft)
            continue;
        if (draft->row.packets++ == 0) {
            draft->row.first_frame = packet->frame;
            draft->filter = wmem_strbuf_new(sheet->scope, "frame.number in {");
        }
        if (packet->frame != draft->range_end + 1 || !draft->range_start) {
            end_range(draft);
            draft->range_start = packet->frame;
        }
        draft->range_end = packet->frame;
    }
    g_array_unref(occurrences);
    return total;
}

static int
compare_rows(const void *first, const void *second)
{
    const ghc_row_t *a = *(const ghc_row_t *const *)first, *b = *(const ghc_row_t *const *)second;

    return a->blame != b->blame
               ? (int)a->blame - (int)b->blame
               : (a->first_frame > b->first_frame) - (a->first_frame < b->first_frame);
}

/* Keeps the rows that have a chosen packet. */
static void
finish_rows(ghc_verdict_t *verdict, unsigned total)
{
    GPtrArray *rows = verdict->rows;

    for (unsigned i = rows->len; i-- > 0;) {
        draft_t *draft = rows->pdata[i];
        ghc_row_t *row = &draft->row;

        if (row->packets == 0) {
            g_ptr_array_remove_index_fast(rows, i);
            continue;
        }
        end_range(draft);
        wmem_strbuf_append_c(draft->filter, '}');
        row->filter = wmem_strbuf_get_str(draft->filter);
        row->who = row->party                       ? row->party->name
                   : row->blame == GHC_BLAME_SET_UP ? "Set-up"
                                                    : "Unclear";
        row->out_of = row->party ? row->party->chosen : total;
        if (row->party)
            row->party->has_row = true;
        if (row->blame == GHC_BLAME_NODE)
            verdict->result = GHC_FAIL;
        else if (row->blame == GHC_BLAME_SET_UP && row->unread && verdict->result == GHC_PASS)
            verdict->result = GHC_INCOMPLETE_RESULT;
    }
    g_ptr_array_sort(rows, compare_rows);
}

static void
sum_up_sound_nodes(ghc_verdict_t *verdict, unsigned total)
{
    ghc_row_t *row = &verdict->sound;
    unsigned nodes = 0;
    bool others = false;

    for (wmem_list_frame_t *link = wmem_list_head(verdict->parties); link;
         link = wmem_list_frame_next(link)) {
        const ghc_party_t *party = wmem_list_frame_data(link);

        others |= party->has_row;
        if (party->has_row || !party->judged)
            continue;
        nodes++;
        row->packets += party->sound;
        row->out_of += party->chosen;
    }
    row->name = "sound";
    row->who = nodes > 0 ? wmem_strdup_printf(verdict->scope, "%u %snode%s", nodes,
                                              others ? "other " : "", nodes == 1 ? "" : "s")
                         : NULL;
    row->advice = verdict->unread > 0      ? "Nothing, as far as their packets could be read"
                  : verdict->rows->len > 0 ? "Nothing"
                                           : "Nothing: no fault was found";
    if (verdict->unverified > 0)
        row->advice = wmem_strdup_printf(
            verdict->scope, "%s. No checksum could verify %u of the capture's %u packets",
            row->advice, verdict->unverified, total);
}

ghc_verdict_t *
ghc_judge(ghc_facts_t *facts)
{
    wmem_allocator_t *scope = wmem_allocator_new(WMEM_ALLOCATOR_BLOCK);
    ghc_verdict_t *verdict = wmem_new0(scope, ghc_verdict_t);
    ghc_sheet_t sheet;

    ghc_open_sheet(&sheet, facts, scope);
    *verdict = (ghc_verdict_t){.scope = scope, .rows = g_ptr_array_new(), .parties = sheet.parties};
    ghc_judge_link(&sheet);
    ghc_judge_addresses(&sheet);
    for (const ghc_verdict_finding_t *finding = ghc_verdict_findings; finding->claim; finding++)
        apply_finding(&sheet, finding, verdict->rows);
    find_other_traffic(&sheet, verdict->rows);
    GHC_FOR_EACH_CASE(each, &sheet) {
        *(!each->ours                      ? &verdict->other
          : each->row && each->row->unread ? &verdict->unread
                                           : &verdict->judged) += each->record->chosen_frames;
        verdict->mic_verified +=
            each->fact->flags & GHC_MIC_VERIFIED ? each->record->chosen_frames : 0;
    }

    const unsigned total = count_packets(&sheet, &verdict->unverified);

    verdict->result = verdict->judged > 0 ? GHC_PASS : GHC_INCOMPLETE_RESULT;
    finish_rows(verdict, total);
    sum_up_sound_nodes(verdict, total);
    return verdict;
}

void
ghc_verdict_free(ghc_verdict_t *verdict)
{
    g_ptr_array_unref(verdict->rows);
    wmem_destroy_allocator(verdict->scope);
}
