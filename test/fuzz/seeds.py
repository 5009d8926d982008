"""Writes the first inputs of the fuzz targets: python3 -m fuzz.seeds FOLDER, from the test folder.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import random
import struct
import sys
from pathlib import Path

from captures import rebuild
from lowpan.compress import Sender
from lowpan.traffic import CONTEXTS, frames_of, random_packet


def sequence(frames, options=0):
    """The input format of frames.c, from pairs of a sender and a payload."""
    return bytes([options]) + b''.join(struct.pack('>BH', sender, len(payload)) + payload
                                       for sender, payload in frames)


def ghc_frames():
    for make in rebuild.CAPTURES.values():
        yield sequence((0, frame[9:]) for frame in make() if frame[1] == 0x98)
    rng = random.Random(1)
    for features in ['ext tunnel page1', 'frag shuffle ext mesh', 'rfrag shuffle page1'] * 8:
        sender, wanted = Sender(contexts=CONTEXTS, rng=rng), set(features.split())
        frames = [frame for _ in range(3)
                  for frame in frames_of(sender, random_packet(rng, sender, wanted), wanted, 1)]
        yield sequence(((0, frame[9:]) for frame in frames), rng.randrange(256))


TARGETS = {'ghc_frames': ghc_frames}

if __name__ == '__main__':
    for target, make in TARGETS.items():
        folder = Path(sys.argv[1], target)
        folder.mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(make()):
            (folder / f'seed-{number}').write_bytes(seed)
