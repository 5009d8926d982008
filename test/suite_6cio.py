"""The 6CIO, and which neighbors are known to speak GHC.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import pytest

from harness import WARNING, dialect
from senders.lowpan.compress import Sender, mesh
from senders.lowpan.links import BROADCAST, ETHERNET, RAW_IPV6, cut, ethernet, wpan
from senders.lowpan.packet import (ICMPv6, IPv6, capability_option, datagram, echo,
                                   neighbor_discovery)

A, B, C = b'\x00\x01', b'\x00\x02', b'\x00\x03'
BITS = ' '.join(f'6cio.{letter}' for letter in 'xadlbpegf')
LINK_ADDRESS_OPTION = bytes.fromhex('0101000100000000')


def solicitation(*options, how='inline'):
    return [IPv6(), neighbor_discovery(133, *options, how=how)]


def frame(packet, src=A, dst=B, **more):
    return wpan(Sender(src, dst).compress(packet), src, dst, **more)


def as_digits(lines):
    return [line.replace('True', '1').replace('False', '0').replace('|', '') for line in lines]


def test_each_bit(tshark):
    frames = [frame(solicitation(capability_option(bit))) for bit in range(8, 17)]
    assert as_digits(tshark.fields(frames, BITS)) == [f'{256 >> n:09b}' for n in range(9)]


@pytest.mark.parametrize('how', ['inline', 'ghc'])
def test_each_message(tshark, how):
    frames = [frame([IPv6(), neighbor_discovery(kind, LINK_ADDRESS_OPTION, capability_option(15),
                                                how=how)]) for kind in range(133, 138)]
    lookalike = frame([IPv6(), echo(capability_option(15), how=how)])
    layers = 'wpan:6lowpan:' + ('ghc:' if how == 'ghc' else '') + 'ipv6:icmpv6'
    assert as_digits(tshark.fields(frames + [lookalike], 'frame.protocols 6cio.g')) == [
        f'{layers}:6cio1'] * 5 + [f'{layers}:data']


def test_on_other_links(tshark):
    plain = datagram(solicitation(capability_option(15)))
    for link, content, name in (
            (RAW_IPV6, plain, 'fe80::ff:fe00:1'),
            (ETHERNET, ethernet(plain, bytes(range(6)), bytes(6), 0x86dd), '00:01:02:03:04:05')):
        report = tshark.text([content], '-z', 'ghc,tree', '-T', 'fields', '-e', '6cio.g', link=link)
        assert as_digits(report.splitlines())[0] == '1' and f'\n {name} ' in report


def test_heading_lists_the_bits(tshark):
    tree, = tshark.trees([frame(solicitation(capability_option(11, 14, 15)))])
    assert tree.find("proto[@name='6cio']").get('showname').endswith('Option, L, E, G')


@pytest.mark.parametrize('option, name, words, marked, is_fault', [
    (capability_option(15, length=2), '6cio.long_option', 'Length 2 is legal', '02', False),
    (capability_option(0, 7), '6cio.experimental_set', 'are 0x81', '81', False),
    (capability_option(17), '6cio.unassigned_set', 'bit 17', '40', False),
    (capability_option(47), '6cio.unassigned_set', 'bit 47', '01', False),
    (capability_option(16), '6cio.lone_f', 'ghc.dialect to ns3', '80', False),
    (bytes.fromhex('2400000100000000'), '6cio.zero_length', 'Length is 0', '00', True),
    (bytes.fromhex('2402000100000000'), '6cio.overrun', '16 bytes, but the message ends after 8',
     '02', True),
    (b'\x24', '6cio.overrun', 'ends after 1', '24', True),
])
def test_diagnosis(tshark, option, name, words, marked, is_fault):
    usual = capability_option(*range(8, 17))
    found, quiet = tshark.experts([frame(solicitation(option)), frame(solicitation(usual))])
    assert list(found) == [name] and quiet == {}
    message, severity, place = found[name]
    assert words in message and place == marked and (severity >= WARNING) == is_fault


def test_cut_option_is_no_overrun(tshark):
    whole = frame(solicitation(capability_option(15, length=2)))
    frames = [cut(whole, len(whole) - missing) for missing in range(1, 16)]
    assert tshark.fields(frames, '6cio.type ghc.fault') == ['36|'] * 15


def test_misplaced_g(tshark):
    frames = [frame(solicitation(capability_option(16))), frame([IPv6(), echo()], B, A),
              frame(solicitation(capability_option(15, 16)))]
    names = 'ghc.fault 6cio.lone_f ghc.capability.frame'
    assert tshark.fields(frames, names, *dialect('ns3')) == ['6cio.misplaced_g||', '||1', '||']
    assert tshark.fields(frames, names, *dialect('rfc7400')) == ['||'] * 3


def test_disabled_6cio_prints_as_stock(tshark, stock):
    frames = [frame(solicitation(capability_option(15)))]
    assert tshark.text(frames, '-V', '--disable-protocol', '6cio') == stock.text(frames, '-V')


@pytest.mark.parametrize('options', [(), ('-2',)])
def test_unicast_ghc_links_to_its_receivers_evidence(tshark, options):
    ping = [IPv6(), echo()]
    quoting = [IPv6(), ICMPv6(b'\x01' + bytes(7) + datagram(solicitation(capability_option(15))),
                              how='inline')]
    story = [
        (frame(ping, A, B), '||1'),
        (frame(ping, B, A), '1|2|'),
        (frame(solicitation(capability_option()), C, A), '||'),
        (frame(quoting, C, A), '||'),
        (frame(ping, A, C), '||1'),
        (frame(solicitation(capability_option(15)), C, BROADCAST), '||'),
        (frame(solicitation(capability_option()), C, A), '||'),
        (frame(ping, A, C), '6|1|'),
        (frame(ping, A, C, pan=0x1111), '||1'),
        (frame(ping, A, BROADCAST), '||'),
        (frame([IPv6(dst='ff02::1'), echo()], A, b'\x80\x01'), '||'),
        (frame(ping, A, b'\x80\x01'), '||1'),
    ]
    assert tshark.fields([step for step, _ in story], 'ghc.capability.frame '
                         'ghc.capability.evidence ghc.capability_unseen', *options) == [
        expected for _, expected in story]


def test_missing_evidence_is_only_a_note(tshark):
    found, = tshark.experts([frame([IPv6(), echo()])])
    message, severity, _ = found['ghc.capability_unseen']
    assert '0x0002 in PAN 0xabcd' in message and severity < WARNING


def test_in_a_mesh_the_ends_count_and_not_the_hops(tshark):
    far, hop = bytes(range(8)), b'\x00\x09'
    frames = [wpan(mesh(src, dst) + Sender(src, dst).compress(packet), hop, B)
              for src, dst, packet in ((far, A, solicitation(capability_option(15))),
                                       (A, far, [IPv6(), echo()]), (A, hop, [IPv6(), echo()]))]
    assert tshark.fields(frames, 'ghc.capability.frame') == ['', '1', '']


def test_ethernet_multicast_has_no_receiver(tshark):
    payload = Sender().compress([IPv6('fd00::1', 'ff02::1'), echo()])
    frames = [ethernet(payload, bytes(range(6)), bytes.fromhex(dst))
              for dst in ('333300000001', '020000000002')]
    assert tshark.fields(frames, 'ghc.capability_unseen', link=ETHERNET) == ['', '1']
