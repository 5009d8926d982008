/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "decode.h"

#include <string.h>

void
ccnxz_decoder_init(ccnxz_decoder_t *decoder, const ccnxz_header_t *header, const uint8_t *in,
                   size_t in_len, uint8_t *out, ccnxz_options_t options, ccnxz_find_t find,
                   void *dictionary)
{
    *decoder = (ccnxz_decoder_t){
        .in = in,
        .in_len = in_len,
        .in_used = header->len,
        .out = memcpy(out, header->plain, CCNX_FIXED_LEN),
        .out_len = CCNX_FIXED_LEN,
        .packet_len = ccnx_get16(header->plain + CCNX_AT_PACKET_LEN),
        .options = options,
        .nesting = ccnx_nesting_new(header->plain, options.manifests),
        .find = find,
        .dictionary = dictionary,
    };
}

static void
append(ccnxz_decoder_t *decoder, const uint8_t *bytes, size_t len)
{
    memcpy(decoder->out + decoder->out_len, bytes, len);
    decoder->out_len += len;
}

static bool
fits(const ccnxz_decoder_t *decoder, ccnxz_step_t *step, size_t value_len)
{
    step->needs = CCNX_TL_LEN + value_len;
    step->room = ccnx_room(&decoder->nesting, decoder->out_len);
    return step->needs <= step->room;
}

static ccnxz_result_t
copy_value(ccnxz_decoder_t *decoder, ccnxz_step_t *step, size_t len)
{
    const size_t left = decoder->in_len - decoder->in_used, present = len < left ? len : left;

    append(decoder, decoder->in + decoder->in_used, present);
    decoder->in_used += present;
    step->value_len += present;
    return present == len ? CCNXZ_OK : CCNXZ_TRUNCATED;
}

/* A code gives types and lengths alone, so each value comes from the input. A token has its values
 * in it, and only what it lacks of the last one does. */
static ccnxz_result_t
expand(ccnxz_decoder_t *decoder, ccnxz_step_t *step, const uint8_t *bytes, size_t len)
{
    for (const uint8_t *end = bytes + len; bytes < end;
         ccnx_leave(&decoder->nesting, decoder->out_len)) {
        if (end - bytes < CCNX_TL_LEN)
            return CCNXZ_BAD_TOKEN;

        const size_t value_len = ccnx_get16(bytes + 2), left = (size_t)(end - bytes) - CCNX_TL_LEN;

        if (!fits(decoder, step, value_len))
            return CCNXZ_OVERRUN;

        const bool opens =
            ccnx_enter(&decoder->nesting, decoder->out_len, ccnx_get16(bytes), value_len);
        const size_t held = opens || step->code.kind != CCNXZ_TOKEN ? 0
                            : value_len < left                      ? value_len
                                                                    : left;

        append(decoder, bytes, CCNX_TL_LEN + held);
        bytes += CCNX_TL_LEN + held;
        if (!opens && copy_value(decoder, step, value_len - held) != CCNXZ_OK)
            return CCNXZ_TRUNCATED;
    }
    return CCNXZ_OK;
}

/* The sum wraps round at the width of the base. */
static ccnxz_result_t
count(ccnxz_decoder_t *decoder, ccnxz_step_t *step, const ccnxz_entry_t *counter)
{
    size_t offset_len;
    const ccnxz_result_t result =
        ccnxz_read_offset(decoder->in + decoder->in_used, decoder->in_len - decoder->in_used,
                          &step->offset, &offset_len);

    step->code.kind = CCNXZ_COUNTER;
    if (result != CCNXZ_OK)
        return result;
    decoder->in_used += offset_len;
    if (!fits(decoder, step, counter->len))
        return CCNXZ_OVERRUN;

    uint8_t *tlv = decoder->out + decoder->out_len;
    int64_t carry = step->offset;

    ccnx_put16(tlv, counter->type);
    ccnx_put16(tlv + 2, counter->len);
    for (size_t i = counter->len; i > 0; i--) {
        const int64_t sum = carry + counter->bytes[i - 1];

        tlv[CCNX_TL_LEN + i - 1] = (uint8_t)sum;
        carry = (sum - (uint8_t)sum) / 256;
    }
    decoder->out_len += CCNX_TL_LEN + counter->len;
    ccnx_leave(&decoder->nesting, decoder->out_len);
    return CCNXZ_OK;
}

/* The slides' own examples of a dictionary use the program's 3-bit table. */
static ccnxz_result_t
run_code(ccnxz_decoder_t *decoder, ccnxz_step_t *step)
{
    const bool slide_table =
        decoder->options.slide_table && ccnx_place(&step->nesting) != CCNX_IN_EXCHANGE;
    const ccnxz_result_t result =
        ccnxz_read_code(decoder->in + decoder->in_used, decoder->in_len - decoder->in_used,
                        slide_table, &step->code);

    if (result == CCNXZ_TRUNCATED)
        return result;
    decoder->in_used += step->code.len;
    if (result != CCNXZ_OK)
        return result;
    if (step->code.kind != CCNXZ_TOKEN)
        return expand(decoder, step, step->code.pairs, step->code.pairs_len);

    const ccnxz_entry_t *entry = decoder->find(decoder->dictionary, step->code.key);

    if (!entry)
        return CCNXZ_UNKNOWN_KEY;
    return entry->is_counter ? count(decoder, step, entry)
                             : expand(decoder, step, entry->bytes, entry->len);
}

ccnxz_result_t
ccnxz_decode_step(ccnxz_decoder_t *decoder, ccnxz_step_t *step)
{
    *step = (ccnxz_step_t){
        .nesting = decoder->nesting, .in_offset = decoder->in_used, .out_offset = decoder->out_len};
    if (decoder->out_len == decoder->packet_len)
        return CCNXZ_END;

    const ccnxz_result_t result = run_code(decoder, step);

    step->in_len = decoder->in_used - step->in_offset;
    step->out_len = decoder->out_len - step->out_offset;
    return result;
}
