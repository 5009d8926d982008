# SPDX-License-Identifier: GPL-2.0-or-later
"""CCNinfo, ping, and the TLVs that Cefore adds."""
import struct

from senders.ccnx import Packet, Tlv, cefore, content, interest, name, plain
from senders.internet import udp
from senders.lowpan.links import ETHERNET, cut
from suite_ccnx import fields

WANTED = name(b'u', b'f')


def block(kind, time, node, *more):
    return Tlv(kind, struct.pack('>I', time) + plain([name(node), *more]))


def ccninfo(request_id, *reply, code=0):
    headers = [Tlv(8, struct.pack('>HH', request_id, 0x2005)), block(9, 0x71c78000, b'router')]
    return Packet(4 if reply or code else 3,
                  [Tlv(5, [WANTED, block(0x0d, 0x71c70000, b'user'), *reply])], headers, 31, code)


CACHED = block(0x0e, 0x71c7c000, b'cache', *(
    Tlv(kind, struct.pack('>7I', *range(kind, kind + 7)) + plain([name(b'u', b'%d' % kind)]))
    for kind in (0, 1)))


def test_ccninfo_in_full(tshark):
    expected = {'request_id': '9', 'skip_hops': '2', 'flags.cache': '1', 'flags.publisher': '0',
                'flags.full': '1', 'flags.validation': '0', 'return_code': '0',
                'arrival_time': f'{0x71c78000},{0x71c70000},{0x71c7c000}',
                'node': 'ccnx:/router,ccnx:/user,ccnx:/cache', 'object_size': '0,1',
                'object_count': '1,2', 'received_interests': '2,3', 'first_seqnum': '3,4',
                'last_seqnum': '4,5', 'elapsed_cache_time': '5,6',
                'remaining_cache_lifetime': '6,7', 'content_name': 'ccnx:/u/0,ccnx:/u/1'}
    line, = fields(tshark, [ccninfo(9, CACHED)], 'ccnx.name ccnx.hop_limit ccnx.tlv.value '
                   '_ws.expert ' + ' '.join(f'ccnx.ccninfo.{field}' for field in expected))
    assert line.replace('True', '1').replace('False', '0') == '|'.join(
        ['ccnx:/u/f', '31', '', '', *expected.values()])
    text = tshark.text([udp(ccninfo(9, code=3).plain())], '-PV', link=ETHERNET)
    assert 'CCNinfo reply (No route) ccnx:/u/f' in text and '29127.500 s' in text


def test_ccninfo_is_linked_by_its_request_id_and_may_have_many_replies(tshark):
    frames = [ccninfo(1), ccninfo(2), interest(WANTED)] + [
        udp(packet.plain(), True) for packet in (ccninfo(2, CACHED), ccninfo(2, CACHED))]
    assert fields(tshark, frames, 'ccnx.response_in ccnx.response_to', '-2') == [
        '|', '4|', '|', '|2', '|2']


def test_ccninfo_that_is_damaged_or_cut_keeps_its_name(tshark):
    whole = udp(ccninfo(1, CACHED).plain())
    frames = [ccninfo(1, Tlv(0x0e, b'\1')), udp(ccninfo(1, CACHED).plain().replace(
        plain([CACHED])[:4], b'\0\x0e\x10\0'))] + [cut(whole, n) for n in range(100, len(whole))]
    assert fields(tshark, frames, 'ccnx.name ccnx.fault') == [
        'ccnx:/u/f|ccnx.bad_value_length', 'ccnx:/u/f|ccnx.tlv_overrun'] + [
        'ccnx:/u/f|'] * (len(whole) - 100)


def test_ping(tshark):
    """RFC 9508 draws a reply's data in its payload type. Cefore 0.9 has no nonce and no data."""
    def asked(nonce):
        return name(b'u', Tlv(3, nonce * 8))
    data = plain([name(b'router'), Tlv(4, b'sig'), Tlv(0, b'\0\2')])
    frames = [Packet(5, [Tlv(5, [asked(b'a')])], [Tlv(0x0a, b'path')], 9),
              Packet(5, [Tlv(5, [asked(b'b')])], hop_limit=9), Packet(5, [Tlv(6, [WANTED])])] + [
        udp(Packet(6, [Tlv(kind, parts)]).plain(), True) for kind, parts in (
            (6, [asked(b'b'), Tlv(5, data)]), (2, [asked(b'a'), Tlv(1, data)]), (6, [WANTED]))]
    reply = '|ccnx:/router|736967|2|'
    assert fields(tshark, frames, 'ccnx.response_to ccnx.nonce ccnx.hop_limit ccnx.echo.sender '
                  'ccnx.echo.signature ccnx.echo.code _ws.expert') == [
        f"|{'61' * 8}|9||||", f"|{'62' * 8}|9||||", '||0||||',
        f"2|{'62' * 8}|{reply}", f"1|{'61' * 8}|{reply}", '3||||||']
    assert tshark.text([udp(frames[2].plain())], link=ETHERNET).endswith('Echo request ccnx:/u/f\n')


def test_echo_reply_as_figure_6_of_rfc_9508_draws_it(tshark):
    data = plain([name(b'fwd'), Tlv(4, b'sig'), Tlv(1, b'\0\1')])
    assert fields(tshark, [Packet(6, [Tlv(6, [name(b'x'), Tlv(0, data)])])],
                  'ccnx.name ccnx.echo.sender ccnx.echo.code _ws.expert') == [
        'ccnx:/x|ccnx:/fwd|1|']


def test_cefores_time_stamps(tshark):
    packets = [interest(WANTED, headers=[cefore(0x0500, Tlv(0x8601, struct.pack('>QQ', 7, 9)[:n]))])
               for n in (8, 16)]
    assert fields(tshark, packets, 'ccnx.cefore.number _ws.expert') == ['7|', '7,9|']


def test_cefores_own_tlvs(tshark):
    selective = Tlv(0x8003, struct.pack('>HHI', 1, 2, 5) + b'\7' + b'\1\0')
    packet = interest(
        name(b'u', Tlv(6, b'rnp')),
        cefore(1, 2, 0x0d, 0x0511, selective, Tlv(0x800b, b'v1'), Tlv(0x8012, b'\0\1\0\3'),
               Tlv(0x8701, [Tlv(3, b'\4')]), Tlv(0x800c, b'\x16'), Tlv(0x8998, bytes(range(8)))),
        headers=[cefore(Tlv(0x8005, b'\0\0\1\0')), Tlv(0x1000, [Tlv(0x1001)])])
    expected = {'symbolic': '1', 'long_life': '1', 'from_publisher': '1', 'version': '7631',
                'selective.count': '5', 'first_chunk': '7', 'last_chunk': '256',
                'hardware_flags': '0x0511',
                'encryption': '1', 'encryption_padding': '3', 'number': '4', 'seqnum': '256',
                'put_verify': '0x16', 'metric.capacity': '1543'}
    assert fields(tshark, [packet], 'ccnx.reflexive_prefix ccnx.tlv.value _ws.expert '
                  + ' '.join(f'ccnx.cefore.{field}' for field in expected)) == [
        '|'.join(['726e70', '', '', *expected.values()])]
    text = tshark.text([udp(packet.plain())], '-PV', link=ETHERNET)
    assert all(words in text for words in (
        '(Symbolic Interest)\n', 'Interface index: 4\n', 'Register a name'))


def test_private_bytes_are_no_fault(tshark):
    nested = Tlv(0, [])
    for _ in range(9):
        nested = cefore(Tlv(0x8010, [Tlv(5, [Tlv(0x0e, [nested])])]))
    packets = [content(WANTED, Tlv(0x0fff, b'\0\xc9\x6cxy')), content(WANTED, nested),
               interest(WANTED, headers=[Tlv(0x1000, b'not a TLV')]),
               Packet(4, [Tlv(5, interest(WANTED).plain()[:9])])]
    assert fields(tshark, packets, 'ccnx.fault ccnx.unparsed_bytes') == ['|1', '|', '|', '|']
