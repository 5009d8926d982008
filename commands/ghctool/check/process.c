/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "check/process.h"

#include "command.h"

static process_t
spawn(char **command, GSpawnChildSetupFunc prepare)
{
    process_t process;
    GError *error = NULL;

    if (!g_spawn_async_with_pipes(NULL, command, NULL,
                                  G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, prepare, NULL,
                                  &process.pid, &process.input, &process.output, NULL, &error))
        fail("%s cannot be started: %s", command[0],
             error->code == G_SPAWN_ERROR_NOENT ? "it was not found" : error->message);
    return process;
}

#ifdef _WIN32

#include <io.h>
#include <windows.h>

enum {
    /* A pipe that does not wait takes all of a write or none. */
    LARGEST_WRITE = 512,
};

process_t
process_start(char **command)
{
    DWORD mode = PIPE_NOWAIT;

    /* The child inherits this, so that a crash opens no dialog. */
    (void)SetErrorMode(SEM_NOGPFAULTERRORBOX);

    const process_t process = spawn(command, NULL);

    (void)SetNamedPipeHandleState((HANDLE)_get_osfhandle(process.input), &mode, NULL, NULL);
    return process;
}

gssize
process_write(const process_t *process, const char *bytes, size_t len)
{
    DWORD sent;

    return WriteFile((HANDLE)_get_osfhandle(process->input), bytes, (DWORD)MIN(len, LARGEST_WRITE),
                     &sent, NULL)
               ? (gssize)sent
               : -1;
}

char *
process_await_end(process_t *process, gint64 deadline)
{
    const gint64 left = MAX(deadline - g_get_monotonic_time(), 0) / 1000;
    DWORD status = 0;

    if (WaitForSingleObject(process->pid, (DWORD)left) == WAIT_OBJECT_0)
        (void)GetExitCodeProcess(process->pid, &status);
    else
        (void)TerminateProcess(process->pid, 1);
    g_spawn_close_pid(process->pid);
    process->pid = NULL;
    if (status >> 30 == 3)
        return g_strdup_printf("crashed with exception 0x%08x", (unsigned)status);
    return status != 0 ? g_strdup_printf("exited with status %u", (unsigned)status) : NULL;
}

#else

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

/* A group of its own, so that the children of a script can be ended with it. */
static void
prepare_child(void *data)
{
    (void)data;
    (void)setpgid(0, 0);
    (void)signal(SIGPIPE, SIG_DFL);
}

process_t
process_start(char **command)
{
    (void)signal(SIGPIPE, SIG_IGN);

    const process_t process = spawn(command, prepare_child);

    (void)fcntl(process.input, F_SETFL, O_NONBLOCK);
    return process;
}

gssize
process_write(const process_t *process, const char *bytes, size_t len)
{
    const gssize sent = write(process->input, bytes, len);

    return sent < 0 && errno == EAGAIN ? 0 : sent;
}

char *
process_await_end(process_t *process, gint64 deadline)
{
    int status = 0;
    pid_t ended;

    while ((ended = waitpid(process->pid, &status, WNOHANG)) == 0 &&
           g_get_monotonic_time() < deadline)
        g_usleep(1000);
    (void)kill(-process->pid, SIGKILL);
    if (ended == 0)
        (void)waitpid(process->pid, NULL, 0);
    process->pid = 0;
    if (ended != 0 && WIFSIGNALED(status))
        return g_strdup_printf("crashed with signal %d (%s)", WTERMSIG(status),
                               g_strsignal(WTERMSIG(status)));
    return ended != 0 && status != 0 ? g_strdup_printf("exited with status %d", WEXITSTATUS(status))
                                     : NULL;
}

#endif
