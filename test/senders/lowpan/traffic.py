"""Seeded random packets of every kind that the plugin decodes.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import ipaddress
import struct

from .compress import SHORT_IID, Sender, iid_of, mesh, multicast_prefix, rfrags, under_prefix
from .links import wpan
from .packet import DESTINATION, FRAGMENT, HOP_BY_HOP, ROUTING, UDP, Extension, IPv6, echo, ip

CONTEXTS = {0: '2001:db8:0:7::/64', 3: 'fd00:aa80::/27', 15: '2001:db8:f:1:2:3::/96'}
CONTEXT_OPTIONS = [word for number, prefix in CONTEXTS.items()
                   for word in ('-o', f'6lowpan.context{number}:{prefix}')]

# RPI in its four sizes, source routes, IP-in-IP, and a BIER bitmap.
ROUTING_HEADERS = [bytes.fromhex(header) for header in (
    '', '830539', '82050100', '81051e39', '80051e0100', '81000102', '800300000000000000aa',
    'a10640', 'a00f80000001')]


def text(address):
    return str(ipaddress.IPv6Address(address))


def link_address(rng):
    return rng.choice([bytes([rng.randrange(0x80), rng.randrange(256)]), rng.randbytes(8)])


def unicast(rng, iid):
    prefix = rng.choice(['fe80::/64', '2001:db8:99::/64', *CONTEXTS.values()])
    return text(under_prefix(prefix, rng.choice(
        [iid, iid, SHORT_IID + rng.randbytes(2), rng.randbytes(8)])))


def multicast(rng):
    tail = rng.choice([1, 3, 5, 14])
    middle = rng.choice([bytes(14 - tail) + rng.randbytes(tail), b'\0' + multicast_prefix(
        rng.choice(list(CONTEXTS.values()))) + rng.randbytes(4)])
    return text(bytes([0xff, rng.choice([2, 0x35])]) + middle)


def ipv6_header(rng, src_iid, dst_iid):
    return IPv6(unicast(rng, src_iid) if rng.random() < .95 else '::',
                unicast(rng, dst_iid) if rng.random() < .7 else multicast(rng),
                hop_limit=rng.choice([1, 64, 255, 17]),
                traffic_class=rng.choice([0, 0, 1, rng.randrange(256)]),
                flow=rng.choice([0, rng.randrange(1 << 20)]))


def payload(rng, size, phrases=b''):
    """Noise, zeros, and repeats of itself and of the phrases."""
    data = b''
    while len(data) < size:
        known = phrases + data
        start = rng.randrange(len(known) + 1)
        data += rng.choice([rng.randbytes(rng.randrange(1, 12)), bytes(rng.randrange(1, 25)),
                            known[start:start + rng.randrange(2, 40)]])
    return data[:size]


def routing_header(rng, header):
    final = ip(unicast(rng, rng.randbytes(8)))
    kind, left = rng.choice([0, 2, 3, 4]), rng.randrange(2)
    if kind == 3:
        shared = rng.randrange(16)
        final = ip(header.dst)[:shared] + final[shared:]
        body = bytes([shared, shared % 8 << 4, 0, 0]) + final[shared:] + bytes(shared % 8)
    else:
        body = bytes(4) + final
    return Extension(ROUTING, bytes([kind, left]) + body,
                     checksum_dst=text(final) if left else None)


def extension_headers(rng, header):
    def options():
        value = payload(rng, rng.randrange(20), ip(header.src))
        return bytes([0x1e, len(value)]) + value

    headers = [Extension(HOP_BY_HOP, options()), routing_header(rng, header),
               Extension(FRAGMENT, bytes(2) + rng.randbytes(4)), Extension(DESTINATION, options())]
    chosen = [extension for extension in headers if rng.random() < .5]
    for extension in chosen:
        extension.how = rng.choice(['ghc', 'ghc', 'ghc', 'nhc', 'nhc', 'inline'])
    return chosen


def upper_layer(rng, header, size, may_elide):
    data = payload(rng, size, ip(header.src) + ip(header.dst))
    if rng.random() < .5:
        return echo(data, how=rng.choice(['ghc'] * 4 + ['inline']))
    sport, dport = (rng.choice([4000, 0xf0b0, 0xf0b0, 0xf020]) + rng.randrange(16) for _ in 'sd')
    return UDP(sport, dport, data, how=rng.choice(['ghc'] * 4 + ['nhc', 'inline']),
               elide_checksum=may_elide and rng.random() < .5)


def has_ghc(packet):
    hows = [header.how for header in packet] + ['inline']
    return 'ghc' in hows[:hows.index('inline')]


def random_packet(rng, sender, features):
    size = rng.randrange(100, 600) if {'frag', 'rfrag'} & features else rng.randrange(70)
    while True:
        packet, iids = [], (iid_of(sender.src), iid_of(sender.dst))
        for _ in range(rng.choice([2, 2, 3]) if 'tunnel' in features else 1):
            header = ipv6_header(rng, *iids)
            iids = ip(header.src)[8:], ip(header.dst)[8:]
            packet += [header] + (extension_headers(rng, header) if 'ext' in features else [])
        packet.append(upper_layer(rng, header, size, may_elide=True))
        if has_ghc(packet):
            return packet


def random_sender(rng):
    return Sender(link_address(rng), link_address(rng), CONTEXTS, rng)


def frames_for(*packets):
    """From node 1 to node 2, with nothing left to chance."""
    return [wpan(Sender().compress(packet)) for packet in packets]


def frames_of(sender, packet, features, tag):
    """802.15.4 frames. Any of ext, tunnel, mesh, page1, frag, rfrag and shuffle is a feature."""
    rng = sender.rng
    page = b'\xf1' + b''.join(rng.sample(ROUTING_HEADERS, 2)) if 'page1' in features else b''
    if 'frag' in features:
        payloads = sender.fragments(packet, tag, rng.randrange(48), 8 * rng.randrange(4, 12))
    elif 'rfrag' in features:
        payloads = rfrags(page + sender.compress(packet), tag % 256, rng.randrange(50, 100))
    else:
        payloads = [page + sender.compress(packet)]
    if 'shuffle' in features and len(payloads) > 1:
        rng.shuffle(payloads)
        payloads.insert(rng.randrange(len(payloads) - 1), rng.choice(payloads[:-1]))
    if 'mesh' not in features:
        return [wpan(content, sender.src, sender.dst) for content in payloads]
    prefix = mesh(sender.src, sender.dst, rng.choice([3, 40])) + rng.choice(
        [b'', struct.pack('BB', 0x50, tag % 256)])
    hop = link_address(rng), link_address(rng)
    return [wpan(prefix + content, *hop) for content in payloads]


def random_traffic(rng, features, count, change=lambda packet: packet):
    """Returns the frames, and the packets that they carry."""
    frames, packets = [], []
    for tag in range(count):
        sender = random_sender(rng)
        packets.append(change(random_packet(rng, sender, features)))
        frames += frames_of(sender, packets[-1], features, tag)
    return frames, packets
