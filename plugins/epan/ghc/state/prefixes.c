/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "state/prefixes.h"

#include <epan/to_str.h>

/* For each kind, from the one seen last. */
static ghc_context_t shown[GHC_PREFIX_OF_ADDRESS + 1][GHC_KEPT_PREFIXES];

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

void
ghc_learn_prefix(const packet_info *pinfo, ghc_prefix_kind_t kind, const uint8_t *prefix,
                 unsigned bits)
{
    if (PINFO_FD_VISITED(pinfo) || prefix[0] == 0 || prefix[0] >= 0xfe || bits == 0 ||
        bits > 8 * GHC_ADDRESS_LEN)
        return;

    const ghc_context_t added = ghc_make_prefix(prefix, bits);
    ghc_context_t *list = shown[kind];
    unsigned place = 0;

    while (place < GHC_KEPT_PREFIXES - 1 && memcmp(&list[place], &added, sizeof added) != 0)
        place++;
    memmove(list + 1, list, place * sizeof *list);
    list[0] = added;
}

const ghc_context_t *
ghc_shown_prefixes(ghc_prefix_kind_t kind)
{
    return shown[kind];
}

const char *
ghc_prefix_text(wmem_allocator_t *scope, const ghc_context_t *prefix)
{
    const ghc_context_t clean = ghc_make_prefix(prefix->prefix, prefix->bits);
    const address network = ADDRESS_INIT(AT_IPv6, GHC_ADDRESS_LEN, clean.prefix);

    return wmem_strdup_printf(scope, "%s/%u", address_to_str(scope, &network), prefix->bits);
}
