# SPDX-License-Identifier: GPL-2.0-or-later
"""Which answer belongs to which Interest."""
import hashlib
import struct

from senders.ccnx import RETURN, Tlv, cefore, content, interest, name, plain, sha256_tlv
from senders.internet import ethernet, udp
from senders.lowpan.links import ETHERNET
from suite_ccnx import NAME, fields

LINKS = 'ccnx.response_in ccnx.response_to ccnx.no_response'
COOKED = 113


def back(packet):
    return udp(packet.plain(), True)


def hash_of(packet):
    return sha256_tlv(3, hashlib.sha256(plain(packet.body)).digest())


def test_an_interest_links_to_its_answer(tshark):
    nameless = content(Tlv(1, b'data'))
    refused = interest(name(b'y'))
    frames = [interest(NAME), interest(NAME), interest(name(b'x'), hash_of(nameless)), refused,
              content(NAME), *map(back, (refused._replace(type=RETURN, code=1), content(NAME),
                                         nameless, content(NAME)))]
    assert fields(tshark, frames, 'ccnx.response_in ccnx.response_to ccnx.response_time', '-2') == [
        '7||', '7||', '8||', '6||', '||', '|4|0.020000000', '|2|0.050000000', '|3|0.050000000',
        '||']
    assert tshark.text(frames[5:6], link=ETHERNET).endswith('Interest Return (No route) ccnx:/y\n')


def test_a_manifest_fetch(tshark):
    """One name, and a hash for each object. The first gets no answer, and the last is refused."""
    objects = [content(Tlv(1, b'a')), content(Tlv(1, b'b')), content(NAME, Tlv(1, b'c')),
               content(name(b'other'), Tlv(1, b'd')), content(Tlv(1, b'e'))]
    asked = [interest(NAME, hash_of(each)) for each in objects]
    frames = asked + [*map(back, (objects[3], objects[2], content(NAME), objects[1],
                                  asked[4]._replace(type=RETURN, code=1)))]
    assert fields(tshark, frames, LINKS, '-2') == [
        '||1', '9||', '7||', '||1', '10||', '||', '|3|', '||', '|2|', '|5|']
    assert fields(tshark, frames, 'ccnx.no_response') == [''] * 10


def test_every_restriction_counts(tshark):
    def signed(keyid):
        return content(NAME)._replace(body=content(NAME).body + [
            Tlv(3, [Tlv(4, [sha256_tlv(9, keyid * 32)])]), Tlv(4, b'mac')])
    long_hash = hashlib.sha512(plain(signed(b'b').body)).digest()
    frames = [interest(NAME, sha256_tlv(2, b'a' * 32)), interest(NAME, sha256_tlv(2, b'b' * 32)),
              interest(NAME, sha256_tlv(2, b'a' * 32), hash_of(signed(b'b'))),
              interest(NAME, Tlv(3, plain([Tlv(2, long_hash)]))),
              interest(NAME, Tlv(3, plain([Tlv(2, long_hash[:32])]))),
              back(content(NAME)), back(signed(b'b'))]
    assert fields(tshark, frames, LINKS, '-2') == ['||1', '7||', '||1', '7||', '7||', '||', '|5|']


def test_a_symbolic_interest_takes_every_chunk(tshark):
    def chunk(number, *prefix):
        return back(content(name(*prefix, Tlv(5, bytes([number])))))
    symbolic = interest(name(b'live'), cefore(1, 2))
    frames = [interest(name(b'once')), symbolic, chunk(0, b'live'), chunk(1, b'live'), symbolic,
              chunk(2, b'live'), chunk(0, b'once'), chunk(0, b'live', b'deeper'),
              udp(content(name(b'live', Tlv(5, b'\3'))).plain(), True, (40001, 9695))]
    assert fields(tshark, frames, LINKS, '-2') == [
        '||1', '3||', '|2|', '|2|', '6||', '|5|', '||', '||', '||']


def test_broadcasts_and_cooked_captures(tshark):
    question, answer = interest(NAME).plain(), content(NAME).plain()
    asking = b'\xff' * 6 + ethernet(question, ethertype=0x0801)[6:]
    own, other = (ethernet(answer, reply, 0x0801) for reply in (False, True))
    frames = [asking, own, b'\2' * 6 + other[6:], other, asking, b'\xff' * 6 + other[6:]]
    assert tshark.fields(frames, LINKS, '-2', link=ETHERNET) == [
        '4||', '||', '||', '|1|', '6||', '|5|']
    cooked = [struct.pack('>HHH', 0, 1, 6) + frame[6:12] + bytes(2) + frame[12:]
              for frame in (asking, own, other)]
    assert tshark.fields(cooked, LINKS, '-2', link=COOKED) == ['3||', '||', '|1|']
