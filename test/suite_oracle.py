"""Random traffic of several senders, with Wireshark on the same traffic without GHC as the oracle.
Where a loss or a repeat meets a reused tag, Wireshark mixes two packets, so there the
sender is the oracle. $GHC_ORACLE_SEEDS sets the number of runs.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import os
import random
import re
from dataclasses import replace

import pytest

from senders.lowpan.compress import Sender, mesh, rfrags, without_ghc
from senders.lowpan.links import wpan
from senders.lowpan.packet import datagram
from senders.lowpan.traffic import CONTEXT_OPTIONS, CONTEXTS, random_packet

SEEDS = range(int(os.environ.get('GHC_ORACLE_SEEDS', 4)))
FIELDS = 'ipv6.src ipv6.dst ipv6.plen icmpv6.checksum icmpv6.checksum.status udp.checksum'


def pieces(packet, sender, kind, tag, shape):
    """As many for a packet as for its twin without GHC."""
    if kind == 'frag':
        return sender.fragments(packet, tag, *shape)
    compressed = sender.compress(packet)
    first, *rest = rfrags(compressed, tag, len(compressed))
    if kind == 'whole':
        return [compressed]
    # Wireshark needs all compressed headers in the first RFRAG.
    head = len(compressed) - 16
    return [rfrags(compressed, tag, head)[0], *(
        first[:2] + (n << 10 | 8).to_bytes(2, 'big') + at.to_bytes(2, 'big') + compressed[at:at + 8]
        for n, at in ((1, head), (2, head + 8)))]


def flow(rng, number, mishaps, tags):
    """Yields one sender's frames: as sent, without GHC, whether that differs, and the datagram
    if nothing can keep it from being completed."""
    sender = Sender(bytes([0, number + 1]) if number % 2 else bytes([number + 1] * 8), b'\0\x63',
                    CONTEXTS)
    prefix = mesh(sender.src, sender.dst) if number % 3 == 2 else b''
    gaps = set()
    for count in range(40):
        kind = rng.choice(['whole', 'frag', 'frag', 'rfrag'])
        packet = random_packet(rng, sender, {'frag', *rng.sample(['ext', 'tunnel', '', ''], 2)})
        packet[-1] = replace(packet[-1], data=packet[-1].data[:120] + rng.randbytes(24))
        packet[-1].elide_checksum = False
        has_ghc = rng.random() < .6
        twin = without_ghc(packet)
        shape = rng.randrange(48), 8 * rng.randrange(4, 12)
        both = list(zip(*(pieces(version, sender, kind, count % tags, shape)
                          for version in (packet if has_ghc else twin, twin))))
        # Wireshark cannot take an RFRAG before the first one, which has the size.
        shuffled = kind == 'frag' and rng.random() < .5
        if shuffled:
            rng.shuffle(both)
        if len(both) > 1 and rng.random() < .3:
            at = rng.randrange(len(both) - 1)
            both.insert(at, both[at])
        # Out of order, it can fill the gap of the packet before it, and no one can tell.
        whole = None if shuffled and count % tags in gaps else datagram(packet)
        if mishaps and rng.random() < .25:
            at = rng.randrange(len(both))
            copies = rng.choice([0, 2])
            both[at:at + 1] = [both[at]] * copies
            gaps |= set() if copies else {count % tags}
            whole = whole if copies and kind != 'rfrag' else None
        for pair in both:
            yield *(wpan(prefix + piece, sender.src, sender.dst) for piece in pair), has_ghc, whole


def traffic(seed, mishaps, tags):
    rng = random.Random(seed)
    flows = [list(flow(rng, number, mishaps, tags)) for number in range(5)]
    turns = [number for number, frames in enumerate(flows) for _ in frames]
    rng.shuffle(turns)
    return zip(*(flows[number].pop(0) for number in turns))


def reports(wireshark, frames, passes):
    return re.split(r'^(?=Frame \d+:)',
                    wireshark.text(frames, '-V', '-x', *CONTEXT_OPTIONS, *passes,
                                   '--disable-protocol', 'icmpv6'),
                    flags=re.M)[1:]


@pytest.mark.parametrize('seed', SEEDS)
@pytest.mark.parametrize('mishaps, tags', [(False, 3), (True, 256)], ids=['reuse', 'mishaps'])
def test_same_as_wireshark_without_ghc(tshark, stock, seed, mishaps, tags):
    sent, plain, has_ghc, _ = map(list, traffic(seed, mishaps, tags))
    passes = ['-2'] * (seed % 2)
    assert tshark.datagrams(sent, *CONTEXT_OPTIONS) == stock.datagrams(plain, *CONTEXT_OPTIONS)
    options = 'frame.number ' + FIELDS, *CONTEXT_OPTIONS, *passes, '-Y', 'ipv6'
    expected = stock.fields(plain, *options)
    assert len(expected) > 100 and tshark.fields(sent, *options) == expected

    assert tshark.text(sent, *CONTEXT_OPTIONS, *passes, '-Y', 'ghc.fault') == ''

    # UDP's stream numbers and times stay the same only because the datagrams do.
    ours, theirs = reports(tshark, sent, passes), reports(stock, plain, passes)
    assert [text for text, ghc in zip(ours, has_ghc) if not ghc] == [
        text for text, ghc in zip(theirs, has_ghc) if not ghc]


@pytest.mark.parametrize('seed', SEEDS)
def test_mishaps_with_reused_tags_cost_no_whole_ghc_packet(tshark, seed):
    sent, _, has_ghc, wholes = map(list, traffic(seed, True, 5))
    expected = {whole for whole, ghc in zip(wholes, has_ghc) if ghc and whole}
    assert len(expected) > 40 and expected <= set(tshark.datagrams(sent, *CONTEXT_OPTIONS))
