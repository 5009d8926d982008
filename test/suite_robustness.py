"""Hostile input through the real tshark. $GHC_MUTATED_FRAMES sets the size of the mutation run.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import os
import random

import pytest

from captures.rebuild import all_frames
from harness import DECODE_AS, PRELOAD, dialect
from senders.lowpan import bytecode
from senders.lowpan.compress import Sender, rfrags
from senders.lowpan.links import ETHERNET, Record, cut, ethernet, mpx, wpan
from senders.lowpan.packet import UDP, IPv6, datagram, echo
from senders.lowpan.traffic import CONTEXT_OPTIONS, frames_for, random_traffic

BATCH = 5000
BATCHES = int(os.environ.get('GHC_MUTATED_FRAMES', 8 * BATCH)) // BATCH
EVERYTHING = ('-z', 'ghc,tree', '-z', 'ghc,verdict', '-o', 'ghc.analyze_savings:TRUE',
              '-o', 'ghc.diagnose_plain:TRUE')
# Only the plugin is on trial here, not the dissectors that a random port would bring in.
NO_APPLICATIONS = '--disable-protocol', 'udp', '--disable-protocol', 'tcp'


def survive(tshark, frames, *options):
    """The last frame is a sound one, which must still decode."""
    sound = wpan(Sender(b'zz', b'zy').compress([IPv6(), echo()]), b'zz', b'zy', pan=0x7a7a)
    report = tshark.text(frames + [sound], '-V', '-O', 'ghc,6cio', *NO_APPLICATIONS, *options)
    assert 'Dissector bug' not in report
    assert 'ICMPv6, ' in report.rpartition(f'Frame {len(frames) + 1}:')[2]


@pytest.mark.parametrize('chosen', ['auto', 'draft05', 'ns3'])
def test_every_prefix_of_every_frame(tshark, chosen):
    frames = [prefix for frame in all_frames() for length in range(1, len(frame))
              for prefix in (frame[:length], cut(frame, length))]
    survive(tshark, frames, *dialect(chosen), *DECODE_AS, *EVERYTHING)


def mutate(rng, frame):
    data = bytearray(frame)
    for _ in range(rng.choice([0, 1, 1, 2, 4])):
        at = rng.randrange(min(9, len(data) - 1), len(data))
        edit = rng.randrange(5)
        if edit == 0:
            data[at] ^= 1 << rng.randrange(8)
        elif edit == 1:
            data[at] = rng.choice([0, 0x24, 0x5f, 0x90, 0xb1, 0xbf, 0xd4, 0xdf, 0xee, 0xff])
        elif edit == 2:
            data[at:at] = rng.randbytes(rng.randrange(1, 4))
        elif edit == 3:
            del data[at + 1:at + rng.choice([2, 3, 99])]
        else:
            data[at:at] = data[at:at + rng.randrange(1, 9)] * rng.randrange(1, 9)
    return Record(bytes(data), rng.choice([0] * 15 + [rng.randrange(1, 99)]))


@pytest.mark.parametrize('seed', range(BATCHES))
def test_mutated_frames(tshark, seed):
    rng, seeds = random.Random(seed), all_frames()
    for features in 'ext tunnel page1', 'frag shuffle ext mesh', 'rfrag shuffle ext page1':
        seeds += random_traffic(rng, set(features.split()), 15)[0]
    seeds += [mpx(b'\x11\x01' + frame[9:], bytes(8), b'ab') for frame in seeds[:60]]
    frames = [mutate(rng, seeds[n % len(seeds)]) for n in range(BATCH)]
    options = [rng.choice([(), group])
               for group in (DECODE_AS, CONTEXT_OPTIONS, ['-2'], EVERYTHING)]
    survive(tshark, frames, *dialect(['auto', 'draft05', 'ns3', 'auto'][seed % 4]),
            *[word for group in options for word in group])


def test_largest_frame_and_usual_datagram_are_ordinary(tshark):
    data = random.Random(8).randbytes(2008)
    packets = [[IPv6(), UDP(data=data, code=bytecode.literal(data))], [IPv6(), echo(bytes(1232))],
               [IPv6(), UDP(code=bytes(2029))]]
    frames = frames_for(*packets)
    assert len(frames[2]) == 2047 and len(datagram(packets[1])) == 1280
    assert tshark.datagrams(frames) == [datagram(packet) for packet in packets]


# The most that decodes, the least that does not, far too much, and the message.
LIMITS = {
    'output': ('d712' + '8f' * 3854 + '87', 'd712' + '8f' * 3854 + '88', 'd712' + '8f' * 200000,
               'IPv6 allows 65575'),
    'plain output': ('b03b90' + '00' * 65527, 'b03b90' + '00' * 65528, 'b03b90' + '00' * 200000,
                     'IPv6 allows 65575'),
    'steps': ('d712' + '00' * 4095 + '80', 'd712' + '00' * 4097, 'd712' + 'a0' * 200000,
              '4096 steps'),
    'headers': ('b790' * 62 + 'd712', 'b790' * 63 + 'd712', 'e700' * 100000 + 'd712',
                '64 compressed headers'),
    'tunnels': ('ee7f33' * 7 + 'd712', 'ee7f33' * 8 + 'd712', 'ee7f33' * 60000 + 'd712',
                '8 nested IPv6 headers'),
}


def limit_frames(name):
    return [ethernet(bytes.fromhex('7f33' + rest), bytes(6), bytes(6)) for rest in LIMITS[name][:3]]


@pytest.mark.parametrize('name', LIMITS)
def test_limit(tshark, name):
    lines = tshark.fields(limit_frames(name), 'ghc.fault _ws.expert.message', *dialect('rfc7400'),
                          '-o', 'eth.fcs:Never', link=ETHERNET)
    assert [line.split('|')[0] for line in lines] == [''] + ['ghc.limit_exceeded'] * 2
    assert all(LIMITS[name][3] in line for line in lines[1:])


@pytest.mark.skipif(PRELOAD != '', reason='the sanitizer maps more than any cap allows')
def test_limits_hold_under_a_cap_on_memory_and_time(tshark):
    frames = [frame for name in LIMITS for frame in limit_frames(name)[1:]] * 20
    cap = 'prlimit', f'--data={400 << 20}', '--cpu=60'
    lines = tshark.fields(frames, 'ghc.limit_exceeded ghc.op', '-o', 'eth.fcs:Never',
                          *EVERYTHING[4:], link=ETHERNET, wrapper=cap)
    assert [line[0] for line in lines] == ['1'] * len(frames)


def test_flood_of_one_fragment(tshark):
    packet = [IPv6(), echo(bytes(range(150)))]
    pieces = [wpan(piece) for piece in rfrags(Sender().compress(packet))]
    assert tshark.datagrams(pieces[1:2] * 5000 + pieces) == [datagram(packet)]
