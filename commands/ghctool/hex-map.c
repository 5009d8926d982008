/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "hex-map.h"

#include <stdio.h>

enum {
    ROW_LEN = 16
};

typedef enum {
    LITERAL,
    ZEROS,
    SOURCE,
    DESTINATION,
    DICTIONARY,
    OUTPUT,
    ORIGIN_COUNT
} origin_t;

static const struct {
    char letter;
    const char *color, *name;
} origins[] = {
    [LITERAL] = {'L', "1", "literal"},
    [ZEROS] = {'Z', "2", "zeros"},
    [SOURCE] = {'S', "32", "source"},
    [DESTINATION] = {'D', "36", "destination"},
    [DICTIONARY] = {'T', "33", "rest of the dictionary"},
    [OUTPUT] = {'O', "35", "earlier output"},
};

static origin_t
origin_of(const ghc_decoder_t *decoder, const ghc_step_t *step, size_t index)
{
    const size_t read = step->read_offset + index;

    if (step->op != GHC_OP_BACKREF)
        return step->op == GHC_OP_ZEROS ? ZEROS : step->op == GHC_OP_CONTEXT ? DICTIONARY : LITERAL;
    if (read >= decoder->dictionary->len)
        return OUTPUT;
    return read < GHC_ADDRESS_LEN ? SOURCE : read / GHC_ADDRESS_LEN == 1 ? DESTINATION : DICTIONARY;
}

void
print_hex_map(ghc_decoder_t decoder, bool color)
{
    ghc_step_t step;
    unsigned seen = 0;

    while (ghc_decode_step(&decoder, &step) == GHC_OK) {
        for (size_t at = step.out_offset; at < decoder.out_len; at++) {
            const origin_t origin = origin_of(&decoder, &step, at - step.out_offset);

            if (at % ROW_LEN == 0)
                printf("\n%5zu ", at);
            if (color)
                printf(" \033[%sm%02x\033[0m", origins[origin].color, decoder.out[at]);
            else
                printf(" %02x%c", decoder.out[at], origins[origin].letter);
            seen |= 1U << origin;
        }
    }
    if (!seen)
        return;
    printf("\n     ");
    for (unsigned origin = 0; origin < ORIGIN_COUNT; origin++) {
        if (seen & 1U << origin && color)
            printf("  \033[%sm%s\033[0m", origins[origin].color, origins[origin].name);
        else if (seen & 1U << origin)
            printf("  %c: %s", origins[origin].letter, origins[origin].name);
    }
    printf("\n\n");
}
