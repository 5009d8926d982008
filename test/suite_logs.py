# SPDX-License-Identifier: GPL-2.0-or-later
"""ghctool pcap on logs in the shapes that people post, whole and live."""
import os
import random
import select
import struct
import subprocess
import time

import pytest

from harness import GHCTOOL
from senders.lowpan.compress import Sender
from senders.lowpan.links import ETHERNET, RAW_IPV6, WPAN, WPAN_FCS, read_pcap, with_fcs, wpan
from senders.lowpan.packet import UDP, IPv6, datagram, echo


def frames_of(seed, count=8):
    """Some are an exact number of rows long, and some are acknowledgements."""
    rng, frames = random.Random(seed), []
    for number in range(count):
        sender = Sender(rng.randbytes(rng.choice([2, 8])), rng.randbytes(rng.choice([2, 8])))
        frame = wpan(Sender().compress([IPv6(), echo(rng.randbytes(rng.randrange(60)))]),
                     sender.src, sender.dst, sequence=number % 256)
        frames += [frame + rng.randbytes(-len(frame) % 16 * (number % 3 == 0))]
        frames += [bytes([2, 0, number % 256])] * (number % 4 == 1)
    return frames


def rows(frame, form, width=16):
    return ''.join(form(frame[at:at + width], at) + '\n' for at in range(0, len(frame), width))


def seven_bit(row):
    return ''.join(chr(byte & 127) if 31 < byte & 127 < 127 else '.' for byte in row)


def open_thread(row, _):
    cells = (row.hex(' ').upper().split() + ['..'] * 16)[:16]
    return (f"Mar  4 09:39:39 ot[53]: [D]| {' '.join(cells[:8])} | {' '.join(cells[8:])} | "
            f'{seven_bit(row):.<16}')


def promiscuous(row, _):
    cells = (row.hex(' ').upper().split() + ['..'] * 16)[:16]
    return f"| {' '.join(cells)}| " + ' '.join(chr(b) if 32 < b < 127 else '?' for b in row) + '|'


LOGS = {
    'hex on each line': lambda frame: frame.hex() + '\n',
    'spaced hex on each line': lambda frame: frame.hex(' ') + '\n',
    'pyterm': lambda frame: '2025-03-04 19:55:43,473 # ' + ' '.join(
        f'0x{byte:02X}' for byte in frame) + ' \n',
    'nordic': lambda frame: f'received: {frame.hex()} power: -59 lqi: 191 time: 69390615\r\n',
    'offset on each line': lambda frame: f"0000 {frame.hex(' ')}\n",
    'riot': lambda frame: (f'rftest-rx --- len {len(frame):08X} lqi 7C rx_time 00000000088542D6\n'
                           f"{frame.hex(' ').upper()}\n\n"),
    'openthread': lambda frame: (
        'Mar  4 09:39:39 ot[53]: [D]-MAC-----: Begins "SendFrame"\n'
        f'Mar  4 09:39:39 ot[53]: [D]====[TX len={len(frame):03}]====\n'
        + rows(frame, open_thread) + 'Mar  4 09:39:39 ot[53]: [D]--------\n'),
    'promiscuous': lambda frame: f'====[len = {len(frame):3}]====\n' + rows(frame, promiscuous),
    'rows with no break': lambda frame: rows(
        frame, lambda row, at: f"I ({1000 + at}) radio: {row.hex(' ')}"),
    'padded rows': lambda frame: f'W (4) mac: tx, length: {len(frame)}, conf: 0588d0a7\n' + rows(
        frame.ljust(len(frame) > 8 and len(frame) + 7 & ~7, b'\xa5'),
        lambda row, at: f"W (4) mac: frag({at + 1:03}~{at + 8:03}): {row.hex(' ')}", 8),
    'wrapped': lambda frame: 'rx: ' + rows(frame, lambda row, at: ' ' * bool(at) + row.hex(' '))
    + 'done\n',
    'length first': lambda frame: f"[INFO: MAC ] got {len(frame):02} {frame.hex(' ')} rssi -71\n",
    'length byte': lambda frame: f"buffer: {len(frame) + 2:02x} {frame.hex(' ')}\n",
    'python': lambda frame: f'INFO rx {frame!r}\n',
    'script': lambda frame: f"raw = '{frame.hex()}'\nconf.protocol = 'sixlowpan'\n",
    'json': lambda frame: f'{{"type": "rx", "rssi": -70, "data": "{frame.hex()}"}}\n',
    'c arrays': lambda frame: f"uint8_t frame[] = {{{', '.join(map(hex, frame))}}};\n",
    'heading before each': lambda frame: f'[INFO: MAC ] input\n[DBG : Radio] data: {frame.hex()}\n',
    'csv': lambda frame: f'12.345,-67,{len(frame)},{frame.hex()},45\n',
    'csv with spaced hex': lambda frame: f"12.345;26;{frame.hex(' ')};45\n",
    'key and value': lambda frame: f'level=debug msg=rx psdu={frame.hex()} lqi=25\n',
    'glued to a label': lambda frame: f"rx({len(frame)}):{frame.hex(' ')}\n",
    'in brackets': lambda frame: f"<RX len={len(frame)}> [{frame.hex(' ')}] 45\n",
    'run into a message': lambda frame: f"rx: {frame.hex(' ')}[INFO: Main] tick\n",
    'rust': lambda frame: f"INFO rx [{frame.hex(',').replace(',', ', ')}]\n",
    'no leading zeros': lambda frame: 'rx: ' + ' '.join(f'{byte:x}' for byte in frame) + '\n',
    'dump among other hex': lambda frame: 'key is 11 22 33 44\n' + rows(
        frame, lambda row, at: f"[ 1.5] {at:04x}: {row.hex(' ')}"),
}


def convert(log, *options, encoding='utf-8'):
    done = subprocess.run([GHCTOOL, 'pcap', *options], input=log.encode(encoding),
                          capture_output=True, env={**os.environ, 'TZ': 'UTC'})
    return done.returncode, done.stdout, done.stderr.decode()


def frames_in(log, *options, **more):
    status, capture, said = convert(log, *options, **more)
    assert status == 0, said
    return list(read_pcap(capture))


@pytest.mark.parametrize('name', LOGS)
def test_form(name):
    for seed in range(12):
        frames = frames_of(seed, 1 + seed)
        log = ''.join(map(LOGS[name], frames))
        assert frames_in(log) == frames, log


@pytest.mark.parametrize('name', ['pyterm', 'openthread', 'rows with no break', 'c arrays'])
def test_log_longer_than_a_batch(name):
    frames = frames_of(1, 3000)
    assert frames_in(''.join(map(LOGS[name], frames))) == frames


@pytest.mark.parametrize('name', [name for name in LOGS if not name.startswith('length')])
@pytest.mark.parametrize('frames', [frames_of(1, 200), []], ids=['mixed', 'equally long'])
def test_frame_that_does_not_parse_changes_no_other(name, frames):
    ping = wpan(Sender().compress([IPv6(), echo(bytes(range(23)))]))
    assert len(ping) > 32 and len(ping) % 8 != 0
    frames = [ping] * 50 + [b'\xff\xff' + random.Random(1).randbytes(21), ping] + frames
    assert frames_in(''.join(map(LOGS[name], frames))) == frames


def test_polls_that_fill_one_row_do_not_hide_the_wrapping():
    poll = bytes.fromhex('63c801cdab0000' '0102030405060708' '04')
    frames = [poll] * 5 + frames_of(1)[:1] + [poll] * 5
    assert frames_in(''.join(map(LOGS['rows with no break'], frames))) == frames


@pytest.mark.parametrize('name, finish', [(name, bytes) for name in LOGS] + [
    (name, with_fcs) for name in LOGS if name != 'padded rows'])
def test_acknowledgement_needs_no_frame_before_it(name, finish):
    """On a live input, any line can be the first of a batch."""
    ack, frame = finish(bytes([2, 0, 0x17])), finish(frames_of(1)[0])
    for frames in [ack], [ack, frame, ack, frame]:
        assert frames_in(''.join(map(LOGS[name], frames))) == frames
    log = 'tick\n'.join(map(LOGS[name], [frame, ack, frame]))
    assert name.endswith('on each line') or frames_in(log) == [frame, ack, frame]


def test_row_that_ends_like_an_acknowledgement_keeps_its_start():
    frame = frames_of(1)[0] + bytes([0xaa, 2, 0, 0x17])
    assert frames_in(LOGS['rows with no break'](frame)) == [frame]


def test_utf16():
    frames = frames_of(1)
    assert frames_in(''.join(map(LOGS['nordic'], frames)), encoding='utf-16') == frames


@pytest.mark.parametrize('name', ['offset on each line', 'riot', 'nordic'])
def test_nuls_of_a_serial_line_change_nothing(name):
    frames = frames_of(1)
    log = ''.join(map(LOGS[name], frames))
    for noisy in '\0' + log, '\0' * 999 + log, log.replace('\n', '\0\n'):
        assert frames_in(noisy) == frames


@pytest.mark.parametrize('noise', ['<inf> main: tick', '\xff\xfc', ' 7 00 12'])
def test_spoiled_byte_does_not_cut_a_frame_in_silence(noise):
    lines = [f"rx: {frame.hex(' ')}" for frame in frames_of(1)]
    lines[3] += noise
    status, _, said = convert('\n'.join(lines), encoding='latin-1')
    assert status == 2 and 'line 4: part of this line is not hex' in said


def test_summary_counts_the_hex_that_is_no_frame():
    first, second = (with_fcs(frame) for frame in frames_of(2)[:2])
    status, capture, said = convert(
        f'network key: 00112233445566778899aabbccddeeff\nrx: {first.hex()}\nrx: {second.hex()}\n')
    assert list(read_pcap(capture)) == [first, second] and capture[20] == WPAN_FCS
    assert said == ('ghctool: wrote 2 frames of %d to %d bytes (802.15.4 with FCS), and left out '
                    '1 line with hex\n' % tuple(sorted(map(len, (first, second)))))


def test_what_is_odd_about_a_frame_is_said():
    frame = frames_of(3)[0]
    said = convert(f"len=99\n{frame.hex(' ')}\n\n{frame.hex(' ')}\n\nff ff ff ff\n")[2]
    assert 'frame 1 has another length than' in said and 'frame 3 does not parse' in said


def test_two_readings_that_are_equally_good_are_refused():
    one, other = (wpan(bytes([0x7b, 0x33, 0x3b] + [n] * 4), pan=n, flags=n << 4) for n in (1, 2))
    log = f"{one.hex(' ')}\n{other.hex(' ')}\n"
    status, capture, said = convert(log)
    assert (status, capture) == (2, b'') and 'give --input lines' in said
    assert frames_in(log, '--input', 'lines') == [one, other]
    assert frames_in(log, '--input', 'dump') == [one + other]


@pytest.mark.parametrize('log, words', [
    ('rx: {0}\nrx: {0}5\n', 'line 2: part of this line is not hex'),
    ('0000:  41 88\n0002:  00 cd\n0006:  ff ff\n', 'line 3: the offset 0006'),
    ('nothing to see\n', "'n' is not a hex digit"), ('4188' + '00' * 2100, 'no frame was found')])
def test_damaged_log_is_refused(log, words):
    status, _, said = convert(log.format(frames_of(1)[0].hex()))
    assert status == 2 and words in said


def test_ipv6_datagrams():
    packets = [datagram([IPv6(), UDP(data=bytes(range(n)))]) for n in (16, 5)]
    log = ''.join(f'IPv6 len:{len(packet)} type:17\n' + rows(packet, lambda row, _: row.hex(' '))
                  for packet in packets) + f'radio: {frames_of(1)[0].hex()}\n'
    _, capture, said = convert(log)
    assert (list(read_pcap(capture)), capture[20]) == (packets, RAW_IPV6)
    assert '(IPv6), and left out 1 line' in said


@pytest.mark.parametrize('form', ['{}', 'rx at 10:11:12: {}', 'packet [{}]'])
@pytest.mark.parametrize('separator', [' ', ', ', ','])
def test_decimal(form, separator):
    frames = frames_of(4)
    log = ''.join(form.format(separator.join(map(str, frame))) + '\n' for frame in frames)
    assert frames_in(log, '--decimal') == frames


@pytest.mark.parametrize('form, seconds', [
    ('2025-03-04 19:55:43,473 # {}', 1741118143.473), ('[00:01:02.250,125] rx: {}', 62.250125),
    ('[   12.500000] rx: {}', 12.5), ('I (1500) rx: {}', 1.5),
    ('received: {} power: -5 time: 69390615', 69.390615), ('rx_time 000000000F4240\n{}', 1),
    ('to 00:12:4b:00:11:22:33:44 rx: {}', 0)])
def test_time_stamps(form, seconds):
    capture = convert(form.format(frames_of(1)[0].hex()))[1]
    assert struct.unpack_from('<II', capture, 24) == divmod(round(seconds * 10**6), 10**6)


def test_live():
    """Nothing here waits for the end of the input."""
    first, second, third = frames_of(5, 4)[::2][:3]
    with subprocess.Popen([GHCTOOL, 'pcap'], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, bufsize=0) as tool:
        def send(text, expected):
            tool.stdin.write(text.encode())
            received = b''
            while len(received) < expected:
                assert select.select([tool.stdout], [], [], 30)[0]
                received += tool.stdout.read(expected - len(received))
            return received

        before = time.time()
        start = send('booting\n' + LOGS['wrapped'](first), 40 + len(first))
        assert (start[20], start[40:]) == (WPAN, first)
        assert int(before) <= struct.unpack_from('<I', start, 24)[0] <= time.time()
        assert send(f'rx: {second.hex()}\nrx: {third.hex()[:8]}', 16 + len(second))[16:] == second
        assert send(third.hex()[8:] + '\n', 16 + len(third))[16:] == third
        assert b'wrote 3 frames' in tool.communicate()[1]


PACKETS = [datagram([IPv6(), UDP(data=bytes(range(n)))]) for n in (30, 21, 9)]


def like_tcpdump(packet):
    return f'10:21:00.5 IP6 (payload length: {len(packet) - 40})\n' + rows(
        packet, lambda row, at: f"\t0x{at:04x}:  {row.hex(' ', -2)}")


def test_hex_that_is_no_frame_is_refused():
    rng = random.Random(1)
    logs = [''.join(f"[DBG] {name}: {rng.randbytes(size).hex(':')}\n"
                    for name, size in [('neighbour', 8), ('key', 16), ('nonce', 13)] * 2)
            for _ in range(40)]
    results = [convert(log) for log in logs]
    assert [(status, capture) for status, capture, _ in results].count((2, b'')) >= 36
    assert 'give --bare' in convert('7b 33 3a 80 00 00 00')[2]


def test_damaged_packets_do_not_outvote_a_sound_one():
    _, capture, said = convert(''.join(f"0000 {packet.hex(' ')}\n" for packet in (
        PACKETS[1][2:], PACKETS[0], PACKETS[2][2:])))
    assert (list(read_pcap(capture)), capture[20]) == (PACKETS[:1], RAW_IPV6)
    assert 'line 1 is left out' in said and 'line 3 is left out' in said


@pytest.mark.parametrize('line', [2, 9])
def test_pause_inside_a_packet(line):
    lines = ''.join(map(like_tcpdump, PACKETS)).encode().splitlines(True)
    with subprocess.Popen([GHCTOOL, 'pcap'], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, bufsize=0) as tool:
        tool.stdin.write(b''.join(lines[:line]))
        time.sleep(.7)
        capture, said = tool.communicate(b''.join(lines[line:]))
    assert list(read_pcap(capture)) == PACKETS and said.count(b'\n') == 1


@pytest.mark.parametrize('name', ['pyterm', 'wrapped', 'offset on each line'])
def test_ethernet(name):
    start = bytes.fromhex('020000000002 020000000001')
    frames = [start + b'\x86\xdd' + packet for packet in PACKETS]
    frames += [start + b'\xa0\xed' + Sender().compress([IPv6(), echo(bytes(range(9)))])]
    _, capture, said = convert(''.join(map(LOGS[name], frames)))
    assert (list(read_pcap(capture)), capture[20], said.count('\n')) == (frames, ETHERNET, 1)


def test_stated_length_may_count_the_length_byte():
    log = ''.join(f"len:{len(frame) + 1} bytes: {len(frame) + 2:02x} {frame.hex(' ')}\n"
                  for frame in frames_of(1, 1))
    assert convert(log)[2].count('\n') == 1


@pytest.mark.parametrize('name, trailer', [('openthread', b'\x12\x34'), ('pyterm', b'\xff\xff')])
def test_fcs_that_was_never_filled_in(name, trailer):
    frames = frames_of(1)
    log = ''.join(LOGS[name](frame + trailer) for frame in frames)
    assert 'give --fcs yes to drop them' in convert(log)[2]
    assert frames_in(log, '--fcs', 'yes') == frames and '--fcs' not in convert(log, '--fcs=no')[2]
    assert '--fcs' not in convert(''.join(map(LOGS['pyterm'], frames)))[2]
    assert convert(log, '--fcs', 'maybe')[0] == 2


def test_option_overrules_a_good_fcs():
    frame = with_fcs(frames_of(1)[0])
    assert [(capture[20], capture[40:]) for _, capture, _ in (
        convert(frame.hex(), '--fcs', word) for word in ('yes', 'no'))] == [
        (WPAN_FCS, frame), (WPAN, frame)]
