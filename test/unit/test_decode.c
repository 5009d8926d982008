/* The decoder and its descriptions, against values worked out from the specification.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <string.h>

#include "support.h"

typedef struct {
    const uint8_t *code;
    size_t code_len;
    const uint8_t *output;
    size_t output_len;
    ghc_result_t result;
    const char *text;
} case_t;

static void
check_cases(ghc_dictionary_t dictionary, ghc_framing_t framing, size_t capacity,
            const case_t *cases, size_t count)
{
    for (const case_t *c = cases; c < cases + count; c++) {
        uint8_t out[128];
        char text[GHC_TEXT_SIZE];
        ghc_decoder_t decoder;
        ghc_step_t step;

        ghc_decoder_init(&decoder, &dictionary, framing, c->code, c->code_len, out, capacity);
        assert_int_equal(ghc_decode(&decoder, &step), c->result);
        assert_int_equal(ghc_decode_step(&decoder, &step), c->result);
        assert_int_equal(decoder.out_len, c->output_len);
        assert_memory_equal(out, c->output, c->output_len);
        ghc_describe_result(&decoder, &step, c->result, text);
        assert_string_equal(text, c->text);
    }
}

static void
payloads(void **state)
{
    static const case_t cases[] = {
        {BYTES("\x04\x87\x00\xa7\x68\x82\xb3\xf0\x04\x01\x01\x3b\xd3\x82\x02\x1f\x02\x83\x02\x06"
               "\x00\xa2\xdb\x02\x20\x24"),
         BYTES(SOLICITATION), GHC_END, "26 -> 48 bytes"},
        {BYTES(""), BYTES(""), GHC_END, "0 -> 0 bytes"},
        {BYTES("\x00\x01x\x90"), BYTES("x"), GHC_END, "4 -> 1 bytes"},
        {BYTES("\x02xy\xb0\xb0\xb0\xb0\xb0\xb0\xc0"), BYTES("xy" SOURCE DESTINATION STATIC "xy"),
         GHC_END, "10 -> 52 bytes"},
        {BYTES("\xa5\x01x\xc7"), BYTES("x\x20\x02"), GHC_END, "4 -> 3 bytes"},
        {BYTES("\xa5\xc7"), BYTES(""), GHC_BACKREF_OUT_OF_RANGE,
         "Backreference from 49 bytes back, but dictionary and output hold only 48"},
        {BYTES("\xaf\xaf\xa2\xc0"), BYTES(""), GHC_BACKREF_OUT_OF_RANGE,
         "Backreference from 258 bytes back, but dictionary and output hold only 48"},
        {BYTES("\x01x\x60"), BYTES("x"), GHC_RESERVED_CODE, "Reserved code byte 0x60"},
        {BYTES("\x9f"), BYTES(""), GHC_RESERVED_CODE, "Reserved code byte 0x9f"},
        {BYTES("\x03xy"), BYTES(""), GHC_LITERAL_OVERRUN,
         "Literal of 3 bytes, but the bytecode ends after 2"},
        {BYTES("\xb1\xa2\x80"), BYTES("\0\0"), GHC_UNUSED_EXTEND,
         "No backreference uses this extend code (sa = 24, na = 8 at the end)"},
        {BYTES("\x90x"), BYTES(""), GHC_BYTES_AFTER_STOP,
         "1 byte after the STOP code of a payload, not decoded"},
    };

    (void)state;
    check_cases(rfc7400(), GHC_PAYLOAD, 128, cases, COUNT(cases));
}

static void
headers(void **state)
{
    static const case_t cases[] = {
        {BYTES("\x01\x90\x90\x60"), BYTES("\x90"), GHC_END, "3 -> 1 bytes"},
        {BYTES("\x01\x90"), BYTES("\x90"), GHC_MISSING_STOP,
         "No STOP code (0x90) in the header's 2 bytes of bytecode"},
    };

    (void)state;
    check_cases(rfc7400(), GHC_HEADER, 128, cases, COUNT(cases));
}

static void
draft05_codes(void **state)
{
    static const case_t cases[] = {
        {BYTES("\xf0"), BYTES("\x01\x02\x03\x04\0\0\0\x3a"), GHC_END, "1 -> 8 bytes"},
        {BYTES("\x61"), BYTES("\xfd\x12\x30"), GHC_END, "1 -> 3 bytes"},
        {BYTES("\x72"), BYTES("\1\2\3\4\5\6\7\10\0\0\0\xff\xfe\0"), GHC_END, "1 -> 14 bytes"},
        {BYTES("\x63"), BYTES(""), GHC_UNKNOWN_CONTEXT,
         "Reference to context 3, which is not known"},
        {BYTES("\x98\x9a\xbc\xde\xf0\x80"), BYTES("aeinorst\0\0"), GHC_END, "6 -> 10 bytes"},
        {BYTES("\x92\x01\x80\x00"), BYTES(" \x80"), GHC_END, "4 -> 2 bytes"},
        {BYTES("\x98\x81"), BYTES(""), GHC_NIBBLECODE_OVERRUN,
         "Nibblecode has no closing 0 nibble in its 2 bytes"},
    };
    static const case_t no_contexts[] = {
        {BYTES("\x61"), BYTES(""), GHC_UNKNOWN_CONTEXT,
         "Reference to context 1, which is not known"},
    };
    ghc_dictionary_t dictionary = draft05();

    (void)state;
    check_cases(dictionary, GHC_PAYLOAD, 128, cases, COUNT(cases));
    dictionary.contexts = NULL;
    check_cases(dictionary, GHC_PAYLOAD, 128, no_contexts, COUNT(no_contexts));
}

static void
every_step_respects_the_buffer(void **state)
{
    static const char full[] = "Output of 3 bytes, but there is room for 2";
    static const case_t cases[] = {
        {BYTES("\x80"), BYTES("\0\0"), GHC_END, "1 -> 2 bytes"},
        {BYTES("\x81"), BYTES(""), GHC_OUTPUT_FULL, full},
        {BYTES("\x01x\x02yz"), BYTES("x"), GHC_OUTPUT_FULL, full},
        {BYTES("\xc8"), BYTES(""), GHC_OUTPUT_FULL, full},
        {BYTES("\x61"), BYTES(""), GHC_OUTPUT_FULL, full},
        {BYTES("\x98\x88\x00"), BYTES(""), GHC_OUTPUT_FULL, full},
    };

    (void)state;
    check_cases(draft05(), GHC_PAYLOAD, 2, cases, COUNT(cases));
}

static void
steps_in_words(void **state)
{
    static const char *const lines[] = {
        "0..16   Literal, 17 bytes: 67 68 69 6a 6b 6c 6d 6e 6f 70 71 72 73 74 75 76 ...",
        "17..18  Zeros, 2 bytes",
        "        Extend: sa += 8, na += 8",
        "19..28  Backreference, 10 bytes from 20 back: length and next header + earlier output",
        "29..31  Context reference, 3 bytes from context 1",
        "32..32  Nibblecode, 1 byte: 74",
        "        Stop",
    };
    const ghc_dictionary_t dictionary = draft05();
    uint8_t out[64];
    char text[GHC_TEXT_SIZE];
    ghc_decoder_t decoder;
    ghc_step_t step;

    (void)state;
    ghc_decoder_init(&decoder, &dictionary, GHC_PAYLOAD,
                     BYTES("\x11ghijklmnopqrstuvw\x80\xb1\xc2\x61\x9f\x00\x90"), out, sizeof out);
    for (size_t i = 0; i < COUNT(lines); i++) {
        assert_int_equal(ghc_decode_step(&decoder, &step), GHC_OK);
        ghc_describe_step(&decoder, &step, text);
        assert_string_equal(text, lines[i]);
    }
}

static void
names(void **state)
{
    (void)state;
    assert_string_equal(ghc_result_name(GHC_MISSING_STOP), "missing_stop");
    assert_null(ghc_result_name(GHC_WORKSPACE_TOO_SMALL + 1));
    assert_null(ghc_op_name(GHC_OP_NIBBLECODE + 1));
    assert_null(ghc_source_name(GHC_FROM_SOURCE | GHC_FROM_OUTPUT));
    assert_null(ghc_source_name(0x20));
    assert_true(ghc_output_is_whole(GHC_END) && ghc_output_is_whole(GHC_UNUSED_EXTEND) &&
                ghc_output_is_whole(GHC_BYTES_AFTER_STOP));
    assert_false(ghc_output_is_whole(GHC_MISSING_STOP));
}

/* Appends one random valid instruction to code, and what it means to the window. */
static void
add_instruction(uint8_t *code, size_t *code_len, uint8_t *window, size_t *len)
{
    const unsigned kind = below(3);

    if (kind == 0) {
        const unsigned count = below(96);

        code[(*code_len)++] = (uint8_t)count;
        for (unsigned i = 0; i < count; i++)
            code[(*code_len)++] = window[(*len)++] = (uint8_t)below(256);
    } else if (kind == 1) {
        const unsigned nnnn = below(16);

        code[(*code_len)++] = (uint8_t)(0x80 + nnnn);
        memset(window + *len, 0, nnnn + 2);
        *len += nnnn + 2;
    } else {
        const unsigned n = 2 + below(*len < 300 ? (unsigned)*len - 1 : 299);
        const unsigned s = n + below((unsigned)*len - n + 1);

        for (unsigned na = (n - 2) / 8, sa = (s - n) / 8; na + sa > 0;) {
            const unsigned bit = below(na ? 2 : 1);
            const unsigned ssss = below(sa < 15 ? sa + 1 : 16);

            code[(*code_len)++] = (uint8_t)(0xa0 + 16 * bit + ssss);
            na -= bit;
            sa -= ssss;
        }
        code[(*code_len)++] = (uint8_t)(0xc0 + (n - 2) % 8 * 8 + (s - n) % 8);
        for (unsigned i = 0; i < n; i++, ++*len)
            window[*len] = window[*len - s];
    }
}

static void
any_valid_encoding_gives_its_data(void **state)
{
    static uint8_t code[1 << 16], window[4096] = SOURCE DESTINATION STATIC, out[4096];
    const ghc_dictionary_t dictionary = rfc7400();

    (void)state;
    for (unsigned round = 0; round < 20000; round++) {
        size_t code_len = 0, len = GHC_DICTIONARY_LEN;
        ghc_decoder_t decoder;
        ghc_step_t step;

        for (unsigned count = below(13); count > 0; count--)
            add_instruction(code, &code_len, window, &len);
        ghc_decoder_init(&decoder, &dictionary, GHC_PAYLOAD, code, code_len, out, sizeof out);
        assert_int_equal(ghc_decode(&decoder, &step), GHC_END);
        assert_int_equal(decoder.out_len, len - GHC_DICTIONARY_LEN);
        assert_memory_equal(out, window + GHC_DICTIONARY_LEN, decoder.out_len);
    }
}

static void
any_bytes_give_a_named_result(void **state)
{
    const ghc_dictionary_t dictionaries[] = {rfc7400(), draft05()};
    unsigned seen = 0;

    (void)state;
    for (unsigned round = 0; round < 200000; round++) {
        uint8_t code[12], out[sizeof code * GHC_MAX_EXPANSION];
        const size_t len = below(sizeof code + 1);
        const size_t capacity = below(2) ? len * GHC_MAX_EXPANSION : below(20);
        ghc_decoder_t decoder;
        ghc_step_t step;

        for (size_t i = 0; i < len; i++)
            code[i] = (uint8_t)(below(4) ? 0x80 + below(128) : below(256));
        ghc_decoder_init(&decoder, &dictionaries[below(2)], below(2) ? GHC_HEADER : GHC_PAYLOAD,
                         code, len, out, capacity);

        const ghc_result_t result = ghc_decode(&decoder, &step);

        seen |= 1U << result;
        assert_true(decoder.out_len <= capacity && step.code_offset + step.code_len <= len);
        assert_true(result != GHC_OUTPUT_FULL || capacity < len * GHC_MAX_EXPANSION);
    }
    assert_int_equal(seen, (1U << GHC_WORKSPACE_TOO_SMALL) - (1U << GHC_END));
}

static void
draft06_dictionary(void **state)
{
    ghc_dictionary_t dictionary;
    ghc_decoder_t decoder;
    ghc_step_t step;
    uint8_t out[GHC_DRAFT06_DICTIONARY_LEN];

    (void)state;
    ghc_dictionary_draft06(&dictionary, (const uint8_t *)SOURCE, (const uint8_t *)DESTINATION,
                           0x01020304, 17);
    ghc_decoder_init(&decoder, &dictionary, GHC_PAYLOAD, BYTES("\xb0\xb0\xb0\xb0\xb0\xb0\xf0"), out,
                     sizeof out);
    assert_int_equal(ghc_decode(&decoder, &step), GHC_END);
    assert_memory_equal(out, SOURCE DESTINATION "\1\2\3\4\0\0\0\x11" STATIC, sizeof out);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(payloads),
        cmocka_unit_test(headers),
        cmocka_unit_test(draft05_codes),
        cmocka_unit_test(draft06_dictionary),
        cmocka_unit_test(every_step_respects_the_buffer),
        cmocka_unit_test(steps_in_words),
        cmocka_unit_test(names),
        cmocka_unit_test(any_valid_encoding_gives_its_data),
        cmocka_unit_test(any_bytes_give_a_named_result),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
