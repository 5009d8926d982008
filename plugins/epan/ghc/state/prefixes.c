/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "state/prefixes.h"

#include <stdlib.h>

#include <epan/to_str.h>

#include "state/contexts.h"

#define USUAL_BITS 64

enum {
    ANNOUNCED,
    OF_ADDRESS
};

typedef struct {
    ghc_context_t prefix;
    uint64_t when; /* the value of showings when it was last seen; 0 in an empty place */
} shown_t;

static shown_t shown[OF_ADDRESS + 1][GHC_KEPT_PREFIXES];
static uint64_t showings;

static void
forget_prefixes(void)
{
    memset(shown, 0, sizeof shown);
}

void
ghc_prefixes_register(void)
{
    register_init_routine(forget_prefixes);
}

ghc_context_t
ghc_make_prefix(const uint8_t *prefix, unsigned bits)
{
    ghc_context_t given = {.known = true, .bits = (uint8_t)bits}, clean = given;

    memcpy(given.prefix, prefix, GHC_ADDRESS_LEN);
    ghc_context_apply(&given, clean.prefix);
    return clean;
}

static int
latest_first(const void *a, const void *b)
{
    const uint64_t first = ((const shown_t *)a)->when, second = ((const shown_t *)b)->when;

    return (first < second) - (first > second);
}

/* A new prefix takes the place of the one that was seen longest ago. */
static void
keep(shown_t *list, const uint8_t *prefix, unsigned bits)
{
    const ghc_context_t added = ghc_make_prefix(prefix, bits);
    shown_t *place = list;

    for (shown_t *each = list; each < list + GHC_KEPT_PREFIXES; each++) {
        if (memcmp(&each->prefix, &added, sizeof added) == 0) {
            place = each;
            break;
        }
        place = each->when < place->when ? each : place;
    }
    *place = (shown_t){added, ++showings};
}

/* Frames without GHC pay for this too, so a known prefix of the usual length is found quickly. */
static inline void
learn(shown_t *list, const packet_info *pinfo, const uint8_t *prefix, unsigned bits)
{
    if (!ghc_is_routable(prefix) || PINFO_FD_VISITED(pinfo))
        return;
    for (shown_t *each = list; bits == USUAL_BITS && each < list + GHC_KEPT_PREFIXES; each++) {
        if (memcmp(each->prefix.prefix, prefix, USUAL_BITS / 8) == 0 && each->prefix.bits == bits) {
            each->when = ++showings;
            return;
        }
    }
    keep(list, prefix, bits);
}

void
ghc_learn_prefix(const packet_info *pinfo, const uint8_t *prefix, unsigned bits)
{
    if (bits > 0 && bits <= 8 * GHC_ADDRESS_LEN)
        learn(shown[ANNOUNCED], pinfo, prefix, bits);
}

void
ghc_learn_address(const packet_info *pinfo, const uint8_t *full)
{
    learn(shown[OF_ADDRESS], pinfo, full, USUAL_BITS);
}

bool
ghc_add_prefix(ghc_known_prefixes_t *list, const ghc_context_t *prefix)
{
    if (!prefix || !prefix->known || list->count == GHC_MAX_KNOWN_PREFIXES)
        return false;

    const ghc_context_t clean = ghc_make_prefix(prefix->prefix, prefix->bits);

    for (unsigned i = 0; i < list->count; i++) {
        if (memcmp(list->prefixes[i].prefix, clean.prefix, GHC_ADDRESS_LEN) == 0)
            return false;
    }
    list->prefixes[list->count++] = clean;
    return true;
}

/* Those of Contiki-NG, RIOT and the examples of RFC 3849, Contiki, OpenWSN and OpenThread. A sender
 * that lacks the context itself uses zeros. */
static const ghc_context_t usual_prefixes[] = {
    {true, 64, {0xfd, 0x00}},
    {true, 64, {0x20, 0x01, 0x0d, 0xb8}},
    {true, 64, {0x20, 0x01, 0x0d, 0xb8, 0x00, 0x01}},
    {true, 64, {0xaa, 0xaa}},
    {true, 64, {0xbb, 0xbb}},
    {true, 64, {0xfd, 0xde, 0xad, 0x00, 0xbe, 0xef}},
    {true, 64, {0}},
};

void
ghc_add_usual_prefixes(ghc_known_prefixes_t *list)
{
    for (unsigned i = 0; i < G_N_ELEMENTS(usual_prefixes); i++)
        (void)ghc_add_prefix(list, &usual_prefixes[i]);
}

const ghc_known_prefixes_t *
ghc_known_prefixes(const packet_info *pinfo, uint16_t pan)
{
    ghc_known_prefixes_t *list = wmem_new(pinfo->pool, ghc_known_prefixes_t);

    list->count = 0;
    list->contexts = 0;
    for (unsigned kind = ANNOUNCED; kind <= OF_ADDRESS; kind++) {
        size_t count = 0;

        while (count < GHC_KEPT_PREFIXES && shown[kind][count].when)
            count++;
        qsort(shown[kind], count, sizeof(shown_t), latest_first);
        for (size_t i = 0; i < count; i++)
            (void)ghc_add_prefix(list, &shown[kind][i].prefix);
    }
    for (unsigned id = 0, in_use = ghc_contexts_in_use(pinfo, pan); in_use >> id; id++) {
        const ghc_context_t *context = ghc_find_context(pinfo, pan, id);

        list->by_number[id] = *context;
        list->contexts |= (unsigned)context->known << id;
        (void)ghc_add_prefix(list, context->known ? context : ghc_context_without_length(id));
    }
    return list;
}

bool
ghc_same_prefix(const ghc_context_t *a, const ghc_context_t *b)
{
    return a->known && b->known &&
           (memcmp(a, b, sizeof *a) == 0 ||
            memcmp(ghc_make_prefix(a->prefix, a->bits).prefix,
                   ghc_make_prefix(b->prefix, b->bits).prefix, GHC_ADDRESS_LEN) == 0);
}

const char *
ghc_prefix_text(wmem_allocator_t *scope, const ghc_context_t *prefix)
{
    const ghc_context_t clean = ghc_make_prefix(prefix->prefix, prefix->bits);
    const address network = ADDRESS_INIT(AT_IPv6, GHC_ADDRESS_LEN, clean.prefix);

    return wmem_strdup_printf(scope, "%s/%u", address_to_str(scope, &network), prefix->bits);
}
