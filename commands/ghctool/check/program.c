/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "check/program.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "command.h"

#define MAX_ANSWER_LEN (1U << 20)

/* A group of its own, so that the children of a script can be ended with it. */
static void
prepare_child(void *data)
{
    (void)data;
    (void)setpgid(0, 0);
    (void)signal(SIGPIPE, SIG_DFL);
}

program_t
program_start(char **command, double patience)
{
    program_t program = {.patience = patience};
    GError *error = NULL;

    (void)signal(SIGPIPE, SIG_IGN);
    if (!g_spawn_async_with_pipes(
            NULL, command, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, prepare_child,
            NULL, &program.pid, &program.input, &program.output, NULL, &error))
        fail("%s cannot be started: %s", command[0],
             error->code == G_SPAWN_ERROR_NOENT ? "it was not found" : error->message);
    (void)fcntl(program.input, F_SETFL, O_NONBLOCK);
    program.unread = g_string_new(NULL);
    return program;
}

static gint64
deadline_of(const program_t *program)
{
    return g_get_monotonic_time() + (gint64)(program->patience * G_USEC_PER_SEC);
}

static bool
wait_for(int descriptor, short event, gint64 deadline)
{
    struct pollfd wanted = {descriptor, event, 0};

    for (gint64 left; (left = deadline - g_get_monotonic_time()) > 0;) {
        if (poll(&wanted, 1, (int)(left / 1000) + 1) > 0)
            return true;
    }
    return false;
}

/* Returns how it ended, to be freed, or NULL for an exit with status 0. */
static char *
await_end(program_t *program, gint64 deadline)
{
    int status = 0;
    pid_t ended;

    while ((ended = waitpid(program->pid, &status, WNOHANG)) == 0 &&
           g_get_monotonic_time() < deadline)
        g_usleep(1000);
    (void)kill(-program->pid, SIGKILL);
    if (ended == 0)
        (void)waitpid(program->pid, NULL, 0);
    program->pid = 0;
    if (ended != 0 && WIFSIGNALED(status))
        return g_strdup_printf("crashed with signal %d (%s)", WTERMSIG(status),
                               g_strsignal(WTERMSIG(status)));
    return ended != 0 && status != 0 ? g_strdup_printf("exited with status %d", WEXITSTATUS(status))
                                     : NULL;
}

/* A program that has gone shows when its answer is read. */
static void
send_line(const program_t *program, const char *line, gint64 deadline)
{
    for (size_t left = strlen(line); left > 0 && wait_for(program->input, POLLOUT, deadline);) {
        const ssize_t sent = write(program->input, line, left);

        if (sent < 0 && errno != EAGAIN)
            return;
        line += MAX(sent, 0);
        left -= (size_t)MAX(sent, 0);
    }
}

static void
receive(program_t *program, gint64 deadline)
{
    char bytes[4096];

    if (!wait_for(program->output, POLLIN, deadline)) {
        program->trouble = g_strdup_printf(
            "gave no whole line of answer in %g s: it hangs, or does not flush its output after "
            "each line",
            program->patience);
        return;
    }

    const ssize_t len = read(program->output, bytes, sizeof bytes);

    if (len > 0)
        g_string_append_len(program->unread, bytes, len);
    else if (!(program->trouble = await_end(program, deadline)))
        program->trouble = g_strdup("ended its output without an answer; it must answer each line "
                                    "until its input ends");
    if (program->unread->len > MAX_ANSWER_LEN && !program->trouble)
        program->trouble = g_strdup("wrote a line of more than a megabyte");
}

char *
program_ask(program_t *program, const char *line)
{
    const gint64 deadline = deadline_of(program);
    const char *end = NULL;

    if (!program->trouble)
        send_line(program, line, deadline);
    while (!program->trouble && !(end = memchr(program->unread->str, '\n', program->unread->len)))
        receive(program, deadline);
    if (program->trouble)
        return NULL;

    const gssize len = end - program->unread->str;
    char *answer = g_utf8_make_valid(program->unread->str, len);

    g_string_erase(program->unread, 0, len + 1);
    return g_strstrip(answer);
}

void
program_finish(program_t *program)
{
    close(program->input);
    if (program->pid) {
        char *ending = await_end(program, program->trouble ? 0 : deadline_of(program));

        if (program->trouble)
            g_free(ending);
        else
            program->trouble = ending;
    }
    close(program->output);
    g_string_free(program->unread, true);
}
