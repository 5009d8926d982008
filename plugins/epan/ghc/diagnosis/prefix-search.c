/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/prefix-search.h"

#include "decompress/decompress.h"
#include "state/contexts.h"
#include "state/history.h"
#include "state/prefixes.h"

enum {
    MAX_CANDIDATES = 32,
    MAX_PAIRED = 5, /* of the candidates, when two contexts are sought at once */
    MAX_NAMED = 3,
    USUAL_BITS = 64,
};

/* Those of Contiki-NG, RIOT and the examples of RFC 3849, Contiki, OpenWSN and OpenThread. A sender
 * that lacks the context itself uses zeros. */
static const uint8_t usual_prefixes[][GHC_ADDRESS_LEN] = {
    {0xfd, 0x00},
    {0x20, 0x01, 0x0d, 0xb8},
    {0x20, 0x01, 0x0d, 0xb8, 0x00, 0x01},
    {0xaa, 0xaa},
    {0xbb, 0xbb},
    {0xfd, 0xde, 0xad, 0x00, 0xbe, 0xef},
    {0},
};

/* What a checksum showed about a context. */
typedef struct {
    ghc_context_t was; /* the context as it was set then */
    ghc_context_t fits;
} proof_t;

typedef struct {
    ghc_reading_t *reading;
    packet_info *pinfo;
    uint16_t pan;
    ghc_context_t candidates[MAX_CANDIDATES];
    unsigned count;
    uint16_t named; /* a bit for each context that has got a finding */
    unsigned findings;
} search_t;

/* For each PAN and context, a history of proof_t. */
static wmem_map_t *proofs;

void
ghc_prefix_search_register(void)
{
    proofs =
        wmem_map_new_autoreset(wmem_epan_scope(), wmem_file_scope(), g_direct_hash, g_direct_equal);
}

static const ghc_context_t *
current(const search_t *search, unsigned id)
{
    return ghc_find_context(search->pinfo, search->pan, id);
}

static void
remember(const search_t *search, unsigned id, const ghc_context_t *fits)
{
    void *key = ghc_context_key(search->pan, id);
    wmem_tree_t *history = wmem_map_lookup(proofs, key);
    const proof_t proof = {*current(search, id), *fits};

    if (search->pinfo->flags.in_error_pkt || (!history && !fits->known))
        return;
    ghc_history_set(&history, search->pinfo, &proof, sizeof proof);
    if (history)
        wmem_map_insert(proofs, key, history);
}

/* After the first pass, an unset context may take the last proof of the whole capture. */
static const ghc_context_t *
recall(const search_t *search, unsigned id, uint32_t *frame)
{
    wmem_tree_t *history = wmem_map_lookup(proofs, ghc_context_key(search->pan, id));
    const proof_t *proof = ghc_history_get(history, search->pinfo, frame);

    if (!proof && PINFO_FD_VISITED(search->pinfo) && !current(search, id)->known)
        proof = ghc_history_last(history, frame);
    if (!proof || !proof->fits.known ||
        memcmp(&proof->was, current(search, id), sizeof proof->was) != 0)
        return NULL;
    return &proof->fits;
}

static void
add_candidate(search_t *search, const ghc_context_t *prefix)
{
    if (!prefix || !prefix->known || search->count == MAX_CANDIDATES)
        return;

    const ghc_context_t clean = ghc_make_prefix(prefix->prefix, prefix->bits);

    for (unsigned i = 0; i < search->count; i++) {
        if (memcmp(search->candidates[i].prefix, clean.prefix, GHC_ADDRESS_LEN) == 0)
            return;
    }
    search->candidates[search->count++] = clean;
}

/* Those that the capture has shown, and those of the other contexts. */
static void
add_known_prefixes(search_t *search)
{
    for (unsigned kind = GHC_PREFIX_ANNOUNCED; kind <= GHC_PREFIX_OF_ADDRESS; kind++) {
        for (unsigned i = 0; i < GHC_KEPT_PREFIXES; i++)
            add_candidate(search, &ghc_shown_prefixes(kind)[i]);
    }
    for (unsigned id = 0; id < GHC_CONTEXT_COUNT; id++)
        add_candidate(search, current(search, id));
}

/* From the likeliest. */
static void
gather_candidates(search_t *search, unsigned sought)
{
    uint32_t frame;

    for (unsigned id = 0; id < GHC_CONTEXT_COUNT; id++) {
        if (sought & 1U << id) {
            add_candidate(search, recall(search, id, &frame));
            add_candidate(search, ghc_context_without_length(id));
        }
    }
    add_known_prefixes(search);
    for (unsigned i = 0; i < G_N_ELEMENTS(usual_prefixes); i++) {
        const ghc_context_t usual = ghc_make_prefix(usual_prefixes[i], USUAL_BITS);

        add_candidate(search, &usual);
    }
}

/* What is the matter with a context. */
static const char *
complaint(const search_t *search, unsigned id)
{
    wmem_allocator_t *pool = search->pinfo->pool;
    const char *text = ghc_context_preference(id);

    if (current(search, id)->known)
        return wmem_strdup_printf(pool, "context %u is %s here", id,
                                  ghc_prefix_text(pool, current(search, id)));
    if (ghc_context_without_length(id))
        return wmem_strdup_printf(pool, "the preference \"%s\" has no prefix length", text);
    if (*text)
        return wmem_strdup_printf(pool, "the preference \"%.50s\" is not a prefix", text);
    return wmem_strdup_printf(pool, "context %u is not set", id);
}

/* A prefix that nothing but the list of defaults speaks for has only the checksum behind it, which
 * 2001:db8:1:: and 2001:db8:0:1:: satisfy alike. */
static bool
is_only_usual(const search_t *search, const ghc_context_t *fits, unsigned id)
{
    search_t known = {.reading = search->reading, .pinfo = search->pinfo, .pan = search->pan};

    add_candidate(&known, ghc_context_without_length(id));
    add_known_prefixes(&known);

    const unsigned count = known.count;

    add_candidate(&known, fits);
    return known.count > count;
}

static ghc_finding_t *
name_context(search_t *search, unsigned id, const ghc_context_t *fits, uint32_t shown_in)
{
    ghc_reading_t *reading = search->reading;
    wmem_allocator_t *pool = search->pinfo->pool;
    const char *prefix = fits ? ghc_prefix_text(pool, fits) : NULL;
    const uint32_t advertised = ghc_context_advertised_in(search->pinfo, search->pan, id);
    const char *advice = wmem_strdup_printf(pool, "%s -o 6lowpan.context%u:%s",
                                            search->named & 1U << id ? "Or set" : "Set", id,
                                            prefix ? prefix : "PREFIX/LENGTH");

    /* An advertisement overrides the preference, so setting that would not help. */
    if (advertised && prefix)
        advice = wmem_strdup_printf(pool, "The sender uses %s, unlike what frame %u advertised",
                                    prefix, advertised);

    ghc_finding_t *found = ghc_find(
        reading, GHC_REMARK, GHC_EI_CAUSE, reading->packet.iphc_offset, GHC_IPHC_MIN_LEN,
        "%s: %s%s%s", advice, complaint(search, id),
        !fits      ? ""
        : shown_in ? ", and another frame's checksum confirmed this prefix"
                   : ", and the checksum confirms this prefix",
        fits && is_only_usual(search, fits, id) ? ". It is a usual one that no frame shows, so its "
                                                  "16-bit groups may be in another order"
                                                : "");

    found->cause = search->findings++ == 0 ? "context" : NULL;
    found->prefix = prefix;
    found->shown_in = shown_in;
    search->named |= 1U << id;
    return found;
}

/* The second guess may be absent. */
static void
try_guesses(search_t *search, ghc_guess_t first, ghc_guess_t second)
{
    ghc_assumptions_t assumed = search->reading->assumed;

    assumed.quiet = true;
    assumed.guesses[0] = first;
    assumed.guesses[1] = second;

    const ghc_reading_t *other = ghc_decompress(search->pinfo, &search->reading->packet, &assumed);

    if (other->checksum != GHC_CONFIRMED || other->checksum_swapped || search->findings > MAX_NAMED)
        return;
    for (unsigned i = 0; i < G_N_ELEMENTS(assumed.guesses) && assumed.guesses[i].prefix; i++) {
        const ghc_guess_t *guess = &assumed.guesses[i];

        if (!(search->named & 1U << guess->id))
            remember(search, guess->id, guess->prefix);
        name_context(search, guess->id, guess->prefix, 0)->meant = i == 0 ? other : NULL;
    }
}

/* With contexts unset, those are sought together. Otherwise any one of those in use may be wrong.
 */
static void
seek(search_t *search, unsigned used, unsigned unset)
{
    const int first = g_bit_nth_lsf(unset, -1), second = g_bit_nth_lsf(unset, first);
    const unsigned sought = unset ? unset : used;

    gather_candidates(search, sought);
    if (second >= 0) {
        const unsigned count = MIN(search->count, MAX_PAIRED);

        for (unsigned i = 0; i < count * count; i++)
            try_guesses(search, (ghc_guess_t){(unsigned)first, &search->candidates[i / count]},
                        (ghc_guess_t){(unsigned)second, &search->candidates[i % count]});
        return;
    }
    for (unsigned id = 0; id < GHC_CONTEXT_COUNT; id++) {
        for (unsigned i = 0; sought & 1U << id && i < search->count; i++)
            try_guesses(search, (ghc_guess_t){id, &search->candidates[i]}, (ghc_guess_t){0, NULL});
    }
}

/* Where this packet's checksum has named no prefix. Another frame's counts only if this one's had
 * no say, since otherwise it has just refuted that prefix. */
static void
name_from_memory(search_t *search, unsigned id, bool checksum_had_a_say)
{
    ghc_reading_t *reading = search->reading;
    uint32_t frame = 0;
    const ghc_context_t *fits = checksum_had_a_say ? NULL : recall(search, id, &frame);

    if (fits || !current(search, id)->known)
        (void)name_context(search, id, fits, fits ? frame : 0);
    if (fits && current(search, id)->known && reading->checksum_recomputed)
        ghc_find(reading, GHC_REMARK, GHC_EI_WRONG_BYTES, reading->packet.iphc_offset,
                 GHC_IPHC_MIN_LEN,
                 "The addresses shown, and the checksum made from them, have the prefix that "
                 "frame %u refuted",
                 frame);
}

void
ghc_diagnose_contexts(ghc_reading_t *reading, packet_info *pinfo)
{
    const unsigned used = reading->used_contexts, unset = reading->unset_contexts;
    const bool confirmed = reading->checksum == GHC_CONFIRMED;

    if (!unset && (!used || (reading->checksum != GHC_REFUTED && wmem_map_size(proofs) == 0)))
        return;

    search_t search = {.reading = reading, .pinfo = pinfo, .pan = reading->packet.endpoints->pan};
    /* Of a tunnel, the checksum covers only the inner addresses. */
    const unsigned covered = reading->addresses.used_contexts;
    const bool checkable = reading->checksum == GHC_REFUTED || reading->checksum_awaits_context;

    if (checkable && covered)
        seek(&search, covered, unset & covered);
    for (unsigned id = 0; id < GHC_CONTEXT_COUNT; id++) {
        if (!(used & ~search.named & 1U << id))
            continue;
        if (confirmed && covered & 1U << id)
            remember(&search, id, &(ghc_context_t){.known = false});
        else
            name_from_memory(&search, id, checkable && covered & 1U << id);
    }
}
