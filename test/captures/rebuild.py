"""Rebuilds the captures in this folder: python3 -m captures.rebuild, from the test folder.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import random
from pathlib import Path

from senders import ccnx
from senders import roger
from senders.internet import udp
from senders.lowpan import examples, mistakes
from senders.lowpan.compress import Sender, frag1, rfrags, run_on_fragments
from senders.lowpan.links import BROADCAST, ETHERNET, pcap, wpan
from senders.lowpan.packet import (UDP, IPv6, capability_option, context_option, datagram, echo,
                                   neighbor_discovery)
from senders.lowpan.traffic import random_traffic

FOLDER = Path(__file__).parent
HOST, ROUTER = b'\x00\x01', b'\x00\x02'

# From the IPHC header on, with the expert item that each must raise.
MALFORMED = [
    ('7f33 df 0480000000 7f', 'ghc.reserved_code'),
    ('7f33 df 0480000000 9f', 'ghc.reserved_code'),
    ('7f33 df 0480000000 06aabb', 'ghc.literal_overrun'),
    ('7f33 df 0480000000 a6c3', 'ghc.backref_out_of_range'),
    ('7f33 df 0480000000 82 afafafc0', 'ghc.backref_out_of_range'),
    ('7f33 df 0480000000 b2 82', 'ghc.unused_extend'),
    ('7f33 df 0480000000 82 90 aabbcc', 'ghc.bytes_after_stop'),
    ('7f33 df', 'ghc.no_bytecode'),
    ('7f33 b63b 021e04 82', 'ghc.missing_stop'),
    ('7f33 b23b 020300 80 90', 'ghc.bad_ext_length'),
    ('7f33 d0 0fa00f', 'ghc.header_truncated'),
    (frag1(64).hex() + '7f33 df 0480000000 8f 8f', 'ghc.datagram_size_exceeded'),
]


def worked_examples(chosen, dialect):
    src = bytes.fromhex('001cdafffe002024')
    return [wpan(Sender(src, ROUTER).compress(example.packet(dialect)), src, ROUTER)
            for example in chosen]


def joining_host():
    """A host shows G, learns a context from a GHC advertisement, and uses both."""
    contexts = {1: '2001:db8:0:1::/64'}
    up, down = Sender(HOST, ROUTER, contexts), Sender(ROUTER, HOST, contexts)
    host, router = '2001:db8:0:1:0:ff:fe00:1', '2001:db8:0:1:0:ff:fe00:2'
    solicitation = [IPv6(dst='ff02::2'), neighbor_discovery(133, capability_option(15))]
    advertisement = [IPv6('fe80::ff:fe00:2', 'fe80::ff:fe00:1'),
                     neighbor_discovery(134, context_option(1, contexts[1]), how='ghc')]
    hello = [IPv6(host, router), UDP(5684, 5684, bytes.fromhex(examples.DTLS_CLIENT_HELLO.data))]
    ping = [IPv6(host, router), echo(datagram(hello))]
    payloads = [up.compress(hello), *up.fragments(ping), *rfrags(up.compress(ping))]
    return [wpan(up.compress(solicitation), HOST, BROADCAST),
            wpan(down.compress(advertisement), ROUTER, HOST), *map(wpan, payloads)]


def like_ns3():
    hello = [IPv6(), UDP(data=b'hello', code=b'hello', swap_checksum=True)]
    ping = [IPv6(), echo(bytes(range(150)))]
    misplaced_g = [IPv6(), neighbor_discovery(133, capability_option(16), how='ghc')]
    payloads = [Sender().compress(hello), Sender().compress(misplaced_g),
                *run_on_fragments(Sender().compress(ping), len(datagram(ping)), 70)]
    return [wpan(payload) for payload in payloads]


def every_format():
    rng = random.Random(7400)
    return [frame for features in ('', 'ext', 'ext tunnel mesh', 'page1', 'frag ext', 'rfrag')
            for frame in random_traffic(rng, set(features.split()), 3)[0]]


def one_of_each_mistake():
    rng = random.Random(1)
    return [make(rng)[0] for make in mistakes.SENDERS.values()]


def interop():
    """Two sound nodes under a context, one that errs in its bytecode, and one without GHC that
    errs in its address."""
    rng, prefix = random.Random(2), 'fd00::/64'
    root, swapping, keeping = (bytes.fromhex(f'02124b00000000{n:02x}') for n in (1, 0xa, 0xb))
    frames = [wpan(Sender(node, ROUTER).compress([mistakes.header_of(Sender(node, ROUTER)),
                                                  neighbor_discovery(133, option)]), node, ROUTER)
              for node, option in ((HOST, capability_option(15)), (keeping, capability_option()))]
    for number in range(3):
        reading = b'{"temp":%d}' % (20 + number)
        frames += [
            mistakes.in_network(1 + number % 2, prefix, reading),
            mistakes.SENDERS['swapped_addresses'](rng, Sender(swapping, root))[0],
            mistakes.meaning(Sender(keeping, ROUTER), IPv6('fe80::212:4b00:0:b'),
                             IPv6('fe80::12:4b00:0:b'), echo(reading, how='inline'))]
    return frames


def ccnx_dialogue():
    """A plain exchange, a compressed one, and then Interests with learned keys."""
    def wanted(chunk):
        return ccnx.name(b'example', b'log.txt', chunk)

    def chunk(number):
        return ccnx.Tlv(5, bytes([number]))

    def exchange(number):
        return (ccnx.interest(wanted(chunk(number))),
                ccnx.content(wanted(chunk(number)), ccnx.Tlv(1, b'21.5 C')).with_crc())

    prefix, key, counter = wanted(chunk(0)).value[:2], b'\xf0\x00', b'\xf0\x01'
    learned = ccnx.interest(ccnx.name(*(
        tlv._replace(sent=sent) for tlv, sent in zip(prefix + [chunk(2)], [
            key, None, counter + ccnx.offset(2)]))))
    defining = exchange(3)[0]
    return [*enumerate(packet.plain() for packet in exchange(0)),
            *enumerate(packet.compressed() for packet in exchange(1)),
            (0, ccnx.dictionary(1, ccnx.token(key, prefix[0]),
                                ccnx.counter(counter, 5, b'\0')).compressed()),
            (1, ccnx.ack(1).compressed()), (0, learned.compressed()),
            (0, defining.compressed() + ccnx.footer(defining, 2, b'\xf0\x02', prefix[1]))]


def roger_call():
    dialogue = roger.Dialogue(fixed=roger.built_in_dictionary()).play(roger.call())
    return [(reply, datagram.data) for reply, datagram in dialogue.seen]


INTERNET_CAPTURES = {
    'ccnx-example': lambda: [udp(data, reply) for reply, data in ccnx_dialogue()],
    'roger-example': lambda: [udp(data, reply, (40000, 5566)) for reply, data in roger_call()],
}

CAPTURES = {
    'rfc7400-examples': lambda: worked_examples(examples.ALL, 'rfc7400'),
    'draft05-examples': lambda: worked_examples(examples.ICMPV6, 'draft05'),
    'malformed': lambda: [wpan(bytes.fromhex(frame)) for frame, _ in MALFORMED],
    'mistakes': one_of_each_mistake,
    'joining-host': joining_host,
    'like-ns3': like_ns3,
    'every-format': every_format,
    'interop': interop,
}


def all_frames():
    return [frame for make in CAPTURES.values() for frame in make()]


if __name__ == '__main__':
    for name, make in CAPTURES.items():
        (FOLDER / f'{name}.pcap').write_bytes(pcap(make()))
    for name, make in INTERNET_CAPTURES.items():
        (FOLDER / f'{name}.pcap').write_bytes(pcap(make(), ETHERNET))
