/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/reports.h"

#include "codec/first-line.h"
#include "state/settings.h"

static const char *
explain(const roger_sighting_t *sighting, wmem_allocator_t *pool)
{
    switch (sighting->reason) {
    case ROGER_MISSING_MESSAGE:
        return wmem_strdup_printf(pool,
                                  "The dictionary depends on a message that is missing from the "
                                  "capture (MID %u); decoding recovers at a flush",
                                  sighting->blamed->message.header.mid);
    case ROGER_EARLIER_FAILURE:
        return wmem_strdup_printf(pool,
                                  "The message copies bytes that go back to frame %u, which failed",
                                  sighting->blamed->message.frame);
    case ROGER_STATIC_DICTIONARY:
        return wmem_strdup_printf(pool,
                                  "Check the preferences roger.static_dictionary and "
                                  "roger.user_dictionary: no message has yet fitted %s",
                                  roger_uses_built_in_dictionary()
                                      ? "the built-in static dictionary"
                                      : "these dictionaries");
    case ROGER_REORDERING:
        return wmem_strdup_printf(
            pool,
            "Check the preference roger.reordering: no acknowledgement has yet fitted as a %s",
            roger_config()->reordering > 0 ? "list" : "bit mask");
    case ROGER_MAX_DD:
        return "Check the preference roger.max_dd: no message has yet fitted since the dynamic "
               "dictionary passed that size";
    default:
        return "The frame is damaged, or the sender's dictionaries differ from these in a part or "
               "a size that earlier messages did not show";
    }
}

static void
report_broken(tvbuff_t *tvb, const roger_sighting_t *sighting, findings_t *findings,
              proto_tree *tree)
{
    const roger_header_t *header = &sighting->message.header;
    const size_t len = tvb_captured_length(tvb);

    if (sighting->header_result == ROGER_BAD_MID)
        report(findings, tree, ROGER_EI_BAD_HEADER, tvb, header->fault_at / 2, 1,
               "A MID from 1 to 12, or CP-IGNORE, must stand here");
    else if (sighting->header_result == ROGER_BAD_ACK && header->ack == ROGER_LIST)
        report(findings, tree, ROGER_EI_BAD_HEADER, tvb, header->fault_at / 2, 1,
               "Set roger.reordering to 0 if this is a bit mask: a list must hold at most 12 MIDs, "
               "each from 1 to 12");
    else if (sighting->header_result == ROGER_BAD_ACK)
        report(findings, tree, ROGER_EI_BAD_HEADER, tvb, header->fault_at / 2, 1,
               "A cumulative acknowledgement must be 0 to 12, or 13 with CP-IGNORE");
    else if (sighting->result == ROGER_TOO_LONG)
        report(findings, tree, ROGER_EI_TOO_LONG, tvb, 0, len, "The message grows past %d bytes",
               ROGER_MAX_MESSAGE_LEN);
    else if (len < tvb_reported_length(tvb) || findings->pinfo->fragmented)
        report(findings, tree, ROGER_EI_CUT, tvb, 0, len,
               "The capture has only the first %zu bytes of the datagram", len);
    else if (sighting->reason == ROGER_REORDERING)
        report(findings, tree, ROGER_EI_TRUNCATED, tvb, len - 1, 1,
               "%s. Read this way, the datagram ends inside a reference",
               explain(sighting, findings->pinfo->pool));
    else
        report(findings, tree, ROGER_EI_TRUNCATED, tvb, len - 1, 1, "The datagram ends inside %s",
               sighting->header_result == ROGER_HEADER_TRUNCATED
                   ? "the header"
                   : "a reference, which has two bytes");
}

static void
report_verdict(tvbuff_t *tvb, const roger_sighting_t *sighting, findings_t *findings,
               proto_tree *tree)
{
    const roger_message_t *message = &sighting->message;
    const roger_header_t *header = &message->header;
    wmem_allocator_t *pool = findings->pinfo->pool;

    if (sighting->verdict == ROGER_BROKEN)
        report_broken(tvb, sighting, findings, tree);
    else if (sighting->verdict == ROGER_DEPENDS)
        report(findings, tree, ROGER_EI_MISSING_MESSAGE, tvb, 0, tvb_captured_length(tvb), "%s",
               explain(sighting, pool));
    else if (sighting->verdict == ROGER_BAD_CRC)
        report(findings, tree, ROGER_EI_BAD_CRC, tvb, header->len - 1U, 1,
               "%s. The CRC is 0x%02x, but the message gives 0x%02x", explain(sighting, pool),
               header->crc, sighting->crc);
    else if (!header->format && roger_protocol_of(message->text, message->len) == ROGER_OTHER_TEXT)
        report(findings, tree, ROGER_EI_UNRECOGNIZED, tvb, 0, tvb_captured_length(tvb),
               "Check the preference roger.static_dictionary if this should be SIP, RTSP or HTTP; "
               "in this mode no CRC can tell");
    if (sighting->dd_crc_known && sighting->dd_crc != header->dd_crc)
        report(findings, tree, ROGER_EI_BAD_DD_CRC, tvb, header->dd_crc_at / 2, 2,
               "The CRC of the sender's dynamic dictionary is 0x%03x, but its headers so far give "
               "0x%03x%s",
               header->dd_crc, sighting->dd_crc,
               sighting->verdict == ROGER_SOUND
                   ? "; it must cover just the bytes that this message is compressed with"
                   : "");
}

static void
report_sequence(tvbuff_t *tvb, const roger_sighting_t *sighting, findings_t *findings,
                proto_tree *tree)
{
    const roger_header_t *header = &sighting->message.header;
    const size_t mid_at = header->mid_at / 2;

    if (sighting->fails_at_receiver)
        report(findings, tree, ROGER_EI_DICTIONARIES_DIFFER, tvb, 0, header->len,
               "This message will fail its CRC at the receiver, whose dictionary has come apart "
               "from the sender's, as happens when messages cross; a flush mends that");
    if (sighting->same_mid)
        report(findings, tree, ROGER_EI_MID_REUSED, tvb, mid_at, 1,
               "Send CP-IGNORE until the MID is free: MID %u is used again while the other end may "
               "still acknowledge its last use",
               header->mid);
    if (header->flags & ROGER_FLAG_R && header->mid)
        report(findings, tree, ROGER_EI_BAD_REQUEST, tvb, mid_at, 1,
               "Send a request for acknowledgements with CP-IGNORE, not with a MID");
    if (sighting->skipped_mids > 0)
        report(findings, tree, ROGER_EI_GAP, tvb, mid_at, 1,
               "No earlier frame has the %u message%s before this MID", sighting->skipped_mids,
               sighting->skipped_mids == 1 ? "" : "s");
    if (sighting->unseen_ack)
        report(findings, tree, ROGER_EI_GAP, tvb, header->ack_at / 2, 1,
               "No earlier frame has MID %u, which this acknowledges", sighting->unseen_ack);
    if (sighting->late)
        report(findings, tree, ROGER_EI_LATE, tvb, mid_at, 1,
               "This message comes after one with a higher MID");
}

static const char *
mode_options(unsigned modes, wmem_allocator_t *pool)
{
    wmem_strbuf_t *text = wmem_strbuf_new(pool, "");

    for (roger_mode_t mode = ROGER_FULL_CONTACT; mode <= ROGER_NO_CONTACT; mode++) {
        if (modes & 1U << mode)
            wmem_strbuf_append_printf(text, "%s-o roger.mode:%s",
                                      wmem_strbuf_get_len(text) > 0 ? " or " : "",
                                      roger_mode_name(mode));
    }
    return wmem_strbuf_get_str(text);
}

/* In the wrong mode, all else that could be said would point the wrong way. */
void
roger_report(tvbuff_t *tvb, const roger_record_t *record, findings_t *findings, proto_tree *tree)
{
    const roger_sighting_t *sighting = record->sighting;
    const bool failed = sighting->verdict == ROGER_BAD_CRC || sighting->verdict == ROGER_DEPENDS;

    if (roger_settings_problem())
        report(findings, tree, ROGER_EI_BAD_PREFERENCE, tvb, 0, 0, "%s", roger_settings_problem());
    if (record->better_modes) {
        report(findings, tree, ROGER_EI_WRONG_MODE, tvb, 0, 1,
               "Set %s: the dialogue so far is sound that way, and %s in this mode",
               mode_options(record->better_modes, findings->pinfo->pool),
               failed ? "fails its CRC" : "makes no sense");
        return;
    }
    report_verdict(tvb, sighting, findings, tree);
    if (sighting->message.frame != findings->pinfo->num)
        report(findings, tree, ROGER_EI_DUPLICATE, tvb, 0, tvb_captured_length(tvb),
               "This is a duplicate of frame %u", sighting->message.frame);
    else if (sighting->reason != ROGER_REORDERING)
        report_sequence(tvb, sighting, findings, tree);
}
