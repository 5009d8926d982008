# SPDX-License-Identifier: GPL-2.0-or-later
"""ROGER: every header, mode and state, and the diagnosis."""
import random
import re

import pytest

from senders.internet import udp
from senders.lowpan.links import ETHERNET, EXPORTED_PDU, cut, exported_pdu
from senders.roger import A, R, STATIC, Dialogue, call, calls, crc, lzss

CALL = call()
DECODE_AS = '-d', 'udp.port==5566,roger'


def frames_of(dialogue, port=40000):
    return [udp(datagram.data, reply, (port, 5566)) for reply, datagram in dialogue.seen]


def options_for(tshark, **preferences):
    (tshark.folder / 'static').write_bytes(STATIC)
    preferences = {'static_dictionary': tshark.folder / 'static', **preferences}
    return [*DECODE_AS, *(word for name, value in preferences.items()
                          for word in ('-o', f'roger.{name}:{value}'))]


def fields(tshark, frames, names, *more, **preferences):
    """Later versions of Wireshark print a boolean as a word."""
    lines = tshark.fields(frames, names, *options_for(tshark, **preferences), *more, link=ETHERNET)
    return [line.replace('True', '1') for line in lines]


def assert_decodes(tshark, *dialogues, **preferences):
    """Each on a port of its own, in one pass and in two."""
    frames = [frame for number, dialogue in enumerate(dialogues)
              for frame in frames_of(dialogue, 40000 + number)]
    expected = [(datagram.text or b'').hex() + '|' + 'roger.dictionaries_differ' * datagram.refused
                for dialogue in dialogues for _, datagram in dialogue.seen]
    for passes in (), ('-2',):
        assert fields(tshark, frames, 'roger.decompressed roger.fault', *passes,
                      **preferences) == expected


def messages_of(tshark, frames, **preferences):
    return fields(tshark, frames, 'roger.fault _ws.expert.message', **preferences)


def test_the_crc_of_the_sender():
    assert crc(b'123456789', 8, 0xe0) == 0xd0


@pytest.mark.parametrize('mode', ['full', 'limited', 'none'])
def test_long_dialogues_with_loss(tshark, mode):
    dialogues = []
    for seed in range(8):
        rng, dialogue = random.Random(seed), Dialogue(mode=mode)
        for reply, text in calls(3):
            dialogue.send(reply, text, arrives=rng.random() > .03 * seed,
                          heard=rng.random() > .02 * seed, dd_crc=rng.random() < .3)
        dialogues.append(dialogue)
    assert_decodes(tshark, *dialogues, mode=mode)


def test_user_dictionary_and_other_sizes(tshark):
    user = b'phone@example.net 198.51.100.17' * 50
    (tshark.folder / 'user').write_bytes(user)
    for max_dd in 0, 700, 5000:
        assert_decodes(tshark, Dialogue(fixed=STATIC + user, max_dd=max_dd).play(calls(2)),
                       user_dictionary=tshark.folder / 'user', max_dd=max_dd)


@pytest.mark.parametrize('mode', ['full', 'limited'])
def test_flush(tshark, mode):
    dialogues = []
    for first_arrives in True, False:
        for restarts in True, False:
            dialogue = Dialogue(mode=mode).play(CALL[:6])
            dialogue.ends[0].last_mid *= not restarts
            dialogue.send(False, CALL[6][1], flush=True, arrives=first_arrives)
            dialogues.append(dialogue.play(CALL[7:] + call(2)))
    assert_decodes(tshark, *dialogues, mode=mode)
    assert '1' in fields(tshark, frames_of(dialogue), 'roger.flags.f', mode=mode)


@pytest.mark.parametrize('mode', ['full', 'limited'])
def test_forced_acknowledgements(tshark, mode):
    dialogues, requests = [], [text for reply, text in calls(3) if not reply]
    for alone in True, False:
        dialogue = Dialogue(mode=mode).play(CALL[:2])
        for number, text in enumerate(requests[:10]):
            dialogue.send(False, text, arrives=number < 3, heard=False)
        dialogue.send(False, None if alone else requests[10], flags=R)
        if mode == 'full':
            dialogue.send(True, None if alone else CALL[3][1], flags=A, ignore=True)
        dialogues.append(dialogue.play(CALL[6:] + call(5)))
    assert_decodes(tshark, *dialogues, mode=mode)


def test_a_message_that_goes_into_no_dictionary_may_or_may_not_arrive(tshark):
    dialogues = [Dialogue().play(CALL[:3]) for _ in range(2)]
    for arrives, dialogue in enumerate(dialogues):
        dialogue.send(*CALL[3], ignore=True, arrives=arrives)
        dialogue.play(CALL[6:])
    assert_decodes(tshark, *dialogues)


def test_reordering_seen_at_either_end(tshark):
    dialogues = []
    for at_receiver in False, True:
        dialogue = Dialogue(reordering=3).play(CALL[:3])
        held = dialogue.send(*CALL[3], arrives=False)
        dialogue.send(*CALL[4])
        if at_receiver:
            dialogue.seen[-2:] = dialogue.seen[:-3:-1]
        dialogue.deliver(True, held, late=True)
        dialogues.append(dialogue.play(CALL[5:]))
    assert_decodes(tshark, *dialogues, reordering=3)
    lines = fields(tshark, frames_of(dialogue), 'roger.late roger.ack_type roger.ack', reordering=3)
    assert lines[4] == '1|1|2' and lines[6] == '|3|3,2,4'
    assert 'roger.reordering' in messages_of(tshark, frames_of(dialogue))[6]


def test_a_full_dd_without_deletion(tshark):
    dialogue = Dialogue(deletes=False, max_dd=1200).play(CALL[:5])
    phone, proxy = dialogue.ends
    dialogue.send(*CALL[6])
    proxy.full = True
    dialogue.send(*CALL[8])
    phone.move(phone.trd)
    phone.full = True
    assert_decodes(tshark, dialogue.play(CALL[9:]), max_dd=1200)
    assert fields(tshark, frames_of(dialogue), 'roger.dd_full', max_dd=1200)[5:] == [''] + ['1'] * 5


def test_a_full_dd_in_limited_contact(tshark):
    requests = [message for message in calls(2) if not message[0]]
    dialogue = Dialogue(mode='limited', deletes=False, max_dd=1200).play(requests[:4])
    dialogue.ends[0].full = True
    for message in requests[4:]:
        dialogue.send(*message, arrives=False)
    assert_decodes(tshark, dialogue, mode='limited', max_dd=1200)


def test_a_flush_that_the_capture_lacks_shows_in_its_answer(tshark):
    dialogue = Dialogue().play(CALL[:6])
    dialogue.send(*CALL[6], flush=True)
    frames = frames_of(dialogue.play(CALL[8:]))
    del frames[6]
    lines = fields(tshark, frames, 'roger.fault roger.decompressed')
    assert lines[6:] == ['roger.missing_message|'] * 5


def test_each_message_links_to_its_acknowledgement(tshark):
    assert fields(tshark, frames_of(Dialogue().play(CALL[:7])),
                  'roger.acknowledged_in roger.acknowledges', '-2') == [
        '2|', '3|1', '4|2', '7|3', '7|3', '7|3', '|6']
    assert fields(tshark, frames_of(Dialogue(mode='limited').play(CALL[:2])),
                  'roger.acknowledged_in', '-2', mode='limited') == ['2', '', '4', '']


def test_a_line_for_each_step_with_its_source(tshark):
    (tshark.folder / 'user').write_bytes(b'xyzzy')
    dialogue = Dialogue(fixed=STATIC + b'xyzzy').play([(False, b'quux'), (
        True, b'INVITE!xyzzy?quux#=-=-=-=     ')])
    tree = tshark.trees(frames_of(dialogue), *options_for(
        tshark, user_dictionary=tshark.folder / 'user'), link=ETHERNET)[1]
    assert [field.get('showname').strip() for field in tree.iter('field')
            if field.get('name') in ('roger.literals', 'roger.reference')] == [
        '0 Reference "INVITE" from the static dictionary', '6 Literals  "!"',
        '7 Reference "xyzzy" from the user dictionary', '12 Literals  "?"',
        '13 Reference "quux" from frame 1', '17 Literals  "#=-"',
        '20 Reference "=-=-=" from this message',
        '25 Reference "     " from the ring\'s initial spaces']
    assert tree.find(".//field[@name='roger.source_frame']").get('show') == '1'


def test_messages_go_on_by_their_first_line(tshark):
    texts = [CALL[2][1], b'OPTIONS rtsp://example.net/ RTSP/1.0\r\nCSeq: 1\r\n\r\n',
             b'HTTP/1.1 204 No Content\r\n\r\n', b'hello']
    frames = frames_of(Dialogue().play((False, text) for text in texts))
    assert [line.split(':roger:')[1] for line in fields(tshark, frames, 'frame.protocols')] == [
        'sip:sdp', 'rtsp', 'http', 'data']
    report = tshark.text(frames_of(Dialogue().play(CALL)), *options_for(tshark), '-qz', 'sip,stat',
                         link=ETHERNET)
    assert re.search(r'INVITE +: +2 Packets', report)


def test_it_claims_no_port_but_answers_to_its_name(tshark, stock):
    dialogue = Dialogue().play(CALL[:1])
    assert tshark.text(frames_of(dialogue), '-V', link=ETHERNET) == stock.text(
        frames_of(dialogue), '-V', link=ETHERNET)
    assert tshark.fields([exported_pdu(dialogue.seen[0][1].data, 'roger')], 'sip.Method',
                         *options_for(tshark), link=EXPORTED_PDU) == ['REGISTER']


@pytest.mark.parametrize('mode', ['full', 'limited'])
def test_bytes_that_depend_on_a_missing_message_are_never_certain(tshark, mode):
    dialogue = Dialogue(mode=mode).play(calls(2))
    dialogue.send(*CALL[0], flush=True)
    flushed = len(dialogue.seen) - len(dialogue.seen) // 27
    dialogue.send(*CALL[1], flush=mode == 'limited')
    dialogue.play(CALL[2:])
    gone = [number for number, (_, datagram) in enumerate(dialogue.seen) if datagram.text][:14]
    frames = [frame for missing in gone for number, frame in
              enumerate(frames_of(dialogue, 40000 + missing)) if number != missing]
    lines = iter(fields(tshark, frames, 'roger.decompressed roger.fault roger.uncertain',
                        mode=mode))
    marked = 0
    for missing in gone:
        for number, (_, datagram) in enumerate(dialogue.seen):
            text, fault, uncertain = next(lines).split('|') if number != missing else ('', '', '')
            if text or number != missing and not missing < number < flushed:
                assert (text, fault) == ((datagram.text or b'').hex(), '')
            assert fault in ('', 'roger.missing_message')
            marked += bool(fault and uncertain)
    assert marked > 50


def test_the_wrong_mode_is_named(tshark):
    modes = 'full', 'limited', 'none'
    for chosen in modes:
        others = [mode for mode in modes if mode != chosen]
        for mode in others:
            lines = messages_of(tshark, frames_of(Dialogue(mode=mode).play(CALL)), mode=chosen)
            faults = [line for line in lines if not line.startswith('|')]
            assert all(re.match(f'roger.wrong_mode.Set .*-o roger.mode:{mode}', line)
                       for line in faults)
            assert f'Set -o roger.mode:{mode}:' in faults[-1]


def test_the_likely_reason_for_a_failed_crc(tshark):
    frames = frames_of(Dialogue().play(CALL))
    assert all('roger.bad_crc|Check the preferences roger.static_dictionary' in line
               for line in messages_of(tshark, frames, static_dictionary=''))
    assert 'below 12' in messages_of(tshark, frames[:1], reordering=12)[0]
    assert 'at most 65535' in messages_of(tshark, frames[:1], max_dd=70000)[0]
    assert 'not a file' in messages_of(tshark, frames, user_dictionary='/no/such/file')[0]
    assert 'roger.max_dd' in next(line for line in messages_of(tshark, frames, max_dd=2000)
                                  if line[0] != '|')
    assert frames[2].count(b'desk') == 1
    frames[2] = frames[2].replace(b'desk', b'disk')
    lines = messages_of(tshark, frames)
    assert 'is damaged' in lines[2] and 'go back to frame 3' in lines[3]
    assert fields(tshark, frames, 'roger.decompressed sip.Method')[2] == '|'
    alone = frames_of(Dialogue(mode='none').play(CALL[2:3]))
    assert 'roger.static_dictionary' in messages_of(tshark, alone, mode='none',
                                                    static_dictionary='')[0]


def test_messages_that_cross(tshark):
    dialogue = Dialogue().play(CALL[:2])
    for pair in (CALL[2], CALL[3]), (CALL[6], CALL[4]):
        for crossing in [(reply, dialogue.send(reply, text, arrives=False))
                         for reply, text in pair]:
            dialogue.deliver(*crossing)
    dialogue.play(CALL[7:10])
    assert [datagram.refused for _, datagram in dialogue.seen] == [False] * 6 + [True] * 3
    # The first would decode if the frame before it was lost, which only the next header tells.
    dialogue.seen[6][1].refused = False
    assert_decodes(tshark, dialogue)


def test_ends_that_move_one_acknowledged_message_at_a_time(tshark):
    dialogue = Dialogue(one_by_one=True).play(CALL[:2])
    for crossing in [(reply, dialogue.send(reply, text, arrives=False))
                     for reply, text in CALL[2:4]]:
        dialogue.deliver(*crossing)
    dialogue.send(*CALL[6])
    dialogue.ends[0].receive(dialogue.send(*CALL[4], arrives=False), late=True)
    dialogue.send(*CALL[7], arrives=False)
    assert fields(tshark, frames_of(dialogue), 'roger.decompressed') == [
        datagram.text.hex() for _, datagram in dialogue.seen]


def test_a_mid_that_is_used_too_early_and_a_duplicate(tshark):
    frames = frames_of(Dialogue().play([(False, text) for _, text in CALL], arrives=False))
    assert fields(tshark, frames + frames[-1:], 'roger.fault roger.duplicate') == (
        ['|'] * 12 + ['roger.mid_reused|', '|1'])


def test_bad_input_is_named(tshark):
    sound = Dialogue().send(False, b'abcabc').data
    cases = [('d1', 'truncated'), ('10', 'truncated'), ('d0000000', 'bad_header'),
             ('1e00', 'bad_header'), ('1d00', 'bad_header'), (sound[:-1].hex(), 'truncated'),
             ('1000' + ('00' + 'eeff' * 8) * 500, 'limit_exceeded'),
             ('e4' + sound.hex(), 'bad_request'),
             ('d10123' + sound[1:].hex(), 'bad_dd_crc')]
    frames = [udp(bytes.fromhex(data), ports=(40000 + number, 5566))
              for number, (data, _) in enumerate(cases)]
    frames.append(cut(udp(b'\x10\x00' + lzss(b'', CALL[0][1]), ports=(1, 5566)), 80))
    lines = fields(tshark, frames, 'roger.fault roger.cut roger.unconfirmed')
    assert [line.rpartition('|')[0] for line in lines] == [
        f'roger.{fault}|' for _, fault in cases] + ['|1']
    assert lines[5].endswith(b'abc'.hex()) and b'REGISTER sip:'.hex() in lines[-1]


@pytest.mark.parametrize('mode', ['full', 'limited'])
def test_a_capture_that_starts_late_blames_nobody(tshark, mode):
    frames = []
    for seed in range(3):
        rng, dialogue = random.Random(seed), Dialogue(mode=mode)
        for reply, text in calls(4):
            dialogue.send(reply, text, arrives=rng.random() > .06 * seed)
        for start in range(1, 30):
            frames += frames_of(dialogue, 40000 + 100 * seed + start)[start:]
    for passes in (), ('-2',):
        assert set(fields(tshark, frames, 'roger.fault', *passes, mode=mode)) - {''} == {
            'roger.missing_message'}


@pytest.mark.parametrize('mode', ['full', 'limited'])
def test_what_copies_from_a_damaged_message_is_in_doubt(tshark, mode):
    """Only the damaged message itself may pass its CRC by chance."""
    dialogue, frames, texts = Dialogue(mode=mode).play(calls(2)), [], []
    for seed in range(300):
        rng, own = random.Random(seed), frames_of(dialogue, 40000 + seed)
        hit = rng.choice([n for n, (_, each) in enumerate(dialogue.seen[:8]) if each.text])
        at = rng.randrange(46, len(own[hit]))
        own[hit] = own[hit][:at] + bytes([own[hit][at] ^ 1 << rng.randrange(8)]) + own[hit][at + 1:]
        frames += own
        texts += [((each.text or b'').hex(), n - hit) for n, (_, each) in enumerate(dialogue.seen)]
    shown = fields(tshark, frames, 'roger.decompressed', '--disable-protocol', 'sip', mode=mode)
    size = len(dialogue.seen)
    for start in range(0, len(frames), size):
        wrong = [after for line, (text, after) in zip(shown[start:start + size], texts[start:])
                 if line not in ('', text)]
        assert not wrong or wrong[0] == 0


def test_a_plain_message_goes_to_sip_and_not_into_the_state(tshark):
    frames = frames_of(Dialogue().play(CALL))
    frames.insert(4, udp(CALL[0][1], ports=(40000, 5566)))
    assert fields(tshark, frames, 'roger.decompressed roger.fault', '-Y', 'sip') == [
        text.hex() + '|' for _, text in CALL[:4]] + ['|'] + [
        text.hex() + '|' for _, text in CALL[4:]]


def test_the_message_shows_as_text_and_its_bytes_lead_to_the_steps(tshark):
    frames = frames_of(Dialogue().play(CALL[:1]))
    text = tshark.text(frames, '-Vx', *options_for(tshark), link=ETHERNET)
    assert f'        {CALL[0][1].splitlines()[1].decode()}\\r\\n\n' in text
    assert f'ROGER output ({len(CALL[0][1])} bytes)' in text
