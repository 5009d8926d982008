/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/failures.h"

static const char *
why_unknown(const ccnx_packet_t *packet, wmem_allocator_t *pool)
{
    const ccnxz_lookup_t *lookup = &packet->last.lookup;

    switch (lookup->status) {
    case CCNXZ_REJECTED:
        return wmem_strdup_printf(pool, "was rejected in frame %u, so the sender must not use it",
                                  lookup->changed_in);
    case CCNXZ_WITHDRAWN:
        return wmem_strdup_printf(pool, "is unknown, as frame %u withdrew it", lookup->changed_in);
    case CCNXZ_WAS_RESET:
        return wmem_strdup_printf(pool, "is unknown, as the RESET in frame %u cleared it",
                                  lookup->changed_in);
    default:
        break;
    }
    for (unsigned other = 0; other <= CCNXZ_MAX_CONTEXT; other++) {
        if (ccnxz_look_up(packet->input.direction, other, packet->last.step.code.key,
                          packet->input.now)
                .entry)
            return wmem_strdup_printf(pool,
                                      "is unknown in context %u; it is defined for context %u, and "
                                      "each context has its own keys",
                                      packet->header.context, other);
    }
    return wmem_strdup_printf(pool,
                              "is unknown: no earlier frame defines it for this direction and "
                              "context %u; the capture may have begun late",
                              packet->header.context);
}

static void
report_header(tvbuff_t *tvb, const ccnx_packet_t *packet, findings_t *findings, proto_tree *tree)
{
    const ccnxz_header_t *header = &packet->header;

    if (packet->result == CCNXZ_RESERVED_CONTEXT)
        report(
            findings, tree, CCNXZ_EI_RESERVED_CONTEXT, tvb, 0, 1,
            "The first byte, 0x%02x, is neither a version (0x01) nor a context ID (0x80 to 0xdf)",
            packet->input.bytes[0]);
    else if (packet->result == CCNXZ_BAD_HEADER_FORM)
        report(findings, tree, CCNXZ_EI_BAD_HEADER_FORM, tvb, header->context_len, 1,
               "The fixed header starts with the bits %u%u%u, but only 001, 010, 011 and 100 are "
               "defined",
               header->form >> 2, header->form >> 1 & 1, header->form & 1);
    else
        report(findings, tree, CCNXZ_EI_BAD_LENGTHS, tvb, header->context_len,
               header->len - header->context_len,
               "The header length is %u, but it must lie between 8 and the packet length, %u; both "
               "count expanded bytes",
               header->plain[CCNX_AT_HEADER_LEN], ccnx_get16(header->plain + CCNX_AT_PACKET_LEN));
}

void
ccnxz_report_failure(tvbuff_t *tvb, const ccnx_packet_t *packet, bool lacking, findings_t *findings,
                     proto_tree *tree)
{
    const ccnxz_step_t *step = &packet->last.step;
    const size_t at = step->in_offset, len = step->in_len - step->value_len;
    const unsigned shortness = lacking ? CCNXZ_EI_CUT : CCNXZ_EI_TRUNCATED;
    const char *what = lacking ? "capture" : "packet";

    switch (packet->result) {
    case CCNXZ_TRUNCATED:
        if (!packet->plain)
            report(findings, tree, shortness, tvb, 0, packet->len,
                   "The %s ends inside the context ID or the fixed header", what);
        else
            report(findings, tree, shortness, tvb, at, packet->len - at,
                   "The %s ends after %zu expanded bytes, but the packet length is %u", what,
                   packet->plain_len, ccnx_get16(packet->plain + CCNX_AT_PACKET_LEN));
        break;
    case CCNXZ_UNASSIGNED_KEY:
        report(findings, tree, CCNXZ_EI_UNASSIGNED_KEY, tvb, at, len,
               "Code 0x%02x has key %u, which is not assigned in the %s dictionary",
               packet->input.bytes[at], step->code.key,
               step->code.kind == CCNXZ_PAIRS    ? "static"
               : step->code.kind == CCNXZ_TYPE_3 ? "3-bit"
                                                 : "4-bit");
        break;
    case CCNXZ_UNKNOWN_KEY:
        report(findings, tree,
               packet->last.lookup.status == CCNXZ_REJECTED ? CCNXZ_EI_REJECTED_KEY
                                                            : CCNXZ_EI_UNKNOWN_KEY,
               tvb, at, len, "Key 0x%x %s", step->code.key,
               why_unknown(packet, findings->pinfo->pool));
        break;
    case CCNXZ_BAD_OFFSET:
        report(findings, tree, CCNXZ_EI_BAD_OFFSET, tvb, at + len, 1,
               "The offset of counter 0x%x starts with the bits 11111, which are not defined",
               step->code.key);
        break;
    case CCNXZ_OVERRUN:
        report(findings, tree, CCNXZ_EI_OVERRUN, tvb, at, len,
               "This code gives a TLV of %zu bytes, but its container has room for %zu; lengths "
               "must count expanded bytes",
               step->needs, step->room);
        break;
    case CCNXZ_BAD_TOKEN:
        report(findings, tree, CCNXZ_EI_BAD_TOKEN, tvb, at, len,
               "Token 0x%x ends inside a type and length; frame %u must define it as plain TLVs",
               step->code.key, packet->last.lookup.defined_in);
        break;
    default:
        report_header(tvb, packet, findings, tree);
    }
}

/* Without a CRC32C to confirm it, the other reading must at least use every byte. */
static bool
is_sound_under(const ccnx_packet_t *packet, ccnxz_options_t options)
{
    ccnx_input_t input = packet->input;

    input.options = options;
    input.keep_steps = false;

    const ccnx_packet_t other = ccnx_unpack(&input);

    if (other.result != CCNXZ_END || ccnx_is_damaged(&other))
        return false;
    return ccnx_validation_crc(&other) == CCNX_GOOD_CRC ||
           (packet->result != CCNXZ_END &&
            (other.len == input.len || input.framing != CCNX_DATAGRAM) &&
            options.manifests != packet->input.options.manifests);
}

void
ccnxz_try_preferences(tvbuff_t *tvb, const ccnx_packet_t *packet, findings_t *findings,
                      proto_tree *tree)
{
    const ccnxz_options_t set = packet->input.options;
    const bool table = is_sound_under(packet, (ccnxz_options_t){!set.slide_table, set.manifests});

    if (table || is_sound_under(packet, (ccnxz_options_t){set.slide_table, !set.manifests}))
        report(findings, tree, CCNXZ_EI_TRY_PREFERENCE, tvb, 0, 0,
               "Set -o ccnxz.%s:%s, under which this packet is sound",
               table ? "slide_table" : "manifests",
               (table ? set.slide_table : set.manifests) ? "FALSE" : "TRUE");
}
