"""The traffic of the benchmark. Each workload yields frames without end.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import random
import struct
from dataclasses import replace
from itertools import count, cycle
from typing import Any, Iterator

from senders import ccnx
from senders import roger
from senders.internet import udp
from senders.lowpan import examples
from senders.lowpan.compress import Sender, iid_of, under_prefix, without_ghc
from senders.lowpan.links import wpan
from senders.lowpan.packet import UDP, ICMPv6, IPv6, datagram, echo, ip, neighbor_discovery
from senders.lowpan.routed import WITHOUT_FCS, Routed
from senders.lowpan.traffic import text

Frames = Iterator[bytes]

NODES = 50
DISTINCT = 1000
PREFIX = '2001:db8:0:7::/64'


def mix() -> list[tuple[Any, Any]]:
    """Senders and their packets: a quarter each of ND, RPL, CoAP and DTLS."""
    rng, result = random.Random(7400), []
    for number in range(DISTINCT):
        ends = [bytes([2, 0, 0, 0, 0, 0, 0, node]) for node in rng.sample(range(NODES), 2)]
        header = IPv6(*(text(under_prefix('fe80::/64' if number % 4 < 2 else PREFIX, iid_of(end)))
                        for end in ends))
        if number % 4 == 2:
            reading = b'{"n":"temp","v":%d}' % rng.randrange(100)
            payload = UDP(5683, 5683, b'\x52\x02' + rng.randbytes(4)
                          + b'\xb7sensors\x04temp\x11\x32\xff' + reading)
        else:
            example = rng.choice(
                [examples.ALL[3:7], examples.ALL[:3], [], examples.ALL[7:]][number % 4])
            # The examples quote their own addresses, as real packets do.
            data = bytes.fromhex(example.data)
            if number % 4 < 2:
                data = data.replace(ip(example.src), ip(header.src))
                data = data.replace(ip(example.dst), ip(header.dst))
            payload = replace(example.packet()[1], data=data, code=None)
            payload.keep_checksum = False
        result.append((Sender(*ends, {0: PREFIX}), [header, payload]))
    return result


def whole(ghc: bool, contexts: dict[int, str] | None = None) -> Frames:
    """contexts takes the place of those that the senders have."""
    senders = [(sender if contexts is None else replace(sender, contexts=contexts), packet)
               for sender, packet in mix()]
    return cycle(wpan(sender.compress(packet if ghc else without_ghc(packet)), sender.src,
                      sender.dst) for sender, packet in senders)


def networks() -> Frames:
    """RPL, ND, MLE, DNS and DTLS of four networks in turn, with every address in full. Each frame
    shows other prefixes than the one before it."""
    rng, frames = random.Random(4), []
    query = bytes.fromhex('1234 0100 0001 0000 0000 0000') + b'\x04time\x07example\0\0\x1c\0\1'
    for number, (sender, _) in enumerate(mix()):
        pan = number // 5 % 4
        prefix, root = f'2001:db8:{pan}::/64', f'2001:db8:{pan}::1'
        own = text(under_prefix(prefix, iid_of(sender.src)))
        local = IPv6(*(text(under_prefix('fe80::/64', ip(end)[8:])) for end in (own, root)))
        information = bytes([64, 0x40]) + bytes(12) + ip(prefix[:-3])
        header, upper = [
            (local, ICMPv6(b'\x9b\1\0\0\0\xf0\1\0\x08\xf0\0\0' + ip(root) + b'\x08\x1e'
                           + information, 'inline')),
            rng.choice([
                (IPv6(own, root), ICMPv6(b'\x9b\2\0\0\0\x40\0\1' + ip(root) + b'\5\x12\0\x80'
                                         + ip(own), 'inline')),
                (local, ICMPv6(b'\x87' + bytes(7) + ip(own), 'inline')),
                (local, replace(neighbor_discovery(134, b'\3\4' + information), how='inline'))]),
            (local, UDP(19788, 19788, b'\0\x15' + rng.randbytes(40))),
            (IPv6(own, '2001:db8:53::53'), UDP(49152, 53, query)),
            (IPv6('2001:db8:5684::1', own), examples.ALL[7].packet()[1])][number % 5]
        inline = b'\x78\0' + datagram([header, upper])[6:]
        frames.append(wpan(inline, sender.src, sender.dst, pan=pan))
    return cycle(frames)


def routed() -> Frames:
    """A sound network of several hops, with fragments, losses and retries."""
    return cycle(Routed(0, replace(WITHOUT_FCS, packets=2000, prefixes=(PREFIX,), ghc=0)).frames)


def many_nodes() -> Frames:
    """Each frame is from a new EUI-64, and all share their low 32 bits."""
    for number in count():
        sender = Sender(number.to_bytes(4, 'big') + bytes([0, 0, 0, 1]), bytes(7) + b'\2')
        header = IPv6(text(under_prefix('fe80::/64', iid_of(sender.src))), 'ff02::1')
        yield wpan(sender.compress([header, echo(how='inline')]), sender.src, sender.dst)


def damaged() -> Frames:
    """Sound bytecode with a wrong checksum, which no known mistake explains."""
    rng, frames = random.Random(1), []
    for sender, (header, payload) in mix():
        wrong = rng.randbytes(2)
        if isinstance(payload, UDP):
            plain = datagram([header, payload])
            ports, checksum = plain[40:44], plain[46:48]
            sent = sender.compress([header, payload]).replace(ports + checksum, ports + wrong)
        else:
            data = payload.data[:2] + wrong + payload.data[4:]
            sent = sender.compress([header, replace(payload, data=data, keep_checksum=True)])
        frames.append(wpan(sent, sender.src, sender.dst))
    return cycle(frames)


def fragmented(ghc: bool, keep: slice = slice(None)) -> Frames:
    """Echo requests in FRAG1 and three FRAGN, of which "keep" chooses those that are sent."""
    packets = []
    for sender, (header, payload) in mix():
        packet = [header, echo(payload.data.ljust(200, b'\0')[:200])]
        packets.append((sender, sender.fragments(packet if ghc else without_ghc(packet), 0, 48)))
    for number, (sender, fragments) in enumerate(cycle(packets)):
        tag = struct.pack('>H', number // DISTINCT * 61 % 65536 ^ number % DISTINCT)
        for fragment in fragments[keep]:
            yield wpan(fragment[:2] + tag + fragment[4:], sender.src, sender.dst)


def dns() -> Frames:
    """A query for a new name, and its answer of one address."""
    for number in count():
        question = b'\x06%06d\x07sensors\x07example\0\0\1\0\1' % number
        answer = bytes.fromhex('c00c 0001 0001 00000e10 0004 c0000201')
        for reply in False, True:
            header = struct.pack('>6H', number % 65536, 0x100 | 0x8080 * reply, 1, reply, 0, 0)
            yield udp(header + question + answer * reply, reply, (40000, 53))


def named_data(compressed: bool) -> Frames:
    """An Interest for a new name, and its signed Content Object."""
    packets = [packet.compressed() if compressed else packet.plain()
               for _, packet in ccnx.transfer(500)]
    for number in count():
        for at, packet in enumerate(packets):
            yield udp(packet.replace(b'log.txt', b'%07d' % number), at % 2 == 1)


def sip() -> Frames:
    """One dialogue of call after call."""
    for number in count(1):
        for reply, message in roger.call(number):
            yield udp(message, reply, (5060, 5060))
