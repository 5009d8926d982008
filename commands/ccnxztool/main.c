/* ccnxztool: a capture of CCNx as it would be sent with header compression, and back.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"
#include "convert.h"
#include "passes.h"

static const char summary[] =
    "Rewrites a capture of CCNx 1.0, frame for frame.\n"
    "  compress IN OUT  as it would be sent with header compression\n"
    "  expand IN OUT    the inverse, which also leaves out the state exchange\n"
    "It looks at UDP and TCP ports 9695 and 9896, and at EtherType 0x0801.";

static char **words, **ports;
static int context = 1;
static gboolean learn, slide_table, manifests = true;

static const GOptionEntry entries[] = {
    {"learn", 0, 0, G_OPTION_ARG_NONE, &learn,
     "Learn names, key IDs and counters, and add the state exchange", NULL},
    {"context", 0, 0, G_OPTION_ARG_INT, &context, "The context ID, from 0 to 63 (default 1)", "ID"},
    {"port", 0, 0, G_OPTION_ARG_STRING_ARRAY, &ports, "Look at this port too; may be repeated",
     "PORT"},
    {"slide-table", 0, 0, G_OPTION_ARG_NONE, &slide_table,
     "Use the 3-bit table as the slides print it", NULL},
    {"no-manifests", 0, G_OPTION_FLAG_REVERSE, G_OPTION_ARG_NONE, &manifests,
     "Type 7 in a message is a plain value", NULL},
    {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &words, NULL, NULL},
    {NULL, 0, 0, G_OPTION_ARG_NONE, NULL, NULL, NULL},
};

static void
print_row(FILE *out, const char *name, uint64_t plain, uint64_t compressed)
{
    (void)fprintf(out, "%-34s %10" PRIu64 " %10" PRIu64 " %6.1f%%\n", name, plain, compressed,
                  100 - 100 * (double)compressed / (double)plain);
}

/* With learning, keys stand for values too, so the headers cannot be told from them. */
static void
print_totals(FILE *out, const totals_t *totals, bool compressing)
{
    (void)fprintf(out, "Packets %s: %u\n", compressing ? "compressed" : "expanded",
                  totals->packets);
    if (totals->unchanged > 0)
        (void)fprintf(out, "Packets left as they are: %u (%s)\n", totals->unchanged,
                      compressing ? "compressed already, not whole TLVs, or spanning TCP segments"
                                  : "plain already");
    if (totals->exchanges > 0)
        (void)fprintf(out, "Packets of the state exchange %s: %u\n",
                      compressing ? "added" : "left out", totals->exchanges);
    if (totals->packets == 0)
        return;
    (void)fprintf(out, "%-34s %10s %10s %7s\n", "Bytes", "plain", "compressed", "saved");
    if (compressing && !learn)
        print_row(out, "Fixed headers, types and lengths", totals->before - totals->values,
                  totals->after - totals->values);
    print_row(out, "Whole packets", totals->before, totals->after);
    if (totals->exchanges > 0)
        print_row(out, "With the state exchange", totals->before,
                  totals->after + totals->exchange_bytes);
}

int
main(int argc G_GNUC_UNUSED, char **argv)
{
    start_command("ccnxztool", argv, "compress|expand IN OUT", summary, entries);

    const bool compressing = is_compress_command(words);

    if (context < 0 || context > CCNXZ_MAX_CONTEXT)
        fail("--context: %d is not between 0 and %d", context, CCNXZ_MAX_CONTEXT);

    if (learn && compressing &&
        (strcmp(words[1], "-") == 0 || (g_file_test(words[1], G_FILE_TEST_EXISTS) &&
                                        !g_file_test(words[1], G_FILE_TEST_IS_REGULAR))))
        fail("--learn reads the capture twice, so it needs a file and not a pipe");

    rewrite_t rewrite = {.options = {slide_table, manifests},
                         .context = (unsigned)context,
                         .expanding = !compressing,
                         .learn = learn && compressing,
                         .ports = parse_ports((const unsigned[]){9695, 9896, 0}, ports),
                         .convert = compressing ? compress_packet : expand_packet};
    const bool whole = rewrite_capture(&rewrite, words[1], words[2]);
    const totals_t *totals = &rewrite.totals;
    const bool found = totals->packets + totals->unchanged + totals->exchanges + totals->failed > 0;

    g_array_unref(rewrite.ports);
    if (found)
        print_totals(strcmp(words[2], "-") == 0 ? stderr : stdout, totals, compressing);
    else
        warn("%s has no CCNx on the usual ports, so it was copied as it is; give --port", words[1]);
    return finish_command(whole && found && totals->failed == 0 ? EXIT_SUCCESS : EXIT_FAULT);
}
