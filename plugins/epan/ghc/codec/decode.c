/* The only interpreter of the bytecode. A step that fails leaves the decoder where it was.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "codes.h"

#if defined(__GNUC__) && !defined(__OPTIMIZE_SIZE__)
#define INLINE_ALL_CALLS __attribute__((flatten))
#define RARELY(condition) __builtin_expect(condition, 0)
#else
#define INLINE_ALL_CALLS
#define RARELY(condition) (condition)
#endif
#include "ghc_codec.h"

#include <string.h>

void
ghc_decoder_init(ghc_decoder_t *decoder, const ghc_dictionary_t *dictionary, ghc_framing_t framing,
                 const uint8_t *code, size_t code_len, uint8_t *out, size_t out_capacity)
{
    /* Field by field, since clearing the whole struct takes as long as a third of a packet. */
    decoder->dictionary = dictionary;
    decoder->framing = framing;
    decoder->code = code;
    decoder->code_len = code_len;
    decoder->out = out;
    decoder->out_capacity = out_capacity;
    decoder->code_used = decoder->out_len = decoder->sa = decoder->na = decoder->extend_end = 0;
    decoder->stopped = false;
}

static bool
fits(const ghc_decoder_t *decoder, const ghc_step_t *step)
{
    return step->out_len <= decoder->out_capacity - decoder->out_len;
}

/* Runs are short, so a call of memcpy or a branch on their length costs more than the copy. Moves
 * of a fixed size, which may overlap each other, cover a range of lengths and no byte beyond. */
static void
copy(uint8_t *to, const uint8_t *from, size_t len)
{
    if (RARELY(len >= 16)) {
        for (size_t at = 0; at + 16 < len; at += 16)
            memcpy(to + at, from + at, 16);
        memcpy(to + len - 16, from + len - 16, 16);
    } else if (!RARELY(len < 4)) {
        const size_t second = len / 8 * 4, last = len - 4, third = last - second;

        memcpy(to, from, 4);
        memcpy(to + second, from + second, 4);
        memcpy(to + third, from + third, 4);
        memcpy(to + last, from + last, 4);
    } else if (len > 0) {
        to[0] = from[0];
        to[len / 2] = from[len / 2];
        to[len - 1] = from[len - 1];
    }
}

static ghc_result_t
append(ghc_decoder_t *decoder, const ghc_step_t *step, const uint8_t *bytes)
{
    if (RARELY(!fits(decoder, step)))
        return GHC_OUTPUT_FULL;
    copy(decoder->out + decoder->out_len, bytes, step->out_len);
    return GHC_OK;
}

static ghc_result_t
literal(ghc_decoder_t *decoder, ghc_step_t *step, unsigned code)
{
    step->op = GHC_OP_LITERAL;
    step->out_len = code;
    if (RARELY(code >= decoder->code_len - decoder->code_used))
        return GHC_LITERAL_OVERRUN;
    step->code_len += code;
    return append(decoder, step, decoder->code + decoder->code_used + 1);
}

static ghc_result_t
zeros(ghc_decoder_t *decoder, ghc_step_t *step, unsigned code)
{
    static const uint8_t all_zero[2 * ZEROS_MAX];

    step->op = GHC_OP_ZEROS;
    step->out_len = (code & 0x0f) + RUN_MIN;
    return append(decoder, step, all_zero);
}

static ghc_result_t
stop(ghc_decoder_t *decoder, ghc_step_t *step)
{
    step->op = GHC_OP_STOP;
    decoder->stopped = true;
    return GHC_OK;
}

/* sa and na add up over any number of these, and outlast literals and zeros. */
static ghc_result_t
extend(ghc_decoder_t *decoder, ghc_step_t *step, unsigned code)
{
    step->op = GHC_OP_EXTEND;
    step->sa = (code & EXTEND_SA_MAX) * EXTEND_UNIT;
    step->na = code & EXTEND_NA_BIT ? EXTEND_UNIT : 0;
    decoder->sa += step->sa;
    decoder->na += step->na;
    if (decoder->extend_end == 0)
        decoder->extend_end = decoder->code_used + 1;
    return GHC_OK;
}

static unsigned
source_of(const ghc_dictionary_t *dictionary, size_t start, size_t end)
{
    const size_t addresses_end = (size_t)2 * GHC_ADDRESS_LEN;
    const bool draft = dictionary->draft05 || dictionary->len == GHC_DRAFT06_DICTIONARY_LEN;
    const size_t static_start = addresses_end + (draft ? 8 : 0);
    unsigned source = 0;

    if (start < GHC_ADDRESS_LEN)
        source |= GHC_FROM_SOURCE;
    if (start < addresses_end && end > GHC_ADDRESS_LEN)
        source |= GHC_FROM_DESTINATION;
    if (draft && start < static_start && end > addresses_end)
        source |= GHC_FROM_PSEUDO_HEADER;
    if (!dictionary->draft05 && start < dictionary->len && end > static_start)
        source |= GHC_FROM_STATIC;
    if (end > dictionary->len)
        source |= GHC_FROM_OUTPUT;
    return source;
}

/* s includes n, so unlike in other LZ77 formats a copy never overlaps what it writes. */
static ghc_result_t
backreference(ghc_decoder_t *decoder, ghc_step_t *step, unsigned code)
{
    const ghc_dictionary_t *dictionary = decoder->dictionary;
    const size_t behind = dictionary->len + decoder->out_len;

    step->op = GHC_OP_BACKREF;
    step->out_len = decoder->na + (code >> 3 & 0x07) + RUN_MIN;
    step->distance = decoder->sa + (code & 0x07) + step->out_len;
    if (RARELY(step->distance > behind))
        return GHC_BACKREF_OUT_OF_RANGE;
    if (RARELY(!fits(decoder, step)))
        return GHC_OUTPUT_FULL;

    const size_t from = behind - step->distance, len = step->out_len;
    uint8_t *to = decoder->out + decoder->out_len;

    step->read_offset = from;
    step->source = source_of(dictionary, from, from + len);
    if (from >= dictionary->len) {
        copy(to, to - step->distance, len);
    } else if (len <= dictionary->len - from) {
        copy(to, dictionary->bytes + from, len);
    } else {
        const size_t run = dictionary->len - from;

        memcpy(to, dictionary->bytes + from, run);
        memcpy(to + run, decoder->out, len - run);
    }
    decoder->sa = decoder->na = decoder->extend_end = 0;
    return GHC_OK;
}

/* Draft 05, Appendix B.1: a whole context, or its first 8 bytes and 0000:00ff:fe00. */
static ghc_result_t
context_reference(ghc_decoder_t *decoder, ghc_step_t *step, unsigned code)
{
    static const uint8_t short_address_iid[] = {0x00, 0x00, 0x00, 0xff, 0xfe, 0x00};
    const ghc_context_t *contexts = decoder->dictionary->contexts;
    uint8_t bytes[(UINT8_MAX + 7) / 8] = {0};

    step->op = GHC_OP_CONTEXT;
    step->context = code & 0x0f;
    if (!contexts || !contexts[step->context].known)
        return GHC_UNKNOWN_CONTEXT;
    ghc_context_apply(&contexts[step->context], bytes);
    if (code < CODE_CONTEXT_SHORT_ADDRESS) {
        step->out_len = (contexts[step->context].bits + 7U) / 8;
    } else {
        memcpy(bytes + 8, short_address_iid, sizeof short_address_iid);
        step->out_len = 8 + sizeof short_address_iid;
    }
    return append(decoder, step, bytes);
}

static unsigned
nibble_at(const uint8_t *bytes, size_t number)
{
    return number % 2 ? bytes[number / 2] & 0x0f : bytes[number / 2] >> 4;
}

/* Draft 05, Appendix B.2. The first nibble is the low half of the code byte. */
static ghc_result_t
nibblecode(ghc_decoder_t *decoder, ghc_step_t *step)
{
    const uint8_t *code = decoder->code + decoder->code_used;
    const size_t count = 2 * (decoder->code_len - decoder->code_used);
    size_t at = 1;

    step->op = GHC_OP_NIBBLECODE;
    for (unsigned first; (first = nibble_at(code, at)) != 0;) {
        const size_t width = first >= 8 ? 1 : first >= 2 ? 2 : 3;

        /* At least the 0 nibble must follow. */
        if (width >= count - at)
            return GHC_NIBBLECODE_OVERRUN;
        at += width;
        step->out_len++;
        if (RARELY(!fits(decoder, step)))
            return GHC_OUTPUT_FULL;
        decoder->out[step->out_offset + step->out_len - 1] =
            width == 1 ? (uint8_t) "aeinorst"[first - 8]
                       : (uint8_t)(nibble_at(code, at - 2) << 4 | nibble_at(code, at - 1));
    }
    step->code_len = at / 2 + 1;
    return GHC_OK;
}

/* The codes that make up nearly all bytecode. For any other it changes nothing. */
static ghc_result_t
run_common_code(ghc_decoder_t *decoder, ghc_step_t *step, unsigned code)
{
    if (code < CODE_CONTEXT)
        return literal(decoder, step, code);
    if (code >= CODE_BACKREF)
        return backreference(decoder, step, code);
    if (code >= CODE_EXTEND)
        return extend(decoder, step, code);
    if (RARELY(code < CODE_ZEROS || code >= CODE_STOP))
        return GHC_RESERVED_CODE;
    return zeros(decoder, step, code);
}

static ghc_result_t
run_code(ghc_decoder_t *decoder, ghc_step_t *step, unsigned code)
{
    const ghc_result_t result = run_common_code(decoder, step, code);

    if (result != GHC_RESERVED_CODE)
        return result;
    if (code == CODE_STOP)
        return stop(decoder, step);
    if (!decoder->dictionary->draft05)
        return GHC_RESERVED_CODE;
    return code < CODE_ZEROS ? context_reference(decoder, step, code) : nibblecode(decoder, step);
}

/* A payload needs no STOP, but nothing forbids one as its last byte. */
static ghc_result_t
finish(const ghc_decoder_t *decoder, ghc_step_t *step)
{
    step->code_len = 0;
    if (decoder->framing == GHC_HEADER && !decoder->stopped)
        return GHC_MISSING_STOP;
    if (decoder->framing == GHC_PAYLOAD && decoder->code_used < decoder->code_len) {
        step->code_len = decoder->code_len - decoder->code_used;
        return GHC_BYTES_AFTER_STOP;
    }
    if (decoder->extend_end != 0) {
        step->op = GHC_OP_EXTEND;
        step->code_offset = decoder->extend_end - 1;
        step->code_len = 1;
        return GHC_UNUSED_EXTEND;
    }
    return GHC_END;
}

ghc_result_t
ghc_decode_step(ghc_decoder_t *decoder, ghc_step_t *step)
{
    *step = (ghc_step_t){
        .code_offset = decoder->code_used,
        .code_len = 1,
        .out_offset = decoder->out_len,
    };
    if (decoder->stopped || decoder->code_used == decoder->code_len)
        return finish(decoder, step);

    const ghc_result_t result = run_code(decoder, step, decoder->code[decoder->code_used]);

    if (result == GHC_OK) {
        decoder->code_used += step->code_len;
        decoder->out_len += step->out_len;
    }
    return result;
}

/* Runs common codes up to the end or the first other code. Inlined and working on a copy, it keeps
 * the state in registers, and the compiler drops the steps' descriptions. */
INLINE_ALL_CALLS static void
run_ahead(ghc_decoder_t *decoder)
{
    ghc_decoder_t state = *decoder;

    while (!state.stopped && state.code_used < state.code_len) {
        ghc_step_t step = {.code_len = 1};

        if (run_common_code(&state, &step, state.code[state.code_used]) != GHC_OK)
            break;
        state.code_used += step.code_len;
        state.out_len += step.out_len;
    }
    decoder->code_used = state.code_used;
    decoder->out_len = state.out_len;
    decoder->sa = state.sa;
    decoder->na = state.na;
    decoder->extend_end = state.extend_end;
}

ghc_result_t
ghc_decode(ghc_decoder_t *decoder, ghc_step_t *step)
{
    ghc_result_t result;

    do {
        run_ahead(decoder);
        result = ghc_decode_step(decoder, step);
    } while (result == GHC_OK);
    return result;
}

bool
ghc_output_is_whole(ghc_result_t result)
{
    return result == GHC_END || result == GHC_UNUSED_EXTEND || result == GHC_BYTES_AFTER_STOP;
}
