/* rogertool: a capture of SIP over UDP as it would be sent with ROGER, and back.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <string.h>

#include "command.h"
#include "rewrite.h"

enum {
    SIP_PORT = 5060
};

static const char summary[] =
    "Rewrites a capture, and prints the compression factor of each message.\n"
    "  compress IN OUT  turns SIP over UDP into ROGER, on the same ports\n"
    "  expand IN OUT    is the inverse, and leaves out feedback";

static char **words, **ports, *mode, *static_file, *user_file;
static int max_dd = ROGER_DEFAULT_MAX_DD, reordering;
static gint64 seed = 1;
static double loss;

static const GOptionEntry entries[] = {
    {"mode", 0, 0, G_OPTION_ARG_STRING, &mode, "The contact mode: full (default), limited or none",
     "NAME"},
    {"static-dictionary", 0, 0, G_OPTION_ARG_FILENAME, &static_file,
     "In place of the built-in one for SIP", "FILE"},
    {"user-dictionary", 0, 0, G_OPTION_ARG_FILENAME, &user_file, "It follows the static dictionary",
     "FILE"},
    {"max-dd", 0, 0, G_OPTION_ARG_INT, &max_dd, "The size of the dynamic dictionary (default 3072)",
     "BYTES"},
    {"port", 0, 0, G_OPTION_ARG_STRING_ARRAY, &ports,
     "Take all of this UDP port, as of 5060; may be repeated", "PORT"},
    {"loss", 0, 0, G_OPTION_ARG_DOUBLE, &loss,
     "compress: this share of the datagrams does not arrive", "PERCENT"},
    {"seed", 0, 0, G_OPTION_ARG_INT64, &seed, "compress: the seed of that loss (default 1)",
     "NUMBER"},
    {"reordering", 0, 0, G_OPTION_ARG_INT, &reordering,
     "expand: the interval of reordering (default 0)", "NUMBER"},
    {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &words, NULL, NULL},
    {NULL, 0, 0, G_OPTION_ARG_NONE, NULL, NULL, NULL},
};

static roger_mode_t
parse_mode(void)
{
    static const char *const names[] = {"full", "limited", "none"};

    for (roger_mode_t each = ROGER_FULL_CONTACT; each <= ROGER_NO_CONTACT; each++) {
        if (!mode || strcmp(mode, names[each]) == 0)
            return each;
    }
    fail("--mode: '%s' is not full, limited or none", mode);
}

static roger_text_t
load(const char *file, roger_text_t otherwise)
{
    GError *error = NULL;
    char *content;
    gsize len;

    if (!file)
        return otherwise;
    if (!g_file_get_contents(file, &content, &len, &error))
        fail("%s", error->message);
    return (roger_text_t){(const uint8_t *)content, len};
}

static void
check_numbers(bool compressing)
{
    if (max_dd < 0 || max_dd > ROGER_LARGEST_MAX_DD)
        fail("--max-dd: %d is not between 0 and %d", max_dd, ROGER_LARGEST_MAX_DD);
    if (reordering < 0 || reordering >= ROGER_MID_COUNT || (compressing && reordering > 0))
        fail("--reordering is for expand, and lies between 0 and 11");
    if (!(loss >= 0 && loss <= 100))
        fail("--loss: it must be a percentage from 0 to 100");
    if (loss > 0 && loss < 1)
        warn("--loss is in percent, so this loses fewer than 1 datagram in 100");
    if (seed < 0 || seed > UINT32_MAX)
        fail("--seed: it must be between 0 and %u", UINT32_MAX);
}

int
main(int argc G_GNUC_UNUSED, char **argv)
{
    static request_t request;

    start_command("rogertool", argv, "compress|expand IN OUT", summary, entries);

    const bool compressing = is_compress_command(words);

    check_numbers(compressing);
    request = (request_t){words[1],
                          words[2],
                          strcmp(words[2], "-") == 0 ? stderr : stdout,
                          {parse_mode(), load(static_file, roger_built_in_dictionary()),
                           load(user_file, (roger_text_t){NULL, 0}), (size_t)max_dd,
                           (unsigned)reordering},
                          parse_ports((const unsigned[]){SIP_PORT, 0}, ports),
                          loss,
                          (uint32_t)seed};
    return finish_command(compressing ? run_compress(&request) : run_expand(&request));
}
