"""IPv6 packets as lists of headers, and the datagrams that they stand for.

A header's "how" is the way to send it: 'ghc', 'nhc' (RFC 6282) or 'inline'. Its "code", if set, is
sent in place of the encoder's bytecode.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import ipaddress
import struct
from dataclasses import dataclass
from typing import Optional

HOP_BY_HOP, ROUTING, FRAGMENT, DESTINATION, MOBILITY = 0, 43, 44, 60, 135


def ip(text):
    return ipaddress.IPv6Address(text).packed


@dataclass
class IPv6:
    src: str = 'fe80::ff:fe00:1'
    dst: str = 'fe80::ff:fe00:2'
    hop_limit: int = 255
    traffic_class: int = 0
    flow: int = 0
    how: str = 'nhc'
    protocol = 41


@dataclass
class Extension:
    protocol: int
    body: bytes  # after the length field, less the padding
    how: str = 'ghc'
    code: Optional[bytes] = None
    checksum_src: Optional[str] = None
    checksum_dst: Optional[str] = None


@dataclass
class UDP:
    sport: int = 4000
    dport: int = 4001
    data: bytes = b''
    how: str = 'ghc'
    code: Optional[bytes] = None
    elide_checksum: bool = False
    swap_checksum: bool = False
    checksum: Optional[bytes] = None  # in place of the right one
    protocol = 17


@dataclass
class ICMPv6:
    data: bytes
    how: str = 'ghc'
    code: Optional[bytes] = None
    keep_checksum: bool = False
    protocol = 58


def checksum(src, dst, protocol, message):
    covered = src + dst + struct.pack('>II', len(message), protocol) + message
    return 0xffff - int.from_bytes(covered + bytes(len(covered) % 2), 'big') % 0xffff


def upper_layer(header, src, dst):
    if isinstance(header, ICMPv6):
        if header.keep_checksum:
            return header.data
        message, at = header.data[:2] + bytes(2) + header.data[4:], 2
    else:
        ports = struct.pack('>HHHH', header.sport, header.dport, 8 + len(header.data), 0)
        message, at = ports + header.data, 6
    order = 'little' if getattr(header, 'swap_checksum', False) else 'big'
    value = checksum(src, dst, header.protocol, message).to_bytes(2, order)
    value = getattr(header, 'checksum', None) or value
    return message[:at] + value + message[at + 2:]


def uncompressed(packet, src=None, dst=None):
    """The bytes of each header."""
    if not packet:
        return []
    header, rest = packet[0], packet[1:]
    following = rest[0].protocol if rest else 59
    if isinstance(header, IPv6):
        src, dst = ip(header.src), ip(header.dst)
        tail = uncompressed(rest, src, dst)
        start = 6 << 28 | header.traffic_class << 20 | header.flow
        fixed = struct.pack('>IHBB', start, sum(map(len, tail)), following, header.hop_limit)
        return [fixed + src + dst] + tail
    if isinstance(header, Extension):
        pad = -(2 + len(header.body)) % 8
        body = header.body + (bytes([1, pad - 2]) + bytes(pad - 2) if pad > 1 else bytes(pad))
        src = ip(header.checksum_src) if header.checksum_src else src
        dst = ip(header.checksum_dst) if header.checksum_dst else dst
        return [bytes([following, len(body) // 8]) + body] + uncompressed(rest, src, dst)
    return [upper_layer(header, src, dst)]


def datagram(packet):
    return b''.join(uncompressed(packet))


def echo(data=b'ping' + bytes(12), **options):
    return ICMPv6(bytes.fromhex('8000000012340001') + data, **options)


def neighbor_discovery(kind, *options, how='inline'):
    fixed = {133: 8, 134: 16, 135: 24, 136: 24, 137: 40}[kind]
    return ICMPv6(bytes([kind]) + bytes(fixed - 1) + b''.join(options), how=how)


def capability_option(*bits, length=1):
    size = 8 * length - 2
    return bytes([36, length]) + sum(1 << 8 * size - 1 - bit for bit in bits).to_bytes(size, 'big')


def context_option(number, prefix):
    network = ipaddress.IPv6Network(prefix)
    units = 2 if network.prefixlen <= 64 else 3
    fixed = bytes([34, units, network.prefixlen, 0x10 | number, 0, 0, 0, 60])
    return fixed + network.network_address.packed[:8 * units - 8]
