/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "state/history.h"

void
ghc_history_set(ghc_history_t *history, const packet_info *pinfo, const void *value, size_t size)
{
    if (!history->by_frame)
        history->by_frame = wmem_tree_new(wmem_file_scope());

    ghc_change_t *last = wmem_tree_lookup32_le(history->by_frame, pinfo->num);

    if (last && memcmp(last->value, value, size) == 0)
        return;

    ghc_change_t *change = wmem_alloc(wmem_file_scope(), sizeof *change + size);
    ghc_change_t **link = last ? &last->next : &history->first;

    change->next = *link;
    change->frame = pinfo->num;
    change->file_offset = pinfo->fd->file_off;
    memcpy(change->value, value, size);
    *link = change;
    wmem_tree_insert32(history->by_frame, pinfo->num, change);
}

const ghc_change_t *
ghc_history_before(const ghc_history_t *history, const packet_info *pinfo)
{
    if (!history || !history->first)
        return NULL;

    const ghc_change_t *change = wmem_tree_lookup32_le(history->by_frame, pinfo->num);

    /* A frame that a read filter drops passes its number on, so the number alone cannot tell
     * whether this is the frame that made the change. */
    if (change && change->frame == pinfo->num && change->file_offset >= pinfo->fd->file_off)
        return wmem_tree_lookup32_le(history->by_frame, pinfo->num - 1);
    return change;
}

const ghc_change_t *
ghc_history_ahead(const ghc_history_t *history, const packet_info *pinfo)
{
    if (!history || !PINFO_FD_VISITED(pinfo))
        return NULL;

    const ghc_change_t *before = ghc_history_before(history, pinfo);

    return before ? before->next : history->first;
}

ghc_history_t *
ghc_find_or_add_history(wmem_map_t *map, void *key)
{
    ghc_history_t *history = wmem_map_lookup(map, key);

    if (!history)
        wmem_map_insert(map, key, history = wmem_new0(wmem_file_scope(), ghc_history_t));
    return history;
}
