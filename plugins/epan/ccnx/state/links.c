/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "state/links.h"

#include <epan/conversation.h>
#include <epan/proto_data.h>

#include "common/fields.h"

/* What an Interest asks for, and from which side. */
typedef struct {
    unsigned direction;
    size_t len;
    const uint8_t *bytes;
    ccnx_pairing_t *latest;
} question_t;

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

static unsigned
hash_question(const void *key)
{
    const question_t *question = key;

    return wmem_strong_hash(question->bytes, question->len);
}

static gboolean
same_question(const void *first, const void *second)
{
    const question_t *a = first, *b = second;

    return a->direction == b->direction && a->len == b->len &&
           memcmp(a->bytes, b->bytes, a->len) == 0;
}

bool
ccnx_link_is_known(packet_info *pinfo)
{
    conversation_t *conversation = find_conversation_pinfo(pinfo, 0);
    const ccnx_link_t *link =
        conversation ? conversation_get_proto_data(conversation, proto_ccnx) : NULL;

    return link && link->first_frame < pinfo->num;
}

ccnx_link_t *
ccnx_link_of(packet_info *pinfo)
{
    conversation_t *conversation = find_or_create_conversation(pinfo);
    ccnx_link_t *link = conversation_get_proto_data(conversation, proto_ccnx);

    if (!link) {
        link = wmem_new0(wmem_file_scope(), ccnx_link_t);
        link->first_frame = pinfo->num;
        link->pending = wmem_map_new(wmem_file_scope(), hash_question, same_question);
        conversation_add_proto_data(conversation, proto_ccnx, link);
    }
    return link;
}

ccnxz_direction_t *
ccnx_direction_of(packet_info *pinfo, bool reverse)
{
    ccnxz_direction_t **direction = &ccnx_link_of(pinfo)->directions[direction_of(pinfo) ^ reverse];

    if (!*direction)
        *direction = ccnxz_direction_new(wmem_file_scope(), &learned_bytes);
    return *direction;
}

ccnx_moment_t
ccnx_next_moment(packet_info *pinfo)
{
    return (ccnx_moment_t){pinfo->num, *calls_in_frame(pinfo, proto_ccnx)};
}

void
ccnx_count_packet(packet_info *pinfo)
{
    (*calls_in_frame(pinfo, proto_ccnx))++;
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

/* With a pairing given, this is a second way to ask for the same. */
ccnx_pairing_t *
ccnx_ask(packet_info *pinfo, ccnx_pairing_t *pairing, const uint8_t *id, size_t len)
{
    wmem_map_t *pending = ccnx_link_of(pinfo)->pending;
    const question_t wanted = {direction_of(pinfo), len, id, NULL};
    question_t *question = wmem_map_lookup(pending, &wanted);

    if (!question) {
        question = wmem_alloc(wmem_file_scope(), sizeof wanted + len);
        *question = wanted;
        question->bytes = memcpy(question + 1, id, len);
        wmem_map_insert(pending, question, question);
    }
    if (!pairing) {
        pairing = wmem_new(wmem_file_scope(), ccnx_pairing_t);
        *pairing = (ccnx_pairing_t){pinfo->num, 0, pinfo->abs_ts, question->latest};
    }
    return question->latest = pairing;
}

/* It answers every copy of the Interest, and is paired with the last. */
const ccnx_pairing_t *
ccnx_answer(packet_info *pinfo, const uint8_t *id, size_t len)
{
    const question_t wanted = {!direction_of(pinfo), len, id, NULL};
    question_t *question = wmem_map_remove(ccnx_link_of(pinfo)->pending, &wanted);

    if (!question)
        return NULL;

    ccnx_pairing_t *latest = question->latest;

    for (ccnx_pairing_t *pairing = latest; pairing && !pairing->answer_frame;
         pairing = pairing->earlier)
        pairing->answer_frame = pinfo->num;
    wmem_free(wmem_file_scope(), question);
    return latest;
}
