"""ghctool verdict, on simulated networks whose settings and culprits are known.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import json
import os
import shlex
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from harness import GHCTOOL
from senders.lowpan.links import ETHERNET, WPAN, pcap
from senders.lowpan.routed import LEAF, OTHER_PREFIX, PREFIX, ROUTER, Routed, World

TIDY = World(packets=60, lost=0)
FAULTY = replace(TIDY, faults=((LEAF, 'zero_checksum'),))
CONTIKI_KEY, OWN_KEY = bytes(range(16)), bytes.fromhex('f00dfeedc0ffee00f00dfeedc0ffee00')
CONTEXT = ['-o', f'6lowpan.context0:{PREFIX}']


@pytest.fixture
def command(tshark, tmp_path):
    """Runs in tmp_path."""
    environment = {**tshark.environment_for_ghctool(), 'TMPDIR': str(tmp_path / 'temporary')}
    (tmp_path / 'temporary').mkdir()

    def run(*arguments, stdin=b'', **variables):
        done = subprocess.run([GHCTOOL, 'verdict', *arguments], input=stdin, cwd=tmp_path,
                              env={**environment, **variables}, capture_output=True, timeout=300)
        assert not os.listdir(tmp_path / 'temporary')
        return done.returncode, done.stdout.decode(), done.stderr.decode()
    return run


@pytest.fixture
def save(tmp_path):
    def write(world, name='a.pcap'):
        network = Routed(0, world)
        (tmp_path / name).write_bytes(pcap(network.frames, world.link))
        return network
    return write


def rows(output):
    return [(row['finding'], row['applied']) for row in json.loads(output)['findings']]


@pytest.mark.parametrize('world, mended', [
    (TIDY, ['context']),
    (replace(TIDY, trailer='none'), ['fcs_absent', 'context']),
    (replace(TIDY, trailer='cc24xx', link=WPAN), ['check_fcs', 'fcs_format', 'context']),
    (replace(TIDY, trailer='crc32', lorh=.5, key=CONTIKI_KEY),
     ['fcs_format', 'no_key', 'decode_as', 'context'])])
def test_one_setting_after_another_is_found(command, save, tmp_path, world, mended):
    network = save(world)
    before = (tmp_path / 'a.pcap').read_bytes()
    status, output, errors = command('--json', 'a.pcap')
    report = json.loads(output)
    assert (status, errors, report['result']) == (0, '', 'pass')
    assert sorted(rows(output)) == sorted((name, True) for name in mended)
    assert report['frames']['judged'] == len(network.frames) - network.acknowledgements
    assert CONTEXT[1] in report['options'] and (tmp_path / 'a.pcap').read_bytes() == before


def test_screen_has_a_line_to_paste_and_a_filter(command, save, tshark, tmp_path):
    network = save(replace(FAULTY, trailer='crc32', key=CONTIKI_KEY), "it's here.pcap")
    status, output, _ = command("it's here.pcap")
    lines = [line.strip() for line in output.splitlines()]
    assert status == 1 and len(lines) <= 24 and 'default key of Contiki' in ' '.join(lines)
    assert any(line.startswith(f'{min(network.culprits)}: zero_checksum') for line in lines)
    _, _, name, *options = shlex.split(next(line for line in lines if line.startswith('tshark')))
    chosen = next(line for line in lines if line.startswith('Filter')).split(': ')[1]
    shown = tshark.fields(tmp_path / name, 'udp.checksum wpan.src64', *options, '-Y', chosen)
    assert set(shown) == {f'0x0000|{min(network.culprits)}'}


def test_nodes_with_one_finding_share_a_line(command, save):
    network = save(replace(TIDY, faults=((LEAF, 'zero_checksum'), (6, 'zero_checksum'))))
    output = command('a.pcap')[1]
    assert output.count('zero_checksum') == 1 and all(who in output for who in network.culprits)


def test_no_other_key_is_guessed_and_the_users_is_kept_secret(command, save, tmp_path):
    save(replace(TIDY, key=OWN_KEY))
    status, output, _ = command('--json', 'a.pcap')
    assert (status, rows(output), json.loads(output)['options']) == (3, [('no_key', False)], [])
    key = f'uat:ieee802154_keys:"{OWN_KEY.hex()}","1","No hash"'
    results = [command(*form, 'a.pcap', '--', '-o', option) for form, option in (
        (['--json'], key), (['--junit', 'out.xml'], key), ([], key[:-3]))]
    assert [status for status, _, _ in results] == [0, 0, 2]
    assert OWN_KEY.hex()[:12] not in repr(results) + (tmp_path / 'out.xml').read_text()


def test_users_setting_is_not_overridden(command, save):
    save(TIDY)
    wrong = '--', '-o', f'6lowpan.context0:{OTHER_PREFIX}'
    assert rows(command('--json', 'a.pcap', *wrong)[1]) == [('context', False)]
    assert 'another value, which stays' in ' '.join(command('a.pcap', *wrong)[1].split())


def test_statuses_of_several_captures(command, save, tmp_path):
    save(TIDY)
    save(FAULTY, 'faulty.pcap')
    save(replace(TIDY, lost=.1), 'lossy.pcap')
    (tmp_path / 'other.pcap').write_bytes(pcap([bytes(12) + b'\x08\x06' + bytes(28)], ETHERNET))
    for arguments, expected, results in (
            ('a.pcap lossy.pcap', 0, 'pass pass'), ('--strict lossy.pcap', 1, 'fail'),
            ('other.pcap a.pcap', 3, 'incomplete pass'),
            ('faulty.pcap other.pcap', 1, 'fail incomplete'), ('gone.pcap faulty.pcap', 2, 'fail')):
        status, output, errors = command('--json', *arguments.split())
        assert [json.loads(line)['result'] for line in output.splitlines()] == results.split()
        assert status == expected and ('gone.pcap' in errors) == (status == 2)


def test_junit_has_a_case_for_each_node(command, save, tmp_path):
    name = '<a & "b">\x01 $(touch x) é.pcap'
    network = save(replace(TIDY, faults=((ROUTER, 'port'),)), name)
    status, output, _ = command('--json', '--junit', 'out.xml', name, 'gone.pcap')
    assert status == 2 and json.loads(output)['capture'] == name and not (tmp_path / 'x').exists()
    suite, unread = ElementTree.parse(tmp_path / 'out.xml').getroot()
    assert suite.get('name').startswith('<a & "b">') and suite.get('failures') == '1'
    assert {case.get('name') for case in suite} == {
        'Set-up', 'Unclear', *(node.address.hex(':') for node in network.pans[0].values())}
    assert {case.get('name') for case in suite.iterfind('*[failure]')} == network.culprits
    assert unread.get('errors') == '1'


def test_profile_has_the_settings_and_is_never_overwritten(command, save, tshark, tmp_path):
    save(replace(TIDY, trailer='crc32', lorh=.5, key=CONTIKI_KEY))
    assert command('--profile', 'Lab 1', 'a.pcap')[0] == 0
    status, output, _ = command('--json', 'a.pcap', '--', '-C', 'Lab 1')
    assert (status, rows(output)) == (0, [])
    assert 'ghc.finding' in (tshark.config / 'profiles' / 'Lab 1' / 'preferences').read_text()
    for name, message in ('Lab 1', 'exists'), ('../up', 'name'):
        status, output, errors = command('--profile', name, 'a.pcap')
        assert (status, output) == (2, '') and message in errors


def test_standard_input_and_a_cut_file(command, save, tmp_path):
    save(replace(FAULTY, trailer='none'))
    whole = (tmp_path / 'a.pcap').read_bytes()
    status, output, _ = command('--json', '-', stdin=whole)
    assert (status, rows(output)[-1]) == (1, ('zero_checksum', False))
    status, output, errors = command('--json', '-', stdin=whole[:-3])
    assert status == 2 and ('zero_checksum', False) in rows(output) and 'cut short' in errors


def test_setting_that_only_late_frames_need(command, tmp_path):
    late = Routed(0, TIDY).frames
    (tmp_path / 'a.pcap').write_bytes(pcap([min(late, key=len)] * 6000 + late, TIDY.link))
    status, output, _ = command('--json', 'a.pcap')
    assert (status, rows(output)) == (0, [('context', True)])


@pytest.mark.parametrize('arguments, variables, message', [
    ('', {}, 'needs a capture'),
    ('a.pcap', {'PATH': '/nowhere'}, 'tshark was not found. Install it'),
    ('a.pcap', {'WIRESHARK_PLUGIN_DIR': '/nowhere'}, 'tshark has no GHC plugin'),
    ('text.txt', {}, 'text.txt: '),
    ('a.pcap -- -w a.pcap', {}, '-w cannot go to tshark'),
    ('a.pcap -- -o no.such:1', {}, 'no.such'),
    ('--junit a.pcap a.pcap', {}, 'would overwrite'),
    ('--junit a.pcap text.txt', {}, 'would overwrite')])
def test_misuse_is_explained(command, save, tmp_path, arguments, variables, message):
    save(TIDY)
    before = (tmp_path / 'a.pcap').read_bytes()
    (tmp_path / 'text.txt').write_text('no capture\n')
    status, output, errors = command(*arguments.split(), **variables)
    assert (status, output) == (2, '') and message in errors
    assert (tmp_path / 'a.pcap').read_bytes() == before
