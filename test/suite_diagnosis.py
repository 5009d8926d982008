"""Each diagnosis fires on the byte at fault, and stays quiet on the nearest sound frame.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import pytest

from captures.rebuild import MALFORMED
from harness import WARNING, dialect
from senders.lowpan import bytecode
from senders.lowpan.compress import Sender
from senders.lowpan.links import ETHERNET, WPAN_FCS, ethernet, with_fcs, wpan
from senders.lowpan.packet import FRAGMENT, ROUTING, UDP, Extension, IPv6, echo, ip

BYTES_2046 = '8f' * 120 + '84'

# Name, bad frame, sound frame, words of the message, bytes marked.
FAULTS = [
    ('reserved_code', '7f33d712 01aa 60', '7f33d712 01aa 80', 'byte 0x60', '60'),
    ('reserved_code', '7f33d712 01aa 91', '7f33d712 01aa 90', 'byte 0x91', '91'),
    ('literal_overrun', '7f33d712 80 03aabb', '7f33d712 80 02aabb',
     '3 bytes, but the bytecode ends after 2', '03'),
    ('backref_out_of_range', '7f33d712 80 a6c1', '7f33d712 80 a6c0',
     '51 bytes back, but dictionary and output hold only 50', 'c1'),
    ('backref_out_of_range', '7f33d712 afafa2c0', '7f33d712' + '8f' * 13 + 'afafa2c0',
     '258 bytes back', 'c0'),
    ('unused_extend', '7f33d712 b2 a1 80', '7f33d712 b2 a1 80 c0', 'sa = 24, na = 8', 'b2'),
    ('bytes_after_stop', '7f33d712 80 90 aabb', '7f33d712 80 90', '2 bytes after', 'aabb'),
    ('no_bytecode', '7f33df', '7f33d712', '0 bytes of bytecode', 'df'),
    ('missing_stop', '7f33b03b 84', '7f33b03b 84 90', '1 byte of bytecode', '84'),
    ('bad_ext_length', '7f33b23b 83 90', '7f33b23b 84 90',
     'Routing header of 7 bytes (2 + 5), but it must be a multiple of 8', '90'),
    ('bad_ext_length', '7f33b43b 8c 90', '7f33b43b 84 90', '16 bytes (2 + 14), but it must be 8',
     '90'),
    ('bad_ext_length', f'7f33b63b {BYTES_2046} 0100 90', f'7f33b63b {BYTES_2046} 90', '2049', '90'),
    ('bad_ext_length', '7f33e301aa d712', '7f33e306aa0000000000 d712', '3 bytes', 'aa'),
    ('header_truncated', '7f33d3 12aa', '7f33d3 120000', '2 of the 3 bytes of the UDP header',
     'd312aa'),
    ('header_truncated', '7f33b0', '7f33b03b90', 'next header field', 'b0'),
    ('header_truncated', '7f33b190', '7f33b190 d712', 'next NHC header', 'b190'),
    ('header_truncated', '7f33b190 e63b02aa', '7f33b190 e63b021e00', '1 of the 2', 'e63b02aa'),
    ('header_truncated', '7f33b190 ee7b33', '7f33b190 ee7b333b', 'IPHC fields', 'ee7b33'),
    ('bad_iphc', '7f33b190 ee7f34', '7f33b190 ee7f33d712', '0x7f34', '7f34'),
    ('unassigned_nhc', '7f33b190 42', '7f33b190 f712', '0x42', '42'),
    ('datagram_size_exceeded', 'c0400001 7f33d712 8f', 'c0410001 7f33d712 8f',
     '65 bytes, but datagram_size is 64', '8f'),
    ('datagram_size_exceeded', 'c02f0001 7f33d712', 'c0300001 7f33d712', '48 bytes', 'd7'),
    ('datagram_size_exceeded', 'c0000001 7f33d712', 'c0300001 7f33d712', '40 bytes', '7f'),
    ('unaligned_fragment', 'c1000001 7f33d712 85', 'c1000001 7f33d712 86', '55 bytes', '85'),
    ('later_fragment', '7f33b5 020008 82 90 df 86', '7f33b5 020001 82 90 df 86',
     'ICMPv6 GHC (0xdf) on a later IPv6 fragment', 'df'),
]


def faults_in(found):
    return [name for name, (_, severity, _) in found.items() if severity >= WARNING]


@pytest.mark.parametrize('name, bad, sound, words, marked', FAULTS,
                         ids=[f'{row[0]}-{n}' for n, row in enumerate(FAULTS)])
def test_fault(tshark, name, bad, sound, words, marked):
    found, quiet = tshark.experts([wpan(bytes.fromhex(frame)) for frame in (bad, sound)])
    assert faults_in(found) == [f'ghc.{name}'] and faults_in(quiet) == []
    message, _, place = found[f'ghc.{name}']
    assert words in message and place == marked


@pytest.mark.parametrize('chosen', ['auto', 'rfc7400'])
def test_malformed_capture(tshark, chosen):
    assert tshark.fields('malformed', 'ghc.fault', *dialect(chosen)) == [n for _, n in MALFORMED]


def test_steps_before_a_fault_are_kept(tshark):
    assert tshark.fields('malformed', 'ghc.op ghc.decompressed ghc.dictionary.src')[:4] == [
        f'{steps}|80000000|fe80::ff:fe00:1' for steps in ('0,7', '0,7', '0,0', '0,3,4')]
    assert tshark.text('malformed').splitlines()[0].split()[2:] == (
        'fe80::ff:fe00:1 → fe80::ff:fe00:2 GHC 18 ICMPv6: Reserved code byte 0x7f '
        '[GHC: reserved_code]').split()


def test_every_reserved_code_and_unassigned_nhc(tshark):
    codes = [*range(0x60, 0x80), *range(0x91, 0xa0)]
    frames = [wpan(b'\x7f\x33\xdf' + bytes([code])) for code in codes] + [
        wpan(b'\x7f\x33' + bytes([nhc]) + b'\x3b\x84\x90') for nhc in range(0xb8, 0xc0)]
    assert tshark.fields(frames, 'ghc.fault') == (
        ['ghc.reserved_code'] * 47 + ['ghc.unassigned_nhc'] * 8)


def test_valid_traffic_has_no_fault(tshark):
    assert tshark.fields('rfc7400-examples', 'ghc.fault') == [''] * 10
    assert tshark.fields('joining-host', 'frame.number', '-Y', '_ws.expert.severity > note '
                         '&& !icmpv6.resp_not_found') == []


def test_wrong_checksum_of_the_rfcs_advertisement_is_a_note(tshark):
    found = tshark.experts('rfc7400-examples')
    assert [n for n, items in enumerate(found) if 'ghc.bad_checksum' in items] == [6]
    assert found[6]['ghc.bad_checksum'][0] == (
        'Checksum is 0x55c9, but the decompressed packet gives 0x4595')


def test_bytecode_longer_than_its_output(tshark):
    frames = [wpan(bytes.fromhex(frame)) for frame in ('7f33d712 02aabb', '7f33d712 01aa 80')]
    assert tshark.fields(frames, 'ghc.expands ghc.fault') == ['1|', '|']


def test_checksum_that_cannot_be_recomputed(tshark):
    udp = UDP(data=bytes(99), elide_checksum=True)
    sender = Sender(contexts={0: 'fd00::/64'})
    cases = {
        'one IPv6 fragment': sender.compress([IPv6(), Extension(FRAGMENT, b'\0\1abcd'), udp]),
        'final destination': sender.compress([IPv6(), Extension(ROUTING, b'\xfd\1abcd'), udp]),
        '6lowpan.context': sender.compress([IPv6('fd00::1'), udp])}
    frames = [wpan(payload) for payload in [*cases.values(), sender.compress([IPv6(), udp])]]
    *found, quiet = tshark.experts(frames)
    assert all(words in items['ghc.checksum_unknown'][0] for words, items in zip(cases, found))
    assert 'ghc.checksum_unknown' not in quiet
    assert tshark.fields(frames, 'frame.number', '-Y', 'ghc.udp.checksum') == ['4']


def test_unknown_context_marks_the_steps_that_depend_on_it(tshark):
    contexts = {4: 'fd00:4::/64', 9: 'fd00:9::/64'}
    src, dst = 'fd00:4::ff:fe00:1', 'fd00:9::ff:fe00:2'
    copies = [(8, 40), (8, 56), (2, 2), (2, 18), (12, 54)]
    code = b''.join(bytecode.backreference(*copy) for copy in copies)
    data = ip(src)[8:] + ip(src)[:8] + ip(src)[6:8] + ip(src)[8:10] + (ip(src) + ip(dst))[14:26]
    frames = [wpan(Sender(contexts=contexts).compress([IPv6(src, dst), UDP(data=data, code=code)]))]

    def marks(*known):
        options = [word for n in known for word in ('-o', f'6lowpan.context{n}:{contexts[n]}')]
        tree, = tshark.trees(frames, *options)
        return [item.get('showname').split()[0] for item in tree.iterfind(
            ".//field[@name='ghc.op']/field[@name='ghc.unknown_context']/..")]

    assert marks() == ['8..15', '16..17', '20..31']
    assert marks(4) == ['20..31']
    assert marks(4, 9) == []
    assert tshark.fields(frames, 'ghc.fault ghc.bad_checksum') == ['ghc.unknown_context|']


def test_unknown_context_in_a_multicast_address(tshark):
    frames = [wpan(bytes.fromhex('7ffc12 350011223344 d712') + bytecode.backreference(*copy))
              for copy in ((3, 32), (4, 32), (4, 20), (20, 48))]
    found = tshark.experts(frames, '-o', '6lowpan.context1:not a prefix/64')
    assert [items.get('ghc.unknown_context', ('',))[0].partition('preference ')[2].split(':')[0]
            for items in found] == [
        '', '6lowpan.context2', '', '6lowpan.context1 and 6lowpan.context2']


PING = Sender().compress([IPv6('fd00::1', 'fd00::2'), echo(b'abcdefgh')])


@pytest.mark.parametrize('trailer', ['60aa', '01aa', '5f000000'])
def test_fcs_left_on_the_frame(tshark, trailer):
    found, = tshark.experts([wpan(PING + bytes.fromhex(trailer))])
    message, severity, place = found['ghc.check_fcs']
    assert 'wpan.fcs_format' in message and place == trailer and severity < WARNING


def test_fcs_left_on_an_ethernet_frame(tshark):
    frames = [ethernet(PING + b'\x60abc', bytes(6), bytes(6))]
    assert 'eth.fcs' in tshark.experts(frames, '-o', 'eth.fcs:Never',
                                       link=ETHERNET)[0]['ghc.check_fcs'][0]
    assert tshark.fields(frames, 'ghc.check_fcs icmpv6.type', '-o', 'eth.fcs:Always',
                         link=ETHERNET) == ['|128']


def test_data_taken_for_an_fcs(tshark):
    frames = [wpan(PING), with_fcs(wpan(PING[:-2]))]
    assert tshark.fields(frames, 'ghc.fault ghc.check_fcs', '-o', 'wpan.802154_fcs_ok:FALSE',
                         link=WPAN_FCS) == ['ghc.literal_overrun|1', 'ghc.literal_overrun|']


def test_no_fcs_hint_where_it_would_not_help(tshark):
    assert tshark.fields('malformed', 'ghc.check_fcs') == [''] * len(MALFORMED)
    assert tshark.fields('rfc7400-examples', 'ghc.check_fcs') == [''] * 10
