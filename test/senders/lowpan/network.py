# SPDX-License-Identifier: GPL-2.0-or-later
"""A seeded network and an imperfect sniffer. Its record of what was sent, and of who is at fault,
is the oracle of the tests that use it."""
import random
from dataclasses import dataclass, field, replace

from .bytecode import STATIC, encode
from .compress import Sender, iid_of, rfrags, under_prefix
from .links import with_fcs, wpan
from .packet import UDP, IPv6, ip, uncompressed
from .traffic import text

PREFIX, OTHER_PREFIX = '2001:db8:5ca1:ab1e::/64', 'fd00::/64'
ROOT = bytes.fromhex('00124b0000000001')


@dataclass(frozen=True)
class World:
    """Each float is the chance for one packet or one frame."""
    packets: int = 1500
    tags: int = 4
    late: int = 7  # frames before the capture starts
    ghc: float = .7
    elided: float = .5
    forwarded: float = .2
    reordered: float = 0
    interleaved: float = 0
    lost: float = .02
    repeated: float = .03
    damaged: float = 0
    has_fcs: bool = False
    mistakes: tuple = ()


@dataclass
class Node:
    address: bytes
    mistake: str = ''
    tag: int = 0
    sequence: int = 0


@dataclass
class Packet:
    """One datagram on one hop."""
    maker: Node
    hop: Node
    payload: bytes
    has_ghc: bool
    pieces: list
    reordered: bool = False
    frames: list = field(default_factory=list)
    intact: set = field(default_factory=set)
    damaged: bool = False

    @property
    def whole(self):
        return len(self.intact) == len(self.pieces)


class Network:
    def __init__(self, seed, world):
        self.rng, self.world = random.Random(seed), world
        mistakes = [*world.mistakes, *[''] * 6]
        self.nodes = [Node(ROOT[:6] + self.rng.randbytes(2) if mistake or number % 2 else
                           bytes([1, number]), mistake) for number, mistake in enumerate(mistakes)]
        self.packets, self.frames, self.carried = [], [], []
        queues = {node.address: [] for node in self.nodes}
        while len(self.packets) < world.packets:
            for packet in self.send(self.rng.choice(self.nodes)):
                self.enqueue(queues[packet.hop.address], packet)
        turns = [address for address, queue in queues.items() for _ in queue]
        self.rng.shuffle(turns)
        for address in turns[:world.late]:
            queues[address].pop(0)
        for address in turns[world.late:]:
            self.sniff(*queues[address].pop(0))

    def happens(self, chance):
        return self.rng.random() < chance

    def send(self, maker):
        """The payloads have few lengths, so that packets with one tag also share their size."""
        router = self.nodes[-1]
        forwarded = maker is not router and self.happens(self.world.forwarded)
        keeps_bit = maker.mistake == 'universal_local_bit'
        prefix = OTHER_PREFIX if maker.mistake == 'context' else PREFIX
        own = bytes([maker.address[0] ^ 2 * keeps_bit]) + maker.address[1:]
        header = IPv6(*(text(under_prefix(prefix, iid_of(end))) for end in (own, ROOT)), 64)
        data = self.rng.randbytes(9) + bytes(7) + self.rng.randbytes(self.rng.choice([9, 150, 172]))
        if maker.mistake == 'swapped_addresses':
            data = ip(header.src)[12:] + data[4:]
        udp = UDP(data=data, elide_checksum=self.happens(self.world.elided))
        receiver = router.address if forwarded else ROOT
        yield self.compress(maker, maker, Sender(own, receiver, {0: prefix}), [header, udp])
        if forwarded:
            # The router passes on the addresses that it has read, and the checksum as it came.
            seen = IPv6(*(text(under_prefix(PREFIX, iid_of(end))) for end in (maker.address, ROOT)),
                        63)
            made = uncompressed([header, udp])[-1][6:8]
            yield self.compress(maker, router, Sender(router.address, ROOT, {0: PREFIX}),
                                [seen, replace(udp, checksum=made)])

    def compress(self, maker, hop, sender, headers):
        has_ghc = self.happens(self.world.ghc)
        header, udp = headers[0], replace(headers[1], how='ghc' if has_ghc else 'nhc')
        kind = 'whole' if len(udp.data) < 40 else self.rng.choice(['frag', 'rfrag'])
        if hop.mistake == 'swapped_addresses':
            udp.code = encode(ip(header.dst) + ip(header.src) + STATIC,
                              udp.data[:16] if kind == 'frag' else udp.data)
        if kind == 'whole':
            pieces = [sender.compress([header, udp])]
        else:
            hop.tag = (hop.tag + 1) % self.world.tags
            pieces = (sender.fragments([header, udp], hop.tag) if kind == 'frag' else
                      rfrags(sender.compress([header, udp]), hop.tag % 256))
        self.packets.append(Packet(maker, hop, udp.data, has_ghc,
                                   [(piece, sender.dst) for piece in pieces]))
        return self.packets[-1]

    def enqueue(self, queue, packet):
        order = list(range(len(packet.pieces)))
        packet.reordered = len(order) > 1 and self.happens(self.world.reordered)
        # Wireshark cannot take an RFRAG before the first one, which has the size.
        fixed = not packet.has_ghc and packet.pieces[0][0][0] == 0xe8
        if packet.reordered:
            order[fixed:] = self.rng.sample(order[fixed:], len(order) - fixed)
        queue += [(packet, number) for number in order]
        start = len(queue) - len(order)
        if start > 0 and self.happens(self.world.interleaved):
            queue[start - 1], queue[start] = queue[start], queue[start - 1]

    def sniff(self, packet, number):
        payload, receiver = packet.pieces[number]
        hop = packet.hop
        hop.sequence = (hop.sequence + 1) % 256
        sent = wpan(payload, hop.address, receiver, sequence=hop.sequence)
        for _ in range(1 + self.happens(self.world.repeated)):
            if self.happens(self.world.lost):
                continue
            frame = bytearray(with_fcs(sent) if self.world.has_fcs else sent)
            if self.happens(self.world.damaged):
                at = len(sent) - 1 - self.rng.randrange(len(payload))
                frame[at] ^= 1 << self.rng.randrange(8)
                packet.damaged = True
            else:
                packet.intact.add(number)
            self.frames.append(bytes(frame))
            self.carried.append(packet)
            packet.frames.append(len(self.frames))
