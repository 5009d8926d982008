# SPDX-License-Identifier: GPL-2.0-or-later
"""A CCNx sender with header compression. It shares nothing with the plugin."""
import struct
from typing import NamedTuple

INTEREST, CONTENT, RETURN, EXCHANGE = 0, 1, 2, 5
TYPES_3, SLIDE_TYPES_3 = [0, 1, 2, 0x0a, 0x13], [0, 1, 0x0a, 0x13]
TYPES_4 = [0, 1, 2, 3, 4, 5, 6, 0xf000, 0xf001]
STATIC = [bytes.fromhex(entry) for entry in '''
    00020000 00020004 00020020 00030004 000300040002000000040004 0003000c 0003000c0004000800090004
    00030012 000300140004001000090004 00030020 000300340006003000090020 00040004 0004000e 00040010
    00040014 00050001 00060008 00080011 00090004 00090010 00090020 000b00a2 000b0126 000b0226
    000f0008 00190001 00190002 00190004 000300ce000600ca00090020'''.split()]


class Tlv(NamedTuple):
    """Its value is bytes, or a list of TLVs. With "sent", those bytes go in its place."""
    type: int
    value: object = b''
    sent: bytes = None


def plain(tlvs):
    values = [(tlv.type, plain(tlv.value) if isinstance(tlv.value, list) else tlv.value)
              for tlv in tlvs]
    return b''.join(struct.pack('>HH', kind, len(value)) + value for kind, value in values)


def crc32c(data):
    crc = 0xffffffff
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0x82f63b78 * (crc & 1)
    return (crc ^ 0xffffffff).to_bytes(4, 'big')


def bits(*fields):
    text = ''.join(field if isinstance(field, str) else format(field[0], f'0{field[1]}b')
                   for field in fields)
    return int(text, 2).to_bytes(len(text) // 8, 'big')


def context_id(number):
    """By long division, where the first bits are inverted for a register of ones."""
    start, divisor = (f'10{number:03b}', 0b1011) if number < 8 else (f'110{number:06b}', 0b11001111)
    width = divisor.bit_length() - 1
    rest = (int(start, 2) << width ^ (1 << width) - 1 << len(start)) << width
    while rest >> width:
        rest ^= divisor << rest.bit_length() - width - 1
    return bits(start, (rest, width))


def codes_for(kind, length, types_3=TYPES_3):
    """Every code for a type and a length, from the shortest."""
    pair = struct.pack('>HH', kind, length)
    if pair in STATIC:
        yield bits('10', (STATIC.index(pair), 6))
    if kind in types_3 and length < 16:
        yield bits('0', (types_3.index(kind), 3), (length, 4))
    if kind in TYPES_4 and length < 512:
        yield bits('110', (TYPES_4.index(kind), 4), (length, 9))
    if kind < 1 << 15 and length < 32:
        yield bits('1110', (kind, 15), (length, 5))
    if length < 1024:
        yield bits('111110', (kind, 16), (length, 10))
    yield b'\xff' + pair


def offset(number):
    width = next(n for n in range(1, 6) if -1 << 7 * n - 1 <= number < 1 << 7 * n - 1)
    return bits('1' * (width - 1) + '0', (number % (1 << 7 * width), 7 * width))


def pieces(tlvs):
    """A pair and its raw value for each TLV, in the order of the packet."""
    for tlv in tlvs:
        nested = isinstance(tlv.value, list)
        yield (None, tlv.sent) if tlv.sent else (plain([tlv])[:4], b'' if nested else tlv.value)
        yield from pieces(tlv.value) if nested and not tlv.sent else ()


class Packet(NamedTuple):
    type: int
    body: list
    headers: list = []
    hop_limit: int = 0
    code: int = 0

    def fixed(self):
        header_len = 8 + len(plain(self.headers))
        return struct.pack('>BBHBBBB', 1, self.type, header_len + len(plain(self.body)),
                           self.hop_limit, self.code, 0, header_len)

    def plain(self):
        return self.fixed() + plain(self.headers + self.body)

    def with_crc(self):
        body = self.body + [Tlv(3, [Tlv(2, [])])]
        return self._replace(body=body + [Tlv(4, crc32c(plain(body)))])

    def header_forms(self):
        length, header_len = len(self.plain()), self.fixed()[7]
        start = (1, 4), (self.type, 3)
        if self.type < 8 and not self.code and length < 512 and header_len < 32:
            if header_len == 8 and length < 64:
                yield bits('010', *start, (length, 6), (self.hop_limit, 8))
            if not self.hop_limit:
                yield bits('011', *start, (header_len, 5), (length, 9))
            yield bits('100', *start, (header_len, 5), (length, 9), (self.hop_limit, 8))
        yield b'\x21' + self.fixed()[1:]

    def compressed(self, context=1, rng=None, types_3=TYPES_3):
        """The shortest form; or with rng, any."""
        pick = (lambda forms: rng.choice(list(forms))) if rng else next
        left = list(pieces(self.headers + self.body))
        sent = context_id(context) + pick(self.header_forms())
        while left:
            three = b''.join((pair or b'?') + value for pair, value in left[:3])[:12]
            if len(three) == 12 and three in STATIC and not (left[0][1] or left[1][1]):
                sent, left = sent + bits('10', (STATIC.index(three), 6)) + left[2][1], left[3:]
            else:
                pair, value = left.pop(0)
                sent += (pick(codes_for(*struct.unpack('>HH', pair), types_3)) if pair else b'')
                sent += value
        return sent


def name(*segments):
    return Tlv(0, [segment if isinstance(segment, Tlv) else Tlv(1, segment)
                   for segment in segments])


def interest(*parts, headers=(), hop_limit=64):
    return Packet(INTEREST, [Tlv(1, list(parts))], list(headers), hop_limit)


def content(*parts, headers=()):
    return Packet(CONTENT, [Tlv(2, list(parts))], list(headers))


def sha256_tlv(kind, digest):
    return Tlv(kind, plain([Tlv(1, digest)]))


def cefore(*items):
    """The vendor TLV of NICT. A number stands for a type that has no length."""
    return Tlv(0x0fff, b'\0\xc9\x6c' + b''.join(
        plain([item]) if isinstance(item, Tlv) else struct.pack('>H', item) for item in items))


RESET = Tlv(2)


def token(key, *tlvs):
    return Tlv(2, key + plain(tlvs))


def counter(key, kind, base):
    value = key + struct.pack('>H', kind) + base
    return Tlv(0xffff, value, bits('1101111', (len(value), 9)) + value)


def dictionary(seqnum, *entries):
    return Packet(EXCHANGE, [Tlv(5, [Tlv(1, struct.pack('>H', seqnum)), *entries])]).with_crc()


def ack(seqnum, *more):
    return Packet(EXCHANGE, [Tlv(6, [Tlv(1, struct.pack('>H', seqnum)), *more])]).with_crc()


def footer(packet, seqnum, key, tlv, start=b'\xca', kind=b'\x26'):
    """It defines a TLV of the packet. With start 00 05 00 it has a plain type and length."""
    back = len(packet.plain()) + 4 - packet.plain().index(plain([tlv]))
    value = (b'\x12' + struct.pack('>H', seqnum) + kind + key
             + bytes([0x11, back, 0x21, len(plain([tlv]))]) + b'\x84')
    sent = start + bytes([len(value) + 4]) + value
    return sent + crc32c(sent)


def typical_interest(number):
    """That of the slides' analysis: six segments of 8 bytes, the last a chunk, and two hashes."""
    prefix = [f'segment{n}'.encode() for n in range(5)]
    return interest(name(*prefix, Tlv(0x0a, number.to_bytes(8, 'big'))), Tlv(2, bytes(range(32))),
                    Tlv(3, crc32c(b'%d' % number) * 8),
                    headers=[Tlv(1, (4000 + number * 37 % 999).to_bytes(8, 'big'))]).with_crc()


def transfer(count, size=64):
    """Yields (reply, packet) for the Interests and signed chunks of one file, as in RFC 8609."""
    keys = [sha256_tlv(9, bytes(range(32))), Tlv(0x0b, bytes(range(162)))]
    for chunk in range(count):
        wanted = name(b'example', b'sensors', b'log.txt', Tlv(5, chunk.to_bytes(2, 'big')))
        now = (1_800_000_000_000 + 20 * chunk).to_bytes(8, 'big')
        answer = content(wanted, Tlv(6, now), Tlv(1, bytes([chunk % 256]) * size))
        yield False, interest(wanted, headers=[Tlv(1, b'\x07\xd0')])
        yield True, answer._replace(body=answer.body + [
            Tlv(3, [Tlv(5, keys + [Tlv(0x0f, now)])]), Tlv(4, crc32c(now) * 32)])
