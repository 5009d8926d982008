/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/constant-error.h"

#include "diagnosis/causes.h"
#include "diagnosis/damage.h"
#include "state/context-proofs.h"
#include "state/contexts.h"

enum {
    ENOUGH = 3,
    ENOUGH_FOR_ONE_BIT = 6, /* as damage gives such an error once in 32 times */
    RUNS = 4,
    IDENTIFIERS = 64,
};

/* The different packets that have had one error. */
typedef struct {
    unsigned error, count;
    uint32_t first_frame;
    uint32_t fingerprints[ENOUGH_FOR_ONE_BIT];
} run_t;

typedef struct {
    uint8_t addresses[2 * GHC_ADDRESS_LEN]; /* the key */
    run_t runs[RUNS];
} flow_t;

/* The last error under a context that nothing has confirmed. */
typedef struct {
    ghc_context_t set;
    uint8_t source[GHC_IID_LEN];
    unsigned error; /* as if both addresses used the context */
    uint32_t frame;
    bool shared; /* another source has had it too */
} context_error_t;

static wmem_map_t *flows, *context_errors;

/* The sources of recent packets, each in a place that its last bytes choose. */
static uint8_t identifiers[IDENTIFIERS][GHC_IID_LEN];

static void
forget_identifiers(void)
{
    memset(identifiers, 0, sizeof identifiers);
}

static unsigned
hash_addresses(const void *addresses)
{
    return ghc_hash_bytes(addresses, 2 * (size_t)GHC_ADDRESS_LEN);
}

static gboolean
same_addresses(const void *a, const void *b)
{
    return memcmp(a, b, 2 * (size_t)GHC_ADDRESS_LEN) == 0;
}

void
ghc_constant_error_register(void)
{
    register_init_routine(forget_identifiers);
    flows = wmem_map_new_autoreset(wmem_epan_scope(), wmem_file_scope(), hash_addresses,
                                   same_addresses);
    context_errors =
        wmem_map_new_autoreset(wmem_epan_scope(), wmem_file_scope(), g_direct_hash, g_direct_equal);
}

/* The one context that the addresses use, if it is set and unconfirmed. */
static int
unconfirmed_context(const ghc_reading_t *reading, unsigned error, context_error_t *found)
{
    const uint16_t pan = reading->packet.endpoints->pan;
    const int id = g_bit_nth_lsf(reading->addresses.used_contexts, -1);

    if (id < 0 || reading->addresses.used_contexts != 1U << id)
        return GHC_NO_CONTEXT;

    const bool twice = ghc_iphc_context_id(reading->origin.iphc, GHC_SRC) ==
                       ghc_iphc_context_id(reading->origin.iphc, GHC_DST);

    *found = (context_error_t){.set = *ghc_find_context(reading->pinfo, pan, (unsigned)id),
                               .error = error * (twice ? 1 : 2) % 0xffff,
                               .frame = reading->pinfo->num};
    memcpy(found->source, ghc_innermost_address(reading, GHC_SRC) + GHC_IID_LEN, GHC_IID_LEN);
    return found->set.known && !ghc_find_proof(pan, (unsigned)id, &found->set) ? id
                                                                               : GHC_NO_CONTEXT;
}

static bool
same_error(const context_error_t *a, const context_error_t *b)
{
    return a->error == b->error && ghc_same_prefix(&a->set, &b->set);
}

int
ghc_find_refuted_context(const ghc_reading_t *reading, uint32_t *frame)
{
    context_error_t own;
    const int id = reading->checksum == GHC_REFUTED && wmem_map_size(context_errors) > 0
                       ? unconfirmed_context(reading, reading->sum.error, &own)
                       : GHC_NO_CONTEXT;
    const context_error_t *held =
        id == GHC_NO_CONTEXT
            ? NULL
            : wmem_map_lookup(context_errors,
                              ghc_context_key(reading->packet.endpoints->pan, (unsigned)id));

    if (!held || !same_error(held, &own) ||
        (!held->shared && memcmp(held->source, own.source, GHC_IID_LEN) == 0))
        return GHC_NO_CONTEXT;
    *frame = held->frame;
    return id;
}

static void
learn_context_error(const ghc_reading_t *reading, unsigned error)
{
    context_error_t own;
    const int id = unconfirmed_context(reading, error, &own);

    if (id == GHC_NO_CONTEXT)
        return;

    void *key = ghc_context_key(reading->packet.endpoints->pan, (unsigned)id);
    context_error_t *held = wmem_map_lookup(context_errors, key);

    if (!held)
        wmem_map_insert(context_errors, key, wmem_memdup(wmem_file_scope(), &own, sizeof own));
    else if (same_error(held, &own))
        held->shared |= memcmp(held->source, own.source, GHC_IID_LEN) != 0;
    else if (!held->shared)
        *held = own;
}

static run_t *
find_run(flow_t *flow, unsigned error)
{
    for (unsigned i = 0; flow && i < RUNS; i++) {
        if (flow->runs[i].count > 0 && flow->runs[i].error == error)
            return &flow->runs[i];
    }
    return NULL;
}

static void
add_to_run(run_t *run, uint32_t fingerprint)
{
    for (unsigned i = 0; i < run->count; i++) {
        if (run->fingerprints[i] == fingerprint)
            return;
    }
    if (run->count < ENOUGH_FOR_ONE_BIT)
        run->fingerprints[run->count++] = fingerprint;
}

bool
ghc_name_constant_error(ghc_diagnosis_t *diagnosis, const ghc_trials_t *trials)
{
    const ghc_reading_t *result = diagnosis->reading, *basis = trials->basis;
    const unsigned error = basis->sum.error;
    const run_t *held =
        find_run(wmem_map_lookup(flows, ghc_innermost_address(result, GHC_SRC)), error);
    context_error_t unused;

    if (!held)
        return false;

    run_t run = *held;

    if (!result->packet.doubtful)
        add_to_run(&run, ghc_fingerprint(result));
    if (run.count < ENOUGH)
        return false;

    const int context = unconfirmed_context(result, error, &unused);
    const bool weak = ghc_is_one_bit(error) && run.count < ENOUGH_FOR_ONE_BIT;
    const ghc_headers_t shown = ghc_headers_of(basis);
    ghc_headers_t meant = shown;
    const bool elided =
        ghc_fit_identifier(*identifiers, IDENTIFIERS, &trials->sent, &trials->equation, &meant);
    const char *action =
        elided ? GHC_ELIDED_IDENTIFIER_ADVICE
        : context == GHC_NO_CONTEXT
            ? "Compare the addresses, ports and length that the two ends put into the checksum"
            : wmem_strdup_printf(
                  result->pinfo->pool,
                  "Check 6lowpan.context%d, which no checksum confirms (" GHC_LOWPAN_MENU ")",
                  context);
    ghc_finding_t *found =
        ghc_note(diagnosis, GHC_ON(GHC_EI_CAUSE, result->last->offset, result->last->len),
                 "%s: %u or more different packets between these addresses are off by 0x%04x%s",
                 action, ENOUGH, error, weak ? GHC_DAMAGE_REMARK : "");

    found->cause = elided ? GHC_CAUSE_ELIDED_IDENTIFIER : GHC_CAUSE_CONSTANT_ERROR;
    found->difference =
        elided ? ghc_describe_headers(result->pinfo->pool, "It meant", &shown, &meant) : NULL;
    found->weak = weak;
    found->shown_in = run.first_frame == result->pinfo->num ? 0 : run.first_frame;
    return true;
}

/* Errors of one bit count only while they come in a row. A new error takes the place of the
 * shortest run, unless that one is long enough. */
void
ghc_learn_error(const ghc_diagnosis_t *diagnosis)
{
    const ghc_reading_t *reading = diagnosis->reading;
    const unsigned error = diagnosis->observed.error;
    const uint8_t *addresses = ghc_innermost_address(diagnosis->reading, GHC_SRC),
                  *source = addresses + GHC_IID_LEN;

    memcpy(identifiers[(source[0] + source[6] + source[7]) % IDENTIFIERS], source, GHC_IID_LEN);
    if (!error && wmem_map_size(flows) == 0)
        return;

    flow_t *flow = wmem_map_lookup(flows, addresses);

    if (error)
        learn_context_error(reading, error);
    if (diagnosis->forwarded || (!flow && !error))
        return;
    if (!flow) {
        flow = wmem_new0(wmem_file_scope(), flow_t);
        memcpy(flow->addresses, addresses, sizeof flow->addresses);
        wmem_map_insert(flows, flow->addresses, flow);
    }

    run_t *shortest = flow->runs, *own = find_run(flow, error);

    for (run_t *run = flow->runs; run < flow->runs + RUNS; run++) {
        if (run != own && run->count < ENOUGH && ghc_is_one_bit(run->error))
            run->count = 0;
        if (run->count < shortest->count)
            shortest = run;
    }
    if (error && !own && shortest->count < ENOUGH)
        *(own = shortest) = (run_t){.error = error, .first_frame = reading->pinfo->num};
    if (own)
        add_to_run(own, ghc_fingerprint(reading));
}
