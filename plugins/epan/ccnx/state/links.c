/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "state/links.h"

#include <epan/conversation.h>
#include <epan/proto_data.h>

#include "common/fields.h"

static int proto_ccnx;
static size_t learned_bytes;

static void
forget_learned_bytes(void)
{
    learned_bytes = 0;
}

void
ccnx_links_register(int proto)
{
    proto_ccnx = proto;
    register_init_routine(forget_learned_bytes);
}

static ccnx_link_t *
link_in(conversation_t *conversation)
{
    ccnx_link_t *link = conversation_get_proto_data(conversation, proto_ccnx);

    if (!link)
        conversation_add_proto_data(conversation, proto_ccnx,
                                    link = wmem_new0(wmem_file_scope(), ccnx_link_t));
    return link;
}

/* It makes no conversation for a frame that may not be ours. */
ccnx_link_t *
ccnx_find_link(packet_info *pinfo)
{
    conversation_t *conversation = find_conversation_pinfo(pinfo, 0);

    return conversation ? link_in(conversation) : NULL;
}

ccnx_link_t *
ccnx_link_of(packet_info *pinfo)
{
    return link_in(find_or_create_conversation(pinfo));
}

ccnxz_direction_t *
ccnx_direction_of(packet_info *pinfo, bool reverse)
{
    ccnxz_direction_t **direction = &ccnx_link_of(pinfo)->directions[direction_of(pinfo) ^ reverse];

    if (!*direction)
        *direction = ccnxz_direction_new(wmem_file_scope(), &learned_bytes);
    return *direction;
}

void
ccnx_note_packet_end(packet_info *pinfo, uint32_t seq)
{
    wmem_map_t **ends = &ccnx_link_of(pinfo)->packet_ends[direction_of(pinfo)];

    if (PINFO_FD_VISITED(pinfo) || ccnx_is_packet_end(pinfo, seq))
        return;
    if (!*ends)
        *ends = wmem_map_new(wmem_file_scope(), g_direct_hash, g_direct_equal);
    wmem_map_insert(*ends, GUINT_TO_POINTER(seq), GUINT_TO_POINTER(pinfo->num));
}

bool
ccnx_is_packet_end(packet_info *pinfo, uint32_t seq)
{
    wmem_map_t *ends = ccnx_link_of(pinfo)->packet_ends[direction_of(pinfo)];
    const uint32_t frame =
        ends ? GPOINTER_TO_UINT(wmem_map_lookup(ends, GUINT_TO_POINTER(seq))) : 0;

    return frame != 0 && frame <= pinfo->num;
}

ccnx_moment_t
ccnx_next_moment(packet_info *pinfo)
{
    return (ccnx_moment_t){pinfo->num, *calls_in_frame(pinfo, proto_ccnx)};
}

unsigned
ccnx_count_packet(packet_info *pinfo)
{
    return ++*calls_in_frame(pinfo, proto_ccnx);
}

void
ccnx_keep(packet_info *pinfo, ccnx_moment_t moment, ccnx_kept_t what, const void *data)
{
    if (data)
        p_add_proto_data(wmem_file_scope(), pinfo, proto_ccnx,
                         moment.packet * CCNX_KEPT_COUNT + what, (void *)data);
}

const void *
ccnx_recall(packet_info *pinfo, ccnx_moment_t moment, ccnx_kept_t what)
{
    return p_get_proto_data(wmem_file_scope(), pinfo, proto_ccnx,
                            moment.packet * CCNX_KEPT_COUNT + what);
}
