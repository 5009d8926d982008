/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/dialogues.h"

#include <epan/conversation.h>
#include <epan/proto_data.h>

#include "codec/first-line.h"
#include "common/fields.h"
#include "state/pools.h"
#include "state/settings.h"

/* A wrong mode shows at once, so only the first datagrams are kept to be read again. */
#define KEPT_DATAGRAMS 12

typedef struct {
    roger_dialogue_t dialogue;
    roger_datagram_t first[KEPT_DATAGRAMS];
    unsigned kept, sound;
    unsigned better_modes;
} link_t;

static int proto_roger;

void
roger_dialogues_register(int proto)
{
    proto_roger = proto;
}

static link_t *
link_of(packet_info *pinfo)
{
    conversation_t *conversation = find_or_create_conversation(pinfo);
    link_t *link = conversation_get_proto_data(conversation, proto_roger);

    if (!link) {
        link = wmem_new0(wmem_file_scope(), link_t);
        link->dialogue = (roger_dialogue_t){.config = roger_config(),
                                            .memory = roger_memory_of(wmem_file_scope())};
        conversation_add_proto_data(conversation, proto_roger, link);
    }
    return link;
}

/* With no header there is no CRC, so the text must speak for itself. */
static bool
is_convincing(const roger_sighting_t *sighting)
{
    const roger_message_t *message = &sighting->message;

    if (sighting->verdict != ROGER_SOUND)
        return sighting->verdict == ROGER_NO_MESSAGE;
    return message->header.has_crc ||
           roger_protocol_of_whole(message->text, message->len) != ROGER_OTHER_TEXT;
}

/* It must convince in the last datagram, and in more of them than the mode that is set. */
static bool
fits_better(const link_t *link, roger_mode_t mode, wmem_allocator_t *pool)
{
    roger_config_t config = *roger_config();
    roger_dialogue_t dialogue = {.config = &config, .memory = roger_memory_of(pool)};
    unsigned sound = 0;
    bool last = false;

    config.mode = mode;
    for (unsigned i = 0; i < link->kept; i++) {
        const roger_sighting_t *sighting =
            roger_observe(&dialogue, &link->first[i], dialogue.memory);

        sound += is_convincing(sighting);
        last = is_convincing(sighting) && sighting->verdict == ROGER_SOUND;
    }
    return last && sound == link->kept && sound > link->sound;
}

static void
judge_mode(link_t *link, const roger_datagram_t *datagram, bool convincing, wmem_allocator_t *pool)
{
    link->first[link->kept] = *datagram;
    link->first[link->kept++].bytes =
        wmem_memdup(wmem_file_scope(), datagram->bytes, datagram->len);
    link->sound += convincing;

    unsigned modes = 0;

    for (roger_mode_t mode = ROGER_FULL_CONTACT; !convincing && mode <= ROGER_NO_CONTACT; mode++) {
        if (mode != roger_config()->mode && fits_better(link, mode, pool))
            modes |= 1U << mode;
    }
    if (modes)
        link->better_modes = modes;
}

static roger_record_t *
observe(tvbuff_t *tvb, packet_info *pinfo)
{
    const unsigned len = tvb_captured_length(tvb);
    const roger_datagram_t datagram = {direction_of(pinfo), pinfo->num,
                                       tvb_get_ptr(tvb, 0, (int)len), len,
                                       len < tvb_reported_length(tvb) || pinfo->fragmented};
    roger_record_t *record = wmem_new0(wmem_file_scope(), roger_record_t);
    link_t *link = link_of(pinfo);

    record->len = len;
    record->sighting = roger_observe(&link->dialogue, &datagram, roger_memory_of(pinfo->pool));

    const bool convincing = is_convincing(record->sighting);

    if (link->kept < KEPT_DATAGRAMS)
        judge_mode(link, &datagram, convincing, pinfo->pool);
    record->better_modes = convincing ? 0 : link->better_modes;
    return record;
}

const roger_record_t *
roger_record_of(tvbuff_t *tvb, packet_info *pinfo)
{
    const uint32_t place = (*calls_in_frame(pinfo, proto_roger))++;
    roger_record_t *record = p_get_proto_data(wmem_file_scope(), pinfo, proto_roger, place);

    if (!record && !PINFO_FD_VISITED(pinfo))
        p_add_proto_data(wmem_file_scope(), pinfo, proto_roger, place,
                         record = observe(tvb, pinfo));
    return record && record->len == tvb_captured_length(tvb) ? record : NULL;
}
