/* The 6LoWPAN dissector's own table is private and holds only the prefix seen last, so what it
 * gives depends on the order in which frames are visited. This one keeps each change.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "state/contexts.h"

#include <epan/dissectors/packet-ieee802154.h>
#include <epan/prefs-int.h>
#include <epan/prefs.h>
#include <wsutil/inet_addr.h>
#include <wsutil/strtoi.h>

#include "state/history.h"

typedef struct {
    pref_t *pref;
    char *parsed_text;
    ghc_context_t context;
    ghc_context_t without_length; /* known if the text is an address alone */
} preference_t;

static preference_t preferences[GHC_CONTEXT_COUNT];

/* For each PAN and context, the history of its advertisements. */
static wmem_map_t *histories;

void
ghc_contexts_handoff(void)
{
    for (unsigned id = 0; id < GHC_CONTEXT_COUNT; id++) {
        char name[sizeof "context15"];

        (void)snprintf(name, sizeof name, "context%u", id);
        preferences[id].pref = prefs_find_preference(prefs_find_module("6lowpan"), name);
    }
    histories =
        wmem_map_new_autoreset(wmem_epan_scope(), wmem_file_scope(), g_direct_hash, g_direct_equal);
}

static ghc_context_t
parse_prefix(const char *text)
{
    ghc_context_t context = {.known = false};
    char **halves = g_strsplit(text, "/", 2);
    const char *end;
    ws_in6_addr prefix;

    if (g_strv_length(halves) == 2 && ws_inet_pton6(halves[0], &prefix) &&
        ws_strtou8(g_strstrip(halves[1]), &end, &context.bits) &&
        context.bits <= 8 * GHC_ADDRESS_LEN) {
        context.known = true;
        memcpy(context.prefix, prefix.bytes, GHC_ADDRESS_LEN);
    }
    g_strfreev(halves);
    return context;
}

/* No callback tells of a change to another protocol's preference, so compare the text. */
const ghc_context_t *
ghc_context_as_set(unsigned id)
{
    preference_t *preference = &preferences[id];
    const char *text = prefs_get_string_value(preference->pref, pref_current);

    if (g_strcmp0(text, preference->parsed_text) != 0) {
        wmem_free(wmem_epan_scope(), preference->parsed_text);
        preference->parsed_text = text ? wmem_strdup(wmem_epan_scope(), text) : NULL;
        preference->context = parse_prefix(text ? text : "");

        char *completed = g_strconcat(text ? text : "", "/64", NULL);

        preference->without_length = parse_prefix(completed);
        preference->without_length.known &= !preference->context.known;
        g_free(completed);
    }
    return &preference->context;
}

const char *
ghc_context_preference(unsigned id)
{
    (void)ghc_context_as_set(id);
    return preferences[id].parsed_text ? preferences[id].parsed_text : "";
}

const ghc_context_t *
ghc_context_without_length(unsigned id)
{
    (void)ghc_context_as_set(id);
    return preferences[id].without_length.known ? &preferences[id].without_length : NULL;
}

void
ghc_learn_context(const packet_info *pinfo, uint16_t pan, unsigned id, const ghc_context_t *context)
{
    if (!PINFO_FD_VISITED(pinfo))
        ghc_history_set(ghc_find_or_add_history(histories, ghc_context_key(pan, id)), pinfo,
                        context, sizeof *context);
}

static const ghc_change_t *
advertised(const packet_info *pinfo, uint16_t pan, unsigned id)
{
    if (wmem_map_size(histories) == 0)
        return NULL;

    const ghc_change_t *change =
        ghc_history_before(wmem_map_lookup(histories, ghc_context_key(pan, id)), pinfo);

    if (change)
        return change;
    return ghc_history_before(wmem_map_lookup(histories, ghc_context_key(IEEE802154_BCAST_PAN, id)),
                              pinfo);
}

uint32_t
ghc_context_advertised_in(const packet_info *pinfo, uint16_t pan, unsigned id)
{
    const ghc_change_t *change = advertised(pinfo, pan, id);

    return change ? change->frame : 0;
}

const ghc_context_t *
ghc_find_context(const packet_info *pinfo, uint16_t pan, unsigned id)
{
    const ghc_change_t *change = advertised(pinfo, pan, id);

    return change ? (const ghc_context_t *)change->value : ghc_context_as_set(id);
}

uint16_t
ghc_contexts_in_use(const packet_info *pinfo, uint16_t pan)
{
    const bool any_advertised = wmem_map_size(histories) > 0;
    uint16_t set = 0;

    for (unsigned id = 0; id < GHC_CONTEXT_COUNT; id++) {
        const char *text = prefs_get_string_value(preferences[id].pref, pref_current);

        if ((text && *text) || (any_advertised && advertised(pinfo, pan, id)))
            set |= 1U << id;
    }
    return set;
}
