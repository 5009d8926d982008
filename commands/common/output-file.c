/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "output-file.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <glib/gstdio.h>

#include "command.h"

static char *final_name, *draft_name;

static void
remove_draft(void)
{
    (void)unlink(draft_name);
}

static void
end_by_signal(int number)
{
    (void)unlink(draft_name);
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

static bool
find_file(const char *name, int standard, struct stat *file)
{
    return (strcmp(name, "-") == 0 ? fstat(standard, file) : stat(name, file)) == 0;
}

/* A pipe or a device cannot be replaced, and has nothing to lose. */
const char *
begin_output_file(const char *name, const char *input)
{
    struct stat in, out;
    const bool exists = find_file(name, STDOUT_FILENO, &out);

    if (exists && S_ISREG(out.st_mode) && find_file(input, STDIN_FILENO, &in) &&
        in.st_dev == out.st_dev && in.st_ino == out.st_ino)
        fail("%s would be overwritten while it is read; give the output another name",
             strcmp(name, "-") == 0 ? input : name);
    if (strcmp(name, "-") == 0 || (exists && !S_ISREG(out.st_mode)))
        return name;
    final_name = exists ? realpath(name, NULL) : strdup(name);
    draft_name = g_strconcat(final_name, ".XXXXXX", NULL);

    const int draft =
        exists && access(name, W_OK) != 0
            ? -1
            : g_mkstemp_full(draft_name, O_WRONLY, exists ? (int)(out.st_mode & 0777) : 0666);

    if (draft < 0)
        fail("%s cannot be written: %s", name, g_strerror(errno));
    close(draft);
    undo_on_failure(remove_draft);
    (void)signal(SIGINT, end_by_signal);
    (void)signal(SIGTERM, end_by_signal);
    (void)signal(SIGPIPE, end_by_signal);
    return draft_name;
}

void
finish_output_file(void)
{
    if (draft_name && g_rename(draft_name, final_name) != 0)
        fail("%s cannot be written: %s", final_name, g_strerror(errno));
}
