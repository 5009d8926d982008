# SPDX-License-Identifier: GPL-2.0-or-later
"""What counts as evidence, and against whom."""
import random
from dataclasses import replace

import pytest

from harness import DECODE_AS, dialect, verdict
from senders.lowpan import bytecode
from senders.lowpan.compress import Sender
from senders.lowpan.links import WPAN_FCS, with_fcs, wpan
from senders.lowpan.mistakes import SENDERS, in_network, meaning, sound, two_nodes
from senders.lowpan.packet import UDP, IPv6, echo, ip
from senders.lowpan.traffic import frames_for

PASSES = pytest.mark.parametrize('passes', [(), ('-2',)], ids=['one pass', 'two passes'])
SET = '-o', '6lowpan.context0:2001:db8:7::/64'
DAMAGE = 'One damaged bit would explain this packet too'


def says(tshark, frames, words, *options):
    return [words in line for line in tshark.fields(frames, '_ws.expert.message', *options)]


def test_cause_that_one_bit_explains_waits_for_a_second_packet(tshark):
    sender = Sender(b'\x02' + bytes(7), b'\0\2')
    frames = [meaning(sender, IPv6('fe80::200:0:0:0'), IPv6('fe80::'), UDP(data=data, **more))
              for data, more in [(b'a', {}), (b'a', {}), (b'b', {'elide_checksum': True}),
                                 (b'c', {}), (b'd', {'elide_checksum': True})]]
    assert tshark.fields(frames, 'ghc.cause') == [
        'universal_local_bit' * named for named in (1, 1, 0, 1, 1)]
    assert says(tshark, frames, DAMAGE) == [True, True, False, False, False]
    assert tshark.fields(frames, 'ghc.cause', '-2') == ['universal_local_bit'] * 5
    assert not any(says(tshark, frames, DAMAGE, '-2'))


@PASSES
def test_one_damaged_bit_makes_no_dialect(tshark, passes):
    """The flipped bit takes 8 off a distance, and draft 05's dictionary is 8 bytes shorter."""
    flipped = bytecode.backreference(8, 40)
    assert (flipped, bytecode.backreference(8, 48)) == (b'\xa4\xf0', b'\xa5\xf0')
    frames = frames_for([IPv6(), UDP(data=ip(IPv6.src)[:8], code=flipped)],
                        [IPv6(), UDP(data=ip(IPv6.src)[8:], code=flipped, elide_checksum=True)])
    assert tshark.fields(frames, 'ghc.dialect', *passes) == ['draft05', 'rfc7400']
    assert says(tshark, frames, DAMAGE, *passes) == [True, False]
    assert verdict(tshark, frames, *passes)[0][1] == 'departure.pseudo_header?'


def test_frame_with_a_bad_fcs_proves_nothing(tshark):
    rng = random.Random(1)
    sender, swapped = two_nodes(rng), SENDERS['swapped_addresses']
    telling, silent = swapped(rng, sender)[0], swapped(rng, sender, elide_checksum=True)[0]
    for trailer, named in (b'\0\0', ''), (with_fcs(telling)[-2:], 'swapped_addresses'):
        assert tshark.fields([telling + trailer, with_fcs(silent)], 'ghc.cause', '-o',
                             'wpan.802154_fcs_ok:FALSE', link=WPAN_FCS) == [named] * 2


@pytest.mark.parametrize('status, named', [(0xea, 'swapped_addresses'), (0x6a, '')])
def test_metadata_in_place_of_an_fcs(tshark, status, named):
    frame = SENDERS['swapped_addresses'](random.Random(1))[0] + bytes([0xd0, status])
    assert tshark.fields([frame], 'ghc.cause', '-o', 'wpan.802154_fcs_ok:FALSE', '-o',
                         'wpan.fcs_format:TI CC24xx metadata', link=WPAN_FCS) == [named]


def test_later_frames_count_back_to_the_last_sound_one(tshark):
    rng = random.Random(5)
    sender, swapped = two_nodes(rng), SENDERS['swapped_addresses']
    frames = [sound(rng, sender, elide_checksum=True)[0], sound(rng, sender)[0],
              swapped(rng, sender, elide_checksum=True)[0], swapped(rng, sender)[0]]
    assert tshark.fields(frames, 'ghc.cause ghc.evidence.frame', '-2') == [
        '|', '|', 'swapped_addresses|4', 'swapped_addresses|']


@PASSES
@pytest.mark.parametrize('hop_limit', [63, 64])
def test_router_is_not_blamed(tshark, passes, hop_limit):
    maker, router = Sender(b'\x02' + bytes(6) + b'\1', contexts={0: '2001:db8:7::/64'}), Sender()
    meant, seen = (IPv6(f'2001:db8:7:0:{word}::1', '2001:db8:7::9', 64) for word in (200, 0))
    frames = [meaning(maker, meant, seen, UDP()),
              meaning(router, meant, replace(seen, hop_limit=hop_limit), UDP())]
    assert tshark.fields(frames, 'ghc.cause ghc.bad_checksum', *SET, *DECODE_AS, *passes) == [
        'universal_local_bit|1', '|1']


def test_context_that_other_nodes_confirm_is_right(tshark):
    odd, other = 'fd00::/64', '2001:db8:7::/64'
    frames = [in_network(1, odd), in_network(2, other, elide_checksum=True), in_network(3, other),
              in_network(1, odd, b'more'), in_network(1, odd, elide_checksum=True)]
    for passes in (), ('-2',):
        assert tshark.fields(frames, 'ghc.cause ghc.fault', *SET, *passes) == [
            'context|', '|', '|', 'context|', 'context|ghc.wrong_bytes']
    advice = 'Give the sender 2001:db8:7::/64 as context 0, which frame 3 confirms'
    assert says(tshark, frames, advice, *SET) == [False, False, False, True, True]
    assert not any(says(tshark, frames, 'Set -o', *SET, '-2'))


def test_prefix_that_two_nodes_agree_on_goes_for_all(tshark):
    frames = [in_network(1, 'fd00::/64'), in_network(2, 'fd00::/64'),
              in_network(3, 'fd00::/64', elide_checksum=True)]
    assert says(tshark, frames, 'Set -o 6lowpan.context0:fd00::/64', *SET) == [True] * 3


def test_wrong_context_whose_prefix_no_frame_shows(tshark):
    frames = [in_network(node, 'fd51:ab3::/64', bytes([n])) for n, node in enumerate([1, 2, 1, 1])]
    assert tshark.fields(frames, 'ghc.cause ghc.cause.prefix', *SET) == ['|'] + ['context|'] * 3
    assert says(tshark, frames, 'The prefix is unknown', *SET, '-2') == [True] * 4
    assert says(tshark, frames, 'not set, and its prefix is unknown') == [True] * 4


def test_mistake_is_found_under_a_prefix_that_another_frame_shows(tshark):
    maker = Sender(b'\x02' + bytes(6) + b'\1', contexts={0: 'fd00::/64'})
    meant, seen = (IPv6(f'fd00::{word}:0:0:1', 'fd00::9') for word in (200, 0))
    frames = [in_network(1, 'fd00::/64'), meaning(maker, meant, seen, UDP())]
    assert tshark.fields(frames, 'ghc.cause ghc.cause.prefix')[1] == (
        'universal_local_bit,context|fd00::/64')


def plain_udp(data):
    return [IPv6(), UDP(data=data, code=data, elide_checksum=True)]


def test_udp_that_never_is_bytecode_makes_its_sender_ns3(tshark):
    frames = frames_for(*map(plain_udp, [bytes(9), bytes(9), b'hello', bytes(20), b'\1a']))
    assert tshark.fields(frames, 'ghc.dialect') == ['rfc7400'] * 4 + ['ns3']
    assert tshark.fields(frames, 'udp.length ghc.fault', '-2') == [
        f'{length}|ghc.departure.plain_udp' for length in (17, 17, 13, 28, 10)]
    assert says(tshark, frames, 'No checksum confirms this: 3 different UDP packets')[-1]
    assert set(tshark.fields(frames, 'ghc.dialect', '-2', *dialect('rfc7400'))) == {'rfc7400'}


def test_sender_whose_udp_has_decoded_is_not_taken_for_ns3(tshark):
    frames = frames_for([IPv6(), UDP(data=b'fine', elide_checksum=True)],
                        *(plain_udp(b'hello' * n) for n in range(1, 6)))
    assert set(tshark.fields(frames, 'ghc.dialect', '-2')) == {'rfc7400'}


def test_wasted_bytes_are_not_counted_from_wrong_ones(tshark):
    rng = random.Random(5)
    sender, swapped = two_nodes(rng), SENDERS['swapped_addresses']
    frames = [swapped(rng, sender)[0], swapped(rng, sender, elide_checksum=True)[0],
              wpan(Sender().compress([IPv6(), echo()]))]
    assert [bool(line) for line in tshark.fields(
        frames, 'ghc.wasted_len', '-o', 'ghc.analyze_savings:TRUE')] == [False, False, True]
