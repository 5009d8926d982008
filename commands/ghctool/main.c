/* ghctool: the verdict on captures, and GHC bytecode without one. This file turns the command line
 * into a request.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <string.h>

#include "addresses.h"
#include "check/check.h"
#include "command.h"
#include "input/input.h"
#include "pcap.h"
#include "request.h"
#include "vectors.h"
#include "verdict/verdict.h"

static const char summary[] =
    "6LoWPAN captures, and GHC bytecode (RFC 7400).\n"
    "  verdict CAPTURE... [-- TSHARK_OPTION...]\n"
    "                              finds the settings, and says who is wrong\n"
    "  decode [HEX...]             shows each step and the bytes that result\n"
    "  encode [HEX...]             prints the shortest bytecode for the bytes\n"
    "  pcap [HEX...]               turns logged frames into a capture\n"
    "  vectors                     writes a test case for each rule of the bytecode\n"
    "  check decoder -- COMMAND... tests your decoder\n"
    "  check encoder -- COMMAND... tests your encoder\n"
    "With no HEX, standard input is read. It may be a dump, a log, a C array or a string.";

static char *source, *destination, *dialect, *input_form, *format, *fcs, *junit, *profile,
    **contexts, **words;
static int next_header = 58, random_cases = 1000;
static gint64 seed = 7400;
static double timeout = 5;
static gboolean json, bare, header, decimal, strict;

static const GOptionEntry entries[] = {
    {"src", 0, 0, G_OPTION_ARG_STRING, &source,
     "IPv6 source address (default ::); for pcap, the link address", "ADDRESS"},
    {"dst", 0, 0, G_OPTION_ARG_STRING, &destination, "The same for the destination", "ADDRESS"},
    {"dialect", 0, 0, G_OPTION_ARG_STRING, &dialect,
     "Decode as rfc7400 (default), draft05, draft06 or ns3", "NAME"},
    {"context", 0, 0, G_OPTION_ARG_STRING_ARRAY, &contexts,
     "A context for draft05; may be repeated", "N=PREFIX/BITS"},
    {"next-header", 0, 0, G_OPTION_ARG_INT, &next_header, "For a draft's dictionary (default 58)",
     "NUMBER"},
    {"json", 0, 0, G_OPTION_ARG_NONE, &json, "Print JSON", NULL},
    {"junit", 0, 0, G_OPTION_ARG_FILENAME, &junit,
     "verdict: also write JUnit XML, with a test case for each node", "FILE"},
    {"strict", 0, 0, G_OPTION_ARG_NONE, &strict, "verdict: also fail on unclear findings", NULL},
    {"profile", 0, 0, G_OPTION_ARG_FILENAME, &profile,
     "verdict: write a new Wireshark profile with the settings", "NAME"},
    {"input", 0, 0, G_OPTION_ARG_STRING, &input_form,
     "Read the input as auto (default), plain, dump, source, or lines for a frame on each line",
     "FORM"},
    {"decimal", 0, 0, G_OPTION_ARG_NONE, &decimal, "The bytes are numbers from 0 to 255, not hex",
     NULL},
    {"bare", 0, 0, G_OPTION_ARG_NONE, &bare,
     "pcap: the frames are 6LoWPAN without an 802.15.4 header", NULL},
    {"fcs", 0, 0, G_OPTION_ARG_STRING, &fcs,
     "pcap: whether the frames end in 2 bytes of FCS, even if it is wrong", "yes|no"},
    {"format", 0, 0, G_OPTION_ARG_STRING, &format, "vectors: json (default), c, pcap or datagrams",
     "NAME"},
    {"header", 0, 0, G_OPTION_ARG_NONE, &header,
     "check: the codec is for extension headers, whose bytecode ends in STOP", NULL},
    {"cases", 0, 0, G_OPTION_ARG_INT, &random_cases, "check: how many random cases (default 1000)",
     "NUMBER"},
    {"seed", 0, 0, G_OPTION_ARG_INT64, &seed, "check: their seed (default 7400)", "NUMBER"},
    {"timeout", 0, 0, G_OPTION_ARG_DOUBLE, &timeout, "check: the time for one answer (default 5)",
     "SECONDS"},
    /* As file names, so that no locale changes their bytes. */
    {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &words, NULL, NULL},
    {NULL, 0, 0, G_OPTION_ARG_NONE, NULL, NULL, NULL},
};

/* Returns assumed if there is no text. */
static unsigned
parse_address(const char *option, char *text, uint8_t *address, unsigned assumed)
{
    if (text)
        parse_ipv6_address(option, text, address);
    return text ? 0 : assumed;
}

static void
parse_context(const char *text, request_t *request)
{
    char **fields = g_strsplit_set(text, "=/", 3);
    guint64 id, bits;

    if (g_strv_length(fields) != 3 ||
        !g_ascii_string_to_unsigned(fields[0], 10, 0, GHC_CONTEXT_COUNT - 1, &id, NULL) ||
        !g_ascii_string_to_unsigned(fields[2], 10, 0, 128, &bits, NULL))
        fail("--context: '%s' is not like 0=2001:db8::/64, with a number up to 15", text);
    parse_ipv6_address("--context", fields[1], request->contexts[id].prefix);
    request->contexts[id].known = true;
    request->contexts[id].bits = (uint8_t)bits;
    g_strfreev(fields);
}

/* With no checksum to go by, "auto" is RFC 7400. So is ns-3's bytecode. */
static unsigned
parse_dialect(const char *name)
{
    static const char *const like_rfc7400[] = {"auto", "rfc7400", "ns3", NULL};

    if (!name || g_strv_contains(like_rfc7400, name))
        return 0;
    if (strcmp(name, "draft05") != 0 && strcmp(name, "draft06") != 0)
        fail("--dialect: '%s' is not rfc7400, draft05, draft06 or ns3", name);
    return strcmp(name, "draft05") == 0 ? 5 : 6;
}

static int
decode_or_encode(bool encode)
{
    request_t request = {0};

    request.json = json;
    request.assumed =
        parse_address("--src", source, request.source, GHC_FROM_SOURCE) |
        parse_address("--dst", destination, request.destination, GHC_FROM_DESTINATION);
    request.draft = parse_dialect(dialect);
    if (encode && request.draft)
        fail("encode writes RFC 7400 only");
    if (next_header < 0 || next_header > UINT8_MAX)
        fail("--next-header: %d is not between 0 and 255", next_header);
    request.next_header = (uint8_t)next_header;
    for (char **context = contexts; context && *context; context++)
        parse_context(*context, &request);

    const input_t given = make_input(words + 1, input_form, decimal);
    reading_t input = read_input(&given);
    GByteArray *bytes = reading_join(&input);

    if (input.apart && input.frames->len > 1)
        fail(
            "the input holds %u separate dumps; give one at a time, or use ghctool pcap for frames",
            input.frames->len);
    request.input = bytes->data;
    request.input_len = bytes->len;

    const int status = encode ? run_encode(&request) : run_decode(&request);

    g_byte_array_unref(bytes);
    reading_clear(&input);
    return status;
}

static int
make_capture(void)
{
    const link_address_t from = parse_link_address("--src", source ? source : "0x0001");
    const link_address_t to = parse_link_address("--dst", destination ? destination : "0x0002");
    const bool wrap = bare || source || destination;
    const input_t input = make_input(words + 1, input_form, decimal);

    if (fcs && strcmp(fcs, "yes") != 0 && strcmp(fcs, "no") != 0)
        fail("--fcs: '%s' is not yes or no", fcs);
    if (wrap && !(source && destination))
        warn("without --src and --dst the link addresses are 0x0001 and 0x0002, so an address that "
             "IPHC elides will be wrong");
    return run_pcap(&input, wrap ? &from : NULL, wrap ? &to : NULL,
                    !fcs            ? FCS_UNKNOWN
                    : fcs[0] == 'y' ? FCS_PRESENT
                                    : FCS_ABSENT);
}

static int
check(void)
{
    const bool encoder = g_strcmp0(words[1], "encoder") == 0;

    if (!encoder && g_strcmp0(words[1], "decoder") != 0)
        fail("check needs decoder or encoder, as in: ghctool check decoder -- ./my-decoder");
    if (!words[2])
        fail("check %s needs your program, as in: ghctool check %s -- ./my-%s", words[1], words[1],
             words[1]);
    if (random_cases < 0 || random_cases > 1000000)
        fail("--cases: %d is not between 0 and 1000000", random_cases);
    if (seed < 0 || seed > UINT32_MAX)
        fail("--seed: it must be between 0 and %u", UINT32_MAX);
    if (!(timeout > 0 && timeout <= 86400))
        fail("--timeout: it must be above 0 and at most 86400 seconds");
    return run_check(
        &(check_t){encoder, header, words + 2, (unsigned)random_cases, (uint32_t)seed, timeout});
}

/* GLib leaves the "--" out of the words. */
static int
judge(int argc, char **argv)
{
    const unsigned count = g_strv_length(words);
    int separator = 1;

    while (separator < argc - 1 && strcmp(argv[separator], "--") != 0)
        separator++;

    const unsigned options = MIN((unsigned)(argc - 1 - separator), count - 1);

    return run_verdict(&(verdict_request_t){argv[0], words + 1, count - 1 - options,
                                            words + count - options, json, strict, junit, profile});
}

int
main(int argc, char **argv)
{
    start_command("ghctool", argv, "COMMAND", summary, entries);

    const char *command = words ? words[0] : "";

    if (strcmp(command, "decode") == 0 || strcmp(command, "encode") == 0)
        return finish_command(decode_or_encode(command[0] == 'e'));
    if (strcmp(command, "pcap") == 0)
        return make_capture();
    if (strcmp(command, "verdict") == 0)
        return finish_command(judge(argc, argv));
    if (strcmp(command, "check") == 0)
        return finish_command(check());
    if (strcmp(command, "vectors") != 0)
        fail("the command must be verdict, decode or encode, pcap, vectors or check; see --help");
    if (words[1])
        fail("vectors writes to standard output, and takes its form from --format");
    return finish_command(run_vectors(format));
}
