/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "check/shrink.h"

#include "codes.h"

enum {
    MAX_TRIALS = 3000
};

static GByteArray *
without(const GByteArray *bytes, unsigned start, unsigned len)
{
    GByteArray *copy = g_byte_array_append(g_byte_array_new(), bytes->data, bytes->len);

    return g_byte_array_remove_range(copy, start, len);
}

/* The same, for a piece inside a literal, whose length goes down with it. NULL for other pieces. */
static GByteArray *
with_shorter_literal(const GByteArray *code, unsigned start, unsigned len)
{
    for (unsigned at = 0; at < start;
         at += 1 + (code->data[at] <= LITERAL_MAX ? code->data[at] : 0)) {
        if (code->data[at] <= LITERAL_MAX && start + len <= at + 1 + code->data[at]) {
            GByteArray *shorter = without(code, start, len);

            shorter->data[at] -= (uint8_t)len;
            return shorter;
        }
    }
    return NULL;
}

/* Cuts out ever smaller pieces. */
void
shrink(case_t *test, bool is_code, shrink_test_t is_as_good, void *data)
{
    unsigned left = MAX_TRIALS;
    bool done = false;

    for (unsigned len = test->bytes->len / 2; len > 0; len = len > 8 ? len / 2 : len - 1) {
        for (unsigned at = 0;
             at + len <= test->bytes->len && len < test->bytes->len && left > 0 && !done; left--) {
            case_t smaller = *test;

            smaller.bytes = is_code ? with_shorter_literal(test->bytes, at, len) : NULL;
            if (!smaller.bytes)
                smaller.bytes = without(test->bytes, at, len);
            if (is_as_good(&smaller, data, &done)) {
                g_byte_array_unref(test->bytes);
                test->bytes = smaller.bytes;
            } else {
                g_byte_array_unref(smaller.bytes);
                at += len > 8 ? len / 2 : 1;
            }
        }
    }
}
