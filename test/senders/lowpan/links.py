"""The frames and files that carry 6LoWPAN.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import struct
import zlib
from typing import NamedTuple

from .packet import UDP, IPv6, datagram

ETHERNET, USER0, WPAN_FCS, BLUETOOTH_HCI, RAW_IPV6, WPAN, EXPORTED_PDU, WPAN_TAP = (
    1, 147, 195, 201, 229, 230, 252, 283)
PAN = 0xabcd
BROADCAST = b'\xff\xff'


def wpan(payload, src=b'\x00\x01', dst=b'\x00\x02', pan=PAN, flags=0x1000, sequence=0):
    """An 802.15.4 data frame with no FCS."""
    modes = {0: 0, 2: 2, 8: 3}
    # From the 2015 version on, that bit would drop the one PAN ID of two long addresses.
    one_pan = 0x40 if dst and not flags & 0x2000 else 0
    control = flags | 0x01 | one_pan | modes[len(dst)] << 10 | modes[len(src)] << 14
    return struct.pack('<HBH', control, sequence, pan) + dst[::-1] + src[::-1] + payload


def with_fcs(frame):
    crc = 0
    for byte in frame:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0x8408 if crc & 1 else 0)
    return frame + struct.pack('<H', crc)


def with_crc32(frame):
    return frame + struct.pack('<I', zlib.crc32(frame))


def secured(payload, src, dst, key, **header_fields):
    """Security level 5 (AES-CCM with a 4-byte MIC), key index 1."""
    from cryptography.hazmat.primitives.ciphers.aead import AESCCM
    header = wpan(struct.pack('<BIB', 0x0d, 7, 1), src, dst, flags=0x1008, **header_fields)
    return header + AESCCM(key, 4).encrypt(src + struct.pack('>IB', 7, 5), payload, header)


def mpx(content, src, dst):
    """An 802.15.4-2015 frame whose one payload IE is an MPX IE."""
    elements = struct.pack('<HH', 0x7e << 7, 0x9800 | len(content)) + content
    return wpan(elements, src, dst, flags=0x2200)


def tap(frame):
    return struct.pack('<BBHHHI', 0, 0, 12, 0, 1, 1) + with_fcs(frame)


def zep(frame):
    """A raw IPv6 datagram."""
    frame = with_fcs(frame)
    header = b'EX' + struct.pack('>BBBHBBQI10xB', 2, 1, 11, 0, 1, 255, 0, 0, len(frame))
    return datagram([IPv6('2001:db8::1', '2001:db8::2'), UDP(17754, 17754, header + frame)])


def ethernet(payload, src, dst, ethertype=0xa0ed):
    return dst + src + struct.pack('>H', ethertype) + payload


def bluetooth(payloads, peer):
    """HCI packets: a connection with peer, an IPSP channel, and the payloads that it sends."""
    def acl(received, channel, data):
        return struct.pack('>IB', received, 2) + struct.pack(
            '<HHHH', 0x2040, len(data) + 4, len(data), channel) + data

    connected = struct.pack('<BBBBHBB6sHHHB', 0x3e, 19, 1, 0, 0x40, 1, 0, peer[::-1], 6, 0, 99, 0)
    request = struct.pack('<BBHHHHHH', 0x14, 1, 10, 0x23, 0x40, 1280, 1280, 10)
    response = struct.pack('<BBHHHHHH', 0x15, 1, 10, 0x40, 1280, 1280, 10, 0)
    return [struct.pack('>IB', 1, 4) + connected, acl(0, 5, request), acl(1, 5, response)] + [
        acl(1, 0x40, struct.pack('<H', len(payload)) + payload) for payload in payloads]


def exported_pdu(payload, dissector):
    name = dissector.encode().ljust(12, b'\0')
    return struct.pack('>HH', 12, len(name)) + name + bytes(4) + payload


class Record(NamedTuple):
    """A frame that is cut, or that comes after a pause."""
    data: bytes
    uncaptured: int = 0
    pause_seconds: int = 0


def cut(frame, length):
    return Record(frame[:length], len(frame) - length)


def pcap(frames, link=WPAN):
    records, clock = [struct.pack('<IHHQII', 0xa1b2c3d4, 2, 4, 0, 262144, link)], 0
    for frame in frames:
        data, uncaptured, pause = frame if isinstance(frame, Record) else Record(frame)
        clock += pause * 10**6
        records.append(struct.pack('<IIII', *divmod(clock, 10**6), len(data),
                                   len(data) + uncaptured) + data)
        clock += 10000
    return b''.join(records)


def read_pcap(content):
    at = 24
    while at < len(content):
        length, = struct.unpack_from('<I', content, at + 8)
        yield content[at + 16:at + 16 + length]
        at += 16 + length
