/* The codec alone. Standard input has one sample a line, in hex: both addresses, then a payload.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <stdio.h>
#include <string.h>

#include <glib.h>
#include <lz4.h>

#include "ghc_codec.h"

#define MAX_LEN 1280
#define MAX_SAMPLES 1000
#define ADDRESSES_LEN ((size_t)2 * GHC_ADDRESS_LEN)

typedef struct {
    ghc_dictionary_t dictionary;
    size_t len, code_len;
    int lz4_len;
    uint8_t data[MAX_LEN], code[GHC_ENCODE_BOUND(MAX_LEN)];
    char lz4[LZ4_COMPRESSBOUND(MAX_LEN)];
} sample_t;

typedef void (*job_t)(sample_t *sample);

static sample_t samples[MAX_SAMPLES];
static uint8_t output[MAX_LEN];

static void
encode(sample_t *sample)
{
    static ghc_encode_cell_t cells[GHC_ENCODE_CELLS(MAX_LEN)];

    (void)ghc_encode(&sample->dictionary, sample->data, sample->len, cells, G_N_ELEMENTS(cells),
                     sample->code, sizeof sample->code, &sample->code_len);
}

static void
decode(sample_t *sample)
{
    ghc_decoder_t decoder;
    ghc_step_t step;

    ghc_decoder_init(&decoder, &sample->dictionary, GHC_PAYLOAD, sample->code, sample->code_len,
                     output, sizeof output);
    (void)ghc_decode(&decoder, &step);
}

static void
decode_lz4(sample_t *sample)
{
    (void)LZ4_decompress_safe_usingDict(sample->lz4, (char *)output, sample->lz4_len, sizeof output,
                                        (const char *)sample->dictionary.bytes, GHC_DICTIONARY_LEN);
}

static void
copy(sample_t *sample)
{
    memcpy(output, sample->data, sample->len);
}

/* The best of five rounds. The volatile pointer keeps the compiler from dropping any call. */
static double
seconds_for(job_t volatile job, sample_t *first, size_t count, unsigned repeats)
{
    gint64 best = G_MAXINT64;

    for (unsigned round = 0; round < 5; round++) {
        const gint64 start = g_get_monotonic_time();

        for (unsigned repeat = 0; repeat < repeats; repeat++) {
            for (size_t i = 0; i < count; i++)
                job(first + i);
        }

        const gint64 taken = g_get_monotonic_time() - start;

        best = MIN(best, taken);
    }
    return (double)best / G_USEC_PER_SEC / repeats;
}

static size_t
read_samples(void)
{
    char line[2 * (ADDRESSES_LEN + MAX_LEN) + 2];
    size_t count = 0;

    for (; count < MAX_SAMPLES && fgets(line, sizeof line, stdin); count++) {
        sample_t *sample = &samples[count];
        uint8_t bytes[ADDRESSES_LEN + MAX_LEN];
        const size_t len = strlen(line) / 2;
        LZ4_stream_t stream;

        for (size_t i = 0; i < len; i++)
            bytes[i] = (uint8_t)(16 * g_ascii_xdigit_value(line[2 * i]) +
                                 g_ascii_xdigit_value(line[2 * i + 1]));
        ghc_dictionary_rfc7400(&sample->dictionary, bytes, bytes + GHC_ADDRESS_LEN);
        sample->len = len - ADDRESSES_LEN;
        memcpy(sample->data, bytes + ADDRESSES_LEN, sample->len);
        encode(sample);
        LZ4_initStream(&stream, sizeof stream);
        LZ4_loadDict(&stream, (const char *)sample->dictionary.bytes, GHC_DICTIONARY_LEN);
        sample->lz4_len =
            LZ4_compress_fast_continue(&stream, (const char *)sample->data, sample->lz4,
                                       (int)sample->len, sizeof sample->lz4, 1);
    }
    return count;
}

static void
report_decoders(size_t count)
{
    static const char *const names[] = {"GHC", "LZ4 with the same dictionary", "memcpy"};
    static const job_t jobs[] = {decode, decode_lz4, copy};

    puts("| Decoder | MB/s of output | Input, as a share of output |\n|---|---|---|");
    for (size_t job = 0; job < G_N_ELEMENTS(jobs); job++) {
        size_t in = 0, out = 0;

        for (sample_t *sample = samples; sample < samples + count; sample++) {
            const size_t input_lens[] = {sample->code_len, (size_t)sample->lz4_len, sample->len};

            jobs[job](sample);
            if (memcmp(output, sample->data, sample->len) != 0)
                g_error("%s gave the wrong bytes", names[job]);
            in += input_lens[job];
            out += sample->len;
        }
        printf("| %s | %.0f | %.0f%% |\n", names[job],
               (double)out / 1e6 / seconds_for(jobs[job], samples, count, 2000),
               100.0 * (double)in / (double)out);
    }
}

static void
report_encoder(void)
{
    static const struct {
        const char *name;
        unsigned period, alphabet;
    } kinds[] = {
        {"All zeros", 1, 1},      {"Period 2", 2, 256},
        {"Period 37", 37, 256},   {"Random 0 and 1", MAX_LEN, 2},
        {"Random", MAX_LEN, 256},
    };
    sample_t *sample = &samples[0];

    puts("\n| Encoding 1,280 bytes | ms |\n|---|---|");
    g_random_set_seed(7400);
    sample->len = MAX_LEN;
    for (size_t kind = 0; kind < G_N_ELEMENTS(kinds); kind++) {
        for (size_t i = 0; i < MAX_LEN; i++)
            sample->data[i] = i < kinds[kind].period
                                  ? (uint8_t)(g_random_int() % kinds[kind].alphabet)
                                  : sample->data[i - kinds[kind].period];
        printf("| %s | %.2f |\n", kinds[kind].name, 1e3 * seconds_for(encode, sample, 1, 20));
    }
}

int
main(void)
{
    report_decoders(read_samples());
    report_encoder();
    return 0;
}
