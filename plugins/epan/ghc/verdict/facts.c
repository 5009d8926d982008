/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/facts.h"

/* Past this, a new kind of packet counts as one that no checksum could verify. */
#define MAX_RECORDS 120000

static unsigned
hash_fact(const void *fact)
{
    return ghc_hash_bytes(fact, sizeof(ghc_fact_t));
}

static gboolean
same_fact(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(ghc_fact_t)) == 0;
}

ghc_facts_t *
ghc_facts_new(void)
{
    wmem_allocator_t *scope = wmem_allocator_new(WMEM_ALLOCATOR_BLOCK);
    ghc_facts_t *facts = wmem_new0(scope, ghc_facts_t);

    facts->scope = scope;
    facts->by_fact = wmem_map_new(scope, hash_fact, same_fact);
    facts->records = g_ptr_array_new();
    facts->occurrences = g_array_new(false, false, sizeof(ghc_occurrence_t));
    return facts;
}

void
ghc_facts_free(ghc_facts_t *facts)
{
    g_ptr_array_unref(facts->records);
    g_array_unref(facts->occurrences);
    wmem_destroy_allocator(facts->scope);
}

static ghc_record_t *
find_or_add_record(ghc_facts_t *facts, const ghc_fact_t *fact, uint32_t frame)
{
    ghc_record_t *record = wmem_map_lookup(facts->by_fact, fact);
    ghc_fact_t coarse;

    if (!record && facts->records->len >= MAX_RECORDS) {
        fact = memcpy(&coarse, fact, sizeof coarse);
        coarse.flags &= ~(uint32_t)GHC_HAS_SUM;
        coarse.earlier = coarse.changes = 0;
        memset(&coarse.headers, 0, sizeof coarse.headers);
        memset(&coarse.equation, 0, sizeof coarse.equation);
        record = wmem_map_lookup(facts->by_fact, fact);
    }
    if (!record) {
        record = wmem_new0(facts->scope, ghc_record_t);
        memcpy(&record->fact, fact, sizeof *fact);
        record->first_frame = frame;
        g_ptr_array_add(facts->records, record);
        record->number = facts->records->len;
        wmem_map_insert(facts->by_fact, &record->fact, record);
    }
    return record;
}

ghc_record_t *
ghc_set_fact(ghc_facts_t *facts, ghc_tally_t *tally, const ghc_fact_t *fact, uint32_t frame,
             uint32_t fingerprint)
{
    ghc_record_t *record = find_or_add_record(facts, fact, frame);

    if (tally->record) {
        tally->record->packets--;
        tally->record->chosen_frames -= tally->chosen_frames;
    }
    record->packets++;
    record->chosen_frames += tally->chosen_frames;
    ghc_add_variety(&record->variety, fingerprint);
    if (tally->occurrence)
        g_array_index(facts->occurrences, ghc_occurrence_t, tally->occurrence - 1).record =
            record->number;
    return tally->record = record;
}

void
ghc_count_frame(ghc_facts_t *facts, ghc_tally_t *tally, uint32_t frame, bool completes)
{
    const ghc_occurrence_t occurrence = {frame, tally->record->number};

    tally->chosen_frames++;
    tally->record->chosen_frames++;
    if (!tally->occurrence)
        tally->occurrence = g_array_append_val(facts->occurrences, occurrence)->len;
    else if (completes)
        g_array_index(facts->occurrences, ghc_occurrence_t, tally->occurrence - 1) = occurrence;
}

void
ghc_add_identifier(ghc_facts_t *facts, const uint8_t *iid)
{
    for (unsigned i = 0; i < facts->identifier_count; i++) {
        if (memcmp(facts->identifiers[i], iid, GHC_IID_LEN) == 0)
            return;
    }
    if (facts->identifier_count < GHC_MAX_IDENTIFIERS)
        memcpy(facts->identifiers[facts->identifier_count++], iid, GHC_IID_LEN);
}

void
ghc_add_variety(ghc_variety_t *variety, uint32_t fingerprint)
{
    for (unsigned i = 0; i < variety->count; i++) {
        if (variety->seen[i] == fingerprint)
            return;
    }
    if (fingerprint && variety->count < G_N_ELEMENTS(variety->seen))
        variety->seen[variety->count++] = fingerprint;
}
