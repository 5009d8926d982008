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
        grep -E '^6LoWPAN Generic|^ {4}[0-9]+\.\.' | sed -E 's/^/  /; s/^(.{97}).{4,}/\1.../'
    echo
    echo "A packet with a bad checksum, and the mistake of its sender that the checksum confirms:"
    "$@" -r "$captures/mistakes.pcap" -c 1 -O ghc | sed -n 's/.*Expert Info ([^)]*): \(Put.*\)]$/\1/p' |
        fold -s -w 96 | sed 's/^/  /'
    cat <<'END'

Try next:
  tools/run --gui test/captures/mistakes.pcap              the Wireshark window
  tools/run -r test/captures/mistakes.pcap -qz ghc,tree    who is wrong, and how
  tools/run -r YOUR.pcap -Y 'ghc.fault || ghc.cause'       any other arguments go to tshark
  build/run/ghctool --help                                 bytes without a capture
END
}
