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

# quietly MESSAGE COMMAND...: prints the message, if any, and the command's output only if it fails.
quietly() {
    local log
    [[ -z $1 ]] || echo "$1..." >&2
    log=$("${@:2}" </dev/null 2>&1) || fail "${1:-$2} failed:"$'\n'"$log"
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
    ((${#missing[@]} == 0)) ||
        quietly "Installing ${missing[*]} with apt-get" install_packages "${missing[@]}"
}

need_build_tools() {
    need cmake gcc libc6-dev libglib2.0-dev libwireshark-dev libwiretap-dev make pkgconf tshark
}

need_test_tools() {
    need_build_tools
    need git libcmocka-dev python3-cryptography python3-pytest python3-pytest-xdist
}

# build FOLDER TARGETS [CMAKE_OPTION...]: announces only the first build in a folder.
build() {
    local folder=$1 targets message=
    read -ra targets <<<"$2"
    shift 2
    [[ -e $folder/CMakeCache.txt ]] || message="Building in ${folder#"$project"/}"
    quietly "$message" cmake -S "$project" -B "$folder" "$@"
    quietly "" cmake --build "$folder" --parallel "$(nproc)" --target "${targets[@]}"
}
