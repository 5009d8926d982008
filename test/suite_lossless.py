# SPDX-License-Identifier: GPL-2.0-or-later
"""rogertool and ccnxztool lose nothing, on captures as untidy as real ones."""
import gzip
import os
import random
import re
import subprocess

import pytest

from harness import BUILD, WARNING
from senders.ccnx import Packet, Tlv, content, name, transfer
from senders.internet import ethernet, tcp, tcp_segment, udp
from senders.recording import (CARRIERS, WLAN, Frame, fragments, pcapng, read_pcapng, record,
                               with_fcs)
from senders.roger import calls

SEEDS = range(int(os.environ.get('GHC_UNTIDY_SEEDS', 3)))
KEEP_ALIVE = b'\r\n\r\n'
SIP = [text for _, text in calls(6)]


def run(folder, command, **more):
    program, *words = command.split()
    return subprocess.run([BUILD / 'run' / program, *words], cwd=folder, timeout=120,
                          **{'stdout': subprocess.PIPE, 'stderr': subprocess.PIPE, **more})


def round_trip(folder, frames, command, options='', shared=''):
    """Returns the frames of the compressed capture, the numbers of those that it left, and its
    report."""
    (folder / 'in.pcapng').write_bytes(pcapng(frames))
    done = run(folder, f'{command} compress {options} {shared} in.pcapng small.pcapng')
    small, statistics = read_pcapng((folder / 'small.pcapng').read_bytes())
    lines = done.stderr.decode().splitlines()
    left = [int(match[1]) for line in lines if (match := re.match(r'\w+: frame (\d+) stays', line))]
    assert statistics and done.returncode == bool(left) and len(lines) == len(left) + 1
    assert sum('802.11' in line for line in lines) == 1
    assert [frame.comment for frame in small if frame.comment] == [
        frame.comment for frame in frames if frame.comment]
    # A TCP segment that is left has new sequence numbers all the same.
    assert {frames[number - 1].data[54:] for number in left} <= {each.data[54:] for each in small}
    run(folder, f'{command} expand {shared} small.pcapng back.pcapng')
    assert read_pcapng((folder / 'back.pcapng').read_bytes()) == (frames, True)
    return small, left, done.stdout.decode()


def dialogue(rng):
    """Bursts in one direction, some of them an idle phone's."""
    messages = [(False, SIP[0])]
    while len(messages) < 90:
        reply, idle = rng.random() < .5, rng.random() < .3
        messages += [(reply, KEEP_ALIVE if idle else rng.choice(SIP))
                     for _ in range(rng.choice([1, 1, 1, 2, 3, 11, 12, 13, 24, 26, 40]))]
    return messages


@pytest.mark.parametrize('seed', SEEDS)
@pytest.mark.parametrize('mode, loss', [('full', 0), ('full', 40), ('limited', 0), ('limited', 40),
                                        ('none', 0)])
def test_rogertool(tshark, mode, loss, seed):
    rng = random.Random(seed)
    dialogues = [dialogue(rng) for _ in CARRIERS]
    conversations = [[carry(udp(text, reply, (41000 + n, 5060 + n % 2 * 20)))
                      for reply, text in messages]
                     for n, (carry, messages) in enumerate(zip(CARRIERS, dialogues))]
    conversations[0][9:9] = map(Frame, fragments(udp(SIP[2], ports=(41000, 5060)), 7))
    frames = record(rng, *conversations)
    small, left, report = round_trip(tshark.folder, frames, 'rogertool',
                                     f'--loss {loss} --seed {seed}', f'--mode {mode}')
    assert [frames[number - 1].data[18:22] for number in left] == [b'\0\7\x20\0']
    assert len(set(frames) & set(small)) == 120 + 2
    options = re.search(r'give tshark (.*) and', report)[1].split()
    path = tshark.folder / 'small.pcapng'
    rows = [line.split('|') for line in tshark.fields(
        path, 'udp.port roger.decompressed roger.fault roger.gap sip.Request-Line', *options, '-Y',
        'roger.decompressed || roger.fault || roger.gap || sip')]
    for n, messages in enumerate(dialogues):
        assert [row[1] for row in rows if str(41000 + n) in row[0] and row[1]] == [
            text.hex() for _, text in messages]
    assert [bool(row[4]) for row in rows if not row[1]] == [True]
    assert loss or not any(row[2] or row[3] for row in rows)


def untidy_stream(rng, messages, port):
    """Packets joined and split, with keep-alives, and retransmissions that join two segments."""
    sent, frames, history = [1000, 0xffffff00], [], [[], []]

    def send(reply, seq, data):
        frames.append(tcp_segment(data, reply, seq, sent[not reply], (port, 9695)))
    for reply, data in messages:
        at = rng.randrange(1, len(data))
        for piece in rng.choice([[data], [data], [data * 2], [data[:at], data[at:]]]):
            send(reply, sent[reply], piece)
            history[reply].append(piece)
            sent[reply] += len(piece)
        again = b''.join(history[reply][-2:])
        if rng.random() < .1:
            send(reply, sent[reply] - len(again), again)
        if rng.random() < .1:
            send(reply, sent[reply] - 1, rng.choice([b'', b'\0']))
    return frames


@pytest.mark.parametrize('seed', SEEDS)
@pytest.mark.parametrize('options', ['', '--learn'])
def test_ccnxztool(tshark, options, seed):
    rng = random.Random(seed)
    messages = [(reply, packet.plain()) for reply, packet in transfer(20)]
    ping = Packet(5, [Tlv(6, [name(b'ping')])]).plain()
    conversations = [map(carry, frames) for n, carry in enumerate(CARRIERS) for frames in (
        [udp(data, reply, (41000 + n, 9695)) for reply, data in messages + [(False, ping)]],
        untidy_stream(rng, messages, 42000 + n))]
    snapped = [Frame(frame[:90], uncaptured=len(frame) - 90) if n in (5, 11) else Frame(frame)
               for n, frame in enumerate(tcp(messages, (43000, 9695)))]
    frames = record(rng, *conversations, snapped,
                    [Frame(with_fcs(ethernet(data, reply, 0x0801))) for reply, data in messages],
                    map(Frame, fragments(udp(messages[1][1], True), 7)))
    small, left, _ = round_trip(tshark.folder, frames, 'ccnxztool', options)
    assert len(left) == 3 and sum(len(frame.data) for frame in small) < .95 * sum(
        len(frame.data) for frame in frames)
    checks = [word for protocol in ('ip', 'udp', 'tcp')
              for word in ('-o', f'{protocol}.check_checksum:TRUE')]
    before, after = (tshark.fields(
        tshark.folder / file, 'ccnx.name ccnx.fault ccnxz.fault tcp.analysis.lost_segment '
        'tcp.analysis.keep_alive tcp.analysis.ack_lost_segment', *checks, '-Y',
        f'ccnx.name || ((ccnx || tcp) && _ws.expert.severity >= {WARNING}) || '
        'tcp.analysis.keep_alive') for file in ('in.pcapng', 'small.pcapng'))
    assert after == before and sum('ccnx:/' in line for line in after) > 14 * len(messages)
    assert not tshark.fields(tshark.folder / 'small.pcapng', 'frame.number', *checks, '-Y',
                             'ccnxz && (udp.checksum.status == 0 || tcp.checksum.status == 0)')


def bytes_by_number(frames):
    """What each sequence number of a stream over plain Ethernet holds."""
    found = {}
    for frame in frames:
        seq = int.from_bytes(frame.data[38:42], 'big')
        for at, byte in enumerate(frame.data[54:] if frame.data[36:38] == b'\x25\xdf' else b''):
            assert found.setdefault(seq + at, byte) == byte
    return found


@pytest.mark.parametrize('seed', SEEDS)
@pytest.mark.parametrize('ending', [0x18, 0x19, 0x11], ids=['cut', 'FIN with data', 'FIN'])
@pytest.mark.parametrize('command', ['expand', 'compress'])
def test_stream_with_gaps_that_ends_inside_a_packet(tmp_path, command, ending, seed):
    """A payload stays whole in either form, so every captured run of its bytes must come out."""
    rng = random.Random(seed)
    packets = [content(name(b'f%d' % n),
                       Tlv(1, b''.join(b'<%02d.%03d>' % (n, k) for k in range(60))))
               for n in range(60)]
    stream = b''.join(rng.choice([packet.compressed] * 3 + [packet.plain])() for packet in packets)
    stream += packets[0].compressed()[:150]
    starts = range(0, len(stream), 700)
    frames = [Frame(tcp_segment(stream[at:at + 700], False, at, 0, (40000, 9695),
                                ending if at == starts[-1] and ending & 8 else 0x18))
              for at in starts if at >= starts[-3] or rng.random() > .15]
    if not ending & 8:
        frames.append(Frame(tcp_segment(b'', False, len(stream), 0, (40000, 9695), ending)))
    (tmp_path / 'in').write_bytes(pcapng([*frames, Frame(b'\x08\x40' + bytes(60), WLAN)]))
    done = run(tmp_path, f'ccnxztool {command} in out')
    written = [frame for frame in read_pcapng((tmp_path / 'out').read_bytes())[0]
               if frame.interface != WLAN]
    before, after = (bytes(byte for _, byte in sorted(bytes_by_number(each).items()))
                     for each in (frames, written))
    assert re.findall(rb'<\d\d\.\d+>', before) == re.findall(rb'<\d\d\.\d+>', after)
    assert after.endswith(stream[-150:])
    assert done.returncode == 1 and b'inside a packet' in done.stderr


def test_format_that_describes_no_interface(tshark, tmp_path):
    subprocess.run(['editcap', '-F', 'netmon2', tshark.path([udp(SIP[0], ports=(5060, 5060))], 1),
                    tmp_path / 'in.cap'], check=True)
    assert run(tmp_path, 'rogertool compress in.cap out.pcapng').returncode == 0
    assert tshark.fields(tmp_path / 'out.pcapng', 'roger.decompressed',
                         '-d', 'udp.port==5060,roger') == [SIP[0].hex()]


@pytest.fixture(params=['ccnxztool', 'rogertool'])
def command(request, tmp_path):
    frames = [Frame(udp(SIP[0], ports=(5060, 5060))), Frame(udp(next(transfer(1))[1].plain()))]
    (tmp_path / 'in').write_bytes(pcapng(frames))
    return request.param


def test_input_is_never_destroyed(tmp_path, command):
    original = (tmp_path / 'in').read_bytes()
    os.link(tmp_path / 'in', tmp_path / 'twin')
    with open(tmp_path / 'in', 'r+b') as file:
        for files, more in (('- in', {'stdin': file}), ('in twin', {}), ('in ./in', {}),
                            ('in -', {'stdout': file})):
            file.seek(0)
            done = run(tmp_path, f'{command} compress {files}', **more)
            assert done.returncode == 2 and b'would be overwritten' in done.stderr
    assert (tmp_path / 'in').read_bytes() == original


def test_a_failed_run_leaves_the_output_as_it_was(tmp_path, command):
    """A pcap file cannot hold several link types."""
    (tmp_path / 'out.pcap').write_text('precious')
    for files in 'in out.pcap', 'missing out.pcap':
        assert run(tmp_path, f'{command} compress {files}').returncode == 2
    assert (tmp_path / 'out.pcap').read_text() == 'precious'
    assert sorted(os.listdir(tmp_path)) == ['in', 'out.pcap']


def test_gzip_and_pipes(tmp_path, command):
    done = run(tmp_path, f'{command} compress in out.pcapng.gz')
    assert (done.returncode, done.stderr) == (0, b'')
    piped = run(tmp_path, f'{command} compress - -', input=(tmp_path / 'in').read_bytes()).stdout
    assert read_pcapng(gzip.decompress((tmp_path / 'out.pcapng.gz').read_bytes()))[0] == (
        read_pcapng(piped)[0]) != []


def test_learning_needs_a_file(tmp_path):
    done = run(tmp_path, 'ccnxztool compress --learn /dev/stdin out', input=pcapng([]))
    assert done.returncode == 2 and b'not a pipe' in done.stderr and not os.listdir(tmp_path)
