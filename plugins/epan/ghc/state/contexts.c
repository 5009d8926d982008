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

typedef struct {
    pref_t *pref;
    char *parsed_text;
    ghc_context_t context;
} preference_t;

typedef struct {
    uint32_t frame;
    int64_t file_offset;
    ghc_context_t context;
} change_t;

static preference_t preferences[GHC_CONTEXT_COUNT];

/* For each PAN and context, a tree of its changes by frame number. */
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
static const ghc_context_t *
from_preference(unsigned id)
{
    preference_t *preference = &preferences[id];
    const char *text = prefs_get_string_value(preference->pref, pref_current);

    if (g_strcmp0(text, preference->parsed_text) != 0) {
        wmem_free(wmem_epan_scope(), preference->parsed_text);
        preference->parsed_text = text ? wmem_strdup(wmem_epan_scope(), text) : NULL;
        preference->context = parse_prefix(text ? text : "");
    }
    return &preference->context;
}

static void *
history_key(uint16_t pan, unsigned id)
{
    return GUINT_TO_POINTER((unsigned)pan * GHC_CONTEXT_COUNT + id);
}

void
ghc_learn_context(const packet_info *pinfo, uint16_t pan, unsigned id, const ghc_context_t *context)
{
    if (PINFO_FD_VISITED(pinfo))
        return;

    wmem_tree_t *history = wmem_map_lookup(histories, history_key(pan, id));

    if (!history) {
        history = wmem_tree_new(wmem_file_scope());
        wmem_map_insert(histories, history_key(pan, id), history);
    }

    const change_t *last = wmem_tree_lookup32_le(history, pinfo->num);
    const change_t change = {pinfo->num, pinfo->fd->file_off, *context};

    if (!last || memcmp(&last->context, context, sizeof *context) != 0)
        wmem_tree_insert32(history, pinfo->num,
                           wmem_memdup(wmem_file_scope(), &change, sizeof change));
}

static const change_t *
last_change(const packet_info *pinfo, uint16_t pan, unsigned id)
{
    wmem_tree_t *history = wmem_map_lookup(histories, history_key(pan, id));
    const change_t *change = history ? wmem_tree_lookup32_le(history, pinfo->num) : NULL;

    /* A frame that a read filter drops passes its number on, so the number alone cannot tell
     * whether this is the frame that made the change. */
    if (change && change->frame == pinfo->num && change->file_offset >= pinfo->fd->file_off)
        return wmem_tree_lookup32_le(history, pinfo->num - 1);
    return change;
}

const ghc_context_t *
ghc_find_context(const packet_info *pinfo, uint16_t pan, unsigned id)
{
    const change_t *change = last_change(pinfo, pan, id);

    if (!change)
        change = last_change(pinfo, IEEE802154_BCAST_PAN, id);
    return change ? &change->context : from_preference(id);
}
