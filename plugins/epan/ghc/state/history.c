/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "state/history.h"

typedef struct {
    uint32_t frame;
    int64_t file_offset;
    uint8_t value[];
} change_t;

void
ghc_history_set(wmem_tree_t **history, const packet_info *pinfo, const void *value, size_t size)
{
    if (PINFO_FD_VISITED(pinfo))
        return;
    if (!*history)
        *history = wmem_tree_new(wmem_file_scope());

    const change_t *last = wmem_tree_lookup32_le(*history, pinfo->num);

    if (last && memcmp(last->value, value, size) == 0)
        return;

    change_t *change = wmem_alloc(wmem_file_scope(), sizeof *change + size);

    change->frame = pinfo->num;
    change->file_offset = pinfo->fd->file_off;
    memcpy(change->value, value, size);
    wmem_tree_insert32(*history, pinfo->num, change);
}

static const void *
value_of(const change_t *change, uint32_t *frame)
{
    if (!change)
        return NULL;
    *frame = change->frame;
    return change->value;
}

const void *
ghc_history_last(wmem_tree_t *history, uint32_t *frame)
{
    return value_of(history ? wmem_tree_lookup32_le(history, UINT32_MAX) : NULL, frame);
}

const void *
ghc_history_get(wmem_tree_t *history, const packet_info *pinfo, uint32_t *frame)
{
    const change_t *change = history ? wmem_tree_lookup32_le(history, pinfo->num) : NULL;

    /* A frame that a read filter drops passes its number on, so the number alone cannot tell
     * whether this is the frame that made the change. */
    if (change && change->frame == pinfo->num && change->file_offset >= pinfo->fd->file_off)
        change = wmem_tree_lookup32_le(history, pinfo->num - 1);
    return value_of(change, frame);
}
