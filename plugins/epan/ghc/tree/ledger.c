/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/ledger.h"

#include "diagnosis/damage.h"

typedef struct {
    uint64_t faults;
    bool finished;
} fragmented_t;

typedef struct {
    ghc_node_t node;
    uint32_t transmission, fingerprint, frame;
} sender_t;

/* A retry has the sequence number and the bytes of its sender's last packet. */
static bool
is_retry(ghc_ledger_t *ledger, const packet_info *pinfo, const ghc_event_t *event)
{
    const sender_t now = {*event->node, event->transmission,
                          ghc_fingerprint(event->diagnosis->reading), pinfo->num};
    const sender_t *last = g_hash_table_lookup(ledger->senders, event->node);

    if (last && now.transmission && last->transmission == now.transmission &&
        last->fingerprint == now.fingerprint && last->frame != now.frame)
        return true;
    g_hash_table_add(ledger->senders, wmem_memdup(NULL, &now, sizeof now));
    return false;
}

static uint64_t
faults_of(const ghc_diagnosis_t *diagnosis, bool of_frame)
{
    uint64_t faults = 0;

    for (const ghc_finding_t *found = diagnosis->findings; found; found = found->next)
        faults |= (uint64_t)(found->of_frame == of_frame && ghc_is_fault(found->expert))
                  << found->expert;
    return diagnosis->reading->packet.bad_fcs ? 0 : faults;
}

/* A first fragment that another dialect would read has its faults counted when it is joined. */
static ghc_entry_t
enter_fragmented(ghc_ledger_t *ledger, const packet_info *pinfo, const ghc_diagnosis_t *diagnosis)
{
    const uint32_t joined_from = diagnosis->reading->packet.first_frame;
    void *key = GUINT_TO_POINTER(joined_from ? joined_from : pinfo->num);
    fragmented_t *held = g_hash_table_lookup(ledger->packets, key);
    ghc_entry_t entry = {.unfinished = joined_from ? -(held != NULL) : 1};

    if (held && held->finished)
        return (ghc_entry_t){.is_packet = false};
    if (!held)
        g_hash_table_insert(ledger->packets, key, held = g_new0(fragmented_t, 1));
    if (joined_from || !diagnosis->another_dialect_fits)
        entry.faults = faults_of(diagnosis, false) & ~held->faults;
    held->faults |= entry.faults;
    held->finished = entry.is_packet = joined_from != 0;
    return entry;
}

ghc_entry_t
ghc_enter(ghc_ledger_t *ledger, const packet_info *pinfo, const ghc_event_t *event)
{
    const ghc_reading_t *reading = event->diagnosis ? event->diagnosis->reading : NULL;
    ghc_entry_t entry = {.is_packet = false};

    if (!reading)
        return (ghc_entry_t){.faults = (uint64_t)(ledger->passed_over != pinfo->num)
                                       << event->fault};
    if (!ledger->packets) {
        ledger->packets = g_hash_table_new_full(NULL, NULL, NULL, g_free);
        ledger->senders = g_hash_table_new_full(ghc_hash_node, ghc_same_node, g_free, NULL);
    }

    const ghc_packet_t *packet = &reading->packet;
    const bool in_one_frame =
        !packet->first_frame && (packet->extent == GHC_WHOLE || ghc_is_complete(reading));
    const bool repeat =
        event->diagnosis->repeat || (in_one_frame && is_retry(ledger, pinfo, event));

    if (repeat || packet->bad_fcs)
        ledger->passed_over = pinfo->num;
    if (repeat)
        return entry;
    entry = in_one_frame
                ? (ghc_entry_t){.is_packet = true, .faults = faults_of(event->diagnosis, false)}
                : enter_fragmented(ledger, pinfo, event->diagnosis);
    entry.faults |= faults_of(event->diagnosis, true);
    return entry;
}

void
ghc_clear_ledger(ghc_ledger_t *ledger)
{
    g_clear_pointer(&ledger->packets, g_hash_table_destroy);
    g_clear_pointer(&ledger->senders, g_hash_table_destroy);
    ledger->passed_over = 0;
}
