/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/senders.h"

#include "diagnosis/damage.h"
#include "state/history.h"

typedef struct {
    ghc_node_t node;
    ghc_history_t *histories; /* of ghc_support_t, one for each explanation; usually NULL */
    uint32_t ever_shown;
    uint32_t last_sound;
    uint32_t plain_udp[GHC_PLAIN_UDP_PACKETS]; /* fingerprints */
    bool udp_has_decoded;
} sender_t;

static wmem_map_t *senders;

/* So that sound traffic need not look its senders up. */
static bool any_has_shown;

static void
forget_senders(void)
{
    any_has_shown = false;
}

void
ghc_senders_register(void)
{
    senders =
        wmem_map_new_autoreset(wmem_epan_scope(), wmem_file_scope(), ghc_hash_node, ghc_same_node);
    register_init_routine(forget_senders);
}

static const ghc_support_t *
support_of(const ghc_change_t *change)
{
    const ghc_support_t *support = change ? (const ghc_support_t *)change->value : NULL;

    return support && support->packets > 0 ? support : NULL;
}

static bool
is_established(const ghc_support_t *support)
{
    return support && (support->packets > 1 || !support->weak);
}

/* Later frames count up to the first that refutes the explanation. If that leaves only one packet
 * in its favor, the packet may have fitted by chance. They do not count past a sound packet, since
 * the sender may have been changed after it. */
static const ghc_support_t *
find_support(const ghc_history_t *history, const ghc_reading_t *reading)
{
    const packet_info *pinfo = reading->pinfo;
    const ghc_support_t *so_far = support_of(ghc_history_before(history, pinfo));

    if (is_established(so_far))
        return so_far;
    for (const ghc_change_t *change = ghc_history_ahead(history, pinfo); support_of(change);
         change = change->next) {
        const ghc_support_t *later = support_of(change);

        if (later->last_sound > pinfo->num && reading->checksum != GHC_CONFIRMED)
            break;
        if (later->packets > 1 || (is_established(later) && !change->next))
            return later;
    }
    return so_far;
}

void
ghc_sender_has_shown(const ghc_reading_t *reading, ghc_shown_t *shown)
{
    const ghc_node_t *node = &reading->packet.endpoints->node[GHC_SRC];
    const sender_t *sender = any_has_shown ? wmem_map_lookup(senders, node) : NULL;

    shown->suspected = shown->established = 0;
    for (unsigned number = 0; sender && sender->ever_shown >> number; number++) {
        if (!(sender->ever_shown >> number & 1))
            continue;
        shown->support[number] = find_support(&sender->histories[number], reading);
        shown->suspected |= (uint32_t)(shown->support[number] != NULL) << number;
        shown->established |= (uint32_t)is_established(shown->support[number]) << number;
    }
}

static ghc_history_t *
history_of(sender_t *sender, unsigned number)
{
    if (!sender->histories)
        sender->histories =
            wmem_alloc0_array(wmem_file_scope(), ghc_history_t, GHC_MAX_EXPLANATIONS);
    sender->ever_shown |= 1U << number;
    any_has_shown = true;
    return &sender->histories[number];
}

/* A packet that fits adds to the support. Any checksum that does not fit ends a suspicion, but
 * only one that confirms another reading ends what is established. */
static void
weigh(sender_t *sender, unsigned number, const ghc_diagnosis_t *diagnosis)
{
    const ghc_reading_t *reading = diagnosis->reading;
    ghc_history_t *history = history_of(sender, number);
    const uint32_t bit = 1U << number;
    const ghc_observation_t *observed = &diagnosis->observed;
    const ghc_support_t *held = support_of(ghc_history_before(history, reading->pinfo));
    ghc_support_t support = {.packets = 0};

    if (observed->fitting & bit && held) {
        support = *held;
        if (held->packets == 1 && held->fingerprint != observed->fingerprint)
            support.packets = 2;
        support.variant = (uint8_t)observed->variant;
        support.by_checksum = true;
    } else if (observed->fitting & bit) {
        support = (ghc_support_t){.frame = reading->pinfo->num,
                                  .fingerprint = observed->fingerprint,
                                  .last_sound = sender->last_sound,
                                  .packets = 1,
                                  .variant = (uint8_t)observed->variant,
                                  .weak = observed->weak,
                                  .by_checksum = true};
    } else if (!held || (is_established(held) && !(observed->refuted & bit))) {
        return;
    }
    ghc_history_set(history, reading->pinfo, &support, sizeof support);
}

/* Whether this packet completes the number. */
static bool
count_plain_udp(sender_t *sender, uint32_t fingerprint)
{
    for (unsigned i = 0; i < GHC_PLAIN_UDP_PACKETS && sender->plain_udp[i] != fingerprint; i++) {
        if (sender->plain_udp[i] == 0) {
            sender->plain_udp[i] = fingerprint;
            return i + 1 == GHC_PLAIN_UDP_PACKETS;
        }
    }
    return false;
}

void
ghc_sender_shows(const ghc_diagnosis_t *diagnosis, unsigned ns3)
{
    const ghc_reading_t *reading = diagnosis->reading;
    const ghc_observation_t *observed = &diagnosis->observed;
    const ghc_node_t *node = &reading->packet.endpoints->node[GHC_SRC];
    const ghc_part_t *last = reading->last;
    const uint32_t concerned = observed->fitting | observed->doubted;
    const bool sound = reading->checksum == GHC_CONFIRMED && !reading->assumed.trial &&
                       reading->has & GHC_HAS_DICTIONARY_COPY;
    const bool udp_decodes = last->protocol == GHC_PROTO_UDP && last->has_bytecode && last->whole &&
                             last->out_len > 0 && !reading->fault;

    if (node->len == 0 || !(concerned || sound || udp_decodes || observed->plain_udp))
        return;

    sender_t *sender = ghc_find_or_add_node(wmem_file_scope(), senders, node, sizeof *sender);

    sender->udp_has_decoded |= udp_decodes;
    if (observed->plain_udp && !sender->udp_has_decoded &&
        count_plain_udp(sender, ghc_fingerprint(reading)))
        ghc_history_set(history_of(sender, ns3), reading->pinfo,
                        &(ghc_support_t){.frame = reading->pinfo->num, .packets = 2},
                        sizeof(ghc_support_t));
    for (unsigned number = 0; concerned >> number; number++) {
        if (concerned >> number & 1)
            weigh(sender, number, diagnosis);
    }
    if (sound)
        sender->last_sound = reading->pinfo->num;
}
