# SPDX-License-Identifier: GPL-2.0-or-later
"""Ethernet frames of UDP and TCP over IPv4, between two hosts. A reply goes from the second."""
import struct

MACS = bytes.fromhex('00005e005301'), bytes.fromhex('00005e005302')
ADDRESSES = bytes([192, 0, 2, 1]), bytes([192, 0, 2, 2])


def checksum(data):
    return struct.pack('>H', 0xffff - int.from_bytes(data + bytes(len(data) % 2), 'big') % 0xffff)


def ethernet(payload, reply=False, ethertype=0x0800):
    return MACS[not reply] + MACS[reply] + struct.pack('>H', ethertype) + payload


def ipv4(protocol, segment, checksum_at, reply):
    addresses = ADDRESSES[reply] + ADDRESSES[not reply]
    right = checksum(addresses + struct.pack('>HH', protocol, len(segment)) + segment)
    start = struct.pack('>HHIBB', 0x4500, 20 + len(segment), 0, 64, protocol)
    return ethernet(start + checksum(start + addresses) + addresses
                    + segment[:checksum_at] + right + segment[checksum_at + 2:], reply)


def udp(payload, reply=False, ports=(40000, 9695)):
    header = struct.pack('>HHHH', ports[reply], ports[not reply], 8 + len(payload), 0)
    return ipv4(17, header + payload, 6, reply)


def tcp_segment(payload, reply, seq, ack, ports, flags=0x18):
    header = struct.pack('>HHIIHHI', ports[reply], ports[not reply], seq % 2**32, ack % 2**32,
                         0x5000 | flags, 65535, 0)
    return ipv4(6, header + payload, 16, reply)


def tcp(payloads, ports=(40000, 9695)):
    """From pairs of reply and payload."""
    sent, frames = [1000, 0xffffff00], []
    for reply, payload in payloads:
        frames.append(tcp_segment(payload, reply, sent[reply], sent[not reply], ports))
        sent[reply] += len(payload)
    return frames
