"""GHC in extension headers, tunnels, meshes and fragments, and in any order of visits.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import random
import re

import pytest

from captures import rebuild
from harness import DECODE_AS, dialect, outermost
from senders.lowpan import bytecode
from senders.lowpan.compress import Sender, frag1, mesh, rfrags, without_ghc
from senders.lowpan.links import Record, cut, wpan
from senders.lowpan.packet import (DESTINATION, FRAGMENT, HOP_BY_HOP, ROUTING, UDP, Extension, IPv6,
                                   datagram, echo, ip)
from senders.lowpan.traffic import CONTEXT_OPTIONS, frames_for, random_traffic

COMBINATIONS = ['ext', 'mesh', 'page1', 'tunnel', 'ext tunnel mesh page1', 'frag', 'frag ext',
                'frag tunnel', 'frag mesh', 'frag shuffle ext tunnel mesh', 'rfrag',
                'rfrag ext tunnel', 'rfrag mesh page1', 'rfrag shuffle ext tunnel mesh page1']
LONG_PING = [IPv6(), echo(bytes(range(150)))]


def rfrag_frames(packet, tag=1, step=60):
    return [wpan(piece) for piece in rfrags(Sender().compress(packet), tag, step)]


@pytest.mark.parametrize('features', COMBINATIONS)
def test_random_packets(tshark, features):
    frames, packets = random_traffic(random.Random(features), set(features.split()), 150)
    options = *CONTEXT_OPTIONS, *(DECODE_AS if 'page1' in features else ())
    expected = [datagram(packet) for packet in packets]
    assert outermost(tshark.datagrams(frames, *options)) == expected
    assert outermost(tshark.datagrams(frames, *options, '-2', '-Y', 'ghc || ipv6'))[
        -len(expected):] == expected
    assert tshark.fields(frames, 'frame.number', *options, '-Y',
                         'ghc.fault || ghc.bad_checksum || ghc.try_dialect '
                         '|| ghc.dialect != "rfc7400"') == []


@pytest.mark.parametrize('features', ['ext tunnel mesh page1', 'frag ext mesh'])
def test_the_test_sender_agrees_with_stock_wireshark(stock, features):
    frames, packets = random_traffic(random.Random(3), set(features.split()), 150, without_ghc)
    assert outermost(stock.datagrams(frames, *CONTEXT_OPTIONS, *DECODE_AS)) == [
        datagram(packet) for packet in packets]


def test_extension_header_fields(tshark):
    frames = frames_for([IPv6(), Extension(HOP_BY_HOP, b'\x1e\x01a'),
                         Extension(DESTINATION, b'\x1e\x03abc', how='nhc'), echo(b'')],
                        [IPv6(), Extension(FRAGMENT, bytes(6)), echo(how='inline')])
    assert tshark.fields(frames, 'ghc.nhc ghc.rfc6282_nhc ghc.ext.next ghc.ext.padding '
                         'ghc.ext.len ghc.decompressed_len ghc.plain') == [
        '0xb1,0xdf|0xe7||3,1|8,8|3,8|1e03616263', '0xb4||58||8|6|']


def test_tunnel_has_one_ipv6_layer_for_each_header(tshark):
    packet = [IPv6(), Extension(HOP_BY_HOP, b''), IPv6('fd00::1', 'fd00::2'), echo(b'')]
    names = 'frame.protocols ghc.inner.src ghc.dictionary.dst'
    assert tshark.fields(frames_for(packet), names) == [
        'wpan:6lowpan:ghc:ipv6:ipv6.hopopts:ipv6:icmpv6|fd00::1|fe80::ff:fe00:2,fd00::2']


@pytest.mark.parametrize('header', [
    Extension(ROUTING, bytes([0, 2]) + bytes(4) + ip('fd00::8') + ip('fd00::9'),
              checksum_dst='fd00::9'),
    Extension(ROUTING, bytes.fromhex('0302fe500000' '08' '0009' '0000000000'),
              checksum_dst='fe80::ff:fe00:9'),
    Extension(ROUTING, bytes([4, 1, 1, 0, 0, 0]) + ip('fd00::9') + ip('fd00::8'),
              checksum_dst='fd00::9'),
    Extension(DESTINATION, bytes([0, 0, 1, 0, 201, 16]) + ip('fd00::7'), checksum_src='fd00::7'),
])
def test_elided_checksum_covers_the_true_ends(tshark, header):
    packet = [IPv6(), header, UDP(data=b'x', elide_checksum=True)]
    assert tshark.datagrams(frames_for(packet)) == [datagram(packet)]
    assert tshark.fields(frames_for(packet), 'udp.checksum.status', '-o',
                         'udp.check_checksum:TRUE') == ['1']


def test_elective_6lorh_that_wireshark_does_not_know(tshark):
    packet = [IPv6(), echo(b'')]
    frame = wpan(bytes.fromhex('f1830539a22adfdf') + Sender().compress(packet))
    assert tshark.datagrams([frame], *DECODE_AS) == [datagram(packet)]
    assert tshark.fields([frame], 'frame.protocols', *DECODE_AS) == ['wpan:6lowpan:ghc:ipv6:icmpv6']


def test_page_dispatch_needs_decode_as_like_other_traffic(tshark):
    first, *rest = Sender().fragments(LONG_PING)
    frames = [wpan(b'\xf1' + Sender().compress(LONG_PING)), wpan(first[:4] + b'\xf1' + first[4:]),
              *map(wpan, rest)]
    assert tshark.fields(frames, 'frame.protocols')[:2] == ['wpan:data'] * 2
    assert tshark.datagrams(frames, *DECODE_AS) == [datagram(LONG_PING)] * 2


def test_packet_behind_an_rfrag_acknowledgement(tshark):
    frame = wpan(bytes.fromhex('ea0180000000') + Sender().compress(LONG_PING))
    assert tshark.datagrams([frame]) == [datagram(LONG_PING)]


@pytest.mark.parametrize('frames', [
    [wpan(piece) for piece in Sender().fragments(LONG_PING, step=72)],
    rfrag_frames(LONG_PING)], ids=['frag', 'rfrag'])
def test_fragments_link_to_each_other(tshark, frames):
    assert tshark.fields(frames, '6lowpan.reassembled.in 6lowpan.fragment icmpv6.type', '-2') == [
        '3||', '3||', '|1,2,3|128']


def test_rfrag_headers_show_as_in_stock(tshark, stock):
    frames = rfrag_frames(LONG_PING) + rfrag_frames([IPv6(), echo()], 2)
    names = ' '.join(f'6lowpan.rfrag.{name}' for name in (
        'tag', 'sequence', 'size', 'offset', 'datagram_size'))
    assert tshark.fields(frames, names) == stock.fields(frames, names)
    assert tshark.text(frames[:2], '-V').split('Frame 2')[1] == stock.text(
        frames[:2], '-V').split('Frame 2')[1]


def test_lone_first_fragments_show_their_steps(tshark):
    packet = [IPv6(), echo(bytes(30) + bytes(range(1, 99)))]
    frames = [wpan(Sender().fragments(packet)[0]), rfrag_frames(packet)[0]]
    assert tshark.fields(frames, 'ghc.literal.len ghc.continues ghc.fault ipv6.plen') == [
        '6|||', '6|1||']


def test_first_fragment_that_holds_everything(tshark):
    packet = [IPv6(), UDP(data=bytes(99), elide_checksum=True)]
    frame = wpan(frag1(len(datagram(packet))) + Sender().compress(packet))
    assert tshark.datagrams([frame]) == [datagram(packet)]


def test_rfrag_whose_first_fragment_ends_before_ghc(tshark):
    packet = [IPv6(), Extension(HOP_BY_HOP, b'\x1e\x44' + bytes(68), how='nhc'), echo()]
    assert tshark.datagrams(rfrag_frames(packet, step=45)) == [datagram(packet)]


def test_rfrag_tag_comes_round(tshark):
    packets = [[IPv6(), echo(bytes(range(n, n + 150)))] for n in range(5)]
    late_repeat, abandoned, timed_out, backwards, plain = (
        rfrag_frames(packet) for packet in packets[:4] + [without_ghc(packets[4])])
    frames = [*late_repeat, late_repeat[-1], *abandoned[:2], *plain, timed_out[1],
              Record(backwards[2], pause_seconds=61), backwards[0], backwards[1]]
    assert tshark.datagrams(frames) == [datagram(packets[n]) for n in (0, 4, 3)]


@pytest.mark.parametrize('prefix', [b'', mesh(b'\0\1', b'\0\2')], ids=['direct', 'mesh'])
@pytest.mark.parametrize('route', [(), DECODE_AS], ids=['heuristic', 'decode as'])
@pytest.mark.parametrize('packet, order', [
    (LONG_PING, [2, 1, 0]), (LONG_PING, [1, 0, 2]), (LONG_PING, [2, 0, 1]),
    ([IPv6(), Extension(HOP_BY_HOP, b'\x1e\x84' + bytes(132), how='nhc'), echo()], [0, 1, 2])],
    ids=['backwards', 'middle first', 'last first', 'late ghc'])
def test_rfrags_not_yet_known_as_ghc_leave_nothing_behind(tshark, packet, order, route, prefix):
    plain = without_ghc([IPv6(), echo(bytes(range(100, 240)))])
    earlier, later = ([wpan(prefix + piece) for piece in rfrags(Sender().compress(sent))]
                      for sent in (packet, plain))
    frames = [earlier[n] for n in order] + later
    assert tshark.datagrams(frames, *route) == [datagram(packet), datagram(plain)]
    assert tshark.fields(frames, 'frame.protocols', *route)[2].startswith('wpan:6lowpan:ghc:ipv6')
    assert tshark.fields(frames, '6lowpan.reassembled.in 6lowpan.reassembled.length', '-2',
                         *route)[:3] == ['3|', '3|', f'|{len(Sender().compress(packet))}']
    assert tshark.text(frames, '-x', *route).count('Reassembled') == 2


def test_rfrag_packet_that_comes_again(tshark):
    one, other = ([IPv6(), UDP(data=data, code=bytecode.literal(data), elide_checksum=True)]
                  for data in (bytes(range(90)), bytes(range(80)) + bytes(10)))
    first, second = rfrag_frames(one), rfrag_frames(other)
    assert first[0] == second[0]
    assert tshark.datagrams(first + first[1:] + second) == [datagram(one), datagram(other)]


def test_unfinished_packets_do_not_crowd_out_new_ones(tshark):
    piece = rfrags(Sender().compress(LONG_PING))[0]
    strays = [wpan(piece, (256 + n).to_bytes(2, 'big')) for n in range(3000)]
    first, *rest = rfrag_frames(LONG_PING)
    frames = strays[:2700] + [first] + strays[2700:] + rest
    assert tshark.datagrams(frames) == [datagram(LONG_PING)]


@pytest.mark.parametrize('frame', [
    *frames_for(LONG_PING, [IPv6(), Extension(HOP_BY_HOP, b'\x1e\x02ab'), UDP(data=bytes(40))],
                [IPv6(), Extension(HOP_BY_HOP, b''), IPv6('fd00::1'), echo(how='inline')]),
    wpan(Sender().fragments(LONG_PING)[0]), rfrag_frames(LONG_PING)[0]], ids=range(5))
def test_snapshot_length_is_not_malformed(tshark, frame):
    start = frame.index(b'\x7f\x33') + 3
    frames = [cut(frame, length) for length in range(start, len(frame))]
    numbers = [str(number + 1) for number in range(len(frames))]
    assert tshark.fields(frames, 'frame.number', '-Y',
                         'ghc.cut && !_ws.malformed && !ghc.fault') == numbers


def test_snapshot_length_keeps_the_steps_before_it(tshark):
    frame = wpan(bytes.fromhex('7f33df 0480001234 84 03aabbcc'))
    assert tshark.fields([cut(frame, len(frame) - 2), frame], 'ghc.op ghc.decompressed') == [
        '0,1|80001234000000000000', '0,1,0|80001234000000000000aabbcc']
    assert tshark.fields([cut(frame, len(frame) - 2), frame], 'frame.number', '-Y',
                         '_ws.short || ghc.cut') == ['1']


def test_summary_is_the_same_with_and_without_tree_and_second_pass(tshark):
    """But for what ICMPv6 says of replies on a second pass."""
    frames = rebuild.all_frames()
    for route in (), DECODE_AS:
        lines = [[re.sub(r' \((no re|re|multicast).*?\)', '', line) for line in tshark.text(
            frames, *CONTEXT_OPTIONS, *route, *more).splitlines()]
            for more in ((), ('-Y', 'frame || ghc.op || 6lowpan'), ('-2',), ('-2', '-Y', 'frame'))]
        assert lines[0] == lines[1] == lines[2] == lines[3]


def test_expert_items_are_the_same_with_and_without_tree(tshark):
    report = [tshark.text(rebuild.all_frames(), '-q', '-z', 'expert', *more)
              for more in ((), ('-Y', 'frame || ghc.op'))]
    assert report[0] == report[1] and 'Reserved code byte 0x7f' in report[0]


def test_second_pass_shows_the_same_ghc(tshark):
    names = 'ghc.op ghc.decompressed ghc.fault ghc.capability.frame ghc.dialect ipv6.src ipv6.plen'
    frames = rebuild.all_frames()
    for options in (), dialect('ns3'):
        expected = tshark.fields(frames, names, *options)
        assert tshark.fields(frames, names, '-2', *options) == expected


def labels(nodes, inside=False):
    """The lines of a sharkd tree that belong to GHC, IPv6 and the layers above."""
    for node in nodes:
        if inside or not node['l'].startswith(('Frame', 'IEEE', '6LoWPAN,')):
            yield node['l']
            yield from labels(node.get('n', []), True)


def visit(numbers):
    return [('frame', {'frame': number, 'proto': True}) for number in numbers]


def test_frames_in_any_order_and_after_a_reload(tshark):
    frames = [frame for name in ('joining-host', 'like-ns3', 'every-format')
              for frame in rebuild.CAPTURES[name]()]
    load = 'load', {'file': tshark.path(frames[2:3] + frames)}
    numbers = list(range(1, len(frames) + 2))
    shuffled = random.Random(4).sample(numbers, len(numbers))
    in_order = [list(labels(r['tree'])) for r in tshark.sharkd(load, *visit(numbers))[1:]]
    reloaded = tshark.sharkd(load, load, *visit(shuffled))[2:]
    assert [list(labels(r['tree'])) for r in reloaded] == [in_order[n - 1] for n in shuffled]


def test_preferences_take_effect_on_the_next_visit(tshark):
    frames = [wpan(bytes.fromhex('7f73df 0480001234 82')), wpan(bytes.fromhex('7f33d712 026869'))]
    changes = {'6lowpan.context0': 'fd00:5::/64', '6lowpan.rfc4944_short_address_format': 'TRUE',
               'ghc.dialect': 'ns3'}
    replies = tshark.sharkd(('load', {'file': tshark.path(frames)}), *visit([1, 2]), *[
        ('setconf', {'name': name, 'value': value}) for name, value in changes.items()],
        *visit([1, 2]))
    before, after = ([line for reply in pair for line in labels(reply['tree'])]
                     for pair in (replies[1:3], replies[-2:]))
    assert {'Source address: ::ff:fe00:1', 'Data (2 bytes)'} <= set(before)
    assert {'Source address: fd00:5::a9cd:ff:fe00:1', 'Data (3 bytes)'} <= set(after)
