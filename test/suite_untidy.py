# SPDX-License-Identifier: GPL-2.0-or-later
"""An untidy network, held against the simulator's record of what was sent and who is at fault.
$GHC_UNTIDY_SEEDS sets the number of runs of each world."""
import hashlib
import os
from collections import Counter, namedtuple

import pytest

from harness import DECODE_AS, statistics
from senders.lowpan.links import WPAN, WPAN_FCS
from senders.lowpan.network import PREFIX, Network, World

SEEDS = range(int(os.environ.get('GHC_UNTIDY_SEEDS', 1)))
SET = {'6lowpan.context0': PREFIX}
MISTAKES = 'universal_local_bit', 'swapped_addresses', 'context'
WORLDS = {
    'lossy': (World(), SET),
    'context unset': (World(tags=3), {}),
    'context wrong': (World(), {'6lowpan.context0': 'fd99::/64'}),
    'reordered': (World(reordered=.3, tags=8), SET),
    'interleaved': (World(interleaved=.3, reordered=.1, tags=8), SET),
    'bad fcs': (World(damaged=.03, has_fcs=True), {**SET, 'wpan.802154_fcs_ok': 'FALSE'}),
    'faulty nodes': (World(mistakes=MISTAKES), SET),
    'plain too': (World(mistakes=MISTAKES, ghc=.3, reordered=.1, tags=8),
                  {**SET, 'ghc.diagnose_plain': 'TRUE'}),
}
FIELDS = ('udp.length data.md5_hash ghc.dialect ghc.unconfirmed_join ghc.fault ghc.cause '
          'ghc.bad_checksum wpan.fcs.bad').split()
Frame = namedtuple('Frame', 'length digest dialect marked faults causes bad_checksum bad_fcs')


def digest(packet):
    """sharkd cuts a long payload short."""
    return hashlib.md5(packet.payload).hexdigest()


def options_for(preferences):
    return [word for pair in preferences.items() for word in ('-o', ':'.join(pair))]


def link_of(network):
    return WPAN_FCS if network.world.has_fcs else WPAN


def through_tshark(tshark, network, preferences, *passes):
    return [Frame(*line.split('|')) for line in tshark.fields(
        network.frames, ' '.join(FIELDS), *options_for(preferences), *passes,
        link=link_of(network))]


def through_sharkd(tshark, network, preferences):
    *_, rows = tshark.sharkd(
        *(('setconf', {'name': name, 'value': value}) for name, value in preferences.items()),
        ('load', {'file': tshark.path(network.frames, link_of(network))}),
        ('frames', {f'column{n}': f'{name}:0' for n, name in enumerate(FIELDS)}))
    return [Frame(*row['c']) for row in rows]


def check_bytes(network, frames):
    """Bytes that are handed on unmarked were sent, and a whole packet is decoded once."""
    for packet, frame in zip(network.carried, frames):
        if frame.dialect and frame.length and not (frame.marked or frame.bad_fcs or frame.faults):
            assert frame.digest == digest(packet) or packet.hop.mistake
    for packet in network.packets:
        if packet.has_ghc and packet.whole and not (
                packet.damaged or packet.maker.mistake or
                any('unknown_context' in frames[number - 1].faults for number in packet.frames)):
            decoded = sum(frames[number - 1].digest == digest(packet)
                          for number in packet.frames)
            # Like Wireshark, the plugin decodes each copy of a frame that holds a whole packet.
            assert decoded == (len(packet.frames) if len(packet.pieces) == 1 else 1), packet.frames


def check_blame(network, frames, set_up_is_right):
    allowed = {''} if set_up_is_right else {'', 'context'}
    # One pass cannot know that the context is right before some checksum has confirmed it.
    confirmed = next(packet.frames[-1] for packet in network.carried
                     if len(packet.pieces) == 1 and packet.has_ghc and not packet.maker.mistake
                     and not packet.pieces[0][0][2] & 4)
    for number, (packet, frame) in enumerate(zip(network.carried, frames), 1):
        if packet.hop.mistake:
            assert not frame.causes or packet.hop.mistake in frame.causes.split(','), number
        elif number > confirmed:
            assert frame.causes in allowed, number
            assert frame.bad_fcs or not set_up_is_right or not frame.faults, number
            assert (not frame.bad_checksum or frame.bad_fcs or packet.maker.mistake
                    or not set_up_is_right), number
    assert {name for frame in frames for name in frame.causes.split(',')} >= set(
        network.world.mistakes)


@pytest.mark.parametrize('seed', SEEDS)
@pytest.mark.parametrize('name', WORLDS)
def test_what_was_sent_and_who_is_at_fault(tshark, name, seed):
    world, preferences = WORLDS[name]
    network, preferences = Network(seed, world), {**preferences, 'data.md5_hash': 'TRUE'}
    (tshark.config / 'decode_as_entries').write_text('decode_as_entry: udp.port,4000,(none),Data\n')
    for frames in (through_tshark(tshark, network, preferences),
                   through_tshark(tshark, network, preferences, '-2'),
                   through_sharkd(tshark, network, preferences)):
        assert len(frames) == len(network.frames)
        if name != 'context wrong':
            check_bytes(network, frames)
        check_blame(network, frames, SET.items() <= preferences.items())


@pytest.mark.parametrize('seed', SEEDS)
@pytest.mark.parametrize('passes', [(), ('-2',)], ids=['one pass', 'two passes'])
def test_each_datagram_counts_once(tshark, seed, passes):
    network = Network(seed, World(tags=8, repeated=.2))
    counts = statistics(tshark, network.frames, *options_for(SET), *passes)
    ours = [packet for packet in network.packets if packet.has_ghc and 0 in packet.intact]
    expected = Counter('GHC packets' if packet.whole else 'Unfinished packets' for packet in ours)
    # The last piece of the packet before can pass for that of one which lacks its own.
    assert 0 <= counts['GHC packets'] - expected['GHC packets'] <= 2
    assert counts['GHC packets'] + counts['Unfinished packets'] == len(ours)
    assert counts['Faults'] == 0


@pytest.mark.parametrize('seed', SEEDS)
@pytest.mark.parametrize('passes', [(), ('-2',)], ids=['one pass', 'two passes'])
def test_packets_without_ghc_show_as_without_the_plugin(tshark, stock, seed, passes):
    """Wireshark mixes up tags by itself, but a GHC packet must leave it nothing to mix in."""
    world = World(ghc=0, reordered=.2, interleaved=.2, packets=400)
    arguments = Network(seed, world).frames, '-V', *options_for(SET), *passes
    assert tshark.text(*arguments) == stock.text(*arguments)

    network = Network(seed, World(ghc=.5, reordered=.2, lost=0, repeated=0, late=0))
    payloads = tshark.fields(network.frames, 'udp.payload', *options_for(SET), *DECODE_AS, *passes)
    assert [packet.frames for packet in network.packets
            if payloads[packet.frames[-1] - 1] != packet.payload.hex()] == []
