/* Small helpers for a dissector.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef COMMON_FIELDS_H
#define COMMON_FIELDS_H

#include <stdbool.h>

#include <epan/packet.h>
#include <epan/proto_data.h>

/* As proto_checksum_vals. On Windows, a static initializer cannot point into another library. */
static const value_string checksum_statuses[] _U_ = {
    {PROTO_CHECKSUM_E_BAD, "Bad"},
    {PROTO_CHECKSUM_E_GOOD, "Good"},
    {PROTO_CHECKSUM_E_UNVERIFIED, "Unverified"},
    {PROTO_CHECKSUM_E_NOT_PRESENT, "Not present"},
    {PROTO_CHECKSUM_E_ILLEGAL, "Illegal"},
    {0, NULL},
};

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

/* A value that is worked out, not sent. */
static inline proto_item *
add_generated(proto_tree *tree, int field, tvbuff_t *tvb, size_t offset, size_t len, size_t value)
{
    proto_item *item =
        proto_tree_add_uint(tree, field, tvb, (int)offset, (int)len, (uint32_t)value);

    proto_item_set_generated(item);
    return item;
}

/* A link to a frame, if there is one. */
static inline void
add_frame_link(proto_tree *tree, int field, tvbuff_t *tvb, uint32_t frame)
{
    if (frame)
        add_generated(tree, field, tvb, 0, 0, frame);
}

/* A count that starts at 0 each time a frame is dissected, to tell its packets apart. */
static inline unsigned *
calls_in_frame(packet_info *pinfo, int proto)
{
    unsigned *count = p_get_proto_data(pinfo->pool, pinfo, proto, 0);

    if (!count)
        p_add_proto_data(pinfo->pool, pinfo, proto, 0, count = wmem_new0(pinfo->pool, unsigned));
    return count;
}

/* Which way a packet goes in its conversation: 0 or 1. */
static inline unsigned
direction_of(const packet_info *pinfo)
{
    const int order = cmp_address(&pinfo->src, &pinfo->dst);

    return order != 0 ? order > 0 : pinfo->srcport > pinfo->destport;
}

#endif
