"""Draft 05, ns-3, and how "auto" chooses.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import random
from dataclasses import replace

import pytest

from harness import dialect
from senders.lowpan import bytecode, examples
from senders.lowpan.compress import Sender, frag1, fragn, run_on_fragments
from senders.lowpan.links import wpan
from senders.lowpan.packet import DESTINATION, MOBILITY, UDP, Extension, IPv6, datagram, echo, ip
from senders.lowpan.traffic import frames_for, payload

CONTEXT = '-o', '6lowpan.context5:2001:db8:ffff::/36'


def test_draft05_examples(tshark):
    expected = [datagram(example.packet('draft05')) for example in examples.ICMPV6]
    assert tshark.datagrams('draft05-examples', *dialect('draft05')) == expected
    assert tshark.fields('draft05-examples', 'ghc.fault', *dialect('draft05')) == [''] * 7
    assert tshark.datagrams('draft05-examples') == expected


def test_auto_needs_the_checksum(tshark):
    """The first example reads no dictionary, and the last has a wrong checksum, so what its
    sender has shown decides."""
    assert tshark.fields('draft05-examples', 'ghc.dialect ghc.fault ghc.try_dialect') == [
        'rfc7400||', *['draft05|ghc.departure.pseudo_header|'] * 6]
    assert tshark.fields('rfc7400-examples', 'ghc.dialect') == ['rfc7400'] * 10


def test_rfc7400_is_strict(tshark):
    for name in 'draft05-examples', 'like-ns3':
        assert set(tshark.fields(name, 'ghc.dialect ghc.try_dialect', '-Y', 'ghc',
                                 *dialect('rfc7400'))) == {'rfc7400|'}


# What auto must name, the dialect, and the packet.
DEPARTURES = [
    ('pseudo_header', 'draft05',
     [IPv6(), UDP(data=bytes.fromhex('0000001000000011'), code=b'\xf0')]),
    ('context_reference', 'draft05', [IPv6(), UDP(data=bytes.fromhex('20010db8f0'), code=b'\x65')]),
    ('context_reference', 'draft05',
     [IPv6(), UDP(data=ip('2001:db8:f000::ff:fe00:0')[:14] * 2, code=b'\x75\x75')]),
    ('nibblecode', 'draft05',
     [IPv6(), UDP(data=b'to\x00Z\xff', code=bytes.fromhex('9fc1005a1ff0'))]),
    ('plain_udp', 'ns3', [IPv6(), UDP(data=b'hello', code=b'hello')]),
    ('plain_udp', 'ns3', [IPv6(), UDP(data=bytes(32), code=bytes(32))]),
]


@pytest.mark.parametrize('name, chosen, packet', DEPARTURES)
def test_departure(tshark, name, chosen, packet):
    frames = frames_for(packet)
    for options, fault in ((), f'ghc.departure.{name}'), (dialect(chosen), ''):
        assert tshark.datagrams(frames, *CONTEXT, *options) == [datagram(packet)]
        assert tshark.fields(frames, 'ghc.dialect ghc.fault', *CONTEXT, *options) == [
            f'{chosen}|{fault}']


@pytest.mark.parametrize('name, chosen, packet', DEPARTURES[1:])
def test_without_a_checksum_auto_only_names_the_preference(tshark, name, chosen, packet):
    frames = frames_for([packet[0], replace(packet[1], elide_checksum=True)])
    assert tshark.fields(frames, 'ghc.dialect', *CONTEXT) == ['rfc7400']
    assert f'set the preference ghc.dialect to {chosen}' in tshark.text(frames, '-V', *CONTEXT)


def test_no_hint_where_the_checksum_refutes_it(tshark):
    frames = [wpan(bytes.fromhex('7f33d312abcd 60')), wpan(bytes.fromhex('7f33d312abcd 9a00'))]
    assert tshark.fields(frames, 'ghc.fault ghc.try_dialect') == ['ghc.reserved_code|'] * 2


def test_figure_15(tshark):
    code = bytecode.nibblecode(examples.LINK_FORMAT)
    frames = frames_for([IPv6(), UDP(data=examples.LINK_FORMAT, code=code)])
    assert tshark.fields(frames, 'ghc.op ghc.compressed_len ghc.decompressed_len ghc.decompressed',
                         *dialect('draft05')) == [f'6|93|121|{examples.LINK_FORMAT.hex()}']


def test_draft05_faults(tshark):
    frames = [wpan(bytes.fromhex('7f33d712' + code)) for code in ('9a88', '9a80', '66', '65')]
    assert tshark.fields(frames, 'ghc.fault', *CONTEXT, *dialect('draft05')) == [
        'ghc.nibblecode_overrun', '', 'ghc.unknown_context', '']
    assert '6lowpan.context6' in tshark.text(frames, *CONTEXT, *dialect('draft05'))


def test_three_bit_eid(tshark):
    mobility = [IPv6(), Extension(MOBILITY, bytes(6))]
    tunnel = [IPv6(), IPv6('fd00::1', 'fd00::2'), echo(b'')]
    frames = [*frames_for(mobility),
              frames_for(tunnel)[0].replace(b'\x7f\x33\xee', b'\x7f\x33\xbe'),
              wpan(bytes.fromhex('7f33ba3b8490'))]
    for chosen in 'draft05', 'ns3':
        assert tshark.datagrams(frames, *dialect(chosen))[:2] == [
            datagram(mobility), datagram(tunnel)]
    assert tshark.fields(frames, 'ghc.fault ghc.try_dialect') == [
        'ghc.unassigned_nhc|1,1', 'ghc.departure.wide_eid|', 'ghc.unassigned_nhc|']


def test_draft05_dictionary_of_an_extension_header(tshark):
    packet = [IPv6(), Extension(DESTINATION, bytes.fromhex('1e080000000a0000003c'),
                                code=bytes.fromhex('021e08 f2 90')), echo(how='inline')]
    assert tshark.datagrams(frames_for(packet), *dialect('draft05')) == [datagram(packet)]


@pytest.mark.parametrize('chosen', ['auto', 'draft05'])
def test_draft05_in_a_first_fragment(tshark, chosen):
    code = bytecode.backreference(16, 24)
    packet = [IPv6(), UDP(data=ip(IPv6.dst) + bytes(range(99)), code=code)]
    frames = [wpan(piece) for piece in Sender().fragments(packet)]
    assert tshark.datagrams(frames, *dialect(chosen)) == [datagram(packet)]


@pytest.mark.parametrize('chosen', ['auto', 'ns3', 'rfc7400'])
def test_swapped_checksum(tshark, chosen):
    frames = frames_for(*([IPv6(), UDP(swap_checksum=swap)] for swap in (True, False)))
    right = datagram([IPv6(), UDP()])[46:48]
    found, quiet = tshark.experts(frames, *dialect(chosen))
    message, _, place = found['ghc.swapped_checksum']
    assert f'should be 0x{right.hex()}' in message and place == right[::-1].hex()
    assert 'ghc.swapped_checksum' not in quiet


def ns3_traffic(rng, count, shuffle):
    """Long pings whose bytecode runs on, and long plain UDP payloads."""
    frames, packets = [], []
    for tag in range(count):
        data = rng.randbytes(40) + payload(rng, rng.randrange(200, 900))
        if tag % 2:
            packet = [IPv6(), echo(data)]
            pieces = run_on_fragments(Sender().compress(packet), len(datagram(packet)),
                                      rng.randrange(8, 40), tag)
        else:
            packet = [IPv6(), UDP(data=data, code=data[:16], swap_checksum=True)]
            pieces = Sender().fragments(packet, tag)
        pieces[shuffle:] = rng.sample(pieces[shuffle:], len(pieces[shuffle:]))
        frames += map(wpan, pieces)
        packets.append(packet)
    return frames, packets


@pytest.mark.parametrize('chosen, shuffle_from',
                         [('auto', 99), ('auto', 1), ('ns3', 99), ('ns3', 0)])
def test_ns3_fragments(tshark, chosen, shuffle_from):
    frames, packets = ns3_traffic(random.Random(5), 60, shuffle_from)
    assert tshark.datagrams(frames, *dialect(chosen)) == [datagram(packet) for packet in packets]
    named = {'auto': ['ghc.departure.plain_udp,ghc.swapped_checksum',
                      'ghc.departure.bytecode_in_fragn'], 'ns3': ['ghc.swapped_checksum', '']}
    assert tshark.fields(frames, 'ghc.fault', '-2', '-Y', 'ipv6', *dialect(chosen)) == (
        named[chosen] * 30)


def test_run_on_fragments_link_to_each_other(tshark):
    names = '6lowpan.frag.offset 6lowpan.reassembled.in 6lowpan.fragment ghc.fault'
    assert tshark.fields('like-ns3', names, '-2', *dialect('ns3'))[2:] == [
        '|5||', '104|5||', '152||3,4,5|']


def test_run_on_bytecode_needs_the_checksum_under_auto(tshark):
    message = bytes.fromhex('8000bad0') + bytes(range(1, 99))
    packet = [IPv6(), replace(echo(), data=message, keep_checksum=True)]
    frames = [wpan(piece) for piece in run_on_fragments(
        Sender().compress(packet), len(datagram(packet)), 30)]
    assert tshark.datagrams(frames) == []
    assert tshark.fields(frames, 'ghc.try_dialect')[0] == '1'
    assert tshark.datagrams(frames, *dialect('ns3')) == [datagram(packet)]


def test_conforming_fragments_still_decode_under_ns3(tshark):
    whole = datagram([IPv6(), echo(bytes([0x60] * 40))])
    frames = [wpan(frag1(88) + b'\x7f\x33\xdf\x08' + whole[40:48]),
              wpan(fragn(88, 1, 48) + whole[48:])]
    assert tshark.datagrams(frames, *dialect('ns3')) == [whole]
