/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "decompress/trace.h"

/* The length of an unknown prefix is unknown too: take the usual 64 bits. */
static bool
mark_dictionary(const ghc_part_t *part, uint8_t *doubt)
{
    bool any = false;

    for (size_t side = GHC_SRC; side <= GHC_DST; side++) {
        uint8_t *of_side = doubt + side * GHC_ADDRESS_LEN;
        /* A multicast address holds the prefix's length, then the prefix, from its byte 3. */
        const bool multicast = part->dictionary.bytes[side * GHC_ADDRESS_LEN] == 0xff;

        if (part->addresses.unknown_context[side] != GHC_NO_CONTEXT) {
            memset(of_side + (multicast ? 3 : 0), GHC_DOUBT_PREFIX << side, multicast ? 9 : 8);
            any = true;
        }
        if (part->addresses.unknown_iid[side]) {
            memset(of_side + GHC_IID_LEN, GHC_DOUBT_IID << side, GHC_IID_LEN);
            any = true;
        }
    }
    return any;
}

/* marks has a byte for each of the dictionary and of the output. A mark travels with its byte, so
 * that a copy of a copy gets it too. Returns whether any byte of the output has one. */
static bool
follow_copies(const ghc_reading_t *reading, const ghc_part_t *part, uint8_t *marks)
{
    uint8_t *output = marks + part->dictionary.len;
    ghc_decoder_t decoder;
    ghc_step_t step;
    unsigned any = 0;

    ghc_replay(reading, part, &decoder);
    while (ghc_decode_step(&decoder, &step) == GHC_OK) {
        for (size_t i = 0; step.op == GHC_OP_BACKREF && i < step.out_len; i++)
            any |= output[step.out_offset + i] = marks[step.read_offset + i];
    }
    return any;
}

void
ghc_mark_doubt(ghc_reading_t *reading)
{
    if (reading->assumed.quiet || (!reading->lacking_link_addresses && !reading->unset_contexts))
        return;
    for (ghc_part_t *part = reading->first; part; part = part->next) {
        uint8_t *doubt = wmem_alloc0(reading->pinfo->pool, part->dictionary.len + part->out_len);

        if (part->has_bytecode && mark_dictionary(part, doubt) &&
            follow_copies(reading, part, doubt))
            part->doubt = doubt + part->dictionary.len;
    }
}

const uint8_t *
ghc_trace_addresses(const ghc_reading_t *reading)
{
    uint8_t *origins = wmem_alloc0(reading->pinfo->pool, reading->len);
    uint8_t *addresses = origins + reading->addresses.offset + GHC_IPV6_SRC;

    for (unsigned i = 0; i < 2 * GHC_ADDRESS_LEN; i++)
        addresses[i] = (uint8_t)(i + 1);
    for (const ghc_part_t *part = reading->first; part && reading->copied; part = part->next) {
        if (!part->has_bytecode || part->addresses.offset != reading->addresses.offset)
            continue;

        uint8_t *marks = wmem_alloc0(reading->pinfo->pool, part->dictionary.len + part->out_len);

        memcpy(marks, addresses, 2 * (size_t)GHC_ADDRESS_LEN);
        if (follow_copies(reading, part, marks))
            memcpy(origins + part->out_offset, marks + part->dictionary.len, part->out_len);
    }
    return origins;
}
