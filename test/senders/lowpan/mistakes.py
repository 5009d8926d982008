# SPDX-License-Identifier: GPL-2.0-or-later
"""Senders that each make one mistake. A function gives a frame, and the datagram that was meant."""
from dataclasses import replace

from .bytecode import STATIC, backreference, encode, literal, zeros
from .compress import SHORT_IID, Sender, iid_of, under_prefix
from .links import PAN, wpan
from .packet import UDP, ICMPv6, IPv6, datagram, echo, ip, uncompressed
from .traffic import text

LINK_LOCAL = ip('fe80::')[:8]


def two_nodes(rng, size=8):
    """With the same universal/local bit, or a mistake in it would cancel out in the checksum."""
    return Sender(*(bytes([rng.randrange(1, 0x80) | 2]) + rng.randbytes(size - 1) for _ in 'sd'))


def header_of(sender, form=iid_of):
    return IPv6(*(text(LINK_LOCAL + form(node)) for node in (sender.src, sender.dst)))


def message(rng, data):
    return rng.choice([echo(data), UDP(data=data)])


def sent(sender, packet, make_code):
    """make_code turns the bytes that GHC covers into bytecode."""
    body = uncompressed(packet)[-1]
    packet[-1].code = make_code(body[8:] if isinstance(packet[-1], UDP) else body)
    return wpan(sender.compress(packet), sender.src, sender.dst), datagram(packet)


def meaning(sender, meant, shown, upper, **ports):
    """A frame that a receiver reads with the header shown and these ports, but whose checksum is
    for the header meant."""
    body = uncompressed([meant, upper])[-1]
    if isinstance(upper, ICMPv6):
        upper = replace(upper, data=body, keep_checksum=True)
    else:
        upper = replace(upper, checksum=body[6:8], **ports)
    return wpan(sender.compress([shown, upper]), sender.src, sender.dst)


def in_network(node, prefix, data=b'data', **udp):
    """A sound packet from a short address to 0x0009, with both addresses under context 0."""
    sender = Sender(bytes([0, node]), b'\0\x09', {0: prefix})
    header = IPv6(*(text(under_prefix(prefix, iid_of(end))) for end in (sender.src, sender.dst)))
    return wpan(sender.compress([header, UDP(data=data, **udp)]), sender.src, sender.dst)


def with_dictionary(arrange, phrase=b''):
    def make(rng, sender=None, **udp):
        sender = sender or two_nodes(rng)
        header = header_of(sender)
        src, dst = ip(header.src), ip(header.dst)
        data = rng.randbytes(3) + dst[8:] + rng.randbytes(rng.randrange(9)) + src[11:] + phrase
        return sent(sender, [header, UDP(data=data, **udp) if udp else message(rng, data)],
                    lambda body: encode(arrange(src, dst), body))
    return make


def with_code(data_and_code):
    def make(rng):
        sender, (data, code) = two_nodes(rng), data_and_code(rng)
        return sent(sender, [header_of(sender), message(rng, data)],
                    lambda body: literal(body[:-len(data)]) + code)
    return make


def with_identifier(form, size):
    def make(rng):
        sender = two_nodes(rng, size)
        meant = [header_of(sender, form), message(rng, rng.randbytes(9))]
        body = uncompressed(meant)[-1]
        if isinstance(meant[-1], UDP):
            compressed = b'\xd0' + body[:4] + body[6:8] + literal(body[8:])
        else:
            compressed = b'\xdf' + literal(body)
        return wpan(b'\x7f\x33' + compressed, sender.src, sender.dst), datagram(meant)
    return make


def outer_addresses(rng):
    sender = two_nodes(rng)
    outer = header_of(sender)
    inner = IPv6(text(b'\xfd' + rng.randbytes(15)), text(b'\xfd' + rng.randbytes(15)))
    return sent(sender, [outer, inner, message(rng, ip(outer.dst)[8:] + rng.randbytes(4))],
                lambda body: encode(ip(outer.src) + ip(outer.dst) + STATIC, body))


def whole_distance(rng):
    phrase, gap = rng.randbytes(rng.randrange(4, 20)), rng.randbytes(rng.randrange(30))
    distance = len(phrase + gap)
    return (phrase + gap + phrase,
            literal(phrase + gap) + backreference(len(phrase), distance + len(phrase)))


def one_long_literal(rng):
    data = rng.randbytes(rng.randrange(96, 128))
    return data, bytes([len(data)]) + data


def lasting_extend(rng):
    start = rng.randbytes(20)
    return start + start[:4] + start[4:7], literal(start) + b'\xa2\xd0' + b'\xc9'


def unbiased_zeros(rng):
    tail, count = rng.randbytes(5), rng.randrange(3, 15)
    return bytes(count) + tail, zeros(count + 2) + literal(tail)


sound = with_dictionary(lambda src, dst: src + dst + STATIC)

SENDERS = {
    'swapped_addresses': with_dictionary(lambda src, dst: dst + src + STATIC),
    'no_static_dictionary': with_dictionary(lambda src, dst: src + dst),
    'static_dictionary_first': with_dictionary(lambda src, dst: STATIC + src + dst, STATIC),
    'outer_addresses': outer_addresses,
    'distance_counts_length': with_code(whole_distance),
    'long_literal': with_code(one_long_literal),
    'extend_not_reset': with_code(lasting_extend),
    'zeros_without_bias': with_code(unbiased_zeros),
    'universal_local_bit': with_identifier(lambda node: node, 8),
    'reversed_eui64': with_identifier(lambda node: iid_of(node[::-1]), 8),
    'pan_in_iid': with_identifier(
        lambda node: (PAN & ~0x0200).to_bytes(2, 'big') + SHORT_IID[2:] + node, 2),
}
