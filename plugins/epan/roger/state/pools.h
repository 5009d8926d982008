/* Lets the codec allocate from a wmem pool. It needs only wsutil, so rogertool shares it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGER_POOLS_H
#define ROGER_POOLS_H

#include <wsutil/wmem/wmem.h>

#include "codec/message.h"

static inline void *
roger_allocate_from_pool(void *pool, size_t size)
{
    return wmem_alloc(pool, size);
}

static inline roger_memory_t
roger_memory_of(wmem_allocator_t *pool)
{
    return (roger_memory_t){roger_allocate_from_pool, pool};
}

#endif
