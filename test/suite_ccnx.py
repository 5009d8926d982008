# SPDX-License-Identifier: GPL-2.0-or-later
"""Plain CCNx (RFC 8609)."""
import zlib

import pytest

from senders.ccnx import RETURN, Packet, Tlv, content, interest, name, plain, sha256_tlv
from senders.internet import udp
from senders.lowpan.links import ETHERNET, cut

NAME = name(b'example', b'a b', Tlv(5, b'\x01\x2c'))
URI = 'ccnx:/example/a%20b/Chunk=300'
NOON = (1_800_014_400_123).to_bytes(8, 'big')


def fields(tshark, frames, names, *options):
    return tshark.fields([udp(frame.plain()) if isinstance(frame, Packet) else frame
                          for frame in frames], names, *options, link=ETHERNET)


def test_an_interest_with_every_part(tshark):
    packet = interest(NAME, sha256_tlv(2, b'k' * 32), sha256_tlv(3, b'h' * 32), Tlv(1, b'hi'),
                      Tlv(0x0ffe, bytes(2)), Tlv(0x0fff, b'\0\0\x09x'), Tlv(0x1234, b'raw'),
                      headers=[Tlv(1, b'\x07\xd0'), sha256_tlv(3, b'm' * 32)]).with_crc()
    expected = {'name': URI, 'chunk': '300', 'segment': 'example,a%20b', 'hop_limit': '64',
                'lifetime': '2000', 'message_hash': '6d' * 32, 'keyid_restriction': '6b' * 32,
                'hash_restriction': '68' * 32, 'payload': '6869', 'pad': '0000', 'enterprise': '9',
                'tlv.value': '78,726177', 'crc32c.status': '1', 'fault': ''}
    assert fields(tshark, [packet], ' '.join(f'ccnx.{field}' for field in expected)) == [
        '|'.join(expected.values())]


def test_a_signed_content_object_with_links(tshark):
    body = content(NAME, Tlv(5, b'\2'), Tlv(6, NOON), Tlv(8, b'\7'), Tlv(1, [name(b'to')])).body + [
        Tlv(3, [Tlv(5, [sha256_tlv(9, b'k' * 32), Tlv(0x0e, [name(b'key')]), Tlv(0x0f, NOON)])]),
        Tlv(4, b'sig')]
    packet = Packet(1, body, [Tlv(2, NOON)])
    assert fields(tshark, [packet], 'ccnx.name ccnx.link_name ccnx.end_chunk ccnx.algorithm '
                  'ccnx.keyid ccnx.validation_payload ccnx.fault') == [
        f"{URI}|ccnx:/to,ccnx:/key|7|5|{'6b' * 32}|736967|"]
    assert fields(tshark, [packet], 'frame.number', '-Y', ' && '.join(
        f'ccnx.{kind}_time == "2027-01-15 12:00:00.123Z"'
        for kind in ('expiry', 'cache', 'signature'))) == ['1']


def test_names_and_the_numbers_of_2015(tshark):
    packets = [interest(name()), interest(name(b'', Tlv(2, b'\xff'), Tlv(0x1003, b'x'))),
               interest(name(Tlv(0x0a, b'\1'), Tlv(0x13, b'\2'), Tlv(5, b'\3')), Tlv(2, bytes(32)))]
    assert fields(tshark, packets, 'ccnx.name ccnx.other_numbers') == [
        'ccnx:/|', 'ccnx:/Name=/IPID=%FF/App:3=x|', 'ccnx:/0x000a=%01/0x0013=%02/Chunk=3|1']
    assert fields(tshark, packets, 'ccnx.name ccnx.other_numbers', '-o',
                  'ccnx.numbers:2015')[2] == (
        'ccnx:/Chunk=1/Serial=2/0x0005=%03|')


def test_bad_input_is_named_and_keeps_what_came_before(tshark):
    sound = interest(NAME, Tlv(1, b'payload')).with_crc().plain()
    stray = interest(NAME).plain()
    cases = [
        (udp(sound[:-20]), 'truncated', URI), (udp(sound[:5]), 'truncated', ''),
        (udp(b'\2' + sound[1:]), 'bad_version', ''),
        (udp(sound[:7] + b'\7' + sound[8:]), 'bad_header_length', ''),
        (udp(sound.replace(b'\0\7payload', b'\0\x09payload')), 'tlv_overrun,ccnx.bad_crc32c', URI),
        (udp(stray[:3] + bytes([stray[3] + 1]) + stray[4:7] + b'\x09\0' + stray[8:]),
         'stray_bytes', URI),
        (interest(NAME, Tlv(6, b'\1')), 'bad_value_length', URI),
        (interest(Tlv(1, b'no name')), 'bad_structure', ''),
        (interest(NAME)._replace(type=1), 'bad_structure', URI),
        (udp(sound[:-4] + sound[-4:][::-1]), 'bad_crc32c', URI),
        (udp(sound + b'\1\2'), 'trailing_bytes', URI)]
    frames = [frame
              for frame, _, _ in cases] + [cut(udp(sound), 90), Packet(0xa4, [Tlv(0xbeef, b'{}')])]
    assert fields(tshark, frames, 'ccnx.fault ccnx.name _ws.malformed.expert ccnx.cut') == [
        f'ccnx.{fault}|{uri}||' for _, fault, uri in cases] + [f'|{URI}||1', '|||']


def advice(tshark, packets, *options):
    return [line.split('. That')[0].removeprefix('Set the preference ccnx.numbers ')
            for line in fields(tshark, packets, '_ws.expert.message', *options)]


def test_advice_names_only_numbers_that_fit_better(tshark):
    def signed(algorithm, *parts):
        return content(*parts)._replace(body=content(*parts).body + [
            Tlv(3, [Tlv(algorithm, [Tlv(9, b'k' * 32), Tlv(0x0b, b'key')])]), Tlv(4, b'sig')])
    old = signed(5, name(b'f', Tlv(4, b'\2')), Tlv(7, b'\x09'))
    older = signed(5, name(b'f', Tlv(0x10, b'\2')), Tlv(0x0c, b'\x09'))
    parc = signed(6, name(b'f', Tlv(0x10, b'\2')), Tlv(0x19, b'\x09'))
    ccnpy = content(name(b'f', Tlv(5, b'\2')), Tlv(7, b'\x09'))
    versioned = content(name(b'f', Tlv(4, b'\1'), Tlv(5, b'\2')), Tlv(8, b'\x09'))
    packets = [old, older, parc, ccnpy, versioned, content(name(b'f'), Tlv(7, bytes(40)))]
    cefore = 'to cefore-0.11 if the sender is Cefore 0.11 or older'
    assert advice(tshark, packets) == [
        cefore, cefore, 'to 2015 if the sender is from before RFC 8609', '', '', '']
    assert advice(tshark, packets[:3], '-o', 'ccnx.numbers:2015') == [cefore, cefore, '']
    assert fields(tshark, packets[1:], 'ccnx.chunk ccnx.end_chunk') == ['2|9'] * 4 + ['|']
    assert fields(tshark, packets[:2], 'ccnx.name ccnx.end_chunk _ws.expert.message', '-o',
                  'ccnx.numbers:cefore-0.11') == ['ccnx:/f/Chunk=2|9|'] * 2


def test_time_codes(tshark):
    """The first four are from the table of RFC 9510."""
    codes = {0x00: 0, 0x08: 63, 0x28: 1000, 0xff: 125_829_120_000, 0x38: 4000, 0x04: 31}
    packets = [interest(NAME, headers=[Tlv(1, bytes([code]))]) for code in codes]
    assert fields(tshark, packets + [content(NAME, headers=[Tlv(2, b'\x68')])],
                  'ccnx.lifetime ccnx.cache_lifetime ccnx.fault') == [
        f'{value}||' for value in codes.values()] + ['|256000|']
    assert fields(tshark, packets[4:5], 'ccnx.lifetime', '-o', 'ccnx.numbers:2015') == ['56']


def test_what_the_rfc_forbids_is_noted(tshark):
    sound = interest(NAME).plain()
    cases = {'a Pad in a name': interest(name(b'a', Tlv(0x0ffe, b'\0'))),
             'a Pad with bytes other than 0': interest(NAME, Tlv(0x0ffe, b'\0\1')),
             'a second message hash': content(NAME, headers=[sha256_tlv(3, b'm' * 32)] * 2),
             'the return code 0': interest(NAME)._replace(type=RETURN),
             'a reserved byte': interest(NAME)._replace(code=7),
             'flags': udp(sound[:6] + b'\1' + sound[7:]),
             'a SHA-256': interest(NAME, sha256_tlv(3, b'short')),
             'a SHA-512': interest(NAME, Tlv(3, plain([Tlv(2, b'short')]))),
             'a name that is not the first': interest(Tlv(1, b'x'), NAME),
             'a second name': content(NAME, NAME),
             'a message that is not the first': Packet(1, content(NAME).body * 2)}
    lines = fields(tshark, cases.values(), 'ccnx.forbidden ccnx.fault _ws.expert.message')
    for what, line in zip(cases, lines, strict=True):
        assert line.startswith(f'1||RFC 8609 does not allow {what}')


@pytest.mark.parametrize('order', ['big', 'little'])
def test_a_plain_crc32_is_named(tshark, order):
    body = interest(NAME).with_crc().body[:-1]
    packet = Packet(0, body + [Tlv(4, zlib.crc32(plain(body)).to_bytes(4, order))])
    assert 'a plain CRC-32' in fields(tshark, [packet], '_ws.expert.message')[0]
