/* Small helpers for drawing the tree.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef COMMON_FIELDS_H
#define COMMON_FIELDS_H

#include <stdbool.h>

#include <epan/packet.h>

/* Whether the tree is visible, or a filter or column uses one of the fields. */
static inline bool
is_any_field_referenced(proto_tree *tree, const hf_register_info *fields, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (proto_field_is_referenced(tree, *fields[i].p_id))
            return true;
    }
    return false;
}

#endif
