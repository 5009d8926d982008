# shellcheck shell=bash
# What the scripts in tools/ share: installing packages, and building.
#
# SPDX-License-Identifier: GPL-2.0-or-later
set -euo pipefail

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

# need PACKAGE...: installs the missing ones. Without apt, that is left to the user.
need() {
    local package missing=()
    command -v apt-get >/dev/null || return 0
    for package; do
        [[ $(dpkg-query -Wf '${db:Status-Status} ' "$package" 2>/dev/null) =~ (^| )installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    {
        echo "Installing with apt-get: ${missing[*]}"
        as_root apt-get update -qq || echo "Going on with the package lists at hand."
        as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -qq --no-install-recommends "${missing[@]}"
    } </dev/null >&2
}

need_build_tools() {
    need cmake gcc libc6-dev libglib2.0-dev libwireshark-dev make pkgconf tshark
}

need_test_tools() {
    need_build_tools
    need git libcmocka-dev python3-cryptography python3-pytest python3-pytest-xdist
}

# build FOLDER TARGETS [CMAKE_OPTION...]: says nothing unless it fails.
build() {
    local folder=$1 targets log
    read -ra targets <<<"$2"
    shift 2
    log=$({ cmake -S "$project" -B "$folder" "$@" &&
        cmake --build "$folder" --parallel "$(nproc)" --target "${targets[@]}"; } </dev/null 2>&1) ||
        fail "the build failed:"$'\n'"$log"
}
