"""The one reassembly: every check reaches fragmented datagrams, and mishaps spoil no later packet.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import itertools
import struct
from dataclasses import replace

import pytest

from harness import DECODE_AS, outermost, statistics
from senders.lowpan import bytecode, links
from senders.lowpan.compress import Sender, frag1, fragn, mesh, rfrags, without_ghc
from senders.lowpan.links import Record, cut, wpan
from senders.lowpan.packet import HOP_BY_HOP, UDP, Extension, ICMPv6, IPv6, datagram, echo, ip
from senders.lowpan.traffic import frames_for

PING = [IPv6(), echo(bytes(range(150)))]
OTHER_PING = [IPv6(), echo(bytes(range(100, 250)))]
ORDERS = list(itertools.permutations(range(3)))
PASSES = pytest.mark.parametrize('passes', [(), ('-2',)], ids=['one pass', 'two passes'])


def in_frag(packet, tag=1):
    return Sender().fragments(packet, tag, step=72)


def in_rfrag(packet, tag=1):
    return rfrags(Sender().compress(packet), tag)


KINDS = pytest.mark.parametrize('split', [in_frag, in_rfrag])


def framed(pieces):
    return [wpan(piece) for piece in pieces]


def in_every_order(split, packet):
    return [wpan(split(packet, tag)[n]) for tag, order in enumerate(ORDERS) for n in order]


@KINDS
@PASSES
def test_bad_checksum_joins_fragments_only_in_order_or_with_the_first_last(tshark, split, passes):
    wrong = [IPv6(), replace(PING[1], keep_checksum=True)]
    frames = in_every_order(split, wrong)
    assert tshark.fields(frames, 'frame.number ghc.unconfirmed_join', *passes,
                         '-Y', 'ghc.bad_checksum') == ['3|', '6|', '12|1', '18|1']
    first, *rest = split(wrong, 9)
    assert not tshark.text(framed([*rest, *split(PING), first]), *passes, '-Y', 'ghc.bad_checksum')
    assert 'so they are not joined' in tshark.experts(frames, *passes)[8]['ghc.fragment_gap'][0]


@KINDS
def test_elided_checksum_is_recomputed_in_any_order(tshark, split):
    packet = [IPv6(), UDP(data=bytes(range(150)), elide_checksum=True)]
    assert tshark.datagrams(in_every_order(split, packet)) == [datagram(packet)] * 6


def test_completing_frame_links_to_the_steps(tshark):
    assert tshark.fields(framed(in_frag(PING)), 'frame.protocols ghc.steps.frame '
                         'ghc.decompressed_len') == [
        'wpan:6lowpan:ghc||24', 'wpan:6lowpan:data||', 'wpan:6lowpan:ghc:ipv6:icmpv6:data|1|']
    first = tshark.trees(framed(in_frag(PING)))[0]
    assert len(first.findall(".//proto[@name='6lowpan']")) == 1


@KINDS
def test_datagram_counts_once_and_as_ghc(tshark, split):
    counts = statistics(tshark, in_every_order(split, PING), '-o', 'ghc.analyze_savings:TRUE')
    assert counts['GHC packets'] == 6
    assert 'Possible savings in bytes/GHC on plain packets' not in counts


def test_fault_in_a_first_rfrag_counts_once(tshark):
    frames = framed(rfrags(bytes.fromhex('7f33df 0480000000 7f') + bytes(80)))
    assert statistics(tshark, frames)['Faults'] == statistics(tshark, frames[:1])['Faults'] == 1


@KINDS
@PASSES
@pytest.mark.parametrize('change', [list, without_ghc], ids=['then ghc', 'then plain'])
def test_a_loss_spoils_no_later_packet(tshark, split, passes, change):
    """Each tag has a GHC packet without its middle, and then a whole packet in order."""
    frames = []
    for tag, order in enumerate([(0, 2), (2, 0), (0,)]):
        frames += framed([split(PING, tag)[n] for n in order] + split(change(OTHER_PING), tag))
    assert tshark.datagrams(frames, *passes)[-3:] == [datagram(OTHER_PING)] * 3
    assert len(tshark.fields(frames, 'frame.number', *passes, '-Y', 'ipv6 || ghc.fault')) == 3


@KINDS
def test_fragments_of_a_broken_packet_spoil_no_later_one(tshark, split):
    broken = [IPv6(), replace(PING[1], code=b'\x7f' + bytes(range(155)))]
    frames = framed(split(broken)[::-1] + split(without_ghc(OTHER_PING))[::-1])
    assert tshark.datagrams(frames) == [datagram(OTHER_PING)]


@KINDS
def test_gap_is_reported(tshark, split):
    first, _, last = framed(split(PING))
    missing = {in_frag: 'Bytes 64..135', in_rfrag: 'Bytes 60..119'}[split]
    found = tshark.experts([first, last, wpan(split(OTHER_PING)[0])])
    assert missing in found[1]['ghc.fragment_gap'][0]
    assert 'begun in frame 1 was never completed' in found[2]['ghc.tag_reused'][0]
    assert tshark.fields([first], 'ghc.fragment_gap ghc.fault', '-2') == ['1|']
    assert tshark.fields(in_every_order(split, PING), 'ghc.fragment_gap', '-2') == [''] * 18


@KINDS
@PASSES
def test_newest_piece_wins(tshark, split, passes):
    first, middle, last = split(PING)
    frames = framed([first, middle[:-1] + b'?', middle, last])
    assert tshark.fields(frames, 'ghc.fault ghc.unconfirmed_join icmpv6.checksum.status',
                         *passes)[-1] == '||1'


def unchecked(byte):
    return [IPv6(), UDP(data=bytes(range(byte, byte + 150)), elide_checksum=True)]


@KINDS
def test_stale_tail_is_marked_and_the_packet_completed_again(tshark, split):
    frames = framed(split(unchecked(1))[1:] + split(unchecked(2)))
    assert tshark.fields(frames, 'ghc.unconfirmed_join ghc.fault') == ['|', '|', '1|', '|', '1|']
    assert tshark.datagrams(frames)[-1] == datagram(unchecked(2))
    assert '[GHC: unconfirmed_join]' in tshark.text(frames).splitlines()[2]
    assert statistics(tshark, frames)['GHC packets'] == 1


@KINDS
def test_tail_from_before_several_packets_is_dropped(tshark, split):
    others = [piece for tag in (2, 3, 4) for piece in split(PING, tag)]
    frames = framed(split(unchecked(1))[1:] + others + split(unchecked(2)))
    assert tshark.datagrams(frames) == [datagram(PING)] * 3 + [datagram(unchecked(2))]
    assert set(tshark.fields(frames, 'ghc.unconfirmed_join')) == {''}


DIAGNOSE_PLAIN = '-o', 'ghc.diagnose_plain:TRUE'
FORMS = pytest.mark.parametrize('form', [list, without_ghc], ids=['ghc', 'plain'])


@FORMS
@pytest.mark.parametrize('low', [8, 16])
def test_offsets_that_are_a_little_low(tshark, form, low):
    whole = datagram(PING)
    frames = framed([in_frag(form(PING))[0]] + [
        fragn(len(whole), 1, at - low) + whole[at:at + 72] for at in (64, 136)])
    assert 'ghc.fragment_overlap' in tshark.fields(frames, 'ghc.fault', *DIAGNOSE_PLAIN)


@FORMS
def test_datagram_size_without_the_ipv6_header(tshark, form):
    frames = framed(bytes([piece[0], piece[1] - 40]) + piece[2:] for piece in in_frag(form(PING)))
    assert 'but datagram_size is 158' in tshark.experts(frames, *DIAGNOSE_PLAIN)[-1][
        'ghc.fragment_overlap'][0]


def test_offsets_in_compressed_bytes(tshark):
    frames = framed([frag1(296) + bytes.fromhex('7f33d712' + '8e' * 5), fragn(296, 1, 8)
                     + b'x' * 72])
    assert 'FRAG1 yields 128 bytes, but a FRAGN starts at 8' in tshark.experts(frames)[1][
        'ghc.fragment_overlap'][0]


def test_fragn_that_repeats_the_end_of_frag1(tshark):
    whole = datagram(PING)
    frames = [[in_frag(PING, tag)[0], fragn(len(whole), tag, 56) + start + whole[64:]]
              for tag, start in enumerate([whole[56:64], bytes(8)])]
    assert tshark.fields(framed(sum(frames, [])), 'ghc.fault icmpv6.checksum.status') == [
        '|', '|1', '|', 'ghc.fragment_overlap|1']


def test_fragn_past_datagram_size(tshark):
    first, middle, last = in_frag(PING)
    assert 'ends at 200, but datagram_size is 198' in tshark.experts(
        framed([first, last + b'??', middle]))[1]['ghc.fragment_overlap'][0]


@PASSES
def test_abort_ends_the_packet(tshark, passes):
    first, *rest = in_rfrag(PING)
    plain = in_rfrag(without_ghc(OTHER_PING))
    frames = framed([first, rest[0], struct.pack('>BBHH', 0xe8, 1, 0, 0), *plain[::-1]])
    assert tshark.fields(frames, 'ghc.fragment_abort icmpv6.checksum.status', *passes) == [
        '|', '|', '1|', '|', '|', '|1']


@PASSES
def test_late_repeat_that_is_also_the_next_packets(tshark, passes):
    def packet(start):
        return [IPv6(), UDP(data=start * 30 + bytes(range(60)),
                            code=bytecode.literal(start * 30 + bytes(range(60))))]
    (first, tail), (second, same_tail) = in_rfrag(packet(b'a')), in_rfrag(packet(b'b'))
    assert tail == same_tail
    assert tshark.fields(framed([first, tail, tail, second]), 'udp.length', *passes) == [
        '', '98', '', '98']


def test_limit_counts_packets_and_is_reported(tshark):
    first, *rest = framed(in_rfrag(PING))
    finished = [wpan(piece, struct.pack('>H', 256 + n)) for n in range(2500)
                for piece in in_rfrag(PING)]
    assert len(tshark.datagrams([first, *finished[:5900], *rest])) == 5900 // 3 + 1
    lines = tshark.fields([first, *finished[::3][:2048], *rest], 'ghc.fault icmpv6.type')
    assert [(n, line) for n, line in enumerate(lines) if line != '|'] == [
        (2048, 'ghc.fragments_dropped|')]


def test_too_many_fragments(tshark):
    frames = framed([struct.pack('>BBHH', 0xe8, 1, 3, 9999) + b'\x7f\x33\xdf'] + [
        struct.pack('>BBHHB', 0xe8, 1, 1 << 10 | 1, 3 + n, 0x80) for n in range(512)])
    assert tshark.fields(frames, 'frame.number', '-2', '-Y', 'ghc.fragments_dropped') == ['513']


def test_fragments_a_minute_apart_are_not_joined(tshark):
    first, middle, last = framed(in_frag(PING))
    assert tshark.datagrams([first, middle, Record(last, pause_seconds=62)]) == []


@KINDS
def test_cut_fragment_is_never_joined(tshark, split):
    whole = framed(split(PING))
    for n in range(3):
        frames = whole[:n] + [cut(whole[n], len(whole[n]) - 3)] + whole[n + 1:]
        assert tshark.datagrams(frames + framed(split(without_ghc(OTHER_PING)))) == [
            datagram(OTHER_PING)]


def in_geneve(source, payload):
    tunnel = [IPv6(source, 'fd00::ff'), UDP(6081, 6081, b'\0\0\xa0\xed\0\0\1\0' + payload)]
    return links.ethernet(datagram(tunnel), b'router', b'switch', 0x86dd)


@KINDS
def test_senders_in_ip_tunnels_are_told_apart(tshark, split):
    packets = [[IPv6('fd00::1', 'fd00::2'), ping[1]] for ping in (PING, OTHER_PING)]
    frames = [in_geneve(source, piece) for pair in zip(*map(split, packets))
              for source, piece in zip(['fd00::a', 'fd00::b'], pair)]
    assert [found for found in tshark.datagrams(frames, link=links.ETHERNET) if found[6] == 58] == [
        datagram(packet) for packet in packets]


@KINDS
@PASSES
def test_two_fragments_in_one_frame(tshark, split, passes):
    first, middle, last = (b'\x11\x01' + piece for piece in split(PING))
    both = links.mpx(middle, b'a' * 8, b'b' * 8) + struct.pack('<H', 0x9800 | len(last)) + last
    assert tshark.fields([links.mpx(first, b'a' * 8, b'b' * 8), both], 'icmpv6.type', *passes) == [
        '', '128']


ROOT, LEAF = '2001:db8:1::aaaa:1', '2001:db8:1::bbbb:2'
LORH_CONTEXT = '-o', '6lowpan.context0:2001:db8:1::/64'


@pytest.mark.parametrize('lorh, src, dst', [
    (b'\x80\x04' + ip(LEAF) + b'\xb1\x06\x40' + ip(ROOT), ROOT, LEAF),
    (b'\x80\x02\xbb\xbb\0\1\x80\x00\x02\xa9\x06\x40' + ip(ROOT)[8:], ROOT, LEAF),
    (b'\xb1\x06\x40' + ip(ROOT), ROOT, '2001:db8:1::ff:fe00:2'),
    (b'\xa3\x06\x40\0\7', '2001:db8:1::ff:fe00:7', '2001:db8:1::ff:fe00:2'),
    (b'\xb1\x06\x40' + ip(ROOT), '2001:db8:1::ff:fe00:1', '2001:db8:1::ff:fe00:2')],
    ids=['whole', 'coalesced', 'no route', 'short', 'from the link'])
def test_identifiers_behind_an_ip_in_ip_6lorh(tshark, lorh, src, dst):
    whole = datagram([IPv6(src, dst), UDP(data=ip(src) + ip(dst))])
    frame = wpan(b'\xf1' + lorh + b'\x7f\x77\xd0' + whole[40:44] + whole[46:48]
                 + bytecode.backreference(32, 48))
    assert tshark.datagrams([frame], *DECODE_AS, *LORH_CONTEXT) == [whole]
    assert tshark.fields([frame], '6lowpan.iphc.sam ghc.fault', *DECODE_AS, *LORH_CONTEXT) == [
        '0x0003|']


@pytest.mark.parametrize('rpi, instance', [(b'', 0), (b'\x81\x05\x1e\x01', 30)])
def test_short_encapsulator_is_completed_from_the_dodagid(tshark, rpi, instance):
    dios = frames_for(*([IPv6(), ICMPv6(b'\x9b\x01\0\0' + bytes([number]) + bytes(7) + ip(root))]
                        for number, root in ((instance, ROOT), (9, LEAF))))
    frame = wpan(b'\xf1' + rpi + b'\xa3\x06\x40\0\7\x7f\x77\xd7\x12\x80')
    assert tshark.fields([frame, *dios, frame], 'ipv6.src', *DECODE_AS, *LORH_CONTEXT)[::3] == [
        '2001:db8:1::ff:fe00:1', '2001:db8:1::aaaa:7']
    assert tshark.fields([frame, *dios], 'ipv6.src', '-2', *DECODE_AS, *LORH_CONTEXT)[0] == (
        '2001:db8:1::aaaa:7')


@pytest.mark.parametrize('elide', [False, True])
@pytest.mark.parametrize('lorh, counted', [('830539', 0), ('830539', 8), ('830539 a10640', 48),
                                           ('800300000000000000aa', 16), ('81000102 830539', 8)])
def test_offsets_that_count_6lorh(tshark, lorh, counted, elide):
    packet = [IPv6('fd00::1', 'fd00::2'), UDP(data=bytes(range(150)), elide_checksum=elide)]
    whole, page = datagram(packet), bytes.fromhex('f1' + lorh)
    size = len(whole) + counted
    first = frag1(size) + page + Sender().compress(packet, 64)
    rest = [fragn(size, 1, at + counted) + whole[at:at + 72] for at in (64, 136)]
    assert tshark.datagrams(framed([first, *rest[::-1]]), *DECODE_AS) == [whole]


BROKEN = [IPv6('fd00::1', 'fd00::2'), Extension(HOP_BY_HOP, b''), IPv6('fd00::3', 'fd00::4'),
          echo(code=b'\x04abcd\x7f')]


def test_broken_and_cut_frames_match_their_addresses(tshark):
    sound, = frames_for(BROKEN[:3] + [echo()])
    frames = [*frames_for(BROKEN), cut(sound, len(sound) - 2),
              wpan(frag1(300) + Sender().compress(BROKEN))]
    wanted = 'ipv6.src == fd00::1 && ipv6.dst == fd00::4 && ipv6.addr == fd00::3'
    assert tshark.fields(frames, 'frame.number', '-Y', wanted) == ['1', '2', '3']
    assert tshark.datagrams(frames) == []


def test_quote_in_an_icmpv6_error_is_no_complaint(tshark):
    carried = links.zep(wpan(Sender().compress([IPv6(), UDP(data=bytes(range(60)))])))
    error = datagram([IPv6(), ICMPv6(b'\x01\x04' + bytes(6) + carried[:-20])])
    assert tshark.fields([error], 'ghc.nhc ghc.cut _ws.short _ws.malformed ghc.fault',
                         link=links.RAW_IPV6) == ['0xd0||||']
    assert outermost(tshark.datagrams([error], link=links.RAW_IPV6)) == [error]


def test_fragments_behind_headers_that_6lowpan_gives_up_on(tshark):
    """Its dissector takes one mesh header and then one broadcast header, and no other order."""
    route, broadcast = mesh(b'\0\1', b'\0\2'), b'\x50\x01'
    frames = [wpan(prefix + fragment) for tag, prefix in enumerate(
        [broadcast + route, route * 2, broadcast * 2, route + broadcast * 2])
        for fragment in Sender().fragments([IPv6(), echo(bytes(100))], tag)]
    assert len(tshark.trees(frames, *DECODE_AS)) == len(frames)


@KINDS
@PASSES
@pytest.mark.parametrize('order', [(1, 0), (2, 0, 1)])
@pytest.mark.parametrize('elide', [False, True])
def test_plain_packet_with_the_tail_of_the_ghc_packet_before(tshark, split, passes, order, elide):
    data = bytes(range(80 if len(order) == 2 else 150))
    before = split([IPv6(), echo(data)])
    candidates = ([IPv6(), UDP(data=bytes(more) + data[-66:], how='nhc', elide_checksum=elide)]
                  for more in range(130))
    plain = next(packet for packet in candidates if split(packet)[-1] == before[-1])
    frames = framed(before + [split(plain)[n] for n in order])
    assert tshark.datagrams(frames, *passes)[-1][48:] == plain[1].data
