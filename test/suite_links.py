"""The verdict on links that Wireshark misreads, and on captures without 6LoWPAN.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import binascii
import json
import random
import struct
import subprocess
from dataclasses import replace

import pytest

from harness import json_verdict, verdict
from senders.lowpan.compress import Sender, fragn, rfrags
from senders.lowpan.links import (ETHERNET, RAW_IPV6, WPAN, WPAN_FCS, WPAN_TAP, cut, ethernet,
                                  secured, tap, with_crc32, with_fcs, wpan)
from senders.lowpan.mistakes import header_of, in_network, meaning
from senders.lowpan.packet import (UDP, ICMPv6, IPv6, context_option, datagram, echo,
                                   neighbor_discovery, uncompressed)
from senders.lowpan.routed import sealed
from senders.lowpan.traffic import frames_for

LONG = Sender(bytes.fromhex('02124b0000000007'), bytes.fromhex('02124b0000000009'))
MIRRORED = bytes(int(f'{byte:08b}'[::-1], 2) for byte in range(256))


def findings(tshark, *arguments, **more):
    return [(row[0], row[1]) for row in verdict(tshark, *arguments, **more) if row[4]]


def like_ns3(ethertype, add_fcs):
    """Identifiers as in RFC 2464, and short frames padded."""
    frames = []
    for number, size in enumerate([0, 1, 9, 60, 70, 200] * 2):
        ends = Sender(*(bytes([0, 0, 0, 0, 0, 1 + (number + side) % 2]) for side in (0, 1)))
        meant = header_of(ends, lambda mac: b'\2\0\0\xff\xfe\0\0' + mac[5:])
        packet = [header_of(ends), sealed(meant, echo(bytes(range(1, size + 1)), how='inline'))]
        pieces = ends.fragments(packet, number, 48) if size > 100 else [ends.compress(packet)]
        frames += [add_fcs(ethernet(piece, ends.src, ends.dst, ethertype).ljust(60, b'\0'))
                   for piece in pieces]
    return frames


@pytest.mark.parametrize('add_fcs', [lambda frame: frame + bytes(4), with_crc32],
                         ids=['zeros', 'CRC'])
def test_ethernet_with_everything_at_once(tshark, add_fcs):
    frames, options, followed = like_ns3(0xffff, add_fcs), [], []
    while rows := json_verdict(tshark, frames, *options, link=ETHERNET)['findings']:
        row, = rows
        assert row['blame'] == 'set_up' and len(followed) < 3
        options += row['options']
        followed.append(row['finding'])
    assert followed == ['decode_as', 'check_fcs', 'universal_local_bit']
    assert options[1::2] == ['ethertype==0xffff,6lowpan', 'eth.fcs:Always',
                             '6lowpan.iid_has_universal_local_bit:TRUE']


def test_what_every_node_does_is_the_set_up_and_what_one_does_is_its_fault(tshark):
    def sent(node, word):
        sender = Sender(bytes([0, node]), b'\xff\xff')
        return meaning(sender, IPv6(f'fe80::{word}:ff:fe00:{node}', 'ff02::1'),
                       IPv6(f'fe80::ff:fe00:{node}', 'ff02::1'), UDP())
    assert findings(tshark, [sent(1, 'a9cd'), sent(2, 'a9cd')]) == [('Set-up', 'pan_in_iid')]
    assert findings(tshark, [sent(1, 'a9cd'), sent(2, '0')]) == [
        ('0x0001 in PAN 0xabcd', 'pan_in_iid')]


def test_two_contexts_are_not_advised_the_wrong_way_round(tshark):
    prefixes = {0: '2001:db8:1::/64', 1: '2001:db8:2::/64'}
    first, second = (prefix[:-3] + '5' for prefix in prefixes.values())
    frames = [wpan(Sender(contexts=prefixes).compress([IPv6(*ends), UDP()]))
              for ends in ((second, first), (first, 'ff05::1'), (second, 'ff05::1'))]
    row, = json_verdict(tshark, frames + frames_for([IPv6(second, first), UDP()]))['findings']
    assert row['options'] == ['-o', '6lowpan.context0:2001:db8:1::/64',
                              '-o', '6lowpan.context1:2001:db8:2::/64']


def test_prefix_that_the_capture_does_not_show(tshark):
    frames = [in_network(node, 'fd51:ab3::/64') for node in (1, 2)]
    for options in (), ('-o', '6lowpan.context0:fd99::/64'):
        report = json_verdict(tshark, frames, *options)
        row, = report['findings']
        assert (report['result'], row['finding'], row['options']) == ('incomplete', 'context', [])


def test_damaged_advertisement_sets_no_context(tshark):
    header = IPv6(dst='ff02::1')
    sound = uncompressed([header, neighbor_discovery(134, context_option(0, 'fd51::/64'))])[-1]
    adverts = [[header, ICMPv6(data, 'inline', keep_checksum=True)]
               for data in (sound, sound[:-1] + b'\x10')]
    frames = frames_for(*adverts) + [in_network(2, 'fd51::/64'), in_network(3, 'fd51::/64')]
    assert findings(tshark, frames) == [('0x0001 in PAN 0xabcd', 'bad_checksum?')]


def test_mac_header_with_a_pan_id_more_or_less(tshark):
    payload = LONG.compress([header_of(LONG), echo()])
    extra = struct.pack('<HBH', 0xec41, 0, 0xabcd) + LONG.dst[::-1] + LONG.src[::-1] + payload
    assert findings(tshark, [extra]) == [('Unclear', 'mac_header')]
    multicast = LONG.compress([replace(header_of(LONG), dst='ff02::1'), echo()])
    lacking = [struct.pack('<HBHH', 0xe801, 0, 0xabcd, 0xffff) + LONG.src[::-1] + multicast]
    row, = json_verdict(tshark, lacking)['findings']
    assert (row['finding'], row['blame']) == ('mac_header', 'set_up')
    assert json_verdict(tshark, lacking, *row['options'])['result'] == 'pass'
    assert findings(tshark, [struct.pack('<HB', 0x9441, 0) + payload]) == [
        ('Unclear', 'mac_header')]


def test_bytes_before_a_good_fcs_are_the_senders(tshark):
    frames = frames_for(*([IPv6(), echo(bytes([n]), how='inline')] for n in range(3)))
    assert findings(tshark, [with_fcs(frame + b'\7\7') for frame in frames], link=WPAN_FCS) == [
        ('0x0001 in PAN 0xabcd', 'extra_bytes')]


def test_tap_header_that_states_an_fcs_in_vain(tshark):
    frames = [tap(frame) for frame in frames_for([IPv6(), echo()], [IPv6(), UDP()])]
    assert findings(tshark, frames, link=WPAN_TAP) == []
    assert findings(tshark, [frame[:-2] for frame in frames], link=WPAN_TAP) == [
        ('Set-up', 'fcs_absent')]


def test_frames_that_the_capture_hides(tshark):
    ping, = frames_for([IPv6(), echo()])
    assert findings(tshark, [cut(ping, 15)]) == [('Set-up', 'cut')]
    key = '-o', f'uat:ieee802154_keys:"{"00" * 16}","1","No hash"'
    assert findings(tshark, [secured(ping[9:], LONG.src, b'\0\2', bytes(16))
                             .replace(LONG.src[::-1], b'\1\0').replace(b'\x49\xd8', b'\x49\x98')],
                    *key) == [('Set-up', 'link_address')]


def test_node_is_one_node_under_both_addresses(tshark):
    frames = [*frames_for([IPv6(), echo()]),
              wpan(LONG.compress([header_of(LONG), echo()]), LONG.src, LONG.dst)]
    known = '-o', f'uat:802154_addresses:"0x0001","0xabcd",{LONG.src.hex()}'
    assert len(json_verdict(tshark, frames)['nodes']) == 2
    assert json_verdict(tshark, frames, *known)['nodes'] == [LONG.src.hex(':')]


def test_other_traffic_is_named_and_blames_no_one(tshark):
    rng = random.Random(1)
    noise = [with_fcs(wpan(rng.randbytes(40), sequence=n)) for n in range(250)]
    assert findings(tshark, noise, link=WPAN_FCS) == [('Set-up', 'not_6lowpan')]
    report = json_verdict(tshark, [datagram([IPv6(), echo()])], link=RAW_IPV6)
    assert report['result'] == 'incomplete' and report['frames']['other'] == 1
    assert 'Raw IPv6, and it mostly has ICMPv6' in report['findings'][0]['advice']


def test_two_verdicts_share_no_rows(tshark):
    lines = tshark.text('interop', '-qz', 'ghc,json,frame.number == 4', '-z', 'ghc,json')
    assert sorted(json.loads(line)['frames']['total'] for line in lines.splitlines()) == [1, 11]
    refused = subprocess.run([*tshark.command('tshark'), '-r', tshark.path('interop'), '-qz',
                              'ghc,verdict', '-z', 'ghc,verdict,udp'], env=tshark.environment,
                             capture_output=True, text=True)
    assert refused.returncode != 0 and 'only once' in refused.stderr


def test_zigbee_with_long_acknowledgements_needs_no_setting(tshark):
    zigbee = [wpan(bytes.fromhex('0800 0200 0100 1e') + bytes([n]) + bytes(12)) for n in range(9)]
    assert findings(tshark, zigbee + [b'\2\0\1\x77\x77'] * 3) == [('Set-up', 'not_6lowpan')]


def test_identifier_that_hc1_elides(tshark):
    meant = IPv6('fe80::212:4b00:0:7', 'fe80::12:4b00:0:9')
    frames = [wpan(b'\x42\xfc\xff' + uncompressed([meant, echo(bytes([n]))])[-1], LONG.src,
                   LONG.dst) for n in range(3)]
    assert findings(tshark, frames) == [(LONG.src.hex(':'), 'universal_local_bit')]


def test_faults_of_several_kinds_add_up(tshark):
    assert findings(tshark, 'malformed') == [('0x0001 in PAN 0xabcd', 'undecodable')]


@pytest.mark.parametrize('how', ['ghc', 'inline'])
def test_offsets_that_are_too_low(tshark, how):
    frames = []
    for tag in range(2):
        first, *rest = Sender().fragments([IPv6(), echo(bytes([tag + 1]) * 150, how=how)], tag)
        frames += [first, *(fragn(198, tag, 8 * piece[4] - 32) + piece[5:] for piece in rest)]
    assert findings(tshark, [wpan(piece, sequence=n) for n, piece in enumerate(frames)]) == [
        ('0x0001 in PAN 0xabcd', 'fragment_overlap')]


def test_tail_of_an_earlier_packet_is_no_fault(tshark):
    old, new = (rfrags(Sender().compress([IPv6(), echo(random.Random(n).randbytes(n))]), 7)
                for n in (200, 130))
    assert findings(tshark, [wpan(piece) for piece in old[1:] + new]) == []


@pytest.mark.parametrize('link', [WPAN, WPAN_FCS, WPAN_TAP, ETHERNET, 147])
def test_frames_of_a_few_bytes_or_none(tshark, link):
    frames = [frames_for([IPv6(), echo()])[0][:size] for size in range(12)]
    assert json_verdict(tshark, frames, link=link)['frames']['total'] == 12


def test_frames_that_end_in_their_crc_by_chance(tshark):
    """A word and its complement add nothing to the ICMPv6 checksum."""
    def lucky(number):
        start, = frames_for([IPv6(), echo(bytes([number, 0, 0, 0, 0, 0]), how='inline')])
        for word in range(65536):
            frame = start[:-4] + struct.pack('>HH', word, 0xffff - word)
            if binascii.crc_hqx(frame.translate(MIRRORED), 0) == 0:
                return frame

    frames = [frame for frame in map(lucky, range(12)) if frame]
    assert len(frames) >= 3 and all(with_fcs(frame[:-2]) == frame for frame in frames)
    assert findings(tshark, frames_for([IPv6(), echo()]) * 4000 + frames) == []
