# SPDX-License-Identifier: GPL-2.0-or-later
"""ccnxztool, with the plugin and the Python sender as its judges."""
import random
import re
import subprocess

import pytest

from senders.ccnx import Tlv, content, footer, interest, name, transfer, typical_interest
from harness import PROJECT, rewrite
from senders.internet import ethernet, tcp, udp
from senders.lowpan.links import ETHERNET, cut, pcap
from suite_ccnxz import HELLO, KEY, KEYID, random_packet, using

TRANSFER = [(reply, packet.plain()) for reply, packet in transfer(40)]
CARRIED = {'udp': [udp(data, reply) for reply, data in TRANSFER], 'tcp': tcp(TRANSFER),
           'ethernet': [ethernet(data.ljust(46, b'\0'), reply, 0x0801) for reply, data in TRANSFER]}
CHECKSUMS = [word for protocol in ('ip', 'udp', 'tcp')
             for word in ('-o', f'{protocol}.check_checksum:TRUE')]


def test_static_output_is_the_shortest(tmp_path):
    rng = random.Random(2)
    packets = [random_packet(rng) for _ in range(500)]
    frames = [udp(packet.plain()) for packet in packets]
    status, compressed, _ = rewrite(tmp_path, 'ccnxztool compress --context 9', frames)
    assert status == 0
    assert [int.from_bytes(frame[38:40], 'big') - 8 for frame in compressed] == [
        len(packet.compressed(9)) for packet in packets]
    assert [frame.rstrip(b'\0')
            for frame in rewrite(tmp_path, 'ccnxztool expand', compressed)[1]] == [
        frame.rstrip(b'\0') for frame in frames]


@pytest.mark.parametrize('transport', CARRIED)
def test_learning_saves_more_and_expands_to_the_same(tshark, transport):
    frames = CARRIED[transport]
    _, static, _ = rewrite(tshark.folder, 'ccnxztool compress', frames)
    status, learned, report = rewrite(tshark.folder, 'ccnxztool compress --learn', frames)
    assert status == 0 and 'With the state exchange' in report
    assert sum(map(len, learned)) < .7 * sum(map(len, static)) and len(static) == len(frames)
    lines = tshark.fields(learned, 'ccnxz.decompressed', *CHECKSUMS, '-Y',
                          'ccnx.name && !_ws.expert && !tcp.analysis.flags', link=ETHERNET)
    assert lines == [data.hex() for _, data in TRANSFER]
    assert len(set(tshark.fields(learned, 'ccnxz.counter.type', link=ETHERNET))) > 1
    assert rewrite(tshark.folder, 'ccnxztool expand', learned)[:2] == (0, frames)


def test_tcp_with_split_packets_and_retransmissions(tshark):
    one, two = (interest(name(word * 20)).plain() for word in (b'a', b'b'))
    frames = tcp([(False, one + two[:30]), (False, two[30:] + one), (True, b''), (False, two)])
    frames.insert(3, frames[1])
    status, compressed, report = rewrite(tshark.folder, 'ccnxztool compress', frames)
    assert status == 0 and 'left as they are: 1' in report and compressed[1] == compressed[3]
    assert tshark.fields(compressed, 'ccnx.packet_len ccnxz.context', link=ETHERNET) == [
        '40|1', '40,40|1', '|', '|', '40|1']
    expanded = rewrite(tshark.folder, 'ccnxztool expand', compressed)[1]
    assert expanded == frames
    status, late, report = rewrite(tshark.folder, 'ccnxztool compress', frames[1:3])
    assert status == 1 and 'frame 1 stays as it is: some of its bytes' in report
    assert tshark.fields(late, 'ccnx.packet_len ccnxz.context', link=ETHERNET)[0] == '40|1'


def test_expand_reads_a_footer_and_a_split_packet(tmp_path):
    frames = [udp(HELLO.compressed() + footer(HELLO, 1, KEY, KEYID)), using(KEY)]
    assert rewrite(tmp_path, 'ccnxztool expand', frames)[1] == [udp(HELLO.plain())] * 2
    split = tcp([(False, HELLO.compressed()[:20]), (False, HELLO.compressed()[20:])])
    assert rewrite(tmp_path, 'ccnxztool expand', split)[1][1] == tcp([(False, HELLO.plain())])[0]


def test_pcapng_stays_pcapng(tshark):
    (tshark.folder / 'in.pcap').write_bytes(pcap(CARRIED['udp'][:2], ETHERNET))
    subprocess.run(['editcap', '-a', '2:a comment', 'in.pcap', 'in.pcapng'], cwd=tshark.folder,
                   check=True)
    assert rewrite(tshark.folder, 'ccnxztool compress', 'in.pcapng', 'out')[0] == 0
    assert tshark.fields(tshark.folder / 'out', 'ccnxz.context frame.comment') == ['1|',
                                                                                   '1|a comment']


def test_what_cannot_be_rewritten_is_kept_and_named(tmp_path):
    frames = [udp(HELLO.plain()[:-1]), using(KEY), udp(content(Tlv(7, b'\1')).plain()),
              udp(HELLO.plain() + b'x')]
    status, kept, report = rewrite(tmp_path, 'ccnxztool compress', frames)
    assert (status,
            kept) == (1, frames) and 'frame 1 stays as it is: its packet is shorter' in report
    assert 'frame 2 stays as it is: it uses a learned key' in report
    assert 'compressed: 1' in rewrite(tmp_path, 'ccnxztool compress --no-manifests', frames)[2]
    assert 'snapshot' in rewrite(tmp_path, 'ccnxztool compress', [cut(udp(HELLO.plain()), 70)])[2]
    elsewhere = [udp(HELLO.plain(), ports=(1, 2))]
    assert 'give --port' in rewrite(tmp_path, 'ccnxztool compress', elsewhere)[2]
    assert rewrite(tmp_path, 'ccnxztool compress --port 2', elsewhere)[0] == 0


@pytest.mark.parametrize('command, source, target, status, words', [
    ('compress', 'missing', 'out', 2, 'missing cannot be read'),
    ('compress', 'text', 'out', 2, 'text cannot be read'),
    ('compress', 'in', 'in', 2, 'would be overwritten'),
    ('compress', 'in', 'no/folder', 2, 'cannot be written'),
    ('compress', 'half', 'out', 1, 'damaged after frame 1'),
    ('compress', 'radio', 'out', 1, 'are copied unread'),
    ('squeeze', 'in', 'out', 2, 'compress or expand'),
    ('compress --context 64', 'in', 'out', 2, '--context'),
    ('compress --port http', 'in', 'out', 2, '--port')])
def test_misuse(tmp_path, command, source, target, status, words):
    capture = pcap(CARRIED['udp'][:2], ETHERNET)
    for file, data in {'in': capture, 'half': capture[:-9], 'text': b'not a capture at all, sorry',
                       'radio': pcap([b'frame'])}.items():
        (tmp_path / file).write_bytes(data)
    done = rewrite(tmp_path, f'ccnxztool {command}', source, target)
    assert done[0] == status and words in done[2] and (tmp_path / 'in').read_bytes() == capture


def test_the_manuals_savings_on_the_slides_typical_interest(tmp_path):
    packets = [typical_interest(number) for number in range(1000)]
    frames = [udp(packet.plain()) for packet in packets]
    static = rewrite(tmp_path, 'ccnxztool compress', frames)[1]
    learned = rewrite(tmp_path, 'ccnxztool compress --learn', frames)[1]
    sizes = [len(frame) - 42 for frame in (frames[-1], static[-1], learned[-1])]
    row = re.search(r'^\| Whole packet.*', (PROJECT / 'docs/ccnx.md').read_text(), re.M)[0]
    assert sizes == [int(cell.split()[0]) for cell in row.split('|')[2:5]]
