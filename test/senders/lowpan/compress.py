"""Compresses packets (RFC 6282, RFC 7400) and fragments them (RFC 4944, RFC 8931).

SPDX-License-Identifier: GPL-2.0-or-later
"""
import ipaddress
import random
import struct
from dataclasses import dataclass, field, replace
from typing import Optional

from . import bytecode
from .packet import FRAGMENT, Extension, ICMPv6, IPv6, ip, uncompressed

EIDS = {0: 0, 43: 1, 44: 2, 60: 3, 135: 4}
SHORT_IID = bytes.fromhex('000000fffe00')


def iid_of(link_address):
    if len(link_address) == 2:
        return SHORT_IID + link_address
    if len(link_address) == 6:
        return link_address[:3] + b'\xff\xfe' + link_address[3:]
    return bytes([link_address[0] ^ 2]) + link_address[1:]


def under_prefix(prefix, iid):
    network = ipaddress.IPv6Network(prefix)
    host = int.from_bytes(iid, 'big') & int(network.hostmask)
    return (int(network.network_address) | host).to_bytes(16, 'big')


def unicast_forms(address, iid, contexts):
    """Yields (mode bits, context number, inline bytes) for each way to send an address."""
    yield 0, 0, address
    for stateful, number, prefix in [(0, 0, 'fe80::/64')] + [(4, *c) for c in contexts.items()]:
        for mode, sent, made in ((1, address[8:], address[8:]),
                                 (2, address[14:], SHORT_IID + address[14:]), (3, b'', iid)):
            if under_prefix(prefix, made) == address:
                yield stateful | mode, number, sent


def multicast_forms(address, contexts):
    yield 8, 0, address
    for mode, kept in (9, 5), (10, 3):
        if not any(address[2:-kept]):
            yield mode, 0, address[1:2] + address[-kept:]
    if address[1] == 2 and not any(address[2:15]):
        yield 11, 0, address[15:]
    for number, prefix in contexts.items():
        if address[3:12] == multicast_prefix(prefix):
            yield 12, number, address[1:3] + address[12:]


def multicast_prefix(prefix):
    network = ipaddress.IPv6Network(prefix)
    return bytes([min(network.prefixlen, 64)]) + network.network_address.packed[:8]


def flow_forms(header):
    dscp, ecn = divmod(header.traffic_class, 4)
    yield 0, bytes([ecn << 6 | dscp]) + header.flow.to_bytes(3, 'big')
    if not dscp:
        yield 1, (ecn << 22 | header.flow).to_bytes(3, 'big')
    if not header.flow:
        yield 2, bytes([ecn << 6 | dscp])
    if not header.flow and not header.traffic_class:
        yield 3, b''


def port_forms(sport, dport):
    yield 0, struct.pack('>HH', sport, dport)
    if dport >> 8 == 0xf0:
        yield 1, struct.pack('>HB', sport, dport & 0xff)
    if sport >> 8 == 0xf0:
        yield 2, struct.pack('>BH', sport & 0xff, dport)
    if sport >> 4 == dport >> 4 == 0xf0b:
        yield 3, bytes([sport << 4 & 0xf0 | dport & 0x0f])


def without_ghc(packet):
    """The same packet for a sender that has only RFC 6282, whose elided checksums Wireshark
    would not recompute."""
    def plain(header):
        if isinstance(header, ICMPv6):
            return replace(header, how='inline')
        if getattr(header, 'elide_checksum', False):
            header = replace(header, elide_checksum=False)
        return replace(header, how='nhc') if header.how == 'ghc' else header
    return [plain(header) for header in packet]


@dataclass
class Sender:
    """With rng, it picks any valid form of each field instead of the shortest."""
    src: bytes = b'\x00\x01'
    dst: bytes = b'\x00\x02'
    contexts: dict = field(default_factory=dict)
    rng: Optional[random.Random] = None

    def pick(self, forms):
        forms = list(forms)
        return self.rng.choice(forms) if self.rng else min(forms, key=lambda form: len(form[-1]))

    def iphc(self, header, iids, next_header):
        src, dst = ip(header.src), ip(header.dst)
        tf, flow = self.pick(flow_forms(header))
        hlim = {1: 1, 64: 2, 255: 3}.get(header.hop_limit, 0)
        sam, sci, source = self.pick(unicast_forms(src, iids[0], self.contexts)
                                     if any(src) else [(4, 0, b'')])
        dam, dci, destination = self.pick(multicast_forms(dst, self.contexts) if dst[0] == 0xff
                                          else unicast_forms(dst, iids[1], self.contexts))
        cid = bytes([sci << 4 | dci]) if sci or dci else b''
        flags = bytes([0x60 | tf << 3 | (not next_header) << 2 | hlim,
                       bool(cid) << 7 | sam << 4 | dam])
        hop_limit = b'' if hlim else bytes([header.hop_limit])
        return flags + cid + flow + next_header + hop_limit + source + destination

    def body(self, header, dictionary, data):
        if header.how != 'ghc':
            return data
        if header.code is not None:
            return header.code
        stop = bytecode.STOP if isinstance(header, Extension) else b''
        return bytecode.encode(dictionary, data, self.rng) + stop

    def extension(self, header, dictionary, next_header):
        pattern = 0xb0 if header.how == 'ghc' else 0xe0
        nhc = bytes([pattern | EIDS[header.protocol] << 1 | (not next_header)])
        length = bytes([0 if header.protocol == FRAGMENT else len(header.body) % 256])
        return (nhc + next_header + (b'' if header.how == 'ghc' else length)
                + self.body(header, dictionary, header.body))

    def udp(self, header, dictionary, plain):
        form, ports = self.pick(port_forms(header.sport, header.dport))
        nhc = (0xd0 if header.how == 'ghc' else 0xf0) | header.elide_checksum << 2 | form
        checksum = b'' if header.elide_checksum else plain[6:8]
        return bytes([nhc]) + ports + checksum + self.body(header, dictionary, plain[8:])

    def compress(self, packet, first_len=None):
        """The compressed form of the datagram, or of its first first_len bytes."""
        pieces = uncompressed(packet)
        if first_len:
            pieces[-1] = pieces[-1][:first_len - sum(map(len, pieces[:-1]))]
        sent, iids, dictionary = b'', (iid_of(self.src), iid_of(self.dst)), b''
        for index, header in enumerate(packet):
            if header.how == 'inline':
                return sent + b''.join(pieces[index:])
            following = packet[index + 1] if index + 1 < len(packet) else None
            next_header = (b'\x3b' if not following else
                           bytes([following.protocol]) if following.how == 'inline' else b'')
            if isinstance(header, IPv6):
                sent += (b'\xee' if index else b'') + self.iphc(header, iids, next_header)
                src, dst = ip(header.src), ip(header.dst)
                iids = src[8:], iids[1] if dst[0] == 0xff else dst[8:]
                dictionary = src + dst + bytecode.STATIC
            elif isinstance(header, Extension):
                sent += self.extension(header, dictionary, next_header)
            elif isinstance(header, ICMPv6):
                sent += b'\xdf' + self.body(header, dictionary, pieces[index])
            else:
                sent += self.udp(header, dictionary, pieces[index])
        return sent

    def fragments(self, packet, tag=1, in_first=16, step=64):
        """FRAG1 with about in_first bytes of the payload, then FRAGNs."""
        pieces = uncompressed(packet)
        whole = b''.join(pieces)
        first_len = len(whole) - len(pieces[-1]) + 8 + in_first // 8 * 8
        return [frag1(len(whole), tag) + self.compress(packet, first_len)] + [
            fragn(len(whole), tag, at) + whole[at:at + step]
            for at in range(first_len, len(whole), step)]


def frag1(size, tag=1):
    return struct.pack('>HH', 0xc000 | size, tag)


def fragn(size, tag, offset):
    return struct.pack('>HHB', 0xe000 | size, tag, offset // 8)


def rfrags(compressed, tag=1, step=60):
    return [struct.pack('>BBHH', 0xe8, tag, number << 10 | len(compressed[at:at + step]),
                        at or len(compressed)) + compressed[at:at + step]
            for number, at in enumerate(range(0, len(compressed), step))]


def run_on_fragments(compressed, size, first_len, tag=1, step=48):
    """As ns-3 sends bytecode that is too long for FRAG1."""
    return [frag1(size, tag) + compressed[:first_len]] + [
        fragn(size, tag, size - (len(compressed) - at)) + compressed[at:at + step]
        for at in range(first_len, len(compressed), step)]


def mesh(originator, final, hops=4):
    """With some other hop counts, Wireshark 4.4 and later can take the frame for RF4CE."""
    flags = 0x80 | (len(originator) == 2) << 5 | (len(final) == 2) << 4
    count = bytes([flags | hops]) if hops < 15 else bytes([flags | 15, hops])
    return count + originator + final
