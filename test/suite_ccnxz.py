# SPDX-License-Identifier: GPL-2.0-or-later
"""CCNx header compression: the static half, and the learned half."""
import random
import struct

from senders.ccnx import (RESET, SLIDE_TYPES_3, STATIC, Packet, Tlv, ack, content, context_id,
                          counter, crc32c, dictionary, footer, interest, name, offset, plain, token,
                          transfer)
from harness import statistics
from senders.internet import ethernet, tcp, udp
from senders.lowpan.links import ETHERNET, cut

KEY, OTHER_KEY = b'\xf0\x00', b'\xf0\x01'
KEYID = Tlv(2, bytes(range(32)))
HELLO = interest(name(b'hello'), KEYID)


def fields(tshark, frames, names, *options):
    """The same in one pass and in two."""
    lines = tshark.fields(frames, names, *options, link=ETHERNET)
    assert lines == tshark.fields(frames, names, '-2', *options, link=ETHERNET)
    return lines


def using(key, context=1, keyid=KEYID):
    return udp(interest(name(b'hello'), keyid._replace(sent=key)).compressed(context))


def sent(packet, reply=False, context=1):
    return udp(packet.compressed(context), reply)


def random_packet(rng):
    def values(count):
        return [Tlv(rng.choice([1, 2, 5, 6, 8, 9, 0x0a, 0x13, 0x19, 0x7fff, 0xf000, 0xf001,
                                0xfffe]),
                    rng.randbytes(rng.choice([0, 1, 2, 4, 8, 15, 16, 17, 31, 32, 511, 512, 1024])
                                  if rng.random() < .3 else rng.randrange(9)))
                for _ in range(rng.randrange(count))]
    headers = [tlv for tlv in values(3) if len(tlv.value) < 40]
    manifest = [Tlv(7, [Tlv(1, values(3))])] * rng.randrange(2)
    packet = Packet(rng.choice([0, 1, 2, 7, 9]), [Tlv(rng.choice([1, 2]), [
        Tlv(0, values(4)), *values(3), *manifest])], headers, rng.choice([0, 9]),
                    rng.choice([0, 0, 3]))
    return packet.with_crc() if rng.random() < .5 else packet


def test_context_ids_of_the_authors_program():
    assert b''.join(map(context_id, [*range(9), 63])).hex() == '868b979aa4a9b5b8c474dfc3'


def test_any_form_of_any_packet_expands(tshark):
    rng = random.Random(1)
    packets = [random_packet(rng) for _ in range(640)]
    frames = [udp(packet.compressed(number % 64, rng)) for number, packet in enumerate(packets)]
    assert fields(tshark, frames, 'ccnxz.context ccnxz.decompressed ccnxz.fault') == [
        f'{number % 64}|{packet.plain().hex()}|' for number, packet in enumerate(packets)]


def test_every_static_entry(tshark):
    packets = []
    for entry in STATIC:
        pairs = list(struct.iter_unpack('>HH', entry))
        if len(pairs) == 1:
            packets.append(content(Tlv(pairs[0][0], bytes(pairs[0][1]))))
        elif pairs[1][1]:
            (_, _), (algorithm, room), (_, keyid) = pairs
            rest = [Tlv(0x0f, bytes(room - keyid - 8))] if room > keyid + 4 else []
            packets.append(Packet(1, [Tlv(3, [Tlv(algorithm, [Tlv(9, bytes(keyid)), *rest])])]))
        else:
            packets.append(Packet(1, []).with_crc())
    lines = fields(tshark, list(map(sent, packets)), 'ccnxz.decompressed ccnxz.expansion')
    for entry, packet, line in zip(STATIC, packets, lines):
        expanded, expansions = line.replace(' ', '').split('|')
        assert expanded == packet.plain().hex() and entry.hex() in expansions.split(',')


def test_a_line_says_what_its_code_expands_to_and_selects_both(tshark):
    tree, = tshark.trees([sent(HELLO.with_crc())], link=ETHERNET)
    lines = tree.findall(".//field[@name='ccnxz.code']")
    assert [(line.get('showname'), line.get('value')) for line in lines[2:]] == [
        ('16..19   3-bit dictionary: Name segment (5 bytes)', '15'),
        ('25..28   Static dictionary: KeyId restriction (32 bytes)', '82'),
        ('61..72   Static dictionary: Validation algorithm (4 bytes), CRC32C (0 bytes), '
         'Validation payload (4 bytes)', '84')]
    assert lines[2].find("field[@name='ccnxz.expansion']").get('value') == '00010005'
    assert fields(tshark, [sent(HELLO)], 'frame.protocols')[0].endswith(':udp:ccnxz:ccnx')


def test_the_preference_that_makes_a_packet_sound_is_named(tshark):
    slides = interest(name(Tlv(0x0a, b'\1'))).with_crc()
    numbered = content(Tlv(7, b'\xff'))
    frames = [udp(slides.compressed(types_3=SLIDE_TYPES_3)), sent(numbered)]
    for number, option in enumerate(['ccnxz.slide_table:TRUE', 'ccnxz.manifests:FALSE']):
        assert f'Set -o {option}' in fields(tshark, frames, '_ws.expert.message')[number]
        assert fields(tshark, frames, 'ccnxz.decompressed _ws.expert', '-o', option)[number] == (
            (slides, numbered)[number].plain().hex() + '|')


def test_trailing_crc(tshark):
    body = HELLO.compressed()
    frames = [udp(body + crc)
              for crc in (crc32c(body), crc32c(HELLO.plain()), b'four', b'five!')] + [
        ethernet((short + crc).ljust(46, b'\0'), ethertype=0x0801)
        for short in [interest(name()).compressed()] for crc in (b'', crc32c(short), b'four')]
    assert fields(tshark, frames, 'ccnxz.crc32c.status ccnxz.fault') == [
        '1|', '1|', '0|ccnxz.bad_crc32c', '|ccnxz.trailing_bytes', '|', '1|', '0|ccnxz.bad_crc32c']


def test_bad_input_is_named_and_keeps_what_came_before(tshark):
    sound, uri = HELLO.compressed(), 'ccnx:/hello'
    cases = [(b'\xe0' + sound[1:], 'reserved_context', ''), (b'\x40', 'reserved_context', ''),
             (b'\x8a' + sound[1:], 'bad_context_crc', uri),
             (b'\x8b\xe2\0\0', 'bad_header_form', ''),
             (b'\x8b\x62\x06\x30', 'bad_header_length', ''), (sound[:2], 'truncated', ''),
             (sound[:-1], 'truncated', uri), (sound[:-33] + b'\x9d', 'unassigned_key', uri),
             (sound[:-33] + b'\x50', 'unassigned_key', uri),
             (sound[:-33] + b'\xc4\x21' + bytes(33), 'tlv_overrun', uri),
             (sound[:-33] + KEY, 'unknown_key', uri)]
    frames = [udp(data) for data, _, _ in cases] + [cut(udp(sound), 70)]
    assert fields(tshark, frames, 'ccnxz.fault ccnx.fault ccnx.name ccnxz.cut') == [
        f'ccnxz.{fault}||{kept}|' for _, fault, kept in cases] + [f'||{uri}|1']


def test_tokens_of_every_width_link_to_their_definitions(tshark):
    keys = b'\xf7\xff', b'\xfd\x00\x01', b'\xfe\x00\x00\x01'
    prefix = [Tlv(1, b'two'), Tlv(1, b'segments')]
    several = interest(Tlv(0, [prefix[0]._replace(sent=KEY), Tlv(1, b'end')]))
    frames = [sent(dictionary(7, *(token(key, KEYID) for key in keys), token(KEY, prefix[0]))),
              sent(ack(7), True), *map(using, keys), sent(several)]
    assert fields(tshark, frames, 'ccnxz.decompressed ccnxz.defined_in ccnxz.acknowledged_in '
                  '_ws.expert.severity')[2:] == [f'{HELLO.plain().hex()}|1|2|4194304'] * 3 + [
        f'{several.plain().hex()}|1|2|']
    assert tshark.fields(frames[:2], 'ccnxz.ack_in ccnxz.ack_of ccnxz.seqnum', '-2',
                         link=ETHERNET) == ['2||7', '|1|7']


def test_counters(tshark):
    """The first case is the slides' example."""
    base, steps = 0x14f48ee25f8, [3_600_000, 0, -1, 63, 64, -8192, 1 << 26, -1 << 34]
    assert offset(steps[0]).hex() == 'e036ee80'
    packets = [content(Tlv(6, (base + step).to_bytes(8, 'big'), KEY + offset(step)))
               for step in steps]
    packets += [interest(name(Tlv(5, value, OTHER_KEY + offset(step))))
                for value, step in ((b'\1', 3), (b'\xff', -255))]
    frames = [sent(dictionary(1, counter(KEY, 6, base.to_bytes(8, 'big')),
                              counter(OTHER_KEY, 5, b'\xfe'))),
              *map(sent, packets), sent(content(Tlv(6, bytes(8), KEY + b'\xf8')))]
    first, *lines, last = fields(tshark, frames, 'ccnxz.fault ccnx.fault ccnxz.decompressed')
    assert lines == [f'||{packet.plain().hex()}' for packet in packets]
    assert first.startswith('||') and last == 'ccnxz.bad_counter_offset||'


def key_states(tshark, frames):
    """For each frame that uses a key: its fault, or whether the key is acknowledged."""
    lines = fields(tshark, frames, 'ccnx.name ccnxz.fault ccnxz.unacknowledged_key')
    return [line.split('|')[1].removeprefix('ccnxz.') or ('waiting' if line[-1] == '1' else 'ok')
            for line in lines if line.startswith('ccnx:')]


def test_answers_to_a_dictionary(tshark):
    both = token(KEY, KEYID), token(OTHER_KEY, KEYID)
    uses = using(KEY), using(OTHER_KEY)
    frames = [*uses, sent(dictionary(1, *both)), *uses, sent(ack(1, Tlv(3)), True), *uses,
              sent(ack(1, Tlv(2, OTHER_KEY)), True), *uses, sent(dictionary(2, *both)),
              sent(ack(2, Tlv(2)), True), *uses, sent(dictionary(2, *both)), sent(ack(2), True),
              *uses,
              sent(ack(9), True)]
    assert key_states(tshark, frames) == (['unknown_key'] * 2 + ['waiting'] * 4
                                          + ['rejected_key', 'ok']
                                          + ['rejected_key'] * 2 + ['ok'] * 2)
    infos = [line.split('State exchange, ')[1] for line in
             tshark.text(frames, '-Y', 'ccnxz.ack', link=ETHERNET).splitlines()]
    assert infos == ['NACK 1', 'Selective ACK 1', 'Reject 2', 'ACK 2', 'ACK 9']
    assert fields(tshark, frames, 'frame.number', '-Y',
                  'ccnxz.retransmission || ccnxz.unmatched_ack') == ['16', '20']


def test_keys_belong_to_one_direction_and_context(tshark):
    back = udp(interest(name(b'hello'), KEYID._replace(sent=KEY)).compressed(), True)
    frames = [sent(dictionary(1, token(KEY, KEYID))), using(KEY), using(KEY, 9), back,
              using(b'\xfc\x00\x00')]
    assert key_states(tshark, frames) == ['waiting'] + ['unknown_key'] * 3
    assert 'defined for context 1' in fields(tshark, frames, '_ws.expert.message')[2]


def test_reset_withdrawal_and_order(tshark):
    def defines(seqnum, *entries):
        return [sent(dictionary(seqnum, *entries)), using(KEY)]

    new = Tlv(2, b'n' * 32)
    frames = (defines(0xfffe, token(KEY, KEYID)) + defines(0xffff, token(KEY))
              + defines(1, RESET, token(KEY, new)) + defines(0, token(KEY, KEYID), RESET)
              + defines(2, token(KEY, KEYID), RESET) + defines(2, token(KEY, KEYID)))
    lines = fields(tshark, frames, 'ccnx.keyid_restriction _ws.expert.message')
    assert [line.split('|')[0] for line in lines[1::2]] == [
        KEYID.value.hex(), '', new.value.hex(), new.value.hex(), '', KEYID.value.hex()]
    assert 'frame 3 withdrew' in lines[3] and 'higher SEQNUM' in lines[6]
    assert 'RESET in frame 9' in lines[9] and 'Frame 9 had this SEQNUM' in lines[10]


def test_an_ack_shares_a_packet_with_a_dictionary(tshark):
    shared = Packet(5, ack(1).body[:1] + dictionary(5, token(KEY, KEYID)).body[:1]).with_crc()
    frames = [sent(dictionary(1, token(KEY, KEYID)), True), udp(shared.plain()), using(KEY, 30)]
    assert fields(tshark, frames, 'ccnxz.ack_of ccnxz.defined_in') == ['|', '1|', '|2']


def test_footers(tshark):
    packet = HELLO.with_crc()
    coded, written_out = (footer(packet, 1, KEY, KEYID, start) for start in (b'\xca', b'\0\5\0'))
    inside = packet._replace(body=packet.body + [Tlv(5, coded[2:])]).compressed()
    before = inside[:-len(coded)]
    forms = [packet.compressed() + coded, packet.compressed() + crc32c(packet.compressed()) + coded,
             inside, before + crc32c(before) + coded, packet.plain() + written_out,
             packet._replace(body=packet.body + [Tlv(5, written_out[4:])]).plain(),
             packet.compressed() + coded[:-1] + b'?']
    use = interest(name(b'hello'), KEYID._replace(sent=KEY)).compressed()
    frames = [udp(data, ports=(40000 + number, 9695))
              for number, form in enumerate(forms) for data in (form, use)]
    lines = fields(tshark, frames, 'ccnxz.footer.crc32c.status ccnxz.fault ccnx.keyid_restriction')
    assert lines == [f'{status}||{KEYID.value.hex()}' for crc in '1111112' for status in (crc, '')]


def test_a_counter_in_a_footer(tshark):
    chunk = Tlv(5, b'\1\0')
    first = interest(name(chunk))
    frames = [udp(first.compressed() + footer(first, 1, KEY, chunk, kind=b'\xde\x06')),
              sent(interest(name(chunk._replace(sent=KEY + offset(-2)))))]
    assert fields(tshark, frames, 'ccnx.name') == ['ccnx:/Chunk=256', 'ccnx:/Chunk=254']


def test_a_bad_exchange_is_named(tshark):
    damaged = dictionary(1, token(KEY, KEYID)).compressed().replace(b'\x1f', b'\x1e')
    outside = footer(HELLO, 5, KEY, KEYID).replace(b'\x11\x28', b'\x11\xf0')
    frames = [udp(damaged), using(KEY), sent(dictionary(2, Tlv(2, b'\xf0'))),
              sent(dictionary(3, counter(KEY, 6, b''))), sent(ack(1, Tlv(2, b'\1')), True),
              sent(Packet(5, [Tlv(5, [RESET])])), udp(HELLO.compressed() + outside),
              sent(dictionary(6, Tlv(2, KEY + plain([Tlv(2)]) + b'\0'), Tlv(2, b'\x80static'))),
              using(KEY)]
    assert fields(tshark, frames, 'ccnxz.fault') == [
        'ccnxz.not_learned', 'ccnxz.unknown_key', *['ccnxz.bad_exchange'] * 5, '',
        'ccnxz.bad_token']


def test_a_stream_cut_at_any_byte(tshark):
    use = interest(name(b'hello'), KEYID._replace(sent=KEY)).compressed(10)
    stream = dictionary(1, token(KEY, KEYID)).compressed(10) + use + HELLO.plain() + use
    frames = [frame for at in range(1, len(stream)) for frame in tcp(
        [(False, stream[:at]), (False, stream[at:])], (40000 + at, 9695))]
    found = '|'.join(fields(tshark, frames, 'ccnx.keyid_restriction ccnxz.fault ccnx.fault'))
    assert found.count(KEYID.value.hex()) == 3 * (len(stream) - 1) and 'ccnx' not in found
    trailed = use + crc32c(use)
    frames = tcp([(False, stream + trailed[:-2]), (False, trailed[-2:] + use)])
    assert fields(tshark, frames, 'ccnxz.crc32c.status ccnxz.fault') == ['|', '1|']


def test_statistics(tshark):
    packets = [packet for _, packet in transfer(3)] + [HELLO.with_crc()]
    frames = [*map(sent, packets), sent(dictionary(1, token(KEY, KEYID))), using(KEY),
              using(OTHER_KEY)]
    counts = statistics(tshark, frames, protocol='ccnxz', link=ETHERNET)
    before = sum(len(packet.plain()) for packet in packets + [HELLO])
    after = sum(len(frame) - 42 for frame in frames[:-1])
    assert counts.items() >= {
        'Compressed packets/Expanded': 8, 'Compressed packets/Not expanded': 1,
        'Bytes before compression': before, 'Bytes after compression': after,
        'Bytes saved/Learned token': 34, 'Bytes added/State exchange': len(frames[-3]) - 42,
        'Bytes after compression/State exchange': len(frames[-3]) - 42}.items()
    assert counts['Bytes saved'] - counts['Bytes added'] == before - after
    for total in 'Bytes saved', 'Bytes added', 'Bytes before compression':
        assert counts[total] == sum(n for row, n in counts.items() if row.startswith(total + '/'))


def test_the_two_trees_agree(tshark):
    """A counter definition's CRC32C is right only under our guess of its type."""
    right = dictionary(1, counter(KEY, 5, b'\0'))
    wrong = right._replace(body=right.body[:-1] + [Tlv(4, b'four')])
    assert fields(tshark, [sent(right), sent(wrong)], 'ccnx.crc32c.status ccnxz.unverified_crc32c'
                  ) == ['1|', '2|1']
    text = tshark.text([sent(right), sent(ack(1), True), udp(HELLO.plain() + footer(
        HELLO, 2, KEY, KEYID))], '-V', link=ETHERNET)
    assert 'Type 0x0005' not in text and 'Type 0x0006' not in text and '    ACK\n' in text
