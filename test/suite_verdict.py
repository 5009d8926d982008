# SPDX-License-Identifier: GPL-2.0-or-later
"""-z ghc,verdict, and that the statistics add up."""
import json
import random
import struct

import pytest

from harness import statistics, verdict
from senders.lowpan.compress import Sender
from senders.lowpan.links import WPAN_FCS, with_fcs, wpan
from senders.lowpan.mistakes import SENDERS, in_network, meaning
from senders.lowpan.network import PREFIX, Network, World
from senders.lowpan.packet import HOP_BY_HOP, UDP, Extension, IPv6, echo, neighbor_discovery
from senders.lowpan.traffic import frames_for

SET = '-o', '6lowpan.context0:2001:db8:7::/64'
FIRST = '0x0001 in PAN 0xabcd'
UNEXPLAINED = ('No known cause fits. Mend any other finding of this node first, and then compare '
               'one of these packets with what it meant to send. The capture has no FCS, so this '
               'may also be damage')


def test_sound_capture_says_so(tshark):
    frames = frames_for([IPv6(), echo()], [IPv6(), echo(b'', how='inline')])
    assert verdict(tshark, frames) == [['1 node', 'sound', 2, 2, 0, 'Nothing: no fault was found']]
    assert [row[1] for row in verdict(tshark, [wpan(b'\0\0')])] == [
        'not_6lowpan', 'no 6LoWPAN datagram']
    assert 'No checksum could verify 1 of' in verdict(
        tshark, frames_for([IPv6(), UDP(elide_checksum=True)]))[0][5]


def test_set_up_comes_first_and_sound_nodes_share_a_row(tshark):
    faulty = Sender(bytes(range(8)), bytes(8))
    frames = [SENDERS['swapped_addresses'](random.Random(1), faulty)[0],
              in_network(1, 'fd51::/64', how='nhc'), in_network(2, 'fd00::/64'),
              wpan(Sender(faulty.src).compress([IPv6(), echo()]), faulty.src)]
    assert verdict(tshark, frames) == [
        ['Set-up', 'context', 1, 4, 3,
         'Set -o 6lowpan.context0:fd00::/64, or in Edit > Preferences > Protocols > 6LoWPAN set '
         '"Context 0" to fd00::/64. Only 0x0002 in PAN 0xabcd speaks for this, so it may be that '
         "node's mistake. The capture does not show the prefix, and the same groups in another "
         'order would fit the checksums too'],
        ['00:01:02:03:04:05:06:07', 'swapped_addresses', 1, 2, 1,
         "Put the source address before the destination in the sender's dictionary"],
        [FIRST, 'bad_checksum?', 1, 1, 2, UNEXPLAINED],
        ['1 other node', 'sound', 0, 1, 0, 'Nothing']]


@pytest.mark.parametrize('count', [2, 3])
def test_a_later_frame_confirms_the_context(tshark, count):
    frames = [in_network(1, 'fd00::/64'), in_network(2, '2001:db8:7::/64'),
              in_network(1, 'fd00::/64', b'more')][:count]
    assert verdict(tshark, frames, *SET) == verdict(tshark, frames, *SET, '-2')
    assert verdict(tshark, frames, *SET)[0] == [
        FIRST, 'context', count - 1, count - 1, 1,
        'Give the sender 2001:db8:7::/64 as context 0, which frame 2 confirms. Its checksums fit '
        'fd00::/64']


def test_what_is_unclear_has_a_question_mark(tshark):
    off = [meaning(Sender(), IPv6(dst='fe80::1234:5678'), IPv6(), UDP(data=bytes([n])))
           for n in range(3)]
    weak = meaning(Sender(), IPv6('fe80::200:ff:fe00:1'), IPv6(), UDP())
    rows = verdict(tshark, [off[0], weak])
    assert [row[1] for row in rows] == ['bad_checksum?', 'universal_local_bit?']
    assert rows[0][5] == UNEXPLAINED
    assert [row[:5] for row in verdict(tshark, off)] == [[FIRST, 'constant_error', 3, 3, 1]]


def test_faults_dialects_and_the_fcs(tshark):
    found = {row[1]: row[5] for row in verdict(tshark, [
        wpan(bytes.fromhex('7f33df 7f')), wpan(bytes.fromhex('7f33d712 05aa')),
        *frames_for([IPv6(), neighbor_discovery(133, b'\x24\0' + bytes(6))])])}
    assert found.keys() == {'reserved_code', 'literal_overrun', '6cio.zero_length'}
    assert 'Try -o ghc.dialect:ns3' in found['literal_overrun']
    assert 'accept it with -o ghc.dialect:draft05' in verdict(tshark, 'draft05-examples')[0][5]
    ping, = frames_for([IPv6(), echo()])
    assert verdict(tshark, [ping + b'\x60\xaa'])[0][:2] == ['Set-up', 'check_fcs']
    assert [row[:3] for row in verdict(
        tshark, [ping[:-1] + b'\x7f\0\0', with_fcs(ping)], '-o', 'wpan.802154_fcs_ok:FALSE',
        link=WPAN_FCS)] == [['Unclear', 'bad FCS', 1], ['1 node', 'sound', 1]]


def test_network_whose_tags_come_round(tshark):
    network = Network(0, World(mistakes=('universal_local_bit', 'context'), ghc=.3, reordered=.1))
    rows = verdict(tshark, network.frames, '-o', f'6lowpan.context0:{PREFIX}')
    assert {(row[0], row[1]) for row in rows if row[0] != 'Unclear'} == {
        ('6 other nodes', 'sound'),
        *((node.address.hex(':'), node.mistake) for node in network.nodes if node.mistake)}


def many_senders(count, payload):
    return [wpan(payload, struct.pack('>H', n)) for n in range(count)]


def test_rows_are_bounded(tshark):
    frames = many_senders(2100, bytes.fromhex('7f33df 7f'))
    rows = verdict(tshark, frames)
    assert len(rows) == 201 and rows[-1][:3] == ['1900 more', 'not listed', 1900]
    assert statistics(tshark, frames)['GHC packets/By sender/Other senders'] == 52


def test_savings_add_up(tshark):
    counts = statistics(tshark, [wpan(bytes.fromhex('7f33d712 01aa'), b'\0\7')] + frames_for(
        [IPv6(), UDP(data=b'a')], [IPv6(), UDP(data=bytes(17))]))
    assert {name: count for name, count in counts.items() if count and name.startswith(
        ('Bytes saved', 'Bytes added')) and name.count('/') != 1} == {
            'Bytes saved': 15, 'Bytes saved/By payload type/UDP': 15,
            f'Bytes saved/By sender/{FIRST}': 15, 'Bytes added': 1,
            'Bytes added/By payload type/UDP': 1, 'Bytes added/By sender/0x0007 in PAN 0xabcd': 1}
    assert counts['Bytes before compression'] - counts['Bytes after compression'] == 14


def test_retry_on_the_link_counts_once(tshark):
    payload = bytes.fromhex('7f33df 7f')
    counts = statistics(tshark, [wpan(payload, sequence=n) for n in (1, 1, 2)])
    assert counts['GHC packets'] == counts['Faults'] == 2


def test_two_ghc_headers_are_one_object_in_ek(tshark):
    frames = frames_for([IPv6(), Extension(HOP_BY_HOP, bytes(6)), UDP(data=b'ab')])

    def refuse_repeats(pairs):
        assert len(dict(pairs)) == len(pairs)
        return dict(pairs)

    layers = json.loads(tshark.text(frames, '-T', 'ek').splitlines()[1],
                        object_pairs_hook=refuse_repeats)['layers']
    assert layers['ghc']['ghc_ghc_decompressed_len'] == ['6', '2']
    assert tshark.fields(frames, 'ghc.decompressed_len') == ['6,2']


def test_filter_finds_the_steps_of_a_run(tshark):
    frames = [wpan(bytes.fromhex('7f33d712' + code)) for code in ('8f8f8f', '8f8f')]
    assert tshark.fields(frames, 'ghc.steps.op') == ['1,1,1', '']
    assert len(tshark.text(frames, '-Y', 'ghc.steps.op').splitlines()) == 1
