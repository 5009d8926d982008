/* The shortest bytecode, as a shortest path over the positions of the data, found from the end.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "codes.h"
#include "ghc_codec.h"

#include <string.h>

/* One extend code serves na and sa at once, so the needier of the two decides. */
static size_t
extend_count(size_t len, size_t distance)
{
    const size_t for_na = (len - RUN_MIN) / EXTEND_UNIT;
    const size_t for_sa = ((distance - len) / EXTEND_UNIT + EXTEND_SA_MAX - 1) / EXTEND_SA_MAX;

    return for_na > for_sa ? for_na : for_sa;
}

static void
consider(ghc_encode_cell_t *here, ghc_op_t op, size_t len, size_t distance, size_t code_len)
{
    const size_t cost = code_len + here[len].cost;

    if (cost < here->cost) {
        here->cost = (uint32_t)cost;
        here->op = (uint8_t)op;
        here->len = (uint32_t)len;
        here->distance = (uint32_t)distance;
    }
}

static void
consider_zeros(ghc_encode_cell_t *here, size_t left)
{
    for (size_t len = 1; len <= left && len <= ZEROS_MAX && here[len - 1].byte == 0; len++) {
        if (len >= RUN_MIN)
            consider(here, GHC_OP_ZEROS, len, 0, 1);
    }
}

/* A nearer copy never costs more, so each length is tried once, at the first distance that has
 * it. The match lengths follow from those of the next position. */
static void
consider_backreferences(ghc_encode_cell_t *cells, size_t at)
{
    const uint8_t byte = cells[at].byte;
    size_t untried = RUN_MIN;

    for (size_t distance = 1; distance <= at; distance++) {
        const uint32_t match = cells[at - distance].byte == byte ? cells[distance].match + 1 : 0;

        cells[distance].match = match;
        for (; untried <= match && untried <= distance; untried++)
            consider(&cells[at], GHC_OP_BACKREF, untried, distance,
                     1 + extend_count(untried, distance));
    }
}

static void
consider_literals(ghc_encode_cell_t *here, size_t left)
{
    for (size_t len = 1; len <= left && len <= LITERAL_MAX; len++)
        consider(here, GHC_OP_LITERAL, len, 0, 1 + len);
}

static uint8_t *
write_backreference(uint8_t *code, size_t len, size_t distance)
{
    size_t na_units = (len - RUN_MIN) / EXTEND_UNIT;
    size_t sa_units = (distance - len) / EXTEND_UNIT;

    while (na_units > 0 || sa_units > 0) {
        const size_t na = na_units > 0;
        const size_t sa = sa_units < EXTEND_SA_MAX ? sa_units : EXTEND_SA_MAX;

        *code++ = (uint8_t)(CODE_EXTEND | na * EXTEND_NA_BIT | sa);
        na_units -= na;
        sa_units -= sa;
    }
    *code++ = (uint8_t)(CODE_BACKREF | (len - RUN_MIN) % EXTEND_UNIT << 3 |
                        (distance - len) % EXTEND_UNIT);
    return code;
}

static void
write_path(const ghc_encode_cell_t *path, const uint8_t *data, size_t len, uint8_t *code)
{
    for (size_t at = 0; at < len; at += path[at].len) {
        const ghc_encode_cell_t *step = &path[at];

        if (step->op == GHC_OP_BACKREF) {
            code = write_backreference(code, step->len, step->distance);
        } else if (step->op == GHC_OP_ZEROS) {
            *code++ = (uint8_t)(CODE_ZEROS | (step->len - RUN_MIN));
        } else {
            *code++ = (uint8_t)step->len;
            memcpy(code, data + at, step->len);
            code += step->len;
        }
    }
}

ghc_result_t
ghc_encode(const ghc_dictionary_t *dictionary, const uint8_t *data, size_t len,
           ghc_encode_cell_t *cells, size_t cell_count, uint8_t *code, size_t code_capacity,
           size_t *code_len)
{
    const size_t start = dictionary->len;
    const size_t end = start + len;

    if (cell_count < GHC_ENCODE_CELLS(len) || cell_count <= end)
        return GHC_WORKSPACE_TOO_SMALL;
    for (size_t at = 0; at < end; at++) {
        const uint8_t byte = at < start ? dictionary->bytes[at] : data[at - start];

        cells[at] = (ghc_encode_cell_t){.cost = UINT32_MAX, .byte = byte};
    }
    cells[end] = (ghc_encode_cell_t){.cost = 0};

    for (size_t at = end; at-- > start;) {
        consider_zeros(&cells[at], end - at);
        consider_backreferences(cells, at);
        consider_literals(&cells[at], end - at);
    }

    *code_len = cells[start].cost;
    if (!code)
        return GHC_OK;
    if (*code_len > code_capacity)
        return GHC_OUTPUT_FULL;
    write_path(cells + start, data, len, code);
    return GHC_OK;
}
