/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tshark.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include <glib/gstdio.h>
#include <ws_version.h>

#include "command.h"
#include "system.h"

#ifndef O_BINARY
#define O_BINARY 0
#endif

#define SERIES G_STRINGIFY(WIRESHARK_VERSION_MAJOR) "." G_STRINGIFY(WIRESHARK_VERSION_MINOR)

static GPtrArray *tshark;

/* A stream's copy, and one with another link type. */
static char *temporary[2];

void
remove_temporary_files(void)
{
    for (unsigned i = 0; i < G_N_ELEMENTS(temporary); i++) {
        if (temporary[i])
            (void)g_unlink(temporary[i]);
        g_clear_pointer(&temporary[i], g_free);
    }
}

static void
end_by_signal(int number)
{
    for (unsigned i = 0; i < G_N_ELEMENTS(temporary); i++) {
        if (temporary[i])
            (void)unlink(temporary[i]);
    }
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

/* Under root, Wireshark ignores WIRESHARK_PLUGIN_DIR. So it runs as nobody, with root's access to
 * files. */
static void
use_plugins_of_build(const char *program)
{
    static const char *const as_nobody[] = {"setpriv",
                                            "--reuid=65534",
                                            "--regid=65534",
                                            "--clear-groups",
                                            "--inh-caps=+dac_override",
                                            "--ambient-caps=+dac_override"};
    char *found = g_find_program_in_path(program), *own = resolve_name(found ? found : program),
         *folder = g_path_get_dirname(own);
    char *plugins = g_build_filename(folder, "plugins", NULL),
         *ours = g_build_filename(plugins, SERIES, "epan", NULL);

    if (g_file_test(ours, G_FILE_TEST_IS_DIR)) {
        (void)g_setenv("WIRESHARK_PLUGIN_DIR", plugins, false);
        for (unsigned i = 0; i < G_N_ELEMENTS(as_nobody) && is_root(); i++)
            g_ptr_array_add(tshark, (char *)as_nobody[i]);
    }
    g_free(ours);
    g_free(plugins);
    g_free(folder);
    g_free(own);
    g_free(found);
}

void
find_tshark(const char *program)
{
    char *path = g_find_program_in_path("tshark");

    if (!path)
        fail("tshark was not found. Install it (on Debian: apt-get install tshark), or add its "
             "folder to PATH");
    tshark = g_ptr_array_new();
    use_plugins_of_build(program);
    g_ptr_array_add(tshark, path);
    undo_on_failure(remove_temporary_files);
    (void)signal(SIGINT, end_by_signal);
    (void)signal(SIGTERM, end_by_signal);
}

/* Returns whether it succeeded. */
static bool
run(char **command, char **output, char **errors)
{
    GError *error = NULL;
    int status;

    if (!g_spawn_sync(NULL, command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, output, errors, &status,
                      &error))
        fail("%s could not be started: %s. Install it, or add its folder to PATH", command[0],
             error->message);
    return status == 0;
}

static void
add_words(GPtrArray *command, const char *const *words)
{
    while (words && *words)
        g_ptr_array_add(command, (char *)*words++);
}

bool
is_secret(const char *option)
{
    return g_regex_match_simple("^(-o)?(uat:|[\\w.]*(key|psk|pass|secret))", option,
                                G_REGEX_CASELESS, 0);
}

/* tshark repeats an option that it rejects, and greets root. */
static char *
explain_failure(const char *errors, char **user_options)
{
    GString *text = g_string_new(NULL);
    char **lines = g_strsplit(errors, "\n", -1);
    bool has_secret = false;

    for (char **option = user_options; *option; option++)
        has_secret |= is_secret(*option);
    if (strstr(errors, "Invalid -z argument \"ghc,json\""))
        fail("tshark has no GHC plugin with the verdict. Install the plugin of this version for "
             "Wireshark " SERIES
             ", system-wide if you are root, and check with: tshark -G plugins");
    for (char **line = lines; *line; line++) {
        if (*g_strstrip(*line) && !g_str_has_prefix(*line, "Running as user"))
            g_string_append_printf(text, "%s%s", text->len ? " " : "", *line);
    }
    g_strfreev(lines);
    if (has_secret && (strstr(text->str, "Invalid -o") || strstr(text->str, "-o flag")))
        g_string_assign(
            text, "tshark rejects an option after --, which is not repeated here as it may hold a "
                  "key. A key is given as -o 'uat:ieee802154_keys:\"KEY\",\"INDEX\",\"No hash\"'");
    if (text->len == 0)
        g_string_assign(text, "tshark ended without a verdict or a message. Run tshark -r on the "
                              "file to see how far it gets");
    return g_string_free(text, false);
}

report_t *
run_tshark(const char *file, unsigned frames, const GPtrArray *options, char **user_options,
           char **problem)
{
    GPtrArray *command = g_ptr_array_copy(tshark, NULL, NULL);
    char count[sizeof "4294967295"], *output, *errors;

    (void)snprintf(count, sizeof count, "%u", frames);
    add_words(command, (const char *[]){"-n", "-q", "-z", "ghc,json", "-r", file,
                                        frames ? "-c" : NULL, count, NULL});
    g_ptr_array_extend(command, (GPtrArray *)options, NULL, NULL);
    add_words(command, (const char *const *)user_options);
    g_ptr_array_add(command, NULL);

    const bool succeeded = run((char **)command->pdata, &output, &errors),
               cut = !succeeded && strstr(errors, "cut short");
    report_t *report = succeeded || cut ? parse_report(output) : NULL;

    if (report)
        report->cut = cut;
    else
        *problem = explain_failure(errors, user_options);
    g_free(output);
    g_free(errors);
    g_ptr_array_unref(command);
    return report;
}

static int
open_temporary(unsigned which)
{
    GError *error = NULL;
    const int file = g_file_open_tmp("ghctool-XXXXXX", &temporary[which], &error);

    if (file < 0)
        fail("%s; set TMPDIR to a folder that can be written", error->message);
    return file;
}

/* editcap copies a cut file as far as it is whole. */
char *
change_link_type(const char *file, const char *encapsulation, char **problem)
{
    char *errors, *input = file[0] == '-' ? g_build_filename(".", file, NULL) : g_strdup(file);

    (void)g_close(open_temporary(1), NULL);

    const bool succeeded =
        run((char *[]){"editcap", "-T", (char *)encapsulation, input, temporary[1], NULL}, NULL,
            &errors) ||
        strstr(errors, "cut short");

    if (!succeeded)
        *problem = g_strdup(g_strstrip(errors));
    g_free(errors);
    g_free(input);
    return succeeded ? temporary[1] : NULL;
}

char *
copy_stream(const char *name, char **problem)
{
    const int from = strcmp(name, "-") == 0 ? STANDARD_INPUT : g_open(name, O_RDONLY | O_BINARY, 0);
    static char bytes[1 << 16];
    gssize len = -1;

    if (from == STANDARD_INPUT && isatty(from))
        fail("- stands for standard input, which is a terminal here; pipe a capture in, or name a "
             "file");
    if (from >= 0) {
        const int to = open_temporary(0);

        while ((len = read(from, bytes, sizeof bytes)) > 0) {
            if (write(to, bytes, (unsigned)len) != len)
                fail("%s cannot be written; set TMPDIR to a folder with room for the capture",
                     temporary[0]);
        }
        (void)g_close(to, NULL);
    }
    if (len < 0)
        *problem = g_strdup_printf("it cannot be read: %s", g_strerror(errno));
    if (from > STANDARD_INPUT)
        (void)g_close(from, NULL);
    return len < 0 ? NULL : temporary[0];
}

char *
personal_folder(void)
{
    static const char label[] = "Personal configuration:";
    GPtrArray *command = g_ptr_array_copy(tshark, NULL, NULL);
    char *output, *errors;

    add_words(command, (const char *[]){"-G", "folders", NULL});
    g_ptr_array_add(command, NULL);
    (void)run((char **)command->pdata, &output, &errors);

    const char *line = strstr(output, label);

    if (!line)
        fail("tshark -G folders does not name the folder of your settings");

    char *folder =
        g_strstrip(g_strndup(line + strlen(label), strcspn(line, "\r\n") - strlen(label)));

    g_free(output);
    g_free(errors);
    g_ptr_array_unref(command);
    return folder;
}

static GAsyncQueue *progress_ends;

static void *
tick(void *name)
{
    int width = 0;

    for (unsigned seconds = 1; !g_async_queue_timeout_pop(progress_ends, G_USEC_PER_SEC); seconds++)
        width = fprintf(stderr, "\rReading %s... %u s", (char *)name, seconds);
    if (width > 0)
        (void)fprintf(stderr, "\r%*s\r", width, "");
    return NULL;
}

void
show_progress(const char *name)
{
    static GThread *thread;

    if (name && isatty(STANDARD_ERROR)) {
        progress_ends = g_async_queue_new();
        thread = g_thread_new("progress", tick, (char *)name);
    } else if (thread) {
        g_async_queue_push(progress_ends, thread);
        g_thread_join(g_steal_pointer(&thread));
        g_async_queue_unref(progress_ends);
    }
}
