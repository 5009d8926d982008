"""The command line on the codec.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import json
import random

import pytest

from harness import ghctool
from senders.lowpan import bytecode, examples
from senders.lowpan.packet import UDP, IPv6, datagram, ip
from senders.lowpan.traffic import frames_for, payload

DIS = '''\
0..3    Literal, 4 bytes: 9b 00 6b de
4..7    Zeros, 4 bytes
6 -> 8 bytes
9b006bde00000000
'''


def addresses(header):
    return '--src', header.src, '--dst', header.dst


@pytest.mark.parametrize('example', examples.ALL)
def test_examples(example):
    for name in ('rfc7400', 'ns3', 'draft05')[:3 if example.draft05 else 2]:
        code = example.draft05 if name == 'draft05' else example.rfc7400
        status, out, err = ghctool('decode', *addresses(example), '--dialect', name, code)
        assert (status, out.splitlines()[-1], err) == (0, example.data, '')
    assert len(ghctool('encode', *addresses(example), example.data)[1]) == len(example.rfc7400) + 1


def test_what_it_encodes_tshark_decodes(tshark):
    rng, header = random.Random(7), IPv6('2001:db8::1', 'ff02::1a')
    dictionary = ip(header.src) + ip(header.dst) + bytecode.STATIC
    packets = []
    for size in [1, 2, 95, 96, 1232] + [rng.randrange(1, 400) for _ in range(40)]:
        data = payload(rng, size, dictionary)
        code = bytes.fromhex(ghctool('encode', *addresses(header), data.hex())[1])
        assert len(code) == bytecode.shortest_length(dictionary, data)
        packets.append([header, UDP(data=data, code=code)])
    assert tshark.datagrams(frames_for(*packets)) == [
        datagram(packet) for packet in packets]


@pytest.mark.parametrize('text', [
    '049b006bde82', '04 9B 00 6B DE 82', '04:9b:00:6b:de:82', '04-9b-00-6b-de-82',
    '{ 0x04, 0x9b, 0x0, 0X6B, 0xde, 0x82, };', '"\\x04\\x9b\\x00\\x6b\\xde\\x82"', '0x049b006bde82',
    '0x040x9b0x000x6b0xde0x82', '\t049b\r\n006b\r\n\r\nde82\r\n', '04\u00a09b 00\u200b6b de82'])
def test_hex_as_people_paste_it(text):
    assert ghctool('decode', text) == (0, DIS, '')
    assert ghctool('decode', *text.split(' ')) == (0, DIS, '')
    for encoding in 'utf-8', 'utf-8-sig', 'utf-16', 'utf-16-le', 'utf-16-be':
        assert ghctool('decode', stdin=text.encode(encoding)) == (0, DIS, '')
    assert ghctool('decode', '-', stdin=('\ufeff' + text).encode('utf-16-be')) == (0, DIS, '')


@pytest.mark.parametrize('arguments, stdin, message', [
    (['decode', '04', '9bg0'], b'', "hex argument 2, line 1, column 3: 'g' is not a hex digit"),
    (['decode'], b'04 9b\r\n00 6bd', 'line 2, column 4: 3 hex digits here'),
    (['decode'], b'04\r9b 0', 'line 2, column 4: 1 hex digit here'),
    (['decode'], b'04 0x, 9b', 'line 1, column 4: 0 hex digits'),
    (['decode'], '04\n9б'.encode('utf-16'), 'line 2, column 2: U+0431'),
    (['decode'], b'04 \xe9', 'column 4: not valid UTF-8'),
    (['decode'], b'0\x004\x00 ', 'column 3: not valid UTF-8 or UTF-16'),
    (['decode'], b'04 \x00 9bg0', "column 7: 'g' is not a hex digit"),
    (['decode'], b' \n', 'no hex bytes'),
    (['encode'], b'00' * 65536, '65536 bytes, but an IPv6 payload has at most 65535'),
    (['encode'], b' ' * 5000000, 'longer than'),
    (['decode', '--src', '10.0.0.1', '80'], b'', "--src: '10.0.0.1' is not an IPv6 address"),
    (['decode', '--dialect', 'draft5', '80'], b'', "'draft5' is not"),
    (['decode', '--context', '16=::/0', '80'], b'', "--context: '16=::/0'"),
    (['decode', '--next-header', '256', '80'], b'', '256 is not between'),
    (['encode', '--dialect', 'draft05', '80'], b'', 'RFC 7400 only'),
    (['decode', '--frobnicate'], b'', '--frobnicate'),
    (['80'], b'', 'decode or encode'),
    ([], b'', 'decode or encode'),
], ids=range(19))
def test_bad_input(arguments, stdin, message):
    status, out, err = ghctool(*arguments, stdin=stdin)
    assert (status, out) == (2, '') and message in err


def test_fault_keeps_the_steps_before_it():
    assert ghctool('decode', '80 05aa') == (
        1, '0..1    Zeros, 2 bytes\n1 -> 2 bytes (incomplete)\n0000\n',
        'ghctool: byte 1: Literal of 5 bytes, but the bytecode ends after 1\n')


def test_json():
    status, out, _ = ghctool('decode', '--json', '02abcd c0 60')
    assert status == 1 and json.loads(out) == {
        'steps': [{'op': 'Literal', 'offset': 0, 'code': '02abcd', 'output_offset': 0, 'len': 2,
                   'output': 'abcd'},
                  {'op': 'Backreference', 'offset': 3, 'code': 'c0', 'output_offset': 2, 'len': 2,
                   'output': 'abcd', 'distance': 2, 'source': 'earlier output'}],
        'fault': {'name': 'reserved_code', 'offset': 4, 'message': 'Reserved code byte 0x60'},
        'compressed_len': 4, 'decompressed_len': 4, 'compressed': '02abcdc0',
        'decompressed': 'abcdabcd'}
    assert json.loads(ghctool('encode', '--json', '000000')[1]) == {
        'compressed_len': 1, 'decompressed_len': 3, 'compressed': '81', 'decompressed': '000000'}


def test_draft_options():
    options = '--dialect=draft05', '--next-header=17', '--context', '3=fd00:1234::/24'
    assert ghctool('decode', *options, 'f0 63')[1].splitlines()[-1] == '0000001300000011fd0012'
    assert ghctool('decode', '--dialect=draft06', 'a2f0')[1].endswith('000000080000003a\n')
    assert 'give --context' in ghctool('decode', *options, '64')[2]


def test_address_that_was_not_given_is_named():
    assert ghctool('decode', '--src', '::1', examples.ND_NS.rfc7400)[2] == (
        'ghctool: warning: the bytecode reads the destination address, taken as ::; give --dst\n')
    assert 'give --src' in ghctool('decode', examples.ND_NA.rfc7400)[2]


def test_help_and_version():
    assert ghctool('--version') == (0, 'ghctool 1.1.0\n', '')
    status, out, _ = ghctool('--help')
    assert status == 0 and all(word in out for word in ('decode', 'encode', '--src', '--json'))
