/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "decompress/bytecode.h"

#include "state/contexts.h"

static void
start(const ghc_cursor_t *cursor, const ghc_part_t *part, ghc_framing_t framing, unsigned len,
      ghc_decoder_t *decoder)
{
    ghc_decoder_init(decoder, &part->dictionary, framing, cursor->result.input + part->body_offset,
                     len, cursor->result.datagram + part->out_offset,
                     cursor->capacity - part->out_offset);
}

static const ghc_context_t *
all_contexts(const ghc_cursor_t *cursor)
{
    ghc_context_t *contexts =
        wmem_alloc_array(cursor->result.pinfo->pool, ghc_context_t, GHC_CONTEXT_COUNT);

    for (unsigned id = 0; id < GHC_CONTEXT_COUNT; id++)
        contexts[id] =
            *ghc_find_context(cursor->result.pinfo, cursor->result.packet.endpoints->pan, id);
    return contexts;
}

static void
set_draft_dictionary(const ghc_cursor_t *cursor, ghc_part_t *part, unsigned length)
{
    const uint8_t *header = cursor->result.datagram + part->addresses.offset;
    const uint8_t next_header = (uint8_t)part->protocol;

    if (cursor->result.assumed.dialect == GHC_DIALECT_DRAFT06)
        ghc_dictionary_draft06(&part->dictionary, header + GHC_IPV6_SRC, header + GHC_IPV6_DST,
                               length, next_header);
    else
        ghc_dictionary_draft05(
            &part->dictionary, header + GHC_IPV6_SRC, header + GHC_IPV6_DST, length, next_header,
            part->dictionary.contexts ? part->dictionary.contexts : all_contexts(cursor));
}

/* The length in a draft's pseudo-header: the upper layer's, or an extension header's output. A
 * fragmented payload goes on up to datagram_size. Otherwise it takes a run of its own to find. */
static unsigned
pseudo_header_length(const ghc_cursor_t *cursor, ghc_part_t *part, ghc_framing_t framing)
{
    ghc_decoder_t decoder;
    ghc_step_t step;

    if (framing == GHC_PAYLOAD && cursor->result.packet.datagram_size > 0)
        return cursor->result.packet.datagram_size - part->header_offset;
    set_draft_dictionary(cursor, part, 0);
    start(cursor, part, framing, cursor->end - part->body_offset, &decoder);
    (void)ghc_decode(&decoder, &step);
    return (unsigned)decoder.out_len + (part->protocol == GHC_PROTO_UDP ? GHC_UDP_LEN : 0);
}

static void
set_dictionary(const ghc_cursor_t *cursor, ghc_part_t *part, ghc_framing_t framing)
{
    const ghc_assumptions_t *assumed = &cursor->result.assumed;
    const uint8_t *header = cursor->result.datagram + part->addresses.offset;

    if (assumed->dialect == GHC_DIALECT_DRAFT05 || assumed->dialect == GHC_DIALECT_DRAFT06)
        set_draft_dictionary(cursor, part, pseudo_header_length(cursor, part, framing));
    else
        ghc_dictionary_rfc7400(&part->dictionary, header + GHC_IPV6_SRC, header + GHC_IPV6_DST);
    if (assumed->mistake && assumed->mistake->dictionary)
        assumed->mistake->dictionary(&cursor->result, &part->dictionary);
}

static void
name_departure(ghc_cursor_t *cursor, const ghc_step_t *step)
{
    const unsigned offset = cursor->result.last->body_offset + (unsigned)step->code_offset;
    const unsigned code = cursor->result.input[offset];

    if (cursor->result.assumed.dialect == GHC_DIALECT_NS3) {
        if (cursor->result.assumed.runs_on && cursor->result.packet.extent == GHC_JOINED &&
            offset + step->code_len > cursor->result.packet.first_len)
            ghc_find(cursor, GHC_DEPARTURE, GHC_EI_BYTECODE_IN_FRAGN, offset, 1,
                     "Bytecode runs on for %u bytes into FRAGN, as ns-3 sends it; in RFC 7400 it "
                     "ends with FRAG1",
                     cursor->result.captured - cursor->result.packet.first_len);
    } else if (step->op == GHC_OP_CONTEXT) {
        ghc_find(cursor, GHC_DEPARTURE, GHC_EI_CONTEXT_REFERENCE, offset, 1,
                 "Code 0x%02x is a context reference of draft 05; RFC 7400 reserves it", code);
    } else if (step->op == GHC_OP_NIBBLECODE) {
        ghc_find(cursor, GHC_DEPARTURE, GHC_EI_NIBBLECODE, offset, 1,
                 "Code 0x%02x starts nibblecode of draft 05; RFC 7400 reserves it", code);
    } else if (cursor->result.assumed.dialect == GHC_DIALECT_DRAFT06) {
        if (step->source & ~(unsigned)(GHC_FROM_OUTPUT | GHC_FROM_STATIC))
            ghc_find(cursor, GHC_DEPARTURE, GHC_EI_PSEUDO_HEADER, offset, 1,
                     "Dictionary has the 56 bytes of draft 06, not the 48 of RFC 7400");
    } else if (step->source & ~(unsigned)GHC_FROM_OUTPUT) {
        ghc_find(cursor, GHC_DEPARTURE, GHC_EI_PSEUDO_HEADER, offset, 1,
                 "Dictionary is the 40-byte pseudo-header of draft 05, not the 48 bytes of "
                 "RFC 7400");
    }
}

static void
report(ghc_cursor_t *cursor, const ghc_decoder_t *decoder, const ghc_step_t *step,
       ghc_result_t result)
{
    static const ghc_expert_t experts[] = {
        [GHC_UNUSED_EXTEND] = GHC_EI_UNUSED_EXTEND,
        [GHC_BYTES_AFTER_STOP] = GHC_EI_BYTES_AFTER_STOP,
        [GHC_RESERVED_CODE] = GHC_EI_RESERVED_CODE,
        [GHC_LITERAL_OVERRUN] = GHC_EI_LITERAL_OVERRUN,
        [GHC_BACKREF_OUT_OF_RANGE] = GHC_EI_BACKREF_OUT_OF_RANGE,
        [GHC_MISSING_STOP] = GHC_EI_MISSING_STOP,
        [GHC_NIBBLECODE_OVERRUN] = GHC_EI_NIBBLECODE_OVERRUN,
    };
    const unsigned offset = cursor->result.last->body_offset + (unsigned)step->code_offset;
    char text[GHC_TEXT_SIZE] = "";

    if (!cursor->result.assumed.quiet)
        ghc_describe_result(decoder, step, result, text);
    if (result == GHC_OUTPUT_FULL)
        ghc_overflow(cursor, cursor->result.len + (unsigned)step->out_len, offset);
    else if (result == GHC_UNKNOWN_CONTEXT)
        ghc_find(cursor, GHC_FAILURE, GHC_EI_UNKNOWN_CONTEXT, offset, 1,
                 "Set the preference 6lowpan.context%u: the bytecode refers to that context "
                 "(" GHC_LOWPAN_MENU ")",
                 step->context);
    else if (result == GHC_MISSING_STOP) /* there is no byte at fault but the last one */
        ghc_find(cursor, GHC_FAILURE, experts[result], offset - 1, 1, "%s", text);
    else
        ghc_find(cursor, ghc_output_is_whole(result) ? GHC_FLAW : GHC_FAILURE, experts[result],
                 offset, (unsigned)step->code_len, "%s", text);
}

static void
note_step(ghc_cursor_t *cursor, const ghc_step_t *step)
{
    const size_t addresses_len = 2 * (size_t)GHC_ADDRESS_LEN;
    const size_t left = cursor->end - cursor->at - step->code_offset - step->code_len;

    cursor->result.has |= GHC_HAS_OP(step->op);
    cursor->result.near_end |= left < 8 ? 1U << left : 0;
    if (!(step->source & ~(unsigned)GHC_FROM_OUTPUT))
        return;
    cursor->result.has |=
        GHC_HAS_DICTIONARY_COPY | (cursor->result.ipv6_count > 1 ? GHC_HAS_COPY_IN_TUNNEL : 0);
    if (step->op == GHC_OP_BACKREF && step->read_offset < addresses_len)
        cursor->result.copied |= (uint32_t)(((UINT64_C(1) << MIN(step->out_len, addresses_len)) - 1)
                                            << step->read_offset);
}

/* Whether more input could have changed the result. */
static bool
ran_out(const ghc_cursor_t *cursor, const ghc_decoder_t *decoder, ghc_result_t result)
{
    if (decoder->stopped)
        return false;
    /* ns-3's bytecode may run on, but a FRAG1 that ends between steps also stands by itself. */
    if (result == GHC_END)
        return cursor->result.packet.extent != GHC_FIRST_FRAGMENT || cursor->result.uncaptured > 0;
    return result == GHC_UNUSED_EXTEND || result == GHC_LITERAL_OVERRUN ||
           result == GHC_NIBBLECODE_OVERRUN || result == GHC_MISSING_STOP;
}

bool
ghc_read_bytecode(ghc_cursor_t *cursor, ghc_framing_t framing)
{
    ghc_part_t *part = cursor->result.last;
    const ghc_mistake_t *mistake = cursor->result.assumed.mistake;
    ghc_result_t (*const next_step)(ghc_decoder_t *, ghc_step_t *) =
        mistake && mistake->step ? mistake->step : ghc_decode_step;
    ghc_decoder_t decoder;
    ghc_step_t step;
    ghc_result_t result;

    part->has_bytecode = true;
    part->body_offset = cursor->at;
    part->out_offset = cursor->result.len;
    part->addresses = cursor->result.addresses;
    set_dictionary(cursor, part, framing);
    start(cursor, part, framing, cursor->end - cursor->at, &decoder);
    while ((result = next_step(&decoder, &step)) == GHC_OK &&
           ++cursor->result.step_count <= GHC_MAX_STEPS) {
        note_step(cursor, &step);
        if (cursor->result.assumed.trial && !cursor->result.assumed.quiet)
            name_departure(cursor, &step);
    }
    part->body_len = (unsigned)(result == GHC_OK ? step.code_offset : decoder.code_used);
    part->out_len = (unsigned)step.out_offset;
    cursor->at += part->body_len;
    cursor->result.len += part->out_len;

    if (result == GHC_OK) {
        ghc_find(cursor, GHC_FAILURE, GHC_EI_LIMIT, cursor->at, 1,
                 "More than %u steps in one packet", GHC_MAX_STEPS);
        return false;
    }
    if (ran_out(cursor, &decoder, result) && ghc_goes_on(cursor))
        return false;
    if (result != GHC_END)
        report(cursor, &decoder, &step, result);
    if (result == GHC_BYTES_AFTER_STOP)
        cursor->at = cursor->end;
    part->whole = ghc_output_is_whole(result);
    if (!part->whole && result != GHC_MISSING_STOP) {
        part->failure = result;
        part->faulty_step = step;
    }
    return part->whole;
}
