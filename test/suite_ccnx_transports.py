# SPDX-License-Identifier: GPL-2.0-or-later
"""Where CCNx is found, in streams that lack bytes and among other protocols."""
import random
import zlib

import pytest

from senders.ccnx import Tlv, content, interest, name
from senders.internet import ethernet, tcp, tcp_segment, udp
from senders.lowpan.links import ETHERNET
from suite_ccnx import NAME, URI, fields


def test_every_transport(tshark):
    packet = interest(NAME).plain()
    frames = [udp(packet), udp(packet, ports=(40000, 9896)), udp(packet, ports=(40000, 40001)),
              ethernet(packet.ljust(46, b'\0'), ethertype=0x0801),
              *tcp([(False, packet)], ports=(40000, 9896)),
              *tcp([(False, packet + packet[:3]), (False, packet[3:20]),
                    (False, packet[20:] + packet)])]
    for options in (), ('-2',):
        assert fields(tshark, frames, 'ccnx.name ccnx.fault', '-d', 'udp.port==40001,ccnx',
                      *options) == [f'{URI}|'] * 6 + ['|', f'{URI},{URI}|']


def test_an_fcs_is_no_crc32c(tshark):
    frame = ethernet(content(NAME, Tlv(1, bytes(50))).compressed(), ethertype=0x0801)
    assert fields(tshark, [frame + zlib.crc32(frame).to_bytes(4, 'little'), frame + b'four'],
                  'ccnx.name ccnxz.fault') == [f'{URI}|', f'{URI}|ccnxz.bad_crc32c']


def test_other_traffic_on_those_ports_is_left_alone(tshark, stock):
    rng = random.Random(1)
    frames = [udp(b'\x80\x60' + bytes(30), ports=ports) for ports in ((9695, 40000), (40000, 9896))]
    hicn, ndn = b'\x60\0\0\0\0\x14\6\x40' + bytes(52), b'\5\x0b\7\3\x08\1a\x0a\4abcd'
    frames += [udp(hicn, ports=(9695, 9695)), ethernet(ndn.ljust(46, b'\0'), ethertype=0x0801)]
    frames += [udp(rng.randbytes(80), n % 2 == 1, (9695, 51820)) for n in range(2000)]
    frames += tcp([(n % 2 == 1, b'\x17\3\3\5\0' + rng.randbytes(0x500)) for n in range(200)],
                  ports=(9695, 443))
    frames += tcp([(False, b'GET / HTTP/1.0\r\n\r\n')], ports=(40000, 9896))
    for options in (), ('-2',):
        assert tshark.text(frames, '-V', *options, link=ETHERNET) == stock.text(
            frames, '-V', *options, link=ETHERNET)


def test_one_weak_match_claims_nothing(tshark, stock):
    """Every DNS identifier's first byte, and streams with something like a packet inside."""
    query = bytes.fromhex('54 0100 0001 0000 0000 0000') + b'\3www\7example\0\0\1\0\1'
    frames = [udp(bytes([n]) + query, ports=(41000 + n, 9695)) for n in range(256)]
    hello = b'\x16\3\1\0\x80' + bytes(range(200, 250))
    frames += [tcp_segment(b'', False, 999, 0, (40000, 9695), flags=2)]
    frames += tcp([(False, hello + interest(NAME).plain())] * 2)
    like_a_header = bytes.fromhex('01000077 0000000e 000c00000967 0001 0009')
    frames += tcp([(False, hello + like_a_header + hello)], ports=(40001, 9695))
    for options in (), ('-2', '-o', 'tcp.relative_sequence_numbers:FALSE'):
        assert tshark.text(frames, *options, link=ETHERNET) == stock.text(frames, *options,
                                                                          link=ETHERNET)


def test_a_damaged_packet_is_named_though_it_comes_alone(tshark):
    sound, small = interest(NAME).plain(), interest(NAME).compressed()
    cases = {b'\2' + sound[1:]: 'ccnx.bad_version', sound[:5]: 'ccnx.truncated',
             sound[:7] + b'\7' + sound[8:]: 'ccnx.bad_header_length', sound[:-3]: 'ccnx.truncated',
             b'\x8a' + small[1:]: 'ccnxz.bad_context_crc', b'\x8b\xe2\0\0': 'ccnxz.bad_header_form',
             b'\x40' + small[1:]: 'ccnxz.reserved_context'}
    frames = [udp(data, ports=(40000 + n, 9695)) for n, data in enumerate(cases)]
    frames += tcp([(False, sound), (False, b'\2' + sound[1:] + sound)])
    assert [line.strip('|') for line in fields(tshark, frames, 'ccnx.fault ccnxz.fault')] == [
        *cases.values(), '', 'ccnx.bad_version']


@pytest.mark.parametrize('form', ['plain', 'compressed'])
@pytest.mark.parametrize('seed', range(2))
def test_a_stream_goes_on_after_a_gap(tshark, form, seed):
    """The capture starts late, and lacks one segment in twelve."""
    rng = random.Random(seed)
    packets = [getattr(content(name(b'f', Tlv(5, n.to_bytes(2, 'big'))),
                               Tlv(1, rng.randbytes(rng.choice([9, 300, 1024, 3000])))), form)()
               for n in range(300)]
    stream, size = b''.join(packets), 1448
    segments = tcp([(True, stream[at:at + size]) for at in range(0, len(stream), size)],
                   ports=(45001, 9695))
    lost = {0} | {n for n in range(len(segments)) if rng.random() < 1 / 12}
    whole, at = [], 0
    for number, packet in enumerate(packets):
        if lost.isdisjoint(range(at // size, (at + len(packet) - 1) // size + 1)):
            whole.append(str(number))
        at += len(packet)
    frames = [frame for n, frame in enumerate(segments) if n not in lost]
    for options in (), ('-2',):
        columns = [line.split('|') for line in fields(
            tshark, frames, 'ccnx.chunk ccnx.fault ccnxz.fault ccnx.skipped_bytes', *options)]
        chunks, *faults, skips = ([each for cell in column for each in cell.split(',') if each]
                                  for column in zip(*columns))
        assert (chunks, faults) == (whole[-len(chunks):], [[], []]) and skips
        # A stream is not taken for CCNx on the strength of a part of a compressed packet.
        assert len(whole) - len(chunks) <= (2 if form == 'compressed' else 0)


def test_the_skipped_bytes_are_counted(tshark):
    packet = interest(NAME).plain()
    assert tshark.text(tcp([(False, packet[-11:] + packet)]), link=ETHERNET).endswith(
        f'[11 bytes are skipped], Interest {URI}\n')


def test_a_segment_with_hundreds_of_packets(tshark):
    packets = [interest(name(Tlv(5, n.to_bytes(2, 'big')))) for n in range(600)]
    stream = b''.join(p.plain() if n % 3 == 0 else p.compressed() for n, p in enumerate(packets))
    assert fields(tshark, tcp([(False, stream)]), 'ccnx.chunk _ws.expert') == [
        ','.join(map(str, range(600))) + '|']
