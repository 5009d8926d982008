/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/cases.h"

#include <epan/prefs-int.h>
#include <epan/prefs.h>

#include "diagnosis/originator.h"
#include "state/contexts.h"

enum {
    MAX_CHOICES = 64,
    MINORITY =
        8, /* a node does not speak for a choice that so many times fewer of its packets fit */
};

typedef struct {
    const ghc_party_t *party;
    unsigned packets[MAX_CHOICES], most;
} ballot_t;

struct ghc_vote {
    wmem_allocator_t *scope;
    wmem_map_t *by_party;
    wmem_list_t *ballots;
};

/* Frames from before Wireshark knew a node's long address are that node's too. */
static ghc_party_t *
find_party(ghc_sheet_t *sheet, wmem_map_t *long_addresses, const ghc_fact_t *fact)
{
    const ghc_node_t *own = &fact->sent.link[GHC_SRC];
    const ghc_node_t *known =
        fact->long_address.len ? &fact->long_address : wmem_map_lookup(long_addresses, own);
    ghc_party_t *party =
        ghc_find_or_add_node(sheet->scope, sheet->by_node, known ? known : own, sizeof *party);

    if (!party->name) {
        party->name = ghc_node_name(sheet->scope, &party->node);
        wmem_list_append(sheet->parties, party);
    }
    return party;
}

static void
learn_addresses(ghc_sheet_t *sheet, const ghc_fact_t *fact)
{
    for (unsigned side = GHC_SRC; side <= GHC_DST && ghc_iphc_is_unicast(fact->sent.iphc, side);
         side++) {
        const uint8_t *bytes = fact->headers.addresses[side];

        ghc_add_identifier(sheet->facts, bytes + GHC_IID_LEN);
        if (ghc_iphc_is_full(fact->sent.iphc, side) && ghc_is_routable(bytes) &&
            sheet->shown.count < GHC_KEPT_PREFIXES * 3) {
            const ghc_context_t prefix = ghc_make_prefix(bytes, 64);

            (void)ghc_add_prefix(&sheet->shown, &prefix);
        }
    }
}

void
ghc_open_sheet(ghc_sheet_t *sheet, ghc_facts_t *facts, wmem_allocator_t *scope)
{
    wmem_map_t *long_addresses = wmem_map_new(scope, ghc_hash_node, ghc_same_node),
               *owners = wmem_map_new(scope, g_direct_hash, g_direct_equal);

    *sheet = (ghc_sheet_t){.scope = scope,
                           .facts = facts,
                           .cases = wmem_alloc0_array(scope, ghc_case_t, facts->records->len + 1),
                           .count = facts->records->len,
                           .by_node = wmem_map_new(scope, ghc_hash_node, ghc_same_node),
                           .parties = wmem_list_new(scope),
                           .shown = facts->prefixes};
    for (unsigned i = sheet->count; i-- > 0;) {
        ghc_record_t *record = facts->records->pdata[i];
        ghc_fact_t *fact = &record->fact;

        sheet->cases[i] =
            (ghc_case_t){.record = record,
                         .fact = fact,
                         .earlier = fact->earlier ? &sheet->cases[fact->earlier - 1] : NULL,
                         .headers = fact->headers,
                         .sent = fact->sent};
        if (fact->long_address.len)
            wmem_map_insert(long_addresses, &fact->sent.link[GHC_SRC], &fact->long_address);
    }
    GHC_FOR_EACH_CASE(each, sheet) {
        each->sender = find_party(sheet, long_addresses, each->fact);
        if (each->fact->maker == GHC_MADE_BY_SENDER)
            wmem_map_insert(owners, ghc_identifier_key(each->fact->sent.own_iid), each->sender);
        if (each->fact->flags & GHC_HAS_SUM)
            learn_addresses(sheet, each->fact);
    }
    GHC_FOR_EACH_CASE(each, sheet) {
        const ghc_party_t *owner = wmem_map_lookup(
            owners, ghc_identifier_key(each->headers.addresses[GHC_SRC] + GHC_IID_LEN));

        each->own = !each->earlier &&
                    (each->fact->maker == GHC_MADE_BY_SENDER ||
                     (each->fact->maker == GHC_SEEMS_OWN && (!owner || owner == each->sender)));
    }
    sheet->candidates = sheet->shown;
    for (unsigned id = 0; id < GHC_CONTEXT_COUNT; id++) {
        (void)ghc_add_prefix(&sheet->candidates, ghc_context_as_set(id));
        (void)ghc_add_prefix(&sheet->candidates, ghc_context_without_length(id));
    }
    ghc_add_usual_prefixes(&sheet->candidates);
}

/* Zeros add nothing to the sum but their length. */
bool
ghc_is_no_error(const ghc_fact_t *fact, unsigned error)
{
    const unsigned surplus = (GHC_MODULUS - error) % GHC_MODULUS;

    return surplus == 0 ||
           (surplus <= fact->padding * fact->per_byte && surplus % fact->per_byte == 0);
}

bool
ghc_fits(const ghc_case_t *each, const ghc_headers_t *headers)
{
    return ghc_is_no_error(each->fact,
                           ghc_error_with(&each->fact->equation, &each->fact->headers, headers));
}

const ghc_mistake_t *
ghc_find_mistake(const ghc_case_t *each, ghc_rank_t from, ghc_rank_t to)
{
    ghc_equation_t equation = each->fact->equation;

    equation.error = (uint16_t)ghc_error_with(&equation, &each->fact->headers, &each->headers);
    for (const ghc_mistake_t *mistake = ghc_header_mistakes;
         mistake < ghc_header_mistakes + GHC_HEADER_MISTAKES; mistake++) {
        ghc_headers_t meant = each->headers;

        if (mistake->rank >= from && mistake->rank <= to &&
            ghc_fit_mistake(mistake, &each->sent, &equation, &meant) >= 0)
            return mistake;
    }
    return NULL;
}

ghc_vote_t *
ghc_vote_new(wmem_allocator_t *scope)
{
    const ghc_vote_t vote = {scope, wmem_map_new(scope, g_direct_hash, g_direct_equal),
                             wmem_list_new(scope)};

    return wmem_memdup(scope, &vote, sizeof vote);
}

void
ghc_cast(ghc_vote_t *vote, const ghc_case_t *each, uint64_t choices)
{
    ballot_t *ballot = wmem_map_lookup(vote->by_party, each->sender);

    if (!ballot && choices) {
        ballot = wmem_new0(vote->scope, ballot_t);
        ballot->party = each->sender;
        wmem_map_insert(vote->by_party, each->sender, ballot);
        wmem_list_append(vote->ballots, ballot);
    }
    for (unsigned choice = 0; choices; choice++, choices >>= 1) {
        ballot->packets[choice] += choices & 1 ? each->record->packets : 0;
        ballot->most = MAX(ballot->most, ballot->packets[choice]);
    }
}

bool
ghc_speaks_for(const ghc_vote_t *vote, const ghc_party_t *party, int choice)
{
    const ballot_t *ballot = wmem_map_lookup(vote->by_party, party);

    return ballot && choice >= 0 && (uint64_t)ballot->packets[choice] * MINORITY >= ballot->most;
}

int
ghc_count_votes(const ghc_vote_t *vote, int in_force, unsigned margin, const char **remark)
{
    unsigned nodes[MAX_CHOICES] = {0}, packets[MAX_CHOICES] = {0};
    const char *voters[MAX_CHOICES] = {NULL};
    int best = 0;

    for (wmem_list_frame_t *link = wmem_list_head(vote->ballots); link;
         link = wmem_list_frame_next(link)) {
        const ballot_t *ballot = wmem_list_frame_data(link);

        for (int choice = 0; choice < MAX_CHOICES; choice++) {
            if (ballot->packets[choice] == 0 || !ghc_speaks_for(vote, ballot->party, choice))
                continue;
            nodes[choice]++;
            packets[choice] += ballot->packets[choice];
            voters[choice] = ballot->party->name;
        }
    }
    for (int choice = 1; choice < MAX_CHOICES; choice++) {
        if (nodes[choice] > nodes[best] ||
            (nodes[choice] == nodes[best] && packets[choice] > packets[best]))
            best = choice;
    }
    *remark = nodes[best] == 1
                  ? wmem_strdup_printf(
                        vote->scope, ". Only %s speaks for this, so it may be that node's mistake",
                        voters[best])
                  : "";
    return nodes[best] == 0                                          ? -1
           : in_force >= 0 && nodes[best] < nodes[in_force] + margin ? in_force
                                                                     : best;
}

ghc_cure_t *
ghc_cure_new(wmem_allocator_t *scope, const char *name, const char *format, ...)
{
    ghc_cure_t *cure = wmem_new0(scope, ghc_cure_t);
    va_list args;

    va_start(args, format);
    cure->name = name;
    cure->advice = wmem_strdup_vprintf(scope, format, args);
    va_end(args);
    return cure;
}

ghc_cure_t *
ghc_preference_cure(wmem_allocator_t *scope, const char *name, const char *preference,
                    const char *value, const char *reason)
{
    const char *dot = strchr(preference, '.'), *quote = strchr(value, ' ') ? "'" : "";
    const char *protocol = wmem_strndup(scope, preference, (size_t)(dot - preference));
    const char *title =
        prefs_get_title(prefs_find_preference(prefs_find_module(protocol), dot + 1));
    const char *shown = strcmp(value, "TRUE") == 0    ? "on"
                        : strcmp(value, "FALSE") == 0 ? "off"
                                                      : value;
    const char *option = wmem_strdup_printf(scope, "%s:%s", preference, value);
    ghc_cure_t *cure = ghc_cure_new(
        scope, name,
        "Set -o %s%s%s, or in Edit > Preferences > Protocols > %s set \"%s\" to %s. %s", quote,
        option, quote, prefs_get_title_by_name(protocol), title, shown, reason);

    cure->options[0] = "-o";
    cure->options[1] = option;
    return cure;
}
