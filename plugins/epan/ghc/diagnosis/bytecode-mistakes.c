/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/mistakes.h"

#include "codec/codes.h"

enum {
    ADDRESSES_LEN = 2 * GHC_ADDRESS_LEN,
    STATIC_LEN = GHC_DICTIONARY_LEN - ADDRESSES_LEN,
};

static void
swap_addresses(const ghc_reading_t *reading, ghc_dictionary_t *dictionary)
{
    const uint8_t *header = reading->datagram + reading->addresses.offset;

    memcpy(dictionary->bytes, header + GHC_IPV6_DST, GHC_ADDRESS_LEN);
    memcpy(dictionary->bytes + GHC_ADDRESS_LEN, header + GHC_IPV6_SRC, GHC_ADDRESS_LEN);
}

static void
drop_static_bytes(const ghc_reading_t *reading _U_, ghc_dictionary_t *dictionary)
{
    dictionary->len = ADDRESSES_LEN;
}

static void
use_outer_addresses(const ghc_reading_t *reading, ghc_dictionary_t *dictionary)
{
    memcpy(dictionary->bytes, reading->datagram + GHC_IPV6_SRC, ADDRESSES_LEN);
}

static void
put_static_bytes_first(const ghc_reading_t *reading, ghc_dictionary_t *dictionary)
{
    memcpy(dictionary->bytes, dictionary->bytes + ADDRESSES_LEN, STATIC_LEN);
    memcpy(dictionary->bytes + STATIC_LEN,
           reading->datagram + reading->addresses.offset + GHC_IPV6_SRC, ADDRESSES_LEN);
}

/* The next code byte, or a STOP if there is none. */
static unsigned
peek(const ghc_decoder_t *decoder)
{
    return !decoder->stopped && decoder->code_used < decoder->code_len
               ? decoder->code[decoder->code_used]
               : CODE_STOP;
}

/* sa wraps round where kkk is part of what is taken off, and the decoder's sum wraps back. */
static ghc_result_t
step_with_whole_distance(ghc_decoder_t *decoder, ghc_step_t *step)
{
    const unsigned code = peek(decoder);
    const size_t len = decoder->na + (code >> 3 & 0x07) + RUN_MIN;

    if (code >= CODE_BACKREF) {
        if (decoder->sa + (code & 0x07) < len)
            decoder->sa = GHC_MAX_DATAGRAM_LEN + len; /* out of any range */
        decoder->sa -= len;
    }
    return ghc_decode_step(decoder, step);
}

static ghc_result_t
step_with_long_literals(ghc_decoder_t *decoder, ghc_step_t *step)
{
    const unsigned len = peek(decoder);
    const ghc_result_t result = ghc_decode_step(decoder, step);

    if (result != GHC_RESERVED_CODE || len >= CODE_ZEROS ||
        len >= decoder->code_len - decoder->code_used ||
        len > decoder->out_capacity - decoder->out_len)
        return result;
    memcpy(decoder->out + decoder->out_len, decoder->code + decoder->code_used + 1, len);
    decoder->code_used += step->code_len = 1 + len;
    decoder->out_len += step->out_len = len;
    return GHC_OK;
}

static ghc_result_t
step_with_lasting_extends(ghc_decoder_t *decoder, ghc_step_t *step)
{
    const size_t sa = decoder->sa, na = decoder->na;
    const ghc_result_t result = ghc_decode_step(decoder, step);

    if (result == GHC_OK && step->op == GHC_OP_BACKREF) {
        decoder->sa = sa;
        decoder->na = na;
    }
    return result;
}

static ghc_result_t
step_with_unbiased_zeros(ghc_decoder_t *decoder, ghc_step_t *step)
{
    const ghc_result_t result = ghc_decode_step(decoder, step);

    if (result == GHC_OK && step->op == GHC_OP_ZEROS) {
        decoder->out_len -= RUN_MIN;
        step->out_len -= RUN_MIN;
    }
    return result;
}

const ghc_mistake_t ghc_bytecode_mistakes[] = {
    {.cause = GHC_CAUSE_SWAPPED_ADDRESSES,
     .advice = "Put the source address before the destination in the sender's dictionary",
     .rank = GHC_RANK_COMMON,
     .needs = GHC_HAS_DICTIONARY_COPY,
     .dictionary = swap_addresses},
    {.cause = GHC_CAUSE_NO_STATIC_DICTIONARY,
     .advice = "Put the 16 static bytes after the two addresses in the sender's dictionary",
     .rank = GHC_RANK_COMMON,
     .needs = GHC_HAS_DICTIONARY_COPY,
     .dictionary = drop_static_bytes},
    {.cause = GHC_CAUSE_OUTER_ADDRESSES,
     .advice = "Put the inner header's addresses in the sender's dictionary, not the tunnel's",
     .rank = GHC_RANK_COMMON,
     .needs = GHC_HAS_COPY_IN_TUNNEL,
     .dictionary = use_outer_addresses},
    {.cause = GHC_CAUSE_DISTANCE_COUNTS_LENGTH,
     .advice = "Send the distance less the length in kkk and sa, as the decoder adds the length",
     .rank = GHC_RANK_COMMON,
     .needs = GHC_HAS_OP(GHC_OP_BACKREF),
     .step = step_with_whole_distance},
    {.cause = GHC_CAUSE_LONG_LITERAL,
     .advice = "Send at most 95 literal bytes in one step, as codes 0x60 to 0x7f are reserved",
     .rank = GHC_RANK_COMMON,
     .step = step_with_long_literals},
    {.cause = GHC_CAUSE_STATIC_DICTIONARY_FIRST,
     .advice = "Put the 16 static bytes after the addresses in the sender's dictionary, not before",
     .rank = GHC_RANK_RARE,
     .needs = GHC_HAS_DICTIONARY_COPY,
     .dictionary = put_static_bytes_first},
    {.cause = GHC_CAUSE_EXTEND_NOT_RESET,
     .advice = "Send the extend codes for each backreference, which sets sa and na back to 0",
     .rank = GHC_RANK_RARE,
     .needs = GHC_HAS_OP(GHC_OP_EXTEND),
     .step = step_with_lasting_extends},
    {.cause = GHC_CAUSE_ZEROS_WITHOUT_BIAS,
     .advice = "Send the number of zeros less 2 in nnnn, as the decoder adds 2",
     .rank = GHC_RANK_RARE,
     .needs = GHC_HAS_OP(GHC_OP_ZEROS),
     .step = step_with_unbiased_zeros},
};
