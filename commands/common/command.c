/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command.h"

#include <locale.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "system.h"

static void (*undo_work)(void);

void
undo_on_failure(void (*undo)(void))
{
    undo_work = undo;
}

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
    if (undo_work)
        undo_work();
    /* Not exit(), as a leak checker would take what is still in use for a fault. */
    _Exit(EXIT_USAGE);
}

void
start_command(const char *name, char **argv, const char *usage, const char *summary,
              const GOptionEntry *entries)
{
    static gboolean version;
    static const GOptionEntry shared_entries[] = {
        {"version", 0, 0, G_OPTION_ARG_NONE, &version, "Print the version", NULL},
        {NULL, 0, 0, G_OPTION_ARG_NONE, NULL, NULL, NULL},
    };
    GOptionContext *parser = g_option_context_new(usage);
    GError *error = NULL;
    char **arguments = prepare_process(argv);

    (void)setlocale(LC_CTYPE, "");
    g_set_prgname(name);
    g_option_context_set_summary(parser, summary);
    g_option_context_add_main_entries(parser, entries, NULL);
    g_option_context_add_main_entries(parser, shared_entries, NULL);
    if (!g_option_context_parse_strv(parser, &arguments, &error))
        fail("%s; see --help", error->message);
    g_option_context_free(parser);
    g_strfreev(arguments);
    if (version) {
        printf("%s %s\n", name, GHC_VERSION);
        exit(finish_command(EXIT_SUCCESS));
    }
}

bool
is_compress_command(char **words)
{
    if (!words || (strcmp(words[0], "compress") != 0 && strcmp(words[0], "expand") != 0))
        fail("the command must be compress or expand; see --help");
    if (g_strv_length(words) != 3)
        fail("%s needs two files: the capture to read, and the one to write", words[0]);
    return words[0][0] == 'c';
}

GArray *
parse_ports(const unsigned *usual, char **texts)
{
    GArray *ports = g_array_new(false, false, sizeof *usual);
    guint64 number;

    for (; *usual; usual++)
        g_array_append_vals(ports, usual, 1);
    for (; texts && *texts; texts++) {
        if (!g_ascii_string_to_unsigned(*texts, 10, 1, UINT16_MAX, &number, NULL))
            fail("--port: '%s' is not a number from 1 to 65535", *texts);
        g_array_append_vals(ports, &(unsigned){(unsigned)number}, 1);
    }
    return ports;
}

enum {
    MAX_NAMED_FRAMES = 5
};

void
warn_of_kept_frame(unsigned *count, unsigned frame, const char *reason)
{
    if (++*count <= MAX_NAMED_FRAMES)
        warn("frame %u stays as it is: %s", frame, reason);
}

void
warn_of_other_kept_frames(unsigned count)
{
    if (count > MAX_NAMED_FRAMES)
        warn("in all, %u frames stay as they are", count);
}

int
finish_command(int status)
{
    if (fflush(stdout) != 0 || ferror(stdout))
        fail("the output could not be written");
    return status;
}
