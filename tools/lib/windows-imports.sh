# shellcheck shell=bash
# Stands in for GLib and Wireshark on Windows, well enough to compile and link: the installed headers,
# and import libraries with the names that the installed libraries export.
#
# SPDX-License-Identifier: GPL-2.0-or-later

# import_library FOLDER NAME [WINDOWS_ONLY_FUNCTION...]
import_library() {
    {
        printf '%s\n' "LIBRARY \"lib$2.dll\"" EXPORTS "${@:3}"
        nm -D --defined-only "$1/lib$2.so" | awk '{ print $3, $2 == "T" ? "" : "DATA" }'
    } >"$2.def"
    x86_64-w64-mingw32-dlltool -d "$2.def" -l "$WINDOWS_PREFIX/lib/lib$2.dll.a"
}

# describe_library NAME VERSION CFLAGS LIBS: writes its file for pkg-config.
describe_library() {
    printf '%s\n' "plugindir=$WINDOWS_PREFIX/plugins" "Name: $1" "Description: $1" "Version: $2" \
        "Cflags: $3" "Libs: $4" >"$WINDOWS_PREFIX/lib/pkgconfig/$1.pc"
}

# describe_wireshark VERSION CFLAGS
describe_wireshark() {
    describe_library wireshark "$1" "$2" "-L$WINDOWS_PREFIX/lib -lwireshark -lwsutil"
    echo 'Requires: glib-2.0' >>"$WINDOWS_PREFIX/lib/pkgconfig/wireshark.pc"
}

# fake_glib HOST_LIBRARY_FOLDER. On Windows a long has 32 bits, and a process is a handle.
fake_glib() {
    [[ ! -e $WINDOWS_PREFIX/lib/pkgconfig/glib-2.0.pc ]] || return 0
    sed -E 's/signed long (g[a-z0-9]+);/signed long long \1;/; s/"l([iu]?)"/"ll\1"/; s/(##U?L)\)/\1L)/
        /POINTER/ s/\(glong\)/(gint64)/; /POINTER/ s/\(gulong\)/(guint64)/
        s/(SIZEOF_LONG +)8/\14/; s/G_MAXULONG$/G_MAXUINT64/; s/int GPid/void *GPid/
        s/#define G_OS_UNIX/#define G_OS_WIN32\n#define G_PLATFORM_WIN32/; /GLIB_HAVE_ALLOCA_H/ d' \
        "$1/glib-2.0/include/glibconfig.h" >"$WINDOWS_PREFIX/include/glibconfig.h"
    import_library "$1" glib-2.0 g_win32_get_command_line
    describe_library glib-2.0 2 "-I/usr/include/glib-2.0 -I$WINDOWS_PREFIX/include" \
        "-L$WINDOWS_PREFIX/lib -lglib-2.0"
}

# fake_wireshark HOST_LIBRARY_FOLDER VERSION
fake_wireshark() {
    local library
    [[ ! -e $WINDOWS_PREFIX/lib/pkgconfig/wireshark.pc ]] || return 0
    for library in wireshark wiretap wsutil; do
        import_library "$1" "$library"
    done
    describe_wireshark "$2" -I/usr/include/wireshark
}
