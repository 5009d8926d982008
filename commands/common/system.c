/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "system.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

#include <glib/gstdio.h>

#ifdef _WIN32

#include <windows.h>

char **
prepare_process(char **argv)
{
    (void)argv;
    (void)_setmode(STANDARD_INPUT, _O_BINARY);
    (void)_setmode(STANDARD_OUTPUT, _O_BINARY);
    return g_win32_get_command_line();
}

/* A pipe cannot be waited for, only looked into. One that is broken is ready to say so. */
bool
wait_for_input(int descriptor, int milliseconds)
{
    HANDLE handle = (HANDLE)_get_osfhandle(descriptor);
    const gint64 deadline = g_get_monotonic_time() + (gint64)milliseconds * 1000;
    DWORD waiting;

    if (GetFileType(handle) != FILE_TYPE_PIPE)
        return true;
    for (unsigned tries = 0; PeekNamedPipe(handle, NULL, 0, NULL, &waiting, NULL) && waiting == 0;
         tries++) {
        if (milliseconds >= 0 && g_get_monotonic_time() >= deadline)
            return false;
        /* The shortest sleep takes up to 16 ms, and an answer often comes sooner. */
        Sleep(tries < 1000 ? 0 : 1);
    }
    return true;
}

bool
identify_file(const char *name, int descriptor, file_id_t *id)
{
    const bool standard = strcmp(name, "-") == 0;
    const int file = standard                                    ? descriptor
                     : g_file_test(name, G_FILE_TEST_IS_REGULAR) ? g_open(name, O_RDONLY, 0)
                                                                 : -1;
    BY_HANDLE_FILE_INFORMATION facts;

    if (file < 0)
        return false;

    HANDLE handle = (HANDLE)_get_osfhandle(file);
    const bool found =
        GetFileType(handle) == FILE_TYPE_DISK && GetFileInformationByHandle(handle, &facts);

    if (found)
        *id = (file_id_t){facts.dwVolumeSerialNumber,
                          (uint64_t)facts.nFileIndexHigh << 32 | facts.nFileIndexLow};
    if (!standard)
        close(file);
    return found;
}

char *
resolve_name(const char *name)
{
    return g_strdup(name);
}

bool
is_root(void)
{
    return false;
}

#else
#include <poll.h>

char **
prepare_process(char **argv)
{
    return g_strdupv(argv);
}

bool
wait_for_input(int descriptor, int milliseconds)
{
    return poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, milliseconds) != 0;
}

bool
identify_file(const char *name, int descriptor, file_id_t *id)
{
    struct stat file;

    if ((strcmp(name, "-") == 0 ? fstat(descriptor, &file) : stat(name, &file)) != 0)
        return false;
    *id = (file_id_t){file.st_dev, file.st_ino};
    return S_ISREG(file.st_mode);
}

char *
resolve_name(const char *name)
{
    char *real = realpath(name, NULL), *resolved = g_strdup(real ? real : name);

    free(real);
    return resolved;
}

bool
is_root(void)
{
    return geteuid() == 0;
}

#endif
