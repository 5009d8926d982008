# SPDX-License-Identifier: GPL-2.0-or-later
"""The causes that need no bytecode, with GHC and without."""
import struct
from dataclasses import replace

import pytest

from captures.rebuild import all_frames
from harness import DECODE_AS, WARNING
from senders.lowpan.compress import Sender, frag1, fragn, mesh, rfrags
from senders.lowpan.links import ETHERNET, ethernet, wpan
from senders.lowpan.mistakes import in_network, meaning
from senders.lowpan.packet import UDP, ICMPv6, IPv6, checksum, datagram, echo, ip, uncompressed
from senders.lowpan.traffic import CONTEXT_OPTIONS, frames_for

ON = '-o', 'ghc.diagnose_plain:TRUE'
FORMS = pytest.mark.parametrize('how', ['ghc', 'nhc'])
LONG = Sender(bytes.fromhex('02124b0000000007'))
OWN, UNINVERTED = 'fe80::12:4b00:0:7', 'fe80::212:4b00:0:7'
ANNOUNCEMENT = frames_for([IPv6('2001:db8:5::1'), echo(how='inline')])

# The cause, the sender, the header and ports meant, the header that is read, and the difference.
MISTAKES = [
    ('universal_local_bit', LONG, IPv6(UNINVERTED), (), IPv6(OWN), f'source {UNINVERTED}'),
    ('universal_local_bit', Sender(), IPv6('fe80::200:ff:fe00:1', 'fe80::200:ff:fe00:2'), (),
     IPv6(), 'fe80::200:ff:fe00:1 and the destination fe80::200:ff:fe00:2'),
    ('pan_in_iid', Sender(), IPv6('fe80::a9cd:ff:fe00:1'), (), IPv6(), 'fe80::a9cd:ff:fe00:1'),
    ('pan_in_iid', Sender(), IPv6('fe80::abcd:ff:fe00:1', 'fe80::abcd:ff:fe00:2'), (), IPv6(),
     'fe80::abcd:ff:fe00:2'),
    ('iid_without_fffe', LONG, IPv6(OWN, 'fe80::77'), (), IPv6(OWN, 'fe80::ff:fe00:77'),
     'destination fe80::77'),
    ('multicast_form', LONG, IPv6(OWN, 'ff02::1:ff12:3456'), (), IPv6(OWN, 'ff02::12:3456'),
     'destination ff02::1:ff12:3456'),
    ('multicast_form', LONG, IPv6(OWN, 'ff05::2'), (), IPv6(OWN, 'ff02::2'), 'ff05::2'),
    ('port_nibbles', LONG, IPv6(OWN), (0xf061, 0xf062), IPv6(OWN), 'ports 61537 and 61538'),
    ('port_nibbles', LONG, IPv6(OWN), (0xf0b1, 5683), IPv6(OWN), 'ports 61617 and 5683'),
    ('port_nibbles', LONG, IPv6(OWN), (5683, 5683), IPv6(OWN), 'ports 5683 and 5683'),
    ('checksum_source', LONG, IPv6('::'), (), IPv6(OWN), 'covers the source ::'),
    ('checksum_source', LONG, IPv6('2001:db8:5:0:212:4b00:0:7'), (), IPv6(OWN),
     'covers the source 2001:db8:5:0:212:4b00:0:7'),
    ('checksum_source', LONG, IPv6(OWN), (), IPv6('fd77::5', hop_limit=64), f'source {OWN}'),
]


@FORMS
@pytest.mark.parametrize('cause, sender, meant, ports, shown, difference', MISTAKES,
                         ids=[f'{row[0]}-{n}' for n, row in enumerate(MISTAKES)])
def test_mistake(tshark, how, cause, sender, meant, ports, shown, difference):
    short = {name: 0xf0b0 | port & 15 for name, port in zip(('sport', 'dport'), ports)}
    frames = [*ANNOUNCEMENT, meaning(sender, meant, shown, UDP(*ports, how=how), **short)]
    *marks, meant_text, info = tshark.fields(
        frames, 'ghc.cause ghc.bad_checksum ghc.advice ghc.fault ghc.cause.difference '
        '_ws.col.Info', *ON)[1].split('|')
    assert marks == [cause, '1', '1', ''] and difference in meant_text
    assert f'[{"GHC" if how == "ghc" else "6LoWPAN"} cause: {cause}]' in info
    assert tshark.experts(frames, *ON)[1][f'ghc.cause.{cause}'][1] == WARNING


@FORMS
def test_context_number(tshark, how):
    contexts = {0: '2001:db8:a::/64', 1: '2001:db8:b0b::/64', 2: '2001:db8:cc0c::/64'}
    options = [word for pair in contexts.items() for word in ('-o', '6lowpan.context%d:%s' % pair)]
    sender, upper = Sender(contexts=contexts), UDP(how=how)
    named, second, third = (IPv6(dst=prefix[:-3] + '9') for prefix in contexts.values())
    swapped = wpan(sender.compress([second, upper]).replace(b'\xb5\x01', b'\xb5\x10'))
    wrong = meaning(sender, third, named, upper)
    frames = [swapped, wrong, in_network(3, contexts[0], how=how), wrong]
    assert tshark.fields(frames, 'ghc.cause', *ON, *options) == [
        'context_number', 'context', '', 'context_number']


@FORMS
def test_constant_error(tshark, how):
    frames = [meaning(Sender(), IPv6(dst='fe80::1234:5678'), IPv6(), UDP(data=data, how=how))
              for data in (b'a', b'a', b'b', b'c', b'd')]
    assert tshark.fields(frames, 'ghc.cause', *ON) == [''] * 3 + ['constant_error'] * 2
    assert tshark.fields(frames, 'ghc.cause', *ON, '-2') == ['constant_error'] * 5
    assert tshark.fields(frames[:3], 'ghc.cause', *ON, '-2') == [''] * 3


@FORMS
def test_elided_identifier_is_tried_before_a_constant_error(tshark, how):
    other = IPv6('fe80::5:6:7:8')
    frames = frames_for([other, UDP(how=how)]) + [
        meaning(Sender(), IPv6(dst=other.src), IPv6(), UDP(data=bytes([n]), how=how))
        for n in range(3)]
    assert tshark.fields(frames, 'ghc.cause ghc.cause.difference', *ON)[3] == (
        'elided_identifier|It meant the destination fe80::5:6:7:8')


def test_constant_error_of_one_bit_must_come_in_a_row(tshark):
    bad = [meaning(Sender(), IPv6(dst='fe80::ff:fe00:6'), IPv6(), UDP(data=bytes([n])))
           for n in range(3)]
    assert 'One damaged bit' in tshark.experts(bad)[2]['ghc.cause.constant_error'][0]
    assert set(tshark.fields([*bad[:2], *frames_for([IPv6(), UDP()]), bad[2]], 'ghc.cause')) == {''}


def test_constant_error_under_a_context_that_nothing_confirms(tshark):
    frames = [in_network(1, 'fd51:ab3::/64', bytes([n])) for n in range(3)]
    assert 'Check 6lowpan.context0' in tshark.experts(
        frames, '-o', '6lowpan.context0:fd99::/64')[2]['ghc.cause.constant_error'][0]


@FORMS
@pytest.mark.parametrize('inverted', [False, True])
def test_ethernet_identifier_is_the_set_up(tshark, how, inverted):
    ends = Sender(bytes.fromhex('001122334455'), bytes.fromhex('0011223344ff'))
    kept, flipped = (IPv6(f'fe80::{word}:22ff:fe33:4455', f'fe80::{word}:22ff:fe33:44ff')
                     for word in (11, 211))
    payload = ends.compress([kept, UDP(how=how, checksum=datagram(
        [flipped if inverted else kept, UDP()])[46:48])])
    frames = [ethernet(payload, ends.src, ends.dst)]
    wrong, right = (f'6lowpan.iid_has_universal_local_bit:{str(value).upper()}'
                    for value in (not inverted, inverted))
    message = tshark.experts(frames, *ON, '-o', wrong, link=ETHERNET)[0][
        'ghc.cause.universal_local_bit'][0]
    assert f'Set -o {right} (Edit > Preferences > Protocols > 6LoWPAN)' in message
    assert tshark.fields(frames, 'ghc.bad_checksum', *ON, '-o', right, link=ETHERNET) == ['']


def test_preference_for_rfc4944_addresses_is_the_set_up(tshark):
    assert 'rfc4944_short_address_format:FALSE' in tshark.experts(
        frames_for([IPv6(), echo()]), '-o', '6lowpan.rfc4944_short_address_format:TRUE')[0][
            'ghc.cause.pan_in_iid'][0]


MESSAGE = ICMPv6(uncompressed([IPv6(UNINVERTED), echo(bytes(range(150)))])[-1], 'inline',
                 keep_checksum=True)
PACKET = [IPv6(OWN), MESSAGE]
WHOLE, HC1 = datagram(PACKET), b'\x42\xfc\xff'
SEGMENT = struct.pack('>HHIIHHHH', 1, 2, 0, 0, 0x5002, 0, 0, 0)
CARRIAGES = {
    'iphc': [LONG.compress(PACKET)],
    'hc1': [HC1 + MESSAGE.data],
    'mesh': [mesh(LONG.src, LONG.dst) + LONG.compress(PACKET)],
    'tunnel': [LONG.compress([IPv6(OWN), *PACKET])],
    'page 1': [b'\xf1\x83\x05\x39' + LONG.compress(PACKET)],
    'fragments': LONG.fragments(PACKET),
    'backwards': LONG.fragments(PACKET)[::-1],
    'long first fragment': LONG.fragments(PACKET, in_first=120),
    'hc1 fragments': [frag1(len(WHOLE)) + HC1 + WHOLE[40:96],
                      fragn(len(WHOLE), 1, 96) + WHOLE[96:]],
    'rfrag': rfrags(LONG.compress(PACKET)),
    'tcp': [b'\x7b\x33\x06' + SEGMENT[:16] + checksum(
        ip(UNINVERTED), ip(IPv6.dst), 6, SEGMENT).to_bytes(2, 'big') + SEGMENT[18:]],
}


@pytest.mark.parametrize('name', CARRIAGES)
@pytest.mark.parametrize('passes', [(), ('-2',)], ids=['one pass', 'two passes'])
def test_carriage(tshark, name, passes):
    """Fragments out of order are blamed on nothing that their sender has not shown."""
    src = b'\0\7' if name == 'mesh' else LONG.src
    frames = [meaning(LONG, IPv6(UNINVERTED), IPv6(OWN), UDP(how='nhc'))] + [
        wpan(piece, src) for piece in CARRIAGES[name]]
    assert tshark.fields(frames, 'ghc.cause ghc.bad_checksum', *ON, *DECODE_AS, *passes)[1:] == [
        '|'] * (len(frames) - 2) + ['universal_local_bit|1']


def test_uncompressed_datagram(tshark):
    whole = datagram([IPv6(OWN), replace(MESSAGE, data=uncompressed([IPv6('::'), echo()])[-1])])
    assert tshark.fields([wpan(b'\x41' + whole, LONG.src), wpan(b'\x41' + whole[:-1])],
                         'ghc.cause', *ON) == ['checksum_source', '']


def test_packets_that_wireshark_mixes_up_are_not_called_bad(tshark):
    first, second = (Sender().fragments([IPv6(), echo(bytes([n] * 150), how='inline')])
                     for n in (1, 2))
    frames = [wpan(piece) for piece in first[:-1] + second]
    assert tshark.fields(frames, 'icmpv6.checksum.status ghc.bad_checksum', *ON)[-1] == '0|'


def test_elided_checksum_is_never_bad(tshark):
    frames = frames_for([IPv6(), UDP(data=b'x', how='nhc', elide_checksum=True)])
    assert tshark.fields(frames, 'ghc.bad_checksum ghc.cause', *ON) == ['|']


def test_prefix_that_only_an_icmpv6_error_quotes(tshark):
    error = ICMPv6(b'\x01\x00' + bytes(6) + datagram([IPv6('fd53:145f::1')]), 'inline')
    frames = [in_network(1, 'fd53:145f::/64', how='nhc'), *frames_for([IPv6(), error])]
    assert tshark.fields(frames, 'ghc.cause.prefix', *ON, '-2') == ['fd53:145f::/64', '']


def test_plain_frame_is_evidence_for_a_ghc_frame(tshark):
    frames = [in_network(1, 'fd00::/64', how='nhc'),
              in_network(1, 'fd00::/64', elide_checksum=True)]
    assert tshark.fields(frames, 'ghc.cause.prefix ghc.evidence.frame', *ON)[1] == 'fd00::/64|1'


def test_without_the_preference_nothing_shows(tshark, stock):
    frames = [wpan(piece, LONG.src) for pieces in CARRIAGES.values() for piece in pieces]
    text = tshark.text(frames, '-V', *DECODE_AS, '-z', 'ghc,verdict')
    assert text.startswith(stock.text(frames, '-V', *DECODE_AS)) and 'universal_local_bit' in text


def test_preference_changes_no_datagram(tshark):
    assert tshark.datagrams(all_frames(), *CONTEXT_OPTIONS, *ON) == tshark.datagrams(
        all_frames(), *CONTEXT_OPTIONS)
