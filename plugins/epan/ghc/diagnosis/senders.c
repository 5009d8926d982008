/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/senders.h"

#include "state/history.h"

typedef struct {
    ghc_node_t node;
    wmem_tree_t *history;
} sender_t;

/* Only those that have shown something, so sound traffic finds it empty. */
static wmem_map_t *senders;

void
ghc_senders_register(void)
{
    senders =
        wmem_map_new_autoreset(wmem_epan_scope(), wmem_file_scope(), ghc_hash_node, ghc_same_node);
}

ghc_shown_t
ghc_sender_has_shown(const packet_info *pinfo, const ghc_node_t *node)
{
    const sender_t *sender = wmem_map_lookup(senders, node);
    ghc_shown_t shown = {0};
    const uint32_t *explanations =
        sender ? ghc_history_get(sender->history, pinfo, &shown.frame) : NULL;

    if (explanations)
        shown.explanations = *explanations;
    return shown;
}

void
ghc_sender_shows(const packet_info *pinfo, const ghc_node_t *node, uint32_t explanations)
{
    if (node->len == 0 || PINFO_FD_VISITED(pinfo))
        return;

    sender_t *sender = wmem_map_lookup(senders, node);

    if (!sender) {
        sender = wmem_new0(wmem_file_scope(), sender_t);
        sender->node = *node;
        wmem_map_insert(senders, &sender->node, sender);
    }
    ghc_history_set(&sender->history, pinfo, &explanations, sizeof explanations);
}
