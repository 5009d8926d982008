"""A seeded RPL network of several hops, with nodes that may be at fault, and a sniffer. Its record
of what was sent, and of who is at fault, is the oracle for the verdict.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import random
import struct
from dataclasses import dataclass, field, replace

from . import bytecode
from .compress import Sender, iid_of, rfrags, under_prefix
from .links import BROADCAST, PAN, WPAN, WPAN_FCS, secured, with_crc32, with_fcs, wpan
from .packet import (HOP_BY_HOP, ROUTING, UDP, Extension, ICMPv6, IPv6, context_option, echo, ip,
                     neighbor_discovery, uncompressed)
from .traffic import text

PREFIX, OTHER_PREFIX, NEW_PREFIX = '2001:db8:5ca1:ab1e::/64', 'fd00::/64', '2001:db8:beef:7::/64'
ROOT, ROUTER, LEAF = 1, 3, 4
PARENTS = {2: 1, 3: 2, 4: 3, 5: 3, 6: 2}
PORT = 0xf0b1

SENDER_FAULTS = ('universal_local_bit', 'context', 'swapped_addresses', 'swapped_checksum',
                 'zero_checksum', 'nd_hop_limit', 'elided_identifier', 'undecodable', 'tag_reused',
                 'never_completes')
# What a router gets wrong as it expands a packet, and how the verdict must put it.
ROUTER_FAULTS = {'port': 'destination port from 61617 to 61441',
                 'flow_label': 'flow label from 0x12345 to 0x12300', 'hop_limit': 'hop limit from',
                 'address': 'source address from', 'zeros': 'GHC step wrongly'}
TRAILERS = {
    'crc16': with_fcs, 'crc32': with_crc32, 'none': lambda frame: frame,
    'zeros': lambda frame: frame + bytes(2),
    'cc24xx': lambda frame: frame + bytes([len(frame) * 7 % 256, 0x80 | 90 + len(frame) % 20])}


@dataclass(frozen=True)
class World:
    """Each float is the chance for one packet, one hop or one frame."""
    packets: int = 150
    prefixes: tuple = (PREFIX,)  # one for each PAN
    faults: tuple = ()  # of node and fault, in the first PAN
    trailer: str = 'crc16'
    link: int = WPAN_FCS
    key: bytes = b''
    renumbered: bool = False
    lorh: float = 0
    ghc: float = .5
    elided: float = 0
    lost: float = .03
    repeated: float = .05
    damaged: float = 0


WITHOUT_FCS = World(trailer='none', link=WPAN)


@dataclass
class Node:
    address: bytes
    pan: int
    prefix: str
    fault: str
    tag: int = 0
    sequence: int = 0

    @property
    def ip(self):
        return text(under_prefix(self.prefix, iid_of(self.address)))

    @property
    def link_local(self):
        return text(under_prefix('fe80::/64', iid_of(self.address)))


def sealed(header, upper):
    """With the checksum of its maker, which no later change to the headers alters."""
    body = uncompressed([header, upper])[-1]
    if isinstance(upper, ICMPv6):
        return replace(upper, data=body, keep_checksum=True)
    return upper if upper.checksum else replace(upper, checksum=body[6:8], swap_checksum=False)


@dataclass
class Routed:
    seed: int
    world: World
    frames: list = field(default_factory=list)
    acknowledgements: int = 0

    def __post_init__(self):
        self.rng, faults = random.Random(self.seed), dict(self.world.faults)
        self.pans = [{number: Node(bytes([0, 0x12, 0x4b, 0, pan, 0x33, 0, 17 * number]), PAN + pan,
                                   prefix, '' if pan else faults.get(number, ''))
                      for number in (ROOT, *PARENTS)}
                     for pan, prefix in enumerate(self.world.prefixes)]
        self.culprits = {node.address.hex(':') for node in self.pans[0].values() if node.fault}
        for count in range(self.world.packets):
            nodes = self.pans[count % len(self.pans)]
            if self.world.renumbered and count in (0, self.world.packets // 2):
                self.advertise(nodes, NEW_PREFIX if count else PREFIX)
            number = self.rng.choice([LEAF, *PARENTS])
            self.rng.choice([self.up, self.up, self.down, self.on_link])(nodes, number)

    def happens(self, chance):
        return self.rng.random() < chance

    def advertise(self, nodes, prefix):
        root = nodes[ROOT]
        self.transmit(root, None, [IPv6(root.link_local, 'ff02::1'),
                                   neighbor_discovery(134, context_option(0, prefix))])
        for node in nodes.values():
            node.prefix = prefix

    def on_link(self, nodes, number):
        node = nodes[number]
        dio = ICMPv6(b'\x9b\x01\0\0\0\xf0' + self.rng.randbytes(2) + b'\x08\xf0\0\0'
                     + ip(nodes[ROOT].ip))
        solicitation = neighbor_discovery(133, b'\x0e\x01' + self.rng.randbytes(6))
        header = IPv6(node.link_local, 'ff02::1a', 64 if node.fault == 'nd_hop_limit' else 255)
        self.transmit(node, None, [header, self.rng.choice([dio, solicitation])])

    def message(self, header):
        data = (self.rng.randbytes(5) + bytes(7) + ip(header.src)[10:]
                + self.rng.randbytes(self.rng.choice([2, 2, 150, 172])))
        return self.rng.choice([echo(data), UDP(PORT, PORT, data), UDP(PORT, PORT, data)])

    def up(self, nodes, number):
        maker = nodes[number]
        shown = meant = IPv6(maker.ip, nodes[ROOT].ip, 64, flow=self.rng.choice([0, 0x12345]))
        upper = self.message(shown)
        if maker.fault == 'universal_local_bit':
            meant = replace(shown, src=text(ip(shown.src)[:8] + maker.address))
        elif maker.fault == 'context':
            meant = IPv6(*(text(under_prefix(OTHER_PREFIX, ip(end)[8:]))
                           for end in (shown.src, shown.dst)))
        elif maker.fault == 'elided_identifier':
            shown = replace(shown, dst=nodes[PARENTS[number]].ip)
        if isinstance(upper, UDP):
            upper = replace(upper, swap_checksum=maker.fault == 'swapped_checksum',
                            checksum=bytes(2) if maker.fault == 'zero_checksum' else None,
                            elide_checksum=not maker.fault and self.happens(self.world.elided))
        upper, lorh = sealed(meant, upper), self.happens(self.world.lorh)
        while number != ROOT:
            option = Extension(HOP_BY_HOP, bytes([0x63, 4, 0, 0, number, 0]))
            page = b'\xf1\x83\x05' + bytes([number]) if lorh and len(upper.data) < 40 else b''
            node, number = nodes[number], PARENTS[number]
            had_ghc = self.transmit(node, nodes[number], [shown, *[option][bool(page):], upper],
                                    page)
            if node.fault in ('undecodable', 'elided_identifier') or (
                    node.fault == 'never_completes' and len(upper.data) > 40):
                return
            shown, upper = self.forward(nodes[number], shown, upper, had_ghc)

    def forward(self, router, header, upper, had_ghc):
        header = replace(header, hop_limit=header.hop_limit - (router.fault != 'hop_limit'),
                         traffic_class=self.rng.choice([0, 0, 1]))
        if router.fault == 'flow_label':
            header.flow &= ~0xff
        elif router.fault == 'address':
            header.src = text(ip(header.src)[:11] + b'\xff\xfe' + ip(header.src)[13:])
        elif router.fault == 'port' and isinstance(upper, UDP):
            upper = replace(upper, dport=0xf000 | upper.dport & 15)
        elif router.fault == 'zeros' and had_ghc:
            upper = replace(upper, data=upper.data.replace(bytes(7), bytes(5)))
        return header, upper

    def down(self, nodes, number):
        """With a source route. The root puts a packet from outside into a tunnel."""
        path = [number]
        while path[0] != ROOT:
            path.insert(0, PARENTS[path[0]])
        outside = self.happens(.4)
        inner = IPv6('2a00:1450::5' if outside else nodes[ROOT].ip, nodes[number].ip, 57)
        upper = sealed(inner, self.message(inner))
        for hop, (sender, receiver) in enumerate(zip(path, path[1:])):
            stops = [iid_of(nodes[stop].address) for stop in path[1:] if stop != receiver]
            route = Extension(ROUTING,
                              bytes([3, len(stops) - hop, 0x88, 0, 0, 0]) + b''.join(stops))
            self.transmit(nodes[sender], nodes[receiver], [
                IPv6(nodes[ROOT].ip, nodes[receiver].ip, 64 - hop), *[route][:len(stops)],
                *[inner][:outside], upper])

    def transmit(self, node, receiver, packet, page=b''):
        """Each hop chooses GHC and the sizes of fragments anew. Returns whether it chose GHC."""
        ghc, upper = self.happens(self.world.ghc), packet[-1]
        sender = Sender(node.address, receiver.address if receiver else BROADCAST, {0: node.prefix})
        plain = 'inline' if isinstance(upper, ICMPv6) else 'nhc'
        packet = [*(replace(header, how='nhc') for header in packet[:-1]),
                  replace(upper, how='ghc' if ghc else plain)]
        whole = len(upper.data) < 60
        if node.fault == 'swapped_addresses' and ghc and whole:
            body = uncompressed(packet)[-1][8 * isinstance(upper, UDP):]
            packet[-1].code = bytecode.encode(
                ip(packet[0].dst) + ip(packet[0].src) + bytecode.STATIC, body)
        if whole:
            pieces = [page + sender.compress(packet)]
        else:
            node.tag += node.fault != 'tag_reused'
            pieces = (rfrags(sender.compress(packet), node.tag % 256)
                      if not node.fault and self.happens(.2) else
                      sender.fragments(packet, node.tag, self.rng.choice([8, 16, 24]),
                                       self.rng.choice([48, 64])))
        if node.fault == 'never_completes':
            pieces = pieces[:1]
        if node.fault == 'undecodable' and receiver:
            at = 1 if whole else 5
            pieces[0] = pieces[0][:at] + bytes([pieces[0][at] & 0xf0 | 4]) + pieces[0][at + 1:]
        for piece in pieces:
            self.sniff(node, sender.dst, piece)
        return ghc

    def sniff(self, node, receiver, payload):
        node.sequence = (node.sequence + 1) % 256
        fields = {'pan': node.pan, 'sequence': node.sequence}
        sent = (secured(payload, node.address, receiver, self.world.key, **fields)
                if self.world.key else wpan(payload, node.address, receiver, **fields))
        add_trailer = TRAILERS[self.world.trailer]
        for _ in range(1 + self.happens(self.world.repeated)):
            frame = bytearray(add_trailer(sent))
            if self.happens(self.world.damaged):
                at = len(sent) - 1 - self.rng.randrange(len(payload))
                frame[at] ^= 1 << self.rng.randrange(8)
            if not self.happens(self.world.lost):
                self.frames.append(bytes(frame))
        if receiver != BROADCAST and self.happens(.3):
            self.acknowledgements += 1
            self.frames.append(add_trailer(struct.pack('<HB', 2, node.sequence)))
