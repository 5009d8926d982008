# SPDX-License-Identifier: GPL-2.0-or-later
"""rogertool, with the plugin and the Python sender as its judges."""
import random
import re
import zlib

import pytest

from harness import PROJECT, rewrite
from senders.internet import udp
from senders.lowpan.links import ETHERNET, cut
from senders.roger import STATIC, Dialogue, built_in_dictionary, call, calls, lzss, shortest_length
from suite_roger import frames_of


def sip(messages, ports=(5060, 5060)):
    return [udp(text, reply, ports) for reply, text in messages]


@pytest.mark.parametrize('mode', ['full', 'limited', 'none'])
@pytest.mark.parametrize('loss', [0, 20, 90])
def test_the_plugin_and_expand_give_the_messages_back(tshark, mode, loss):
    one_way = [message for message in calls(5) if not message[0]]
    messages = calls(6) + one_way + calls(2)
    frames = sip(messages, (40000, 5080)) + [udp(b'other traffic', ports=(1, 2)).ljust(60, b'\0')]
    status, compressed, report = rewrite(
        tshark.folder, f'rogertool compress --mode {mode} --loss {loss} --seed 3', frames)
    assert status == 0 and ('(lost)' in report) == (loss > 0)
    options = re.search(r'give tshark (.*) and', report)[1].split()
    assert tshark.fields(compressed, 'roger.decompressed roger.fault', '-Y',
                         'roger.decompressed || '
                         'roger.fault || roger.gap', *options, link=ETHERNET) == [
        text.hex() + '|' for _, text in messages]
    assert rewrite(tshark.folder, f'rogertool expand --mode {mode}', compressed)[:2] == (0, frames)


def test_the_parse_is_the_shortest(tmp_path):
    rng = random.Random(4)
    texts = [text for _, text in call()] + [
        bytes(rng.choices(b'ab ', k=rng.randrange(200, 300)))
        for _ in range(20)] + [rng.randbytes(90) * 60]
    (tmp_path / 'static').write_bytes(STATIC)
    frames = rewrite(tmp_path, 'rogertool compress --mode none --static-dictionary static',
                     sip((False, text) for text in texts))[1]
    sizes = [int.from_bytes(frame[38:40], 'big') - 8 for frame in frames]
    assert sizes == [shortest_length(STATIC, text) for text in texts]
    assert sum(sizes) < sum(len(lzss(STATIC, text)) for text in texts)


@pytest.mark.parametrize('mode', ['full', 'limited'])
def test_its_headers_are_those_of_the_python_sender(tmp_path, mode):
    (tmp_path / 'static').write_bytes(STATIC)
    options = f'--mode {mode} --static-dictionary static'
    theirs = frames_of(Dialogue(mode=mode).play(calls(3)))
    ours = rewrite(tmp_path, f'rogertool compress {options}', sip(calls(3)))[1]
    assert [frame[42:44].ljust(2, b'\0') for frame in ours] == [
        frame[42:44].ljust(2, b'\0') for frame in theirs]
    expanded = rewrite(tmp_path, f'rogertool expand {options}', theirs)[1]
    assert [frame[42:] for frame in expanded] == [text for _, text in calls(3)]


def deflated_factor(mode, static):
    """With the history that ROGER has for each message, and its two bytes of header."""
    sent = [datagram for _, datagram in Dialogue(mode=mode).play(call()).seen if datagram.text]
    sizes = []
    for datagram in sent:
        deflate = zlib.compressobj(9, wbits=-15, zdict=static + datagram.dynamic)
        sizes.append(len(deflate.compress(datagram.text) + deflate.flush()) + 2 * (mode != 'none'))
    return sum(len(datagram.text) for datagram in sent) / sum(sizes)


@pytest.mark.parametrize('mode, name', [('full', 'Full'), ('limited', 'Limited'), ('none', 'No')])
def test_the_manuals_factors(tmp_path, mode, name):
    report = rewrite(tmp_path, f'rogertool compress --mode {mode}', sip(call()))[2]
    row = re.search(rf'^\| {name} contact \|.*', (PROJECT / 'docs/roger.md').read_text(), re.M)[0]
    ours, _, deflate = (cell.strip() for cell in row.split('|')[2:5])
    assert ours == re.search(r'Overall .* (\S+)', report)[1]
    assert float(deflate) == pytest.approx(deflated_factor(mode, built_in_dictionary()), abs=.1)


@pytest.mark.parametrize('command, frames, status, words', [
    ('compress', [udp(b'no SIP', ports=(1, 2))], 1, 'has no SIP over UDP'),
    ('compress', [cut(sip(call())[0], 99)], 1, 'frame 1 stays as it is: it is cut'),
    ('expand', sip(call()), 1, 'has no ROGER'),
    ('expand --port 5566', frames_of(Dialogue().play(call())), 1, 'its CRC is wrong; check --mode'),
    ('compress --mode half', [], 2, "'half' is not full"),
    ('compress --static-dictionary missing', [], 2, 'missing'),
    ('compress --loss 101', [], 2, '--loss'), ('compress --max-dd -1', [], 2, '--max-dd'),
    ('compress --reordering 2', [], 2, 'is for expand')])
def test_what_it_cannot_do_is_named(tmp_path, command, frames, status, words):
    done = rewrite(tmp_path, f'rogertool {command}', frames)
    assert done[0] == status and words in done[2] and done[1] in (None, [
        getattr(frame, 'data', frame) for frame in frames])
