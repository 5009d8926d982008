# SPDX-License-Identifier: GPL-2.0-or-later
"""Untidy recordings of IP traffic: pcapng with several link types, comments and statistics."""
import struct
import zlib
from typing import NamedTuple

from senders.internet import checksum, ethernet, udp

ETHERNET, COOKED, RAW_IP, WLAN = range(4)
LINK_TYPES = 1, 113, 101, 105
SECTION, INTERFACE, STATISTICS, PACKET = 0x0a0d0d0a, 1, 5, 6
DROPPED = struct.pack('<HHQ', 5, 8, 1234)


class Frame(NamedTuple):
    data: bytes
    interface: int = ETHERNET
    uncaptured: int = 0
    comment: bytes = b''
    time: int = 0


def padded(data):
    return data + bytes(-len(data) % 4)


def block(kind, body):
    length = struct.pack('<I', len(body) + 12)
    return struct.pack('<I', kind) + length + body + length


def pcapng(frames):
    blocks = [block(SECTION, struct.pack('<IHHq', 0x1a2b3c4d, 1, 0, -1))]
    blocks += [block(INTERFACE, struct.pack('<HHI', link, 0, 262144)) for link in LINK_TYPES]
    for data, interface, uncaptured, comment, time in frames:
        options = struct.pack('<HH', 1, len(comment)) + padded(comment) + bytes(4)
        blocks.append(block(PACKET, struct.pack('<5I', interface, 0, time, len(data),
                                                len(data) + uncaptured)
                            + padded(data) + options * bool(comment)))
    return b''.join(blocks) + block(STATISTICS, bytes(12) + DROPPED + bytes(4))


def read_pcapng(content):
    """The frames, and whether the statistics are there."""
    frames, statistics, at = [], False, 0
    while at < len(content):
        kind, length = struct.unpack_from('<II', content, at)
        body, at = content[at + 8:at + length - 4], at + length
        statistics |= kind == STATISTICS and DROPPED in body
        if kind == PACKET:
            interface, _, time, captured, sent = struct.unpack_from('<5I', body)
            options = body[20 + captured + -captured % 4:]
            comment = options[4:4 + options[2]] if options[:2] == b'\1\0' else b''
            frames.append(Frame(body[20:20 + captured], interface, sent - captured, comment, time))
    return frames, statistics


def over_ipv6(frame):
    """With a hop-by-hop header. The addresses sum to those of IPv4, so the checksum stays right."""
    addresses = b''.join(b'\xfd\0\2\xff' + bytes(8) + frame[at:at + 4] for at in (26, 30))
    return (frame[:12] + struct.pack('>HIHBB', 0x86dd, 6 << 28, len(frame) - 26, 0, 64) + addresses
            + bytes([frame[23], 0, 1, 4, 0, 0, 0, 0]) + frame[34:])


def with_fcs(frame):
    frame = frame.ljust(60, b'\0')
    return frame + zlib.crc32(frame).to_bytes(4, 'little')


# Each turns an Ethernet frame of IPv4 into another way to carry the same.
CARRIERS = [
    Frame, lambda frame: Frame(with_fcs(frame)), lambda frame: Frame(over_ipv6(frame)),
    lambda frame: Frame(frame[:12] + b'\x81\0\0\7' + frame[12:]),
    lambda frame: Frame(frame[14:], RAW_IP),
    lambda frame: Frame(frame[:12] + struct.pack('>5H', 0x8864, 0x1100, 1, len(frame) - 12, 0x21)
                        + frame[14:]),
    lambda frame: Frame(b'\0\0\0\1\0\6' + frame[6:12] + bytes(2) + frame[12:], COOKED)]


def fragments(frame, identifier):
    """An Ethernet frame of IPv4, as two."""
    for flags, data in (0x2000, frame[34:114]), (10, frame[114:]):
        start = struct.pack('>HHHH', 0x4500, 20 + len(data), identifier, flags) + frame[22:24]
        yield frame[:14] + start + checksum(start + frame[26:34]) + frame[26:34] + data


def bystanders(rng):
    """Some of the RTP would give "SIP/" if it were read as LZSS."""
    for _ in range(30):
        yield Frame(udp(rng.choice([b'\x80\0', b'\xffSIP/2.0 ']) + rng.randbytes(160),
                        ports=(16384, 16386)))
        yield Frame(ethernet(rng.randbytes(46), ethertype=0x88b5))
        yield Frame(b'\x08\x40' + rng.randbytes(60), WLAN)
        yield Frame(udp(rng.randbytes(99), ports=(1, 2))[:rng.randrange(1, 99)], uncaptured=50)


def record(rng, *conversations):
    """Shuffles them together, each in its own order, among other traffic."""
    queues = [list(frames)[::-1] for frames in (*conversations, bystanders(rng))]
    turns = [queue for queue in queues for _ in queue]
    rng.shuffle(turns)
    return [queue.pop()._replace(time=1000 * n, comment=b'note %d' % n * (rng.random() < .2))
            for n, queue in enumerate(turns)]
