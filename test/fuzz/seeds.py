"""Writes the first inputs of the fuzz targets: python3 -m fuzz.seeds FOLDER, from the test folder.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import random
import struct
import sys
from pathlib import Path

from senders import ccnx
from senders import roger
from captures import rebuild
from senders.lowpan.compress import Sender
from senders.lowpan.routed import LEAF, ROUTER, ROUTER_FAULTS, SENDER_FAULTS, Routed, World
from senders.lowpan.traffic import CONTEXTS, frames_of, random_packet


def sequence(frames, options=0):
    """The input format of frames.c, from pairs of a sender and a payload."""
    return bytes([options]) + b''.join(struct.pack('>BH', sender, len(payload)) + payload
                                       for sender, payload in frames)


def ghc_frames():
    for make in rebuild.CAPTURES.values():
        yield sequence(((0, frame[9:]) for frame in make() if frame[1] == 0x98), 0x20)
    rng = random.Random(1)
    for features in ['ext tunnel page1', 'frag shuffle ext mesh', 'rfrag shuffle page1'] * 8:
        sender, wanted = Sender(contexts=CONTEXTS, rng=rng), set(features.split())
        frames = [frame for _ in range(3)
                  for frame in frames_of(sender, random_packet(rng, sender, wanted), wanted, 1)]
        yield sequence(((0, frame[9:]) for frame in frames), rng.randrange(64))
    for seed, fault in enumerate([*SENDER_FAULTS, *ROUTER_FAULTS] * 2):
        trailer = ['none', 'crc16', 'cc24xx', 'crc32'][seed % 4]
        network = Routed(seed, World(packets=10, trailer=trailer, key=bytes(16 * (seed == 9)),
                                     faults=((ROUTER if fault in ROUTER_FAULTS else LEAF, fault),)))
        # The options: the verdict, and frames with their own MAC header.
        yield sequence(((0, frame) for frame in network.frames),
                       rng.randrange(32) | (0xa0 if seed % 3 else 0x60))


def ccnxz():
    for _, data in rebuild.ccnx_dialogue():
        yield b'\2' + data


def ccnx_frames():
    for tcp in 0, 4:
        yield sequence((reply | tcp, data) for reply, data in rebuild.ccnx_dialogue())
        yield sequence((reply | tcp, form) for reply, packet in ccnx.transfer(1)
                       for form in (packet.plain(), packet.compressed()))


def roger_dialogues():
    """Of short messages, so that an input holds many."""
    rng = random.Random(1)
    for options in [0, 1, 2, 4, 8, 9] * 5:
        dialogue = roger.Dialogue(mode=['full', 'limited', 'none'][options & 3], fixed=b'',
                                  reordering=3 * (options == 4), max_dd=20 if options & 8 else 3072)
        for number in range(16):
            dialogue.send(rng.random() < .5, b'abcd%d' % number, arrives=rng.random() < .8,
                          flush=rng.random() < .05, ignore=rng.random() < .1)
        yield sequence(((reply, datagram.data) for reply, datagram in dialogue.seen), options)


TARGETS = {'ghc_frames': ghc_frames, 'ccnxz': ccnxz, 'ccnx_frames': ccnx_frames,
           'roger': roger_dialogues, 'roger_frames': roger_dialogues}

if __name__ == '__main__':
    for target, make in TARGETS.items():
        folder = Path(sys.argv[1], target)
        folder.mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(make()):
            (folder / f'seed-{number}').write_bytes(seed)
