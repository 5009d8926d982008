/* Steps and results in words, the same in Wireshark and on the command line.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "ghc_codec.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define NAME_IN(names, index) ((index) < sizeof(names) / sizeof *(names) ? (names)[index] : NULL)

enum {
    SHOWN_BYTES = 16
};

const char *
ghc_op_name(unsigned op)
{
    static const char *const names[] = {
        [GHC_OP_LITERAL] = "Literal",
        [GHC_OP_ZEROS] = "Zeros",
        [GHC_OP_STOP] = "Stop",
        [GHC_OP_EXTEND] = "Extend",
        [GHC_OP_BACKREF] = "Backreference",
        [GHC_OP_CONTEXT] = "Context reference",
        [GHC_OP_NIBBLECODE] = "Nibblecode",
    };

    return NAME_IN(names, op);
}

const char *
ghc_source_name(unsigned source)
{
    enum {
        S = GHC_FROM_SOURCE,
        D = GHC_FROM_DESTINATION,
        T = GHC_FROM_STATIC,
        O = GHC_FROM_OUTPUT,
        P = GHC_FROM_PSEUDO_HEADER,
    };
    static const char *const names[] = {
        [S] = "source address",
        [D] = "destination address",
        [T] = "static dictionary",
        [O] = "earlier output",
        [P] = "length and next header",
        [S | D] = "source address + destination address",
        [D | T] = "destination address + static dictionary",
        [D | P] = "destination address + length and next header",
        [T | O] = "static dictionary + earlier output",
        [P | O] = "length and next header + earlier output",
        [S | D | T] = "source address + destination address + static dictionary",
        [S | D | P] = "source address + destination address + length and next header",
        [D | T | O] = "destination address + static dictionary + earlier output",
        [D | P | O] = "destination address + length and next header + earlier output",
        [S | D | T | O] =
            "source address + destination address + static dictionary + earlier output",
        [S | D | P | O] =
            "source address + destination address + length and next header + earlier output",
    };

    return NAME_IN(names, source);
}

const char *
ghc_result_name(unsigned result)
{
    static const char *const names[] = {
        [GHC_OK] = "ok",
        [GHC_END] = "end",
        [GHC_UNUSED_EXTEND] = "unused_extend",
        [GHC_BYTES_AFTER_STOP] = "bytes_after_stop",
        [GHC_RESERVED_CODE] = "reserved_code",
        [GHC_LITERAL_OVERRUN] = "literal_overrun",
        [GHC_BACKREF_OUT_OF_RANGE] = "backref_out_of_range",
        [GHC_MISSING_STOP] = "missing_stop",
        [GHC_NIBBLECODE_OVERRUN] = "nibblecode_overrun",
        [GHC_UNKNOWN_CONTEXT] = "unknown_context",
        [GHC_OUTPUT_FULL] = "output_full",
        [GHC_WORKSPACE_TOO_SMALL] = "workspace_too_small",
    };

    return NAME_IN(names, result);
}

static void
add(char *text, const char *format, ...)
{
    const size_t used = strlen(text);
    va_list args;

    va_start(args, format);
    (void)vsnprintf(text + used, GHC_TEXT_SIZE - used, format, args);
    va_end(args);
}

static const char *
plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static void
add_hex(char *text, const uint8_t *bytes, size_t len)
{
    for (size_t i = 0; i < len && i < SHOWN_BYTES; i++)
        add(text, i == 0 ? ": %02x" : " %02x", bytes[i]);
    if (len > SHOWN_BYTES)
        add(text, " ...");
}

void
ghc_describe_step(const ghc_decoder_t *decoder, const ghc_step_t *step, char text[GHC_TEXT_SIZE])
{
    char range[GHC_TEXT_SIZE];

    range[0] = text[0] = '\0';
    if (step->out_len > 0)
        add(range, "%zu..%zu", step->out_offset, step->out_offset + step->out_len - 1);
    add(text, "%-7s %s", range, ghc_op_name(step->op));

    if (step->op == GHC_OP_STOP)
        return;
    if (step->op == GHC_OP_EXTEND) {
        add(text, ": sa += %u, na += %u", step->sa, step->na);
        return;
    }
    add(text, ", %zu byte%s", step->out_len, plural(step->out_len));
    if (step->op == GHC_OP_BACKREF)
        add(text, " from %zu back: %s", step->distance, ghc_source_name(step->source));
    else if (step->op == GHC_OP_CONTEXT)
        add(text, " from context %u", step->context);
    else if (step->op != GHC_OP_ZEROS)
        add_hex(text, decoder->out + step->out_offset, step->out_len);
}

void
ghc_describe_result(const ghc_decoder_t *decoder, const ghc_step_t *step, ghc_result_t result,
                    char text[GHC_TEXT_SIZE])
{
    const size_t left = decoder->code_len - step->code_offset;

    text[0] = '\0';
    switch (result) {
    case GHC_UNUSED_EXTEND:
        add(text, "No backreference uses this extend code (sa = %zu, na = %zu at the end)",
            decoder->sa, decoder->na);
        break;
    case GHC_BYTES_AFTER_STOP:
        add(text, "%zu byte%s after the STOP code of a payload, not decoded", left, plural(left));
        break;
    case GHC_RESERVED_CODE:
        add(text, "Reserved code byte 0x%02x", decoder->code[step->code_offset]);
        break;
    case GHC_LITERAL_OVERRUN:
        add(text, "Literal of %zu byte%s, but the bytecode ends after %zu", step->out_len,
            plural(step->out_len), left - 1);
        break;
    case GHC_BACKREF_OUT_OF_RANGE:
        add(text, "Backreference from %zu bytes back, but dictionary and output hold only %zu",
            step->distance, decoder->dictionary->len + decoder->out_len);
        break;
    case GHC_MISSING_STOP:
        add(text, "No STOP code (0x90) in the header's %zu byte%s of bytecode", decoder->code_len,
            plural(decoder->code_len));
        break;
    case GHC_NIBBLECODE_OVERRUN:
        add(text, "Nibblecode has no closing 0 nibble in its %zu byte%s", left, plural(left));
        break;
    case GHC_UNKNOWN_CONTEXT:
        add(text, "Reference to context %u, which is not known", step->context);
        break;
    case GHC_OUTPUT_FULL:
        add(text, "Output of %zu bytes, but there is room for %zu",
            step->out_offset + step->out_len, decoder->out_capacity);
        break;
    default:
        add(text, "%zu -> %zu bytes", decoder->code_used, decoder->out_len);
        break;
    }
}
