/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/votes.h"

#include <wsutil/filesystem.h>

#include "diagnosis/damage.h"
#include "state/contexts.h"

/* One context of one PAN, for the time in which it had one value. */
typedef struct ghc_context_vote {
    struct {
        ghc_context_t set;
        uint16_t pan;
        uint8_t id, advertised;
    } key;
    wmem_list_t *cases;
    ghc_vote_t *vote;
    int choice; /* 0 for what is set, then the candidates; -1 until it is decided */
    const ghc_context_t *prefix; /* of that choice; NULL if it is unknown */
    uint32_t confirmed_in;
    unsigned packets;
    const char *remark;
    ghc_cure_t *cure;
} context_t;

/* The two preferences that change how an identifier is made from a link address. */
static const struct {
    unsigned link_len;
    ghc_cause_t cause;
    const char *preference, *reasons[2];
    bool (*is_on)(void);
} switches[] = {
    {GHC_MAC48_LEN,
     GHC_CAUSE_UNIVERSAL_LOCAL_BIT,
     "6lowpan.iid_has_universal_local_bit",
     {"The nodes invert the universal/local bit, as RFC 2464 says",
      "The nodes keep the universal/local bit, as RFC 7668 says"},
     ghc_mac48_iid_is_inverted},
    {GHC_SHORT_LEN,
     GHC_CAUSE_PAN_IN_IID,
     "6lowpan.rfc4944_short_address_format",
     {"The nodes put the PAN ID into identifiers, as RFC 4944 says",
      "The nodes leave the PAN ID out of identifiers, as RFC 6282 says"},
     ghc_short_iid_has_pan},
};

const char *
ghc_profile_remark(wmem_allocator_t *scope)
{
    return is_default_profile()
               ? ""
               : wmem_strdup_printf(
                     scope,
                     ". The profile %s does not have the contexts and keys of your other profiles",
                     get_profile_name());
}

/* The headers with the other value of a preference. False if that changes nothing. */
static bool
flip_switch(const ghc_fact_t *fact, unsigned link_len, ghc_headers_t *headers)
{
    bool any = false;

    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        uint8_t *iid = headers->addresses[side] + GHC_IID_LEN;

        if (!fact->sent.iid_from_link[side] || fact->sent.link[side].len != link_len)
            continue;
        ghc_put16(iid, ghc_get16(iid) ^ (link_len == GHC_SHORT_LEN
                                             ? fact->sent.pan & ~(GHC_UNIVERSAL_LOCAL_BIT << 8U)
                                             : GHC_UNIVERSAL_LOCAL_BIT << 8U));
        any = true;
    }
    return any;
}

static void
set_prefix(const ghc_fact_t *fact, int id, const ghc_context_t *prefix, ghc_headers_t *headers)
{
    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        if (id != GHC_NO_CONTEXT && ghc_iphc_context_id(fact->sent.iphc, side) == id)
            ghc_iphc_set_prefix(prefix, ghc_iphc_is_unicast(fact->sent.iphc, side),
                                headers->addresses[side]);
    }
}

static bool
fits_with_any_prefix(const ghc_sheet_t *sheet, const ghc_fact_t *fact, unsigned error,
                     ghc_headers_t headers)
{
    const int id = MAX(ghc_iphc_context_id(fact->sent.iphc, GHC_SRC),
                       ghc_iphc_context_id(fact->sent.iphc, GHC_DST));
    ghc_equation_t equation = fact->equation;

    equation.error = (uint16_t)error;
    for (unsigned i = 0;
         !ghc_is_no_error(fact, ghc_error_with(&equation, &fact->headers, &headers)); i++) {
        if (id == GHC_NO_CONTEXT || i == sheet->candidates.count)
            return false;
        set_prefix(fact, id, &sheet->candidates.prefixes[i], &headers);
    }
    return true;
}

bool
ghc_could_fit(const ghc_sheet_t *sheet, const ghc_fact_t *fact, unsigned error)
{
    bool fits = fits_with_any_prefix(sheet, fact, error, fact->headers);

    for (unsigned i = 0; i < G_N_ELEMENTS(switches) && !fits; i++) {
        ghc_headers_t headers = fact->headers;

        fits = flip_switch(fact, switches[i].link_len, &headers) &&
               fits_with_any_prefix(sheet, fact, error, headers);
    }
    return fits;
}

static bool
can_vote(const ghc_case_t *each)
{
    return each->ours && !each->link_cure && each->fact->flags & GHC_HAS_SUM && !each->fact->name;
}

static void
vote_on_switch(const ghc_sheet_t *sheet, unsigned which)
{
    const bool on = switches[which].is_on();
    ghc_vote_t *vote = ghc_vote_new(sheet->scope);
    const char *remark;

    GHC_FOR_EACH_CASE(each, sheet) {
        ghc_headers_t flipped = each->headers;
        const unsigned error = each->fact->equation.error;

        if (can_vote(each) && each->own &&
            flip_switch(each->fact, switches[which].link_len, &flipped))
            ghc_cast(vote, each,
                     fits_with_any_prefix(sheet, each->fact, error, each->headers) ? 1
                     : fits_with_any_prefix(sheet, each->fact, error, flipped)     ? 2
                                                                                   : 0);
    }
    if (ghc_count_votes(vote, 0, 1, &remark) != 1)
        return;

    const ghc_cure_t *cure = ghc_preference_cure(
        sheet->scope, ghc_cause_name(switches[which].cause), switches[which].preference,
        on ? "FALSE" : "TRUE",
        wmem_strdup_printf(sheet->scope, "%s%s", switches[which].reasons[on], remark));

    GHC_FOR_EACH_CASE(each, sheet) {
        if (flip_switch(each->fact, switches[which].link_len, &each->headers))
            each->address_cure = cure;
    }
}

static unsigned
hash_key(const void *key)
{
    return ghc_hash_bytes(key, sizeof((context_t *)NULL)->key);
}

static gboolean
same_key(const void *a, const void *b)
{
    return memcmp(a, b, sizeof((context_t *)NULL)->key) == 0;
}

static GPtrArray *
gather_contexts(const ghc_sheet_t *sheet)
{
    wmem_map_t *by_key = wmem_map_new(sheet->scope, hash_key, same_key);
    GPtrArray *contexts = g_ptr_array_new();

    GHC_FOR_EACH_CASE(each, sheet) {
        for (unsigned side = GHC_SRC; side <= GHC_DST && each->ours && !each->link_cure &&
                                      each->fact->reach == GHC_DECODED_PACKET;
             side++) {
            const int id = ghc_iphc_context_id(each->sent.iphc, side);
            const context_t wanted = {.key = {each->fact->contexts[side], each->sent.pan,
                                              (uint8_t)id, each->fact->advertised[side]},
                                      .choice = -1};
            context_t *context = id == GHC_NO_CONTEXT ? NULL : wmem_map_lookup(by_key, &wanted);

            if (id != GHC_NO_CONTEXT && !context) {
                g_ptr_array_add(contexts,
                                context = wmem_memdup(sheet->scope, &wanted, sizeof wanted));
                context->cases = wmem_list_new(sheet->scope);
                context->vote = ghc_vote_new(sheet->scope);
                wmem_map_insert(by_key, context, context);
            }
            if (context && context != each->contexts[GHC_SRC]) {
                wmem_list_append(context->cases, each);
                context->packets += each->record->packets;
            }
            each->contexts[side] = context;
        }
    }
    return contexts;
}

/* A source route, for one, takes the destination's prefix out of the checksum. */
static bool
covers(const ghc_case_t *each, const context_t *context)
{
    for (size_t side = GHC_SRC; side <= GHC_DST; side++) {
        if (context && each->contexts[side] == context &&
            each->fact->equation.weights[side * GHC_ADDRESS_LEN + 4] != 0)
            return true;
    }
    return false;
}

/* A bit for each choice that makes the checksum right. */
static uint64_t
fitting_prefixes(const ghc_sheet_t *sheet, const ghc_case_t *each, const context_t *context)
{
    ghc_headers_t headers = each->headers;
    uint64_t choices = 0;

    for (unsigned choice = !context->key.set.known; choice <= sheet->candidates.count; choice++) {
        set_prefix(each->fact, context->key.id,
                   choice ? &sheet->candidates.prefixes[choice - 1] : &context->key.set, &headers);
        choices |= (uint64_t)ghc_fits(each, &headers) << choice;
    }
    return choices;
}

typedef enum {
    ALONE,        /* a checksum cannot tell two prefixes from the same two swapped */
    BESIDE_KNOWN, /* the packet's other context is decided, or is set */
    FORWARDED,    /* for a context that is not set, and that no maker's packet speaks of */
} round_t;

static void
vote_on_context(const ghc_sheet_t *sheet, context_t *context, round_t round)
{
    const bool set = context->key.set.known;

    for (wmem_list_frame_t *link = wmem_list_head(context->cases); link;
         link = wmem_list_frame_next(link)) {
        const ghc_case_t *each = wmem_list_frame_data(link);
        const context_t *other = each->contexts[each->contexts[GHC_SRC] == context];
        const bool alone = other == context || !covers(each, other);

        if (!can_vote(each) || !covers(each, context) || (round == FORWARDED ? set : !each->own) ||
            !(alone || (round != ALONE && (other->prefix || other->key.set.known))))
            continue;

        const uint64_t choices = fitting_prefixes(sheet, each, context);
        const bool may_be_damage =
            set && !(choices & 1) && each->fact->flags & GHC_MAY_BE_DAMAGED &&
            each->record->variety.count == 1 && ghc_is_one_bit(each->fact->equation.error);

        ghc_cast(context->vote, each, may_be_damage ? 0 : choices);
    }
    /* One node does not outvote a router's advertisement. */
    context->choice =
        ghc_count_votes(context->vote, set ? 0 : -1, 1 + context->key.advertised, &context->remark);
    if (context->choice < 0)
        return;
    context->prefix =
        context->choice ? &sheet->candidates.prefixes[context->choice - 1] : &context->key.set;
    for (wmem_list_frame_t *link = wmem_list_head(context->cases); link;
         link = wmem_list_frame_next(link)) {
        ghc_case_t *each = wmem_list_frame_data(link);

        set_prefix(each->fact, context->key.id, context->prefix, &each->headers);
        if (!context->confirmed_in && can_vote(each) && covers(each, context) &&
            ghc_fits(each, &each->headers))
            context->confirmed_in = each->record->first_frame;
    }
}

/* Without a vote, a context that is set stays right unless checksums fail under it for no other
 * known reason, and the capture shows its prefix nowhere. */
static bool
stays_as_set(const ghc_sheet_t *sheet, const context_t *context)
{
    ghc_known_prefixes_t shown = sheet->shown;
    bool fails = false;

    if (!context->key.set.known || context->key.advertised ||
        !ghc_add_prefix(&shown, &context->key.set))
        return context->key.set.known;
    for (wmem_list_frame_t *link = wmem_list_head(context->cases); link;
         link = wmem_list_frame_next(link)) {
        const ghc_case_t *each = wmem_list_frame_data(link);

        if (!can_vote(each) || !covers(each, context))
            continue;
        if (ghc_fits(each, &each->headers) ||
            (each->own && ghc_find_mistake(each, GHC_RANK_COMMON, GHC_RANK_RARE)))
            return true;
        fails |= each->own;
    }
    return !fails;
}

/* The context whose prefix the preference gets: one that is right as it is, or else the busiest. */
static const context_t *
served_by_preference(const GPtrArray *contexts, unsigned id)
{
    const context_t *best = NULL;

    for (unsigned i = 0; i < contexts->len; i++) {
        const context_t *each = contexts->pdata[i];

        if (each->key.id == id && !each->key.advertised && each->choice >= 0 &&
            (!best || (best->choice > 0 && (each->choice == 0 || each->packets > best->packets))))
            best = each;
    }
    return best;
}

/* One cure sets all the preferences, as a packet may need two of them. */
static ghc_cure_t *
cure_preferences(const ghc_sheet_t *sheet, const context_t *const *served)
{
    wmem_strbuf_t *options = wmem_strbuf_new(sheet->scope, "Set"),
                  *fields = wmem_strbuf_new(sheet->scope, "");
    ghc_cure_t *cure = ghc_cure_new(sheet->scope, "context", "%s", "");
    const char **option = cure->options, *remark = "", *doubt = "";

    for (unsigned id = 0; id < GHC_CONTEXT_COUNT; id++) {
        if (!served[id] || served[id]->choice == 0)
            continue;

        const char *prefix = ghc_prefix_text(sheet->scope, served[id]->prefix);

        wmem_strbuf_append_printf(fields, "%s\"Context %u\" to %s",
                                  option == cure->options ? "" : " and ", id, prefix);
        *option++ = "-o";
        *option = wmem_strdup_printf(sheet->scope, "6lowpan.context%u:%s", id, prefix);
        wmem_strbuf_append_printf(options, " -o %s", *option++);
        remark = *served[id]->remark ? served[id]->remark : remark;
        if ((unsigned)served[id]->choice > sheet->shown.count)
            doubt = ". The capture does not show the prefix, and the same groups in another order "
                    "would fit the checksums too";
    }
    cure->advice = wmem_strdup_printf(sheet->scope, "%s, or in " GHC_LOWPAN_MENU " set %s%s%s%s",
                                      wmem_strbuf_get_str(options), wmem_strbuf_get_str(fields),
                                      remark, doubt, ghc_profile_remark(sheet->scope));
    return cure;
}

static void
cure_contexts(const ghc_sheet_t *sheet, const GPtrArray *contexts)
{
    const context_t *served[GHC_CONTEXT_COUNT];

    for (unsigned id = 0; id < GHC_CONTEXT_COUNT; id++)
        served[id] = served_by_preference(contexts, id);

    ghc_cure_t *preferences = cure_preferences(sheet, served);

    for (unsigned i = 0; i < contexts->len; i++) {
        context_t *each = contexts->pdata[i];
        const unsigned id = each->key.id;
        const char *set = ghc_prefix_text(sheet->scope, &each->key.set),
                   *prefix = each->prefix ? ghc_prefix_text(sheet->scope, each->prefix) : NULL;

        if (!prefix) {
            each->cure = ghc_cure_new(
                sheet->scope, "context",
                "Find out the prefix of context %u, and set -o 6lowpan.context%u:PREFIX/LENGTH "
                "(" GHC_LOWPAN_MENU
                "). %s%s, and the capture does not show which prefix is right%s",
                id, id, each->key.set.known ? "No checksum is right with " : "It is not set",
                each->key.set.known ? set : "", ghc_profile_remark(sheet->scope));
        } else if (each->choice > 0 && each->key.advertised) {
            each->cure = ghc_cure_new(sheet->scope, "context",
                                      "A router has advertised %s as context %u, but the nodes use "
                                      "%s. The capture may lack a later advertisement",
                                      set, id, prefix);
            each->cure->unclear = true;
        } else if (each->choice > 0) {
            each->cure =
                ghc_same_prefix(each->prefix, served[id]->prefix)
                    ? preferences
                    : ghc_cure_new(sheet->scope, "context",
                                   "To see the addresses of PAN 0x%04x, read it apart from the "
                                   "others with -o 6lowpan.context%u:%s. PAN 0x%04x uses another "
                                   "prefix, and one preference serves all PANs%s",
                                   each->key.pan, id, prefix, served[id]->key.pan, each->remark);
        }
    }
}

/* The mistakes go by the contexts that the vote has chosen. */
static void
share_contexts(const ghc_sheet_t *sheet, const GPtrArray *contexts)
{
    wmem_map_t *by_pan = wmem_map_new(sheet->scope, g_direct_hash, g_direct_equal);

    GHC_FOR_EACH_CASE(each, sheet) {
        ghc_known_prefixes_t *known =
            each->contexts[GHC_SRC] || each->contexts[GHC_DST]
                ? wmem_map_lookup(by_pan, GUINT_TO_POINTER(each->sent.pan))
                : NULL;

        if (!known && (each->contexts[GHC_SRC] || each->contexts[GHC_DST])) {
            wmem_map_insert(by_pan, GUINT_TO_POINTER(each->sent.pan),
                            known = wmem_memdup(sheet->scope, &sheet->candidates, sizeof *known));
            for (unsigned id = 0; id < GHC_CONTEXT_COUNT; id++) {
                known->by_number[id] = *ghc_context_as_set(id);
                known->contexts |= (unsigned)known->by_number[id].known << id;
            }
        }
        each->sent.known = known ? known : &sheet->candidates;
    }
    for (unsigned i = 0; i < contexts->len; i++) {
        const context_t *context = contexts->pdata[i];
        ghc_known_prefixes_t *known = wmem_map_lookup(by_pan, GUINT_TO_POINTER(context->key.pan));

        if (context->prefix) {
            known->by_number[context->key.id] = *context->prefix;
            known->contexts |= 1U << context->key.id;
        }
    }
}

static void
apply_contexts(ghc_case_t *each)
{
    const ghc_cure_t *unknown = NULL;

    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        const context_t *context = each->contexts[side];

        each->sent.context_is_confirmed[side] = context && context->confirmed_in;
        if (context && !context->prefix)
            unknown = context->cure;
        else if (context && context->cure && !each->address_cure)
            each->address_cure = context->cure;
    }
    each->error = ghc_error_with(&each->fact->equation, &each->fact->headers, &each->headers);
    each->address_cure = unknown ? unknown : each->address_cure;
    each->state =
        unknown ? GHC_COPY_UNDECIDED
        : each->fact->mistake || each->fact->flags & (GHC_SWAPPED_CHECKSUM | GHC_ZERO_CHECKSUM)
            ? GHC_COPY_BAD
        : !(each->fact->flags & GHC_HAS_SUM)       ? GHC_COPY_HAS_NO_SUM
        : ghc_is_no_error(each->fact, each->error) ? GHC_COPY_GOOD
                                                   : GHC_COPY_BAD;
}

void
ghc_judge_addresses(ghc_sheet_t *sheet)
{
    GPtrArray *contexts = gather_contexts(sheet);

    for (unsigned which = 0; which < G_N_ELEMENTS(switches); which++)
        vote_on_switch(sheet, which);
    for (round_t round = ALONE; round <= FORWARDED; round++) {
        for (unsigned i = 0; i < contexts->len; i++) {
            if (((context_t *)contexts->pdata[i])->choice < 0)
                vote_on_context(sheet, contexts->pdata[i], round);
        }
    }
    share_contexts(sheet, contexts);
    for (unsigned i = 0; i < contexts->len; i++) {
        context_t *context = contexts->pdata[i];

        if (context->choice < 0 && stays_as_set(sheet, context))
            context->prefix = &context->key.set;
    }
    cure_contexts(sheet, contexts);
    GHC_FOR_EACH_CASE(each, sheet) {
        apply_contexts(each);
    }
    g_ptr_array_unref(contexts);
}

const char *
ghc_find_other_prefix(const ghc_sheet_t *sheet, const ghc_case_t *each, bool *also_right)
{
    for (unsigned side = GHC_SRC; side <= GHC_DST; side++) {
        const context_t *context = each->contexts[side];
        const uint64_t choices = covers(each, context) ? fitting_prefixes(sheet, each, context) : 0;
        unsigned choice = 0;

        while (choices && !(choices >> choice & 1))
            choice++;
        if (!choices)
            continue;
        *also_right = ghc_speaks_for(context->vote, each->sender, context->choice);
        return wmem_strdup_printf(
            sheet->scope, "Give the sender %s as context %u, which %s. Its checksums fit %s%s",
            ghc_prefix_text(sheet->scope, context->prefix), context->key.id,
            context->confirmed_in
                ? wmem_strdup_printf(sheet->scope, "frame %u confirms", context->confirmed_in)
                : "a router has advertised",
            ghc_prefix_text(sheet->scope,
                            choice ? &sheet->candidates.prefixes[choice - 1] : &context->key.set),
            *also_right ? " only in some packets, so the network may have been renumbered" : "");
    }
    return NULL;
}
