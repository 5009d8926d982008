# SPDX-License-Identifier: GPL-2.0-or-later
"""Plain CCNx (RFC 8609)."""
import hashlib

from senders.ccnx import RETURN, Packet, Tlv, content, interest, name, plain, sha256_tlv
from senders.internet import ethernet, tcp, udp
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


def test_an_interest_links_to_its_answer(tshark):
    nameless = content(Tlv(1, b'data'))
    by_hash = interest(name(b'x'), sha256_tlv(3, hashlib.sha256(plain(nameless.body)).digest()))
    refused = interest(name(b'y'))
    frames = [interest(NAME), interest(NAME), by_hash, refused, content(NAME)] + [
        udp(packet.plain(), True) for packet in (
            refused._replace(type=RETURN, code=1), content(NAME), nameless, content(NAME))]
    assert fields(tshark, frames, 'ccnx.response_in ccnx.response_to ccnx.response_time', '-2') == [
        '7||', '7||', '8||', '6||', '||', '|4|0.020000000', '|2|0.050000000', '|3|0.050000000',
        '||']
    assert tshark.text(frames[5:6], link=ETHERNET).endswith('Interest Return (No route) ccnx:/y\n')


def test_every_transport(tshark):
    packet = interest(NAME).plain()
    frames = [udp(packet), udp(packet, ports=(40000, 9896)), udp(packet, ports=(40000, 40001)),
              ethernet(packet.ljust(46, b'\0'), ethertype=0x0801),
              *tcp([(False, packet + packet[:3]), (False, packet[3:20]),
                    (False, packet[20:] + packet)])]
    for options in (), ('-2',):
        assert fields(tshark, frames, 'ccnx.name ccnx.fault', '-d', 'udp.port==40001,ccnx',
                      *options) == [f'{URI}|'] * 5 + ['|', f'{URI},{URI}|']


def test_other_traffic_on_those_ports_is_left_alone(tshark, stock):
    frames = [udp(b'\x80\x60' + bytes(30), ports=ports) for ports in ((9695, 40000), (40000, 9896))]
    frames += tcp([(False, b'GET / HTTP/1.0\r\n\r\n')], ports=(9695, 40000))
    assert tshark.text(frames, '-V', link=ETHERNET) == stock.text(frames, '-V', link=ETHERNET)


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
