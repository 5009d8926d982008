# shellcheck shell=bash
# The one screen that tools/run shows without arguments.
#
# SPDX-License-Identifier: GPL-2.0-or-later

# tour CAPTURE_FOLDER TSHARK...
tour() {
    local captures=$1
    shift
    echo "A Neighbor Solicitation from RFC 7400. Each line is one step, and the bytes that it makes:"
    "$@" -r "$captures/rfc7400-examples.pcap" -Y 'icmpv6.type == 135' -O ghc |
        grep -E '^6LoWPAN Generic|^ {4}[0-9]+\.\.' |
        sed -En 's/^/  /; s/^(.{97}).{4,}/\1.../; 1,6 p; 7 s/[^ ].*/.../p'
    echo
    echo "Who is wrong in a capture from an interop test, with GHC and without (-z ghc,verdict):"
    "$@" -r "$captures/interop.pcap" -q -z ghc,verdict |
        awk -F ' *[|] *' '/^ *[0-9]+ [|]/ {
            printf "  %s: %s, in %d of %d packets\n", $2, $3, $4, $5
            sub(/, or in Edit.*/, "", $7)
            if ($3 != "sound") print "      " $7 }'
    cat <<'END'

Try next:
  build/run/ghctool verdict YOUR.pcap            finds the settings, and says who is wrong
  tools/run -r YOUR.pcap -Y 'ghc.fault || ghc.cause || ghc.bad_checksum'
  tools/run --gui test/captures/interop.pcap     the window; see Statistics > 6LoWPAN Report
  build/run/ghctool --help                       bytes without a capture
END
}
