/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "check/cases.h"

#include <stdlib.h>
#include <string.h>

#include "codes.h"
#include "input/hex.h"

/* The longest payload that every IPv6 node must take. */
#define MAX_OUTPUT_LEN 1232

/* In the bytecode, "#N" is N bytes that all differ from their neighbors, and "XX*N" is N times XX.
 */
static const struct {
    const char *name, *code;
    ghc_framing_t framing;
} named[] = {
    {"literal", "04 #4", GHC_PAYLOAD},
    {"literal_of_one_byte", "01 #1", GHC_PAYLOAD},
    {"literal_that_holds_code_bytes", "05 60 90 9f a1 c0", GHC_PAYLOAD},
    {"two_literals", "02 #2 3f #63", GHC_PAYLOAD},
    {"empty_literal", "00 01 #1 00", GHC_PAYLOAD},
    {"literal_of_64_bytes", "40 #64", GHC_PAYLOAD},
    {"longest_literal", "5f #95", GHC_PAYLOAD},
    {"fewest_zeros", "80", GHC_PAYLOAD},
    {"most_zeros", "8f", GHC_PAYLOAD},
    {"zeros_between_literals", "01 #1 87 01 #1", GHC_PAYLOAD},
    {"nearest_copy", "04 #4 c0", GHC_PAYLOAD},
    {"copy_of_a_copy", "02 #2 c0 c0", GHC_PAYLOAD},
    {"largest_nnn", "14 #20 f8", GHC_PAYLOAD},
    {"largest_kkk", "14 #20 c7", GHC_PAYLOAD},
    {"largest_nnn_and_kkk", "14 #20 ff", GHC_PAYLOAD},
    {"extend_of_nothing", "04 #4 a0 c0", GHC_PAYLOAD},
    {"smallest_sa", "14 #20 a1 c0", GHC_PAYLOAD},
    {"largest_ssss", "3f #63 3f #63 af c0", GHC_PAYLOAD},
    {"sa_with_largest_nnn", "28 #40 a1 f8", GHC_PAYLOAD},
    {"smallest_na", "14 #20 b0 c0", GHC_PAYLOAD},
    {"sa_and_na_in_one_code", "28 #40 b2 c9", GHC_PAYLOAD},
    {"na_with_largest_nnn", "28 #40 b0 f8", GHC_PAYLOAD},
    {"sa_adds_up", "28 #40 a1 a2 c0", GHC_PAYLOAD},
    {"sa_adds_up_with_a_carry", "28 #40 a1 a1 c0", GHC_PAYLOAD},
    {"sa_lasts_through_an_extend_of_na", "28 #40 a1 b0 c0", GHC_PAYLOAD},
    {"na_lasts_through_an_extend_of_sa", "28 #40 b0 a1 c0", GHC_PAYLOAD},
    {"na_adds_up", "28 #40 b0 b0 c0", GHC_PAYLOAD},
    {"sa_is_reset", "28 #40 a2 c0 c1", GHC_PAYLOAD},
    {"na_is_reset", "28 #40 b0 c0 c0", GHC_PAYLOAD},
    {"extend_before_a_literal", "28 #40 b1 02 #2 c0", GHC_PAYLOAD},
    {"extend_before_zeros", "28 #40 b1 80 c0", GHC_PAYLOAD},
    {"end_of_the_static_dictionary", "d0", GHC_PAYLOAD},
    {"whole_static_dictionary", "b0 f0", GHC_PAYLOAD},
    {"destination_address", "b2 f0", GHC_PAYLOAD},
    {"source_address", "b4 f0", GHC_PAYLOAD},
    {"first_bytes_of_the_dictionary", "02 #2 a6 c0", GHC_PAYLOAD},
    {"span_of_both_addresses", "a3 d6", GHC_PAYLOAD},
    {"span_of_destination_and_static", "a1 d6", GHC_PAYLOAD},
    {"span_of_dictionary_and_output", "02 #2 e8", GHC_PAYLOAD},
    {"whole_dictionary_and_output", "02 #2 b0*6 c0", GHC_PAYLOAD},
    {"distance_of_128", "3f #63 8f*4 af c6", GHC_PAYLOAD},
    {"output_of_256_bytes", "8f*14 12 #18", GHC_PAYLOAD},
    {"output_of_1232_bytes", "8f*72 08 #8", GHC_PAYLOAD},
    {"distance_of_255", "3f #63 8f*12 af af a1 c5", GHC_PAYLOAD},
    {"distance_of_256", "3f #63 8f*12 af af a1 c6", GHC_PAYLOAD},
    {"sa_of_256", "3f #63 8f*12 af af a2 c0", GHC_PAYLOAD},
    {"sa_of_960", "3f #63 8f*54 af*8 c0", GHC_PAYLOAD},
    {"length_of_256", "3f #63 8f*12 b0*31 f0", GHC_PAYLOAD},
    {"na_of_256", "3f #63 8f*12 b0*32 c0", GHC_PAYLOAD},
    {"stop_ends_a_payload", "02 #2 90", GHC_PAYLOAD},
    {"bytes_after_stop", "02 #2 90 80", GHC_PAYLOAD},
    {"unused_extend", "02 #2 b1", GHC_PAYLOAD},
    {"copy_in_the_next_packet", "14 #20 c0", GHC_PAYLOAD},
    {"first_reserved_011", "60 #96", GHC_PAYLOAD},
    {"last_reserved_011", "7f #127", GHC_PAYLOAD},
    {"reserved_011_at_the_end", "02 #2 60", GHC_PAYLOAD},
    {"first_reserved_1001", "02 #2 91", GHC_PAYLOAD},
    {"last_reserved_1001", "02 #2 9f", GHC_PAYLOAD},
    {"reserved_1001_before_more_bytes", "91 00*145", GHC_PAYLOAD},
    {"literal_one_byte_short", "04 #3", GHC_PAYLOAD},
    {"literal_with_no_bytes_left", "80 01", GHC_PAYLOAD},
    {"copy_one_byte_before_the_dictionary", "a5 c7", GHC_PAYLOAD},
    {"copy_far_before_the_dictionary", "02 #2 af c0", GHC_PAYLOAD},
    {"copy_that_8_bits_would_bring_in_range", "02 #2 af af a2 c0", GHC_PAYLOAD},
    {"header_with_stop", "02 1e 04 82 90", GHC_HEADER},
    {"header_without_stop", "02 1e 04 82", GHC_HEADER},
};

static void
free_case(void *data)
{
    case_t *test = data;

    g_free(test->name);
    g_byte_array_unref(test->bytes);
    g_free(test);
}

static case_t *
add_case(GPtrArray *cases, char *name, const uint8_t *addresses)
{
    case_t *test = g_new0(case_t, 1);

    test->name = name;
    test->bytes = g_byte_array_new();
    ghc_dictionary_rfc7400(&test->dictionary, addresses, addresses + GHC_ADDRESS_LEN);
    g_ptr_array_add(cases, test);
    return test;
}

static void
put(GByteArray *code, unsigned value)
{
    const uint8_t byte = (uint8_t)value;

    g_byte_array_append(code, &byte, 1);
}

static void
assemble(const char *text, GByteArray *code)
{
    char **words = g_strsplit(text, " ", -1);

    for (char **word = words; *word; word++) {
        const char *count = strpbrk(*word, "#*");

        for (long left = count ? strtol(count + 1, NULL, 10) : 1; left > 0; left--)
            put(code, count == *word ? 0x21 + code->len % 199 : (unsigned)strtol(*word, NULL, 16));
    }
    g_strfreev(words);
}

GPtrArray *
named_cases(void)
{
    /* No two bytes are equal, so that a copy from the wrong place shows. */
    static const uint8_t addresses[] =
        "\x20\x01\x0d\xb8\x51\x52\x53\x54\x55\x56\x57\x58\x59\x5a\x5b\x5c"
        "\xfd\xd1\xd2\xd3\xd4\xd5\xd6\xd7\xd8\xd9\xda\xdb\xdc\xdd\xde\xdf";
    GPtrArray *cases = g_ptr_array_new_with_free_func(free_case);

    for (size_t i = 0; i < G_N_ELEMENTS(named); i++) {
        case_t *test = add_case(cases, g_strdup(named[i].name), addresses);

        test->framing = named[i].framing;
        assemble(named[i].code, test->bytes);
    }
    return cases;
}

void
make_plain_case(case_t *test, measure_t measure, unsigned size)
{
    char *text = measure == OF_OUTPUT
                     ? g_strdup_printf("8f*%u 01*%u", size / ZEROS_MAX, size % ZEROS_MAX * 2)
                     : g_strdup_printf("80*%u 01*%u", size % 2, size / 2 * 2);

    assemble(text, g_byte_array_set_size(test->bytes, 0));
    test->framing = GHC_PAYLOAD;
    g_free(text);
}

static unsigned
below(GRand *random, unsigned limit)
{
    return g_rand_int(random) % limit;
}

/* Mostly small, so that a case has many steps. */
static unsigned
size_below(GRand *random, unsigned limit)
{
    const bool large = below(random, 8) == 0;

    return below(random, large ? limit : MIN(limit, 12));
}

static unsigned
put_random_copy(GRand *random, GByteArray *code, unsigned behind, unsigned room)
{
    const unsigned len = RUN_MIN + size_below(random, MIN(behind, room) - 1);
    const unsigned gap = below(random, behind - len + 1);
    unsigned na = (len - RUN_MIN) / EXTEND_UNIT, sa = gap / EXTEND_UNIT;

    while (na > 0 || sa > 0) {
        const unsigned most = 1 + below(random, EXTEND_SA_MAX), ssss = MIN(sa, most);

        put(code, CODE_EXTEND | (na > 0 ? EXTEND_NA_BIT : 0) | ssss);
        na -= na > 0;
        sa -= ssss;
    }
    put(code, CODE_BACKREF | (len - RUN_MIN) % EXTEND_UNIT << 3 | gap % EXTEND_UNIT);
    return len;
}

/* Returns the number of bytes that the step appends. */
static unsigned
put_random_step(GRand *random, GByteArray *code, unsigned made)
{
    const unsigned kind = below(random, 4);

    if (kind >= 2)
        return put_random_copy(random, code, GHC_DICTIONARY_LEN + made, MAX_OUTPUT_LEN - made);

    const unsigned len = kind ? RUN_MIN + below(random, 16) : 1 + size_below(random, LITERAL_MAX);

    put(code, kind ? CODE_ZEROS + len - RUN_MIN : len);
    for (unsigned i = 0; !kind && i < len; i++)
        put(code, g_rand_int(random));
    return len;
}

/* One in eight ends in a random byte, which is often a fault. */
void
add_random_cases(GPtrArray *cases, unsigned count, uint32_t seed)
{
    GRand *random = g_rand_new_with_seed(seed);

    for (unsigned number = 1; number <= count; number++) {
        uint8_t addresses[2 * GHC_ADDRESS_LEN];

        for (size_t i = 0; i < sizeof addresses; i++)
            addresses[i] = (uint8_t)g_rand_int(random);

        case_t *test = add_case(cases, g_strdup_printf("random %u", number), addresses);
        unsigned steps = 1 + below(random, number % 4 ? 12 : 80), made = 0;

        for (; steps > 0 && made + LITERAL_MAX <= MAX_OUTPUT_LEN; steps--)
            made += put_random_step(random, test->bytes, made);
        if (below(random, 8) == 0 && made + ZEROS_MAX <= MAX_OUTPUT_LEN)
            put(test->bytes, g_rand_int(random));
    }
    g_rand_free(random);
}
