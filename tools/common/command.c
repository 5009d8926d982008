/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

static void
say(char *message)
{
    (void)fflush(stdout);
    g_printerr("%s: %s\n", g_get_prgname(), message);
    g_free(message);
}

void
warn(const char *format, ...)
{
    va_list args;

    va_start(args, format);
    say(g_strdup_vprintf(format, args));
    va_end(args);
}

void
fail(const char *format, ...)
{
    va_list args;

    va_start(args, format);
    say(g_strdup_vprintf(format, args));
    va_end(args);
    /* Not exit(), as a leak checker would take what is still in use for a fault. */
    _Exit(EXIT_USAGE);
}

void
start_command(const char *name, int argc, char **argv, const char *usage, const char *summary,
              const GOptionEntry *entries)
{
    static gboolean version;
    static const GOptionEntry shared_entries[] = {
        {"version", 0, 0, G_OPTION_ARG_NONE, &version, "Print the version", NULL},
        {NULL, 0, 0, G_OPTION_ARG_NONE, NULL, NULL, NULL},
    };
    GOptionContext *parser = g_option_context_new(usage);
    GError *error = NULL;

    (void)setlocale(LC_CTYPE, "");
    g_set_prgname(name);
    g_option_context_set_summary(parser, summary);
    g_option_context_add_main_entries(parser, entries, NULL);
    g_option_context_add_main_entries(parser, shared_entries, NULL);
    if (!g_option_context_parse(parser, &argc, &argv, &error))
        fail("%s; see --help", error->message);
    g_option_context_free(parser);
    if (version) {
        printf("%s %s\n", name, GHC_VERSION);
        exit(finish_command(EXIT_SUCCESS));
    }
}

int
finish_command(int status)
{
    if (fflush(stdout) != 0 || ferror(stdout))
        fail("the output could not be written");
    return status;
}
