# shellcheck shell=bash
# Builds Wireshark and the libraries that it needs on Windows, from Debian's sources.
# Each function runs in the folder that holds the sources, and installs into $WINDOWS_PREFIX.
#
# SPDX-License-Identifier: GPL-2.0-or-later

# fetch PACKAGE: unpacks its source into a folder of that name.
fetch() {
    local release
    [[ ! -d $1 ]] || return 0
    release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
    mkdir -p "$1.download"
    (cd "$1.download" && apt-get source "$1/$release") && mv "$1.download"/*/ "$1"
}

# cross_build SOURCE BUILD TARGETS [CMAKE_OPTION...]
cross_build() {
    local targets
    read -ra targets <<<"$3"
    cmake -S "$1" -B "$2" -G Ninja --toolchain "${project:?}/cmake/MinGW.cmake" \
        "-DCMAKE_INSTALL_PREFIX=$WINDOWS_PREFIX" "${@:4}" &&
        cmake --build "$2" --parallel "$(nproc)" --target "${targets[@]}"
}

build_pcre2() {
    fetch pcre2 && cross_build pcre2 pcre2.build install -DBUILD_SHARED_LIBS=ON \
        -DBUILD_STATIC_LIBS=OFF -DPCRE2_BUILD_TESTS=OFF -DPCRE2_BUILD_PCRE2GREP=OFF
}

build_cares() {
    fetch c-ares && cross_build c-ares c-ares.build install -DCARES_BUILD_TOOLS=OFF \
        -DCMAKE_C_FLAGS=-DINADDRSZ=4
}

build_ffi() {
    fetch libffi && (cd libffi && autoreconf -fi &&
        ./configure --host=x86_64-w64-mingw32 "--prefix=$WINDOWS_PREFIX" --disable-docs &&
        make install)
}

# GLib insists on gettext. This one translates nothing.
build_intl() {
    local function
    mkdir -p "$WINDOWS_PREFIX"/{include,lib}
    : >intl.c
    printf '%s\n' '#ifdef __cplusplus' '#define EXTERN_TO_C extern "C"' '#else' \
        '#define EXTERN_TO_C' '#endif' >"$WINDOWS_PREFIX/include/libintl.h"
    for function in 'gettext(const char *text)' 'dgettext(const char *domain, const char *text)' \
        'dcgettext(const char *domain, const char *text, int category)' \
        'ngettext(const char *text, const char *plural, unsigned long count)' \
        'dngettext(const char *domain, const char *text, const char *plural, unsigned long count)' \
        'textdomain(const char *text)' 'bindtextdomain(const char *domain, const char *text)' \
        'bind_textdomain_codeset(const char *domain, const char *text)'; do
        echo "EXTERN_TO_C char *$function;" >>"$WINDOWS_PREFIX/include/libintl.h"
        echo "char *$function { return (char *)(text ? text : \"\"); }" >>intl.c
    done
    echo '#define LC_MESSAGES 1729' >>"$WINDOWS_PREFIX/include/libintl.h"
    x86_64-w64-mingw32-gcc -c intl.c && x86_64-w64-mingw32-ar rcs "$WINDOWS_PREFIX/lib/libintl.a" intl.o
}

build_glib() {
    cat >glib.ini <<END
[binaries]
c = 'x86_64-w64-mingw32-gcc'
cpp = 'x86_64-w64-mingw32-g++'
ar = 'x86_64-w64-mingw32-ar'
strip = 'x86_64-w64-mingw32-strip'
windres = 'x86_64-w64-mingw32-windres'
pkgconfig = 'pkg-config'
[built-in options]
c_args = ['-w', '-I$WINDOWS_PREFIX/include']
c_link_args = ['-L$WINDOWS_PREFIX/lib']
cpp_args = c_args
cpp_link_args = c_link_args
[host_machine]
system = 'windows'
cpu_family = 'x86_64'
cpu = 'x86_64'
endian = 'little'
END
    fetch glib2.0 && rm -rf glib.build &&
        meson setup glib.build glib2.0 --cross-file glib.ini "--prefix=$WINDOWS_PREFIX" \
            --buildtype=plain --wrap-mode=nodownload -Dtests=false -Dnls=disabled &&
        meson install -C glib.build
}

# Wireshark 4.0 was not made for a cross build. It spells two headers with capitals, lacks one include
# where there is no pcap, and runs its parser generator, which must therefore be a Linux program.
build_wireshark() {
    local header
    fetch wireshark || return
    for header in Ws2tcpip VersionHelpers; do
        [[ -e $WINDOWS_PREFIX/include/$header.h ]] ||
            echo "#include <${header,,}.h>" >"$WINDOWS_PREFIX/include/$header.h"
    done
    grep -q feature_list.h wireshark/capture/capture-wpcap.c ||
        sed -i '0,/#include <glib.h>/ s||&\n#include <wsutil/feature_list.h>|' \
            wireshark/capture/capture-wpcap.c
    rm -rf wireshark/plugins/epan/{common,ghc,ccnx,roger}
    cp -a "$project"/plugins/epan/* wireshark/plugins/epan
    export MSYSTEM=MINGW64 CPATH=$WINDOWS_PREFIX/include
    cross_build wireshark wireshark.build lemon -DCMAKE_CROSSCOMPILING_EMULATOR=wine \
        -DCMAKE_BUILD_TYPE=None -DBUILD_wireshark=OFF -DENABLE_WERROR=OFF -DENABLE_PCAP=OFF \
        '-DCUSTOM_PLUGIN_SRC_DIR=plugins/epan/ghc;plugins/epan/ccnx;plugins/epan/roger' &&
        cc -o wireshark.build/run/lemon.exe wireshark/tools/lemon/lemon.c &&
        cmake --build wireshark.build --parallel "$(nproc)" --target tshark ghc ccnx roger &&
        cp -u wireshark.build/run/*.dll.a "$WINDOWS_PREFIX/lib" &&
        describe_wireshark "$(sed -n 's/^#define VERSION "\(.*\)"/\1/p' wireshark.build/config.h)" \
            "-I$PWD/wireshark -I$PWD/wireshark/include -I$PWD/wireshark.build"
}
