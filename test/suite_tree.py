# SPDX-License-Identifier: GPL-2.0-or-later
"""What a user sees at a glance: the steps' lines, the byte panes, the Info column and JSON."""
import json
import random

from harness import statistics
from senders.lowpan import examples
from senders.lowpan.compress import Sender
from senders.lowpan.links import wpan
from senders.lowpan.mistakes import SENDERS
from senders.lowpan.packet import UDP, IPv6, capability_option, echo, ip, neighbor_discovery
from senders.lowpan.traffic import frames_for

STEPS_OFF = '-o', 'ghc.show_steps:FALSE'
ZERO_RUNS = frames_for([IPv6(), UDP(data=b'a' + bytes(55 * 17) + b'z',
                                    code=b'\x01a' + b'\x8f' * 55 + b'\x01z\xa1')])


def lines_of(tree):
    return [field.get('showname') or field.get('show')
            for field in tree.find("proto[@name='ghc']") if not field.get('hide')]


def walk(nodes):
    for node in nodes:
        yield node
        yield from walk(node.get('n', []))


def test_a_line_names_few_fields_however_many_it_writes(tshark):
    tree = tshark.trees('joining-host')[1]
    assert '4..15   Zeros, 12 bytes -> Cur hop limit, Flags, ..., Retrans timer (ms)' in (
        lines_of(tree))


def test_the_completing_frame_names_the_fields_of_its_first_fragment(tshark):
    packet = [IPv6(), echo(bytes(range(1, 99)))]
    first, *_, last = tshark.trees([wpan(piece) for piece in Sender().fragments(packet)])
    line, = (line for line in lines_of(first) if 'Literal' in line)
    assert line + ' -> Type, Code, ..., Data' in lines_of(last)
    assert last.find(".//field[@name='ghc.op']") is None


def test_a_click_on_an_output_byte_finds_the_step_that_wrote_it(tshark):
    """Wireshark takes the last field on the byte that is not generated."""
    _, frame = tshark.sharkd(('load', {'file': tshark.path('rfc7400-examples')}),
                             ('frame', {'frame': 4, 'proto': True, 'bytes': True}))
    pane = 1 + [source['name'].split(' (')[0] for source in frame['ds']].index('GHC output: ICMPv6')
    node = next(node for node in frame['tree'] if node['f'] == 'ghc')
    for byte in range(48):
        line = [line for line in node['n'] for item in walk([line])
                if item.get('ds') == pane and not item.get('g')
                and 0 <= byte - item['h'][0] < item['h'][1]][-1]
        first, last = line['l'].split()[0].split('..')
        assert int(first) <= byte <= int(last)


def test_the_step_at_fault_has_its_fields_and_its_sum(tshark):
    tree = tshark.trees('malformed')[3]
    assert 'Fault:  Backreference, 2 bytes from 53 back (kkk + sa + n = 3 + 48 + 2)' in (
        lines_of(tree))
    assert tshark.fields('malformed', 'ghc.backref.kkk ghc.backref.distance ghc.reserved')[:4] == [
        '||0x7f', '||0x9f', '||', '3|53|']


def test_info_column_ends_with_what_is_wrong(tshark):
    overrun = neighbor_discovery(133, capability_option(15, length=2)[:8])
    frames = [SENDERS['long_literal'](random.Random(1))[0], *ZERO_RUNS,
              SENDERS['pan_in_iid'](random.Random(1))[0], *frames_for([IPv6(), overrun]),
              *frames_for([IPv6(), echo()])]
    notes = [line[line.find('[GHC'):] if '[GHC' in line else ''
             for line in tshark.text(frames).splitlines()]
    assert notes == ['[GHC: reserved_code] [GHC cause: long_literal]', '[GHC: unused_extend]',
                     '[GHC: bad_checksum] [GHC cause: pan_in_iid]',
                     '[GHC: 6cio.overrun][Malformed Packet]', '']


def test_findings_come_first_and_equal_steps_fold(tshark):
    lines = lines_of(tshark.trees(ZERO_RUNS)[0])
    assert lines[0].startswith('No backreference uses') and len(lines) < 20
    assert '1..935  Zeros, 55 equal steps, 935 bytes in all -> Data' in lines
    assert tshark.fields(ZERO_RUNS, 'ghc.op') == ['0,' + '1,' * 55 + '0,3']
    assert '        18..34  Zeros, 17 bytes -> Data\n' in tshark.text(ZERO_RUNS, '-V')


def test_an_extended_backreference_is_not_equal_to_the_next(tshark):
    frames = [wpan(bytes.fromhex('7f33d712 a1' + 'c0' * count)) for count in (3, 4)]
    assert ['3 equal steps' in str(lines_of(tree)) for tree in tshark.trees(frames)] == [0, 1]


def test_unseen_capability_is_one_note_for_each_receiver(tshark):
    frames = [wpan(Sender(dst=dst).compress([IPv6(), echo()]), dst=dst)
              for dst in (b'\0\2', b'\0\2', b'\0\3', b'\0\2')]
    for options in (), ('-2',):
        assert [bool(found) for found in tshark.experts(frames, *options)] == [1, 0, 1, 0]
        assert len(tshark.text(frames, '-Y', 'ghc.capability_unseen', *options).splitlines()) == 4


def test_statistics_say_what_was_saved(tshark):
    before = sum(len(example.data) for example in examples.ALL) // 2
    after = sum(len(example.rfc7400) for example in examples.ALL) // 2
    assert statistics(tshark, 'rfc7400-examples').items() >= {
        'Bytes saved': before - after,
        'Bytes after, in percent of before': round(100 * after / before)}.items()


def values_of(node, name):
    if isinstance(node, list):
        return [value for item in node for value in values_of(item, name)]
    if not isinstance(node, dict):
        return []
    own = node.get(name, [])
    return (own if isinstance(own, list) else [own]) + values_of(list(node.values()), name)


def test_a_json_parser_gets_every_step(tshark):
    expected = ['0'] + ['1'] * 55 + ['0', '3']
    flat = json.loads(tshark.text(ZERO_RUNS, '-T', 'json', '-e', 'ghc.op'))
    nested = json.loads(tshark.text(ZERO_RUNS, '-T', 'json', '--no-duplicate-keys'))
    bulk = json.loads(tshark.text(ZERO_RUNS, '-T', 'ek').splitlines()[1])
    assert values_of(flat, 'ghc.op') == values_of(nested, 'ghc.op') == expected
    assert list(map(str, values_of(bulk, 'ghc_ghc_op'))) == expected


def test_without_the_steps_the_rest_stays(tshark):
    frames = [make(random.Random(2))[0] for make in SENDERS.values()]
    names = 'ghc.compressed_len ghc.decompressed ghc.fault ghc.cause ghc.dialect ipv6.src'
    assert tshark.fields(frames, names, *STEPS_OFF) == tshark.fields(frames, names)
    assert set(tshark.fields(frames, 'ghc.op ghc.dictionary', *STEPS_OFF)) == {'|'}


def test_a_filter_on_any_field_of_a_step_draws_the_steps(tshark):
    target = ip(examples.ND_NS.dst).hex(':')
    for wanted in f'ghc.backref.read == {target}', f'ghc.output == {target}':
        assert '4' in tshark.fields('rfc7400-examples', 'frame.number', '-Y', wanted)
    assert len(tshark.text('rfc7400-examples', '-Y', 'ghc.dictionary.static').splitlines()) == 10


def test_a_loss_is_not_shown_as_a_huge_saving(tshark):
    assert statistics(tshark, [wpan(bytes.fromhex('7f33d712 02aabb'))]).items() >= {
        'Bytes saved': 0, 'Bytes after, in percent of before': 150}.items()
