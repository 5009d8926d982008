# shellcheck shell=bash
# What the scripts in tools/ share: their help, installing packages, and building.
#
# SPDX-License-Identifier: GPL-2.0-or-later
set -euo pipefail

# A script's help is the comment at its top.
if [[ ${1:-} == --help || ${1:-} == -h ]]; then
    sed -En '2,/SPDX/ { /SPDX/ q; s/^# ?//p }' "$0" | sed '1 s|^|Usage: tools/|; $ d'
    exit 0
fi

project=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
# Debian's own Python, which is the one that sees Debian's modules.
export PYTHON=${PYTHON:-/usr/bin/python3}

fail() {
    echo "${0##*/}: $*" >&2
    exit 1
}

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# quietly MESSAGE COMMAND...: prints the message, if any, and then a dot every two seconds. If the
# command fails, it prints the end of its output and keeps the whole in a file.
quietly() {
    local log dots status=0
    log=$(mktemp -t "${0##*/}.XXXXXX.log")
    if [[ -n $1 ]]; then
        printf '%s...' "$1" >&2
        while sleep 2 2>/dev/null && kill -0 $$ 2>/dev/null; do printf . >&2; done >/dev/null 9>&- &
        dots=$!
    fi
    "${@:2}" </dev/null >"$log" 2>&1 || status=$?
    if [[ -n $1 ]]; then
        kill "$dots"
        echo >&2
    fi
    if ((status != 0)); then
        tail -n 30 "$log" >&2
        fail "${1:-The build} failed; the whole log is $log"
    fi
    rm "$log"
}

install_packages() {
    as_root apt-get update -qq || echo "Going on with the package lists at hand."
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@"
}

# need PACKAGE...: installs the missing ones. Without apt, that is left to the user.
need() {
    local package missing=()
    command -v apt-get >/dev/null || return 0
    for package; do
        [[ $(dpkg-query -Wf '${db:Status-Status} ' "$package" 2>/dev/null) =~ (^| )installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    # So that a question for the password comes before the dots.
    as_root true || fail "as root, run: apt-get install ${missing[*]}"
    quietly "Installing ${missing[*]} with apt-get" install_packages "${missing[@]}"
}

need_build_tools() {
    need cmake gcc libc6-dev libglib2.0-dev libwireshark-dev libwiretap-dev make pkgconf tshark
}

need_test_tools() {
    need_build_tools
    need git libcmocka-dev python3-cryptography python3-pytest python3-pytest-xdist \
        openbox wireshark xclip xdotool xvfb
}

configure_and_build() {
    local targets
    read -ra targets <<<"$2"
    cmake -S "$project" -B "$1" "${@:3}" &&
        cmake --build "$1" --parallel "$(nproc)" --target "${targets[@]}"
}

# build FOLDER TARGETS [CMAKE_OPTION...]: announces only the first build in a folder.
build() {
    local message=
    [[ -e $1/CMakeCache.txt ]] || message="Building in ${1#"$project"/}"
    quietly "$message" configure_and_build "$@"
}
