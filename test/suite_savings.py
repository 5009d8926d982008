"""The savings analysis and the statistics.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import random

from harness import dialect, statistics
from senders.lowpan import bytecode, examples
from senders.lowpan.compress import Sender, rfrags, run_on_fragments, without_ghc
from senders.lowpan.links import wpan
from senders.lowpan.packet import HOP_BY_HOP, UDP, Extension, ICMPv6, IPv6, datagram, echo, ip
from senders.lowpan.traffic import frames_for, payload

ANALYZE = '-o', 'ghc.analyze_savings:TRUE'
DICTIONARY = ip(IPv6.src) + ip(IPv6.dst) + bytecode.STATIC
ZEROS = [IPv6(), UDP(data=bytes(170), how='nhc')]


def test_examples_are_already_optimal(tshark):
    """The advertisement has a bad checksum, so its bytes may not be those that were meant."""
    assert tshark.fields('rfc7400-examples', 'ghc.optimal_len ghc.wasted_len', *ANALYZE) == [
        '|' if n == 6 else f'{len(example.rfc7400) // 2}|0'
        for n, example in enumerate(examples.ALL)]


def test_optimal_length_matches_an_independent_search(tshark):
    rng = random.Random(6)
    payloads = [payload(rng, rng.randrange(401), DICTIONARY) for _ in range(120)] + [
        bytes(400), b'ab' * 200, rng.randbytes(96), rng.randbytes(190) * 2, b'']
    codes = [bytecode.encode(DICTIONARY, data, rng) for data in payloads]
    frames = [wpan(Sender().compress([IPv6(), UDP(data=data, code=code)]))
              for data, code in zip(payloads, codes)]
    shortest = [bytecode.shortest_length(DICTIONARY, data) for data in payloads]
    assert tshark.fields(frames, 'ghc.optimal_len ghc.wasted_len', *ANALYZE) == [
        f'{best}|{len(code) - best}' for best, code in zip(shortest, codes)]


def test_header_counts_its_stop_code(tshark):
    header = Extension(HOP_BY_HOP, bytes(6), code=bytes.fromhex('80808090'))
    assert tshark.fields([wpan(Sender().compress([IPv6(), header]))],
                         'ghc.compressed_len ghc.optimal_len ghc.wasted_len', *ANALYZE) == ['4|2|2']


def test_plain_packets_show_what_ghc_would_save(tshark):
    sender = Sender()
    payloads = [
        sender.compress(ZEROS), b'\x41' + datagram(ZEROS), sender.compress([IPv6(), *ZEROS]),
        *sender.fragments(ZEROS, step=200), sender.compress([IPv6(), UDP(data=b'abc', how='nhc')]),
        sender.compress(without_ghc(examples.ND_NS.packet())), sender.compress([IPv6()]),
        bytes.fromhex('7b3311aabb')]
    assert tshark.fields([wpan(p) for p in payloads], 'ghc.optimal_len ghc.possible_savings',
                         *ANALYZE) == ['10|160'] * 3 + ['|', '10|160', '4|0', '26|22', '|', '|']


def test_payload_that_its_own_dissector_rejects(tshark):
    frames = frames_for([IPv6(), ICMPv6(b'\x87' + bytes(11), how='inline')])
    assert tshark.fields(frames, 'ghc.optimal_len ghc.possible_savings', *ANALYZE,
                         '-Y', '_ws.malformed') == ['6|6']


def test_analysis_is_off_by_default(tshark):
    frames = frames_for(ZEROS, [IPv6(), echo()])
    assert tshark.fields(frames, 'ghc.optimal_len ghc.possible_savings') == ['|'] * 2
    assert not any('savings' in name for name in statistics(tshark, frames))


def test_analysis_has_a_limit(tshark):
    frames = [wpan(bytes.fromhex('7f33d712' + '8e' * 256 + more)) for more in ('', '0100')]
    assert tshark.fields(frames, 'ghc.optimal_len ghc.analysis_skipped', *ANALYZE) == ['241|', '|1']


def test_statistics_of_the_examples(tshark):
    assert statistics(tshark, 'rfc7400-examples').items() >= {
        'GHC packets': 10, 'GHC packets/By payload type/ICMPv6': 7,
        'Bytes before compression': 510, 'Bytes after compression': 310,
        'Bytes before compression/By payload type/UDP': 42 + 35 + 67,
        'Bytes after compression/By payload type/UDP': 27 + 22 + 53,
        'Bytes after compression/By sender/00:1c:da:ff:fe:00:20:24': 310, 'Faults': 0}.items()


def test_statistics_honor_a_display_filter(tshark):
    counts = statistics(tshark, 'rfc7400-examples', display_filter=',icmpv6.type == 135')
    assert {name: counts[name] for name in counts if name.startswith(('Steps', 'Back'))} == {
        'Steps': 12, 'Steps/Literal': 5, 'Steps/Zeros': 3, 'Steps/Extend': 2,
        'Steps/Backreference': 2, 'Backreferences by source': 2,
        'Backreferences by source/destination address': 1,
        'Backreferences by source/earlier output': 1}


def test_statistics_of_faults_and_neighbors(tshark):
    assert statistics(tshark, 'malformed').items() >= {
        'Faults': 12, 'Faults/ghc.reserved_code': 2, 'Faults/ghc.missing_stop': 1}.items()
    shown = 'Frames that showed the capability/0x000{} in PAN 0xabcd/{}'.format
    assert statistics(tshark, 'joining-host').items() >= {
        shown(1, 'Explicit: set G in a 6CIO'): 1, shown(2, 'Implicit: sent GHC'): 1}.items()


def test_statistics_count_a_reassembled_packet_once(tshark):
    packet = [IPv6(), Extension(HOP_BY_HOP, bytes(6)), UDP(data=bytes(range(1, 91)))]
    frames = [wpan(piece) for piece in rfrags(Sender().compress(packet))]
    for options in (), ('-2',):
        assert statistics(tshark, frames, *options).items() >= {
            'GHC packets': 1, 'Steps': 3, 'Bytes before compression': 96,
            'Bytes before compression/By payload type/Hop-by-Hop Options': 6}.items()


def test_statistics_count_run_on_bytecode_once(tshark):
    compressed = b'\x7f\x33\xdf' + b'\x86' * 20
    frames = [wpan(piece) for piece in run_on_fragments(compressed, 200, 7)]
    assert statistics(tshark, frames, *dialect('ns3')).items() >= {
        'GHC packets': 1, 'Bytes before compression': 160, 'Bytes after compression': 20}.items()


def test_statistics_of_savings(tshark):
    wasteful = [IPv6(), UDP(data=bytes(4), code=b'\x04' + bytes(4))]
    frames = frames_for(ZEROS, wasteful)
    assert statistics(tshark, frames, *ANALYZE).items() >= {
        'Possible savings in bytes': 164, 'Possible savings in bytes/GHC on plain packets': 160,
        'Possible savings in bytes/Shortest bytecode in GHC packets': 4}.items()
