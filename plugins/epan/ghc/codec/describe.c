/* Steps and results in words, the same in Wireshark and on the command line.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "ghc_codec.h"

#include <stdarg.h>
#include <stdio.h>

#define NAME_IN(names, number) ((number) < sizeof(names) / sizeof *(names) ? (names)[number] : NULL)

enum {
    SHOWN_BYTES = 16,
    RANGE_WIDTH = 8,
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
        [P | T] = "length and next header + static dictionary",
        [D | P | T] = "destination address + length and next header + static dictionary",
        [P | T | O] = "length and next header + static dictionary + earlier output",
        [S | D | P | T] = "the whole pseudo-header + static dictionary",
        [D | P | T | O] = "destination address + the rest of the dictionary + earlier output",
        [S | D | P | T | O] = "the whole dictionary + earlier output",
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
say(char *text, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): it overlooks the line above. */
    (void)vsnprintf(text, GHC_TEXT_SIZE, format, args);
    va_end(args);
}

static const char *
plural(size_t count)
{
    return count == 1 ? "" : "s";
}

/* A step's line is written by hand, since printf would be a third of the cost of a tree. */
static char *
put_text(char *at, const char *text)
{
    while (*text)
        *at++ = *text++;
    return at;
}

static char *
put_number(char *at, const char *before, size_t number)
{
    char *start = put_text(at, before), *end = start + 1;

    for (size_t rest = number; rest >= 10; rest /= 10)
        end++;
    for (at = end; at > start; number /= 10)
        *--at = (char)('0' + number % 10);
    return end;
}

static char *
put_bytes(char *at, const uint8_t *bytes, size_t len)
{
    static const char digits[] = "0123456789abcdef";

    for (size_t i = 0; i < len && i < SHOWN_BYTES; i++) {
        at = put_text(at, i == 0 ? ": " : " ");
        *at++ = digits[bytes[i] >> 4];
        *at++ = digits[bytes[i] & 0x0f];
    }
    return put_text(at, len > SHOWN_BYTES ? " ..." : "");
}

/* The longest line, a copy of every source, leaves room for four numbers of 10 digits. */
void
ghc_describe_step(const ghc_decoder_t *decoder, const ghc_step_t *step, char text[GHC_TEXT_SIZE])
{
    const size_t len = step->out_len;
    char *at = text;

    if (len > 0)
        at = put_number(put_number(at, "", step->out_offset), "..", step->out_offset + len - 1);
    do
        *at++ = ' ';
    while (at < text + RANGE_WIDTH);
    at = put_text(at, ghc_op_name(step->op));
    if (step->op == GHC_OP_EXTEND)
        at = put_number(put_number(at, ": sa += ", step->sa), ", na += ", step->na);
    else if (step->op != GHC_OP_STOP)
        at = put_text(put_number(at, ", ", len), len == 1 ? " byte" : " bytes");
    if (step->op == GHC_OP_BACKREF)
        at = put_text(put_text(put_number(at, " from ", step->distance), " back: "),
                      ghc_source_name(step->source));
    else if (step->op == GHC_OP_CONTEXT)
        at = put_number(at, " from context ", step->context);
    else if (step->op == GHC_OP_LITERAL || step->op == GHC_OP_NIBBLECODE)
        at = put_bytes(at, decoder->out + step->out_offset, len);
    *at = '\0';
}

void
ghc_describe_result(const ghc_decoder_t *decoder, const ghc_step_t *step, ghc_result_t result,
                    char text[GHC_TEXT_SIZE])
{
    const size_t left = decoder->code_len - step->code_offset;

    switch (result) {
    case GHC_UNUSED_EXTEND:
        say(text, "No backreference uses this extend code (sa = %zu, na = %zu at the end)",
            decoder->sa, decoder->na);
        break;
    case GHC_BYTES_AFTER_STOP:
        say(text, "%zu byte%s after the STOP code of a payload, not decoded", left, plural(left));
        break;
    case GHC_RESERVED_CODE:
        say(text, "Reserved code byte 0x%02x", decoder->code[step->code_offset]);
        break;
    case GHC_LITERAL_OVERRUN:
        say(text, "Literal of %zu byte%s, but the bytecode ends after %zu", step->out_len,
            plural(step->out_len), left - 1);
        break;
    case GHC_BACKREF_OUT_OF_RANGE:
        say(text, "Backreference from %zu bytes back, but dictionary and output hold only %zu",
            step->distance, decoder->dictionary->len + decoder->out_len);
        break;
    case GHC_MISSING_STOP:
        say(text, "No STOP code (0x90) in the header's %zu byte%s of bytecode", decoder->code_len,
            plural(decoder->code_len));
        break;
    case GHC_NIBBLECODE_OVERRUN:
        say(text, "Nibblecode has no closing 0 nibble in its %zu byte%s", left, plural(left));
        break;
    case GHC_UNKNOWN_CONTEXT:
        say(text, "Reference to context %u, which is not known", step->context);
        break;
    case GHC_OUTPUT_FULL:
        say(text, "Output of %zu bytes, but there is room for %zu",
            step->out_offset + step->out_len, decoder->out_capacity);
        break;
    default:
        say(text, "%zu -> %zu bytes", decoder->code_used, decoder->out_len);
        break;
    }
}
