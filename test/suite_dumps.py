# SPDX-License-Identifier: GPL-2.0-or-later
"""ghctool reads bytes as tools and logs print them, and makes captures of them."""
import contextlib
import json
import os
import pty
import random
import subprocess

import pytest

from harness import GHCTOOL, ghctool
from senders.lowpan import examples
from senders.lowpan.compress import Sender
from senders.lowpan.links import pcap, with_fcs, wpan
from senders.lowpan.packet import UDP, IPv6, echo

SAMPLES = [bytes.fromhex('049b006bde82'), b'ab' * 8 + b'cafe', bytes(70) + b'\1',
           b'|a b "c" {1}, // 12 34 \\x00 # \'', bytes(range(256)) + b'\xff',
           *(random.Random(n).randbytes(n) for n in (1, 15, 16, 17, 33))]


def text(row, space='.'):
    return ''.join(chr(byte) if 32 < byte < 127 else space if byte == 32 else '.' for byte in row)


def rows(form):
    return lambda data: ''.join(form(at, data[at:at + 16]) + '\n' for at in range(0, len(data), 16))


def halves(row, between=' '):
    return f"{row[:8].hex(' '):23} {between}{row[8:].hex(' '):23}"


def tool(*command):
    return lambda data: subprocess.check_output(command, input=data).decode()


def open_thread(_, row):
    cells = (row.hex(' ').upper().split() + ['..'] * 16)[:16]
    return f"[D] Mac-----: | {' '.join(cells[:8])} | {' '.join(cells[8:])} | {text(row, ' '):.<16}"


FORMS = {
    'wireshark': rows(lambda at, row: f"{at:04x}   {row.hex(' '):47}   {text(row, ' ')}"),
    'wireshark without text': rows(lambda at, row: f"{at:04x}   {row.hex(' ')}"),
    'xxd': rows(lambda at, row: f"{at:08x}: {row.hex(' ', -2):39}  {text(row, ' ')}"),
    'hexdump -C': lambda data: rows(lambda at, row: f"{at:08x}  {halves(row)}  |{text(row, ' ')}|")(
        data) + f'{len(data):08x}\n',
    **{f'od {options}': tool('od', *options.split())
       for options in ('-tx1', '-Ad -tx1', '-Ax -tx1z', '-An -v -tx1', '-v -x', '-Ax -tx4',
                       '-v -tx2z')},
    'tcpdump': lambda data: '12:00:00.000000 IP6 fe80::1 > ff02::1a: ICMP6, length 100\n' + rows(
        lambda at, row: f"\t0x{at:04x}:  {row.hex(' ', -2):39}  {text(row)}")(data),
    'zephyr': lambda data: '[00:00:01.250,000] \033[0m<dbg> net_6lo: length 12\033[0m\r\n' + rows(
        lambda _,
        row: f"{' ' * 30}{halves(row)} |{text(row[:8], ' ')} {text(row[8:], ' ')}\r")(data),
    'riot': rows(lambda at, row: f"2026-01-02 10:11:12,131 # {at:08X}  "
                                 + row.hex(' ').upper().replace(' ', '  ')),
    'openthread': lambda data: f'[D] Mac-----: =====[TX len={len(data):03}]=====\n'
                               + rows(open_thread)(data) + '[D] Mac-----: ----------\n',
    'linux': rows(lambda at, row: f"[   12.{at:06}] ghc: {at:08x}: {row.hex(' '):47}  {text(row)}"),
    'linux with addresses': rows(lambda at,
                                 row: f"[ 12.3] {0xffff8880aa00 + at:016x}: {row.hex(' ')}"),
    'prefix': rows(lambda at, row: f"\033[32mI ({1000 + at}) radio: {row.hex(' ')}\033[0m"),
    'time': rows(lambda at, row: f"10:11:{at // 16:02} {row.hex(' ')}"),
    'c array': lambda data: f'/* Frame ({len(data)} bytes) */\nconst uint8_t p[{len(data)}] = {{\n'
                            + rows(lambda _, row: ''.join(f'{byte:#x}, ' for byte in row)
                                   + f'/* {text(row).replace("*", ".")} */')(data)
    + '};\nint n = 6;',
    'decimal array': lambda data: f'data = {list(data)}  # captured',
    'c string': lambda data: 'char *p = ' + rows(
        lambda _, row: '"' + ''.join(f'\\{byte:03o}' for byte in row) + '" \\')(data) + ';',
    'python': lambda data: 'INFO rx ' + repr(b'\0' + data),
    'fromhex': lambda data: f"bytes.fromhex('{data.hex(' ')}')",
}


def read(dump, *options):
    status, out, err = ghctool('encode', '--json', '--src=::1', '--dst=::2', *options,
                               stdin=dump.encode())
    assert status == 0, (dump, err)
    return bytes.fromhex(json.loads(out)['decompressed']), err


@pytest.mark.parametrize('name', FORMS)
def test_form(name):
    for data in SAMPLES:
        dump = FORMS[name](data)
        assert read(dump)[0] == b'\0' * (name == 'python') + data, dump


@pytest.mark.parametrize('dump, taken, option, other', [
    ('0000   04 9b', '049b', 'plain', '0000049b'),
    ('0000 04 9b 00', '0000049b00', 'dump', '049b00'),
    ('[10, 20]', '1020', 'source', '0a14'),
    ('0000000 9b04 6b00\n0000004', '049b006b', 'dump', '9b046b00'),
    ('10:11:12 04 9b', '049b', 'plain', '101112049b')])
def test_of_two_readings_it_says_which_it_took_and_how_to_get_the_other(dump, taken, option, other):
    data, notice = read(dump)
    assert data.hex() == taken and f'--input {option}' in notice
    assert read(dump, '--input', option)[0].hex() == other


@pytest.mark.parametrize('plain', ['0000 1111\n2222 3333', '00 01\n02 03\n\n04', '10:11:12:13',
                                   '00000000\n00000004', '{0x00, 0x1}', '0000 049b'])
def test_plain_hex_reads_as_plain_hex(plain):
    digits = plain.replace('0x1', '01').replace('0x', '')
    assert read(plain) == (bytes.fromhex(''.join(filter(str.isalnum, digits))), '')


@pytest.mark.parametrize('array, data', [
    ('rx = [04, 9b, 00, 17]', '049b0017'), ('rx = [ff, 17]', 'ff17'),
    ('rx = [4, 0, 17]', '040011'), ('rx = [10, 17]', '0a11'),
    ('uint8_t rx[] = {04, 0233, 00, 17};', '049b0011')])
def test_base_of_an_array_without_0x(array, data):
    assert read(array)[0].hex() == data


@pytest.mark.parametrize('dump, words', [
    ('0000  01 02\n0002  03 04\n0006  05 06', 'line 3: the offset 0006 does not count'),
    ('0000:  01 02\n0002:  03 0g\n', 'line 2: '),
    ('rx: 01 02 03 04\nrx: 01 02 03 0g 05', 'line 2: part of this line is not hex'),
    ('04 9g 00 6b', "'g' is not a hex digit"),
    ('0000000 115404 065400 101336\n0000006', 'od needs -t x1'),
    ('uint8_t p[] = {1, 256};', "'256' is not a byte"),
    ('0000:  01 02\n0000:  03 04', '2 separate dumps'),
    (pcap([b'frame']).decode('latin-1'), 'is a capture')])
def test_damaged_input_is_refused(dump, words):
    status, out, err = ghctool('decode', stdin=dump.encode('latin-1'))
    assert (status, out) == (2, '') and words in err


PING, DATAGRAM = (Sender().compress([IPv6(), upper]) for upper in (echo(), UDP(data=bytes(9))))


@pytest.mark.parametrize('data, words', [
    (PING[2:], 'NHC byte of ICMPv6 GHC; if it is that here, leave out the first 1 byte'),
    (DATAGRAM[2:], 'leave out the first 7 bytes'), (b'\xb6\x3b\x84\x90', 'extension header'),
    (PING, 'IPHC header'), (wpan(PING), '802.15.4 header'),
    (wpan(PING, bytes(8), bytes(8), flags=0x20), '802.15.4 header')])
def test_a_header_before_the_bytecode_is_named(data, words):
    err = ghctool('decode', data.hex())[2]
    assert words in err and 'draft' not in err


def test_an_eui64_is_not_an_address():
    for spelling, status in ('00:1c:da:ff:fe:00:30:23', 0), ('00-1C-DA-FF-FE-00-30-23', 2):
        done = ghctool('decode', '--dst', spelling, '80')
        assert done[0] == status and f'its link-local one is {examples.ND_NS.dst}' in done[2]


def capture_of(tshark, log, *options):
    done = subprocess.run([GHCTOOL, 'pcap', *options], input=log.encode(), capture_output=True)
    lines = tshark.run('-r', '-', *'-T fields -e ipv6.src -e ghc.nhc -e wpan.fcs'.split(),
                       stdin=done.stdout).decode().splitlines()
    return [(*line.split('\t')[:2], not line.endswith('\t'))
            for line in lines], done.stderr.decode().rpartition('ghctool: wrote')[0]


def test_logged_frames_become_a_capture(tshark):
    frames, src = [wpan(PING), wpan(DATAGRAM)], IPv6.src
    assert capture_of(tshark, '\n\n'.join(frame.hex() for frame in frames)) == (
        [(src, '0xdf', False), (src, '0xd0', False)], '')
    assert capture_of(tshark, ''.join(FORMS['xxd'](with_fcs(frame)) for frame in frames)) == (
        [(src, '0xdf', True), (src, '0xd0', True)], '')
    mixed, notice = capture_of(tshark, FORMS['zephyr'](with_fcs(frames[0]))
                               + FORMS['zephyr'](frames[1]))
    assert mixed == [(src, '0xdf', False), (src, '0xd0', False)] and 'frame 2 ends in no' in notice


def test_a_hex_dump_of_tshark_gives_its_frames_again(tshark):
    assert len(capture_of(tshark, tshark.text('rfc7400-examples', '-x'))[0]) == 10


def test_bare_6lowpan_becomes_a_capture(tshark):
    assert capture_of(tshark, PING.hex(), '--bare', '--src', '02:00:00:00:00:00:00:07', '--dst',
                      '0x0002') == ([('fe80::7', '0xdf', False)], '')
    assert 'give --bare' in ghctool('pcap', PING.hex())[2]
    assert 'not a link address' in ghctool('pcap', '--src', 'fe80::1', '00')[2]


def on_a_terminal(*arguments, **environment):
    ours, theirs = pty.openpty()
    subprocess.run([GHCTOOL, *arguments], stdout=theirs, stderr=theirs,
                   env={**os.environ, 'TERM': 'xterm', 'NO_COLOR': '', **environment})
    os.close(theirs)
    shown = b''
    # A terminal hands its output on in pieces, and fails once all are read.
    with contextlib.suppress(OSError):
        while piece := os.read(ours, 9999):
            shown += piece
    os.close(ours)
    return shown.decode()


def test_on_a_terminal():
    arguments = 'decode', '01aa 80 c1 c7'
    assert '\033[1maa\033[0m \033[2m00' in on_a_terminal(*arguments)
    shown = on_a_terminal(*arguments, NO_COLOR='1')
    assert '0  aaL 00Z 00Z aaO 00O 00T 01T\r\n' in shown and '\033' not in shown
    assert 'cannot go to a terminal' in on_a_terminal('pcap', wpan(PING).hex())
