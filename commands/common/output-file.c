/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "output-file.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>

#include <glib/gstdio.h>

#include "command.h"
#include "system.h"

enum {
    MAY_WRITE = 2, /* W_OK, which MSVC lacks */
};

static char *final_name, *draft_name;

static void
remove_draft(void)
{
    (void)g_unlink(draft_name);
}

static void
end_by_signal(int number)
{
    (void)unlink(draft_name);
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

/* A pipe or a device cannot be replaced, and has nothing to lose. */
const char *
begin_output_file(const char *name, const char *input)
{
    file_id_t in, out;
    GStatBuf old = {.st_mode = 0666};
    const bool replaces = identify_file(name, STANDARD_OUTPUT, &out);

    if (replaces && identify_file(input, STANDARD_INPUT, &in) && in.device == out.device &&
        in.number == out.number)
        fail("%s would be overwritten while it is read; give the output another name",
             strcmp(name, "-") == 0 ? input : name);
    if (strcmp(name, "-") == 0 || (!replaces && g_file_test(name, G_FILE_TEST_EXISTS)))
        return name;
    final_name = resolve_name(name);
    draft_name = g_strconcat(final_name, ".XXXXXX", NULL);

    const int draft = replaces && (g_access(name, MAY_WRITE) != 0 || g_stat(name, &old) != 0)
                          ? -1
                          : g_mkstemp_full(draft_name, O_WRONLY, (int)(old.st_mode & 0777));

    if (draft < 0)
        fail("%s cannot be written: %s", name, g_strerror(errno));
    (void)g_close(draft, NULL);
    undo_on_failure(remove_draft);
    (void)signal(SIGINT, end_by_signal);
    (void)signal(SIGTERM, end_by_signal);
#ifdef SIGPIPE
    (void)signal(SIGPIPE, end_by_signal);
#endif
    return draft_name;
}

void
finish_output_file(void)
{
    if (draft_name && g_rename(draft_name, final_name) != 0)
        fail("%s cannot be written: %s", final_name, g_strerror(errno));
}
