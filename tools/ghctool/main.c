/* ghctool: GHC bytecode without a capture. This file turns the command line into a request.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <ws2tcpip.h>
#else
#include <arpa/inet.h>
#endif

#include "commands.h"
#include "hex.h"

/* Many times the longest data, in the wordiest spelling. */
#define MAX_TEXT_LEN ((size_t)64 * MAX_DATA_LEN)

static char *source, *destination, *dialect, **contexts, **words;
static int next_header = 58;
static gboolean json, version;

static G_NORETURN void fail(const char *format, ...) G_GNUC_PRINTF(1, 2);

static void
fail(const char *format, ...)
{
    va_list args;

    va_start(args, format);
    char *message = g_strdup_vprintf(format, args);
    va_end(args);

    g_printerr("ghctool: %s\n", message);
    g_free(message);
    exit(EXIT_USAGE);
}

static void
parse_options(int argc, char **argv)
{
    static const GOptionEntry entries[] = {
        {"src", 0, 0, G_OPTION_ARG_STRING, &source, "IPv6 source address (default ::)", "ADDRESS"},
        {"dst", 0, 0, G_OPTION_ARG_STRING, &destination, "IPv6 destination address (default ::)",
         "ADDRESS"},
        {"dialect", 0, 0, G_OPTION_ARG_STRING, &dialect,
         "Decode as rfc7400 (default), draft05, draft06 or ns3", "NAME"},
        {"context", 0, 0, G_OPTION_ARG_STRING_ARRAY, &contexts,
         "A context for draft05; may be repeated", "N=PREFIX/BITS"},
        {"next-header", 0, 0, G_OPTION_ARG_INT, &next_header,
         "For a draft's dictionary (default 58)", "NUMBER"},
        {"json", 0, 0, G_OPTION_ARG_NONE, &json, "Print JSON", NULL},
        {"version", 0, 0, G_OPTION_ARG_NONE, &version, "Print the version", NULL},
        /* As file names, so that no locale stands between the bytes and hex_parse(). */
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &words, NULL, NULL},
        {NULL, 0, 0, G_OPTION_ARG_NONE, NULL, NULL, NULL},
    };
    GOptionContext *parser = g_option_context_new("decode|encode [HEX...]");
    GError *error = NULL;

    g_option_context_set_summary(parser, "6LoWPAN GHC bytecode (RFC 7400).\n"
                                         "  decode  shows each step and the bytes that result\n"
                                         "  encode  prints the shortest bytecode for the bytes\n"
                                         "With no HEX, it is read from standard input.");
    g_option_context_add_main_entries(parser, entries, NULL);
    if (!g_option_context_parse(parser, &argc, &argv, &error))
        fail("%s; see --help", error->message);
    g_option_context_free(parser);
}

/* Returns assumed if there is no text. */
static unsigned
parse_address(const char *option, char *text, uint8_t *address, unsigned assumed)
{
    if (!text)
        return assumed;
    if (inet_pton(AF_INET6, g_strstrip(text), address) != 1)
        fail("%s: '%s' is not an IPv6 address", option, text);
    return 0;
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
    (void)parse_address("--context", fields[1], request->contexts[id].prefix, 0);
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

static void
read_standard_input(GByteArray *bytes)
{
    static char text[MAX_TEXT_LEN];

#ifdef _WIN32
    _setmode(_fileno(stdin), _O_BINARY);
#endif

    const size_t len = fread(text, 1, sizeof text, stdin);

    if (!feof(stdin))
        fail("standard input cannot be read, or is longer than %zu bytes", sizeof text);

    const char *problem = hex_parse(text, len, bytes);

    if (problem)
        fail("standard input, %s", problem);
}

static GByteArray *
read_input(char **arguments)
{
    GByteArray *bytes = g_byte_array_new();

    if (!arguments[0] || (strcmp(arguments[0], "-") == 0 && !arguments[1]))
        read_standard_input(bytes);
    for (unsigned i = 0; arguments[i]; i++) {
        const char *problem = hex_parse(arguments[i], strlen(arguments[i]), bytes);

        if (problem)
            fail("hex argument %u, %s", i + 1, problem);
    }
    if (bytes->len == 0)
        fail("no hex bytes were given");
    return bytes;
}

int
main(int argc, char **argv)
{
    request_t request = {0};

    (void)setlocale(LC_CTYPE, "");
    parse_options(argc, argv);
    if (version) {
        puts("ghctool " GHC_VERSION);
        return EXIT_SUCCESS;
    }

    const bool encode = words && strcmp(words[0], "encode") == 0;

    if (!encode && !(words && strcmp(words[0], "decode") == 0))
        fail("the command must be decode or encode; see --help");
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

    GByteArray *input = read_input(words + 1);

    request.input = input->data;
    request.input_len = input->len;

    const int status = encode ? run_encode(&request) : run_decode(&request);

    g_byte_array_unref(input);
    if (fflush(stdout) != 0 || ferror(stdout))
        fail("the output could not be written");
    return status;
}
