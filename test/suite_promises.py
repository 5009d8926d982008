"""What the verdict promises, held against the record of a simulated network.
$GHC_VERDICT_SEEDS sets the number of runs of each world.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import os
import re
import shlex
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

from harness import DECODE_AS, json_verdict, verdict
from senders.lowpan.links import WPAN
from senders.lowpan.routed import (LEAF, OTHER_PREFIX, PREFIX, ROUTER, ROUTER_FAULTS, SENDER_FAULTS,
                                   WITHOUT_FCS, Routed, World)

SEEDS = pytest.mark.parametrize('seed', range(int(os.environ.get('GHC_VERDICT_SEEDS', 1))))
SET = '-o', f'6lowpan.context0:{PREFIX}'
KEY = bytes.fromhex('f00dfeedc0ffee00f00dfeedc0ffee00')


def capture_of(tshark, network):
    return Path(tshark.path(network.frames, network.world.link))


def blamed(report):
    return {(row['who'], row['finding']) for row in report['findings'] if row['blame'] == 'node'}


def set_up(report):
    return [row for row in report['findings'] if row['blame'] == 'set_up']


def check_accounts(network, report):
    frames, rows = report['frames'], report['findings']
    assert frames['total'] == len(network.frames)
    assert frames['judged'] + frames['unread'] + frames['other'] == frames['total']
    assert network.world.damaged or frames['other'] == network.acknowledgements
    assert bool(frames['unread']) == any(row['unread'] for row in rows)
    assert all(0 < row['packets'] <= row['out_of'] for row in rows)


SOUND = {
    'lossy': World(lost=.1, repeated=.2),
    'damaged': World(damaged=.05),
    'damaged without an FCS': replace(WITHOUT_FCS, damaged=.05, packets=400),
    'elided checksums': World(elided=.7, lost=.1),
    '6LoRH': World(lorh=.5),
    'renumbered': World(renumbered=True, lost=0),
    'renumbered, with losses': World(renumbered=True, lost=.3),
}


@SEEDS
@pytest.mark.parametrize('name', SOUND)
def test_sound_network_blames_no_one(tshark, name, seed):
    network = Routed(seed, SOUND[name])
    report = json_verdict(tshark, capture_of(tshark, network), *SET, *DECODE_AS)
    check_accounts(network, report)
    assert not blamed(report) and (not set_up(report) or name == 'renumbered, with losses')


def test_no_fault_is_said_only_if_all_was_read(tshark):
    whole, lossy = (verdict(tshark, capture_of(tshark, Routed(0, World(lost=lost))), *SET)
                    for lost in (0, .05))
    assert [row[:2] + row[5:] for row in whole] == [
        ['6 nodes', 'sound', 'Nothing: no fault was found']]
    assert [row[1] for row in lossy] == ['incomplete', 'sound'] and 'no fault' not in lossy[1][5]
    assert lossy[0][2] + lossy[1][2] == lossy[0][3] == lossy[1][3]


@SEEDS
@pytest.mark.parametrize('world', [World(), WITHOUT_FCS], ids=['FCS', 'no FCS'])
@pytest.mark.parametrize('fault', SENDER_FAULTS)
def test_faulty_leaf_behind_sound_routers(tshark, fault, world, seed):
    network = Routed(seed, replace(world, faults=((LEAF, fault),)))
    report = json_verdict(tshark, capture_of(tshark, network), *SET, *DECODE_AS)
    check_accounts(network, report)
    assert blamed(report) == {(*network.culprits, fault)} and not set_up(report)
    assert report['result'] == 'fail'


@SEEDS
@pytest.mark.parametrize('fault', ROUTER_FAULTS)
def test_router_that_changes_what_it_forwards(tshark, fault, seed):
    network = Routed(seed, World(faults=((ROUTER, fault),)))
    report = json_verdict(tshark, capture_of(tshark, network), *SET)
    assert blamed(report) == {(*network.culprits, 'changed_in_transit')} and not set_up(report)
    assert ROUTER_FAULTS[fault] in report['findings'][0]['advice']


@pytest.mark.parametrize('passes', [(), ('-2',)], ids=['one pass', 'two passes'])
def test_tree_links_a_change_to_the_earlier_frame(tshark, passes):
    network = Routed(0, World(faults=((ROUTER, 'zeros'),), lost=0, repeated=0))
    capture = capture_of(tshark, network)
    row = json_verdict(tshark, capture, *SET)['findings'][0]
    noted = [line.split('|') for line in tshark.fields(
        capture, 'frame.number ghc.evidence.frame wpan.src64 _ws.expert.message', *SET, *passes,
        '-o', 'ghc.diagnose_plain:TRUE', '-Y', 'ghc.changed_in_transit')]
    later, earlier, _, messages = noted[0]
    assert {line[2] for line in noted} == network.culprits and len(noted) == row['packets']
    sentence = row['advice'].partition('again. ')[2]
    assert f'in frame {earlier} and sends it on in frame {later}' in sentence
    assert sentence in messages
    assert re.search(r'step wrongly: "\d+\.\.\d+.*zero', sentence, re.I)
    assert not tshark.text(capture, *SET, '-Y', 'ghc.changed_in_transit')


def test_two_faulty_leaves_do_not_outvote_the_context(tshark):
    network = Routed(0, World(faults=((LEAF, 'context'), (LEAF + 1, 'context'))))
    report = json_verdict(tshark, capture_of(tshark, network), *SET)
    assert blamed(report) == {(who, 'context') for who in network.culprits} and not set_up(report)


def follow(advice, capture):
    """Does what the row prints, and returns the new capture and the options."""
    if command := re.match(r'Run (editcap -T \S+) IN OUT', advice):
        subprocess.run([*command[1].split(), capture, f'{capture}.out'], check=True)
        return Path(f'{capture}.out'), []
    options = re.search(r' (-[od] .*?), or (in|under) ', advice)[1]
    return capture, shlex.split(options.replace('KEY', KEY.hex()))


MISREAD = {
    'context unset': (World(), [], ['context']),
    'context wrong': (World(), ['-o', f'6lowpan.context0:{OTHER_PREFIX}'], ['context']),
    'CRC-32': (World(trailer='crc32'), SET, ['fcs_format']),
    'CRC-16': (World(), [*SET, '-o', 'wpan.fcs_format:cc24xx'], ['fcs_format']),
    'zeros': (World(trailer='zeros'), SET, ['fcs_format']),
    'no FCS': (World(trailer='none'), [], ['fcs_absent', 'context']),
    'FCS left on': (World(link=WPAN), [], ['check_fcs', 'context']),
    'metadata left on': (World(trailer='cc24xx', link=WPAN), SET, ['check_fcs', 'fcs_format']),
    'metadata and key': (World(trailer='cc24xx', key=KEY), [], ['fcs_format', 'no_key', 'context']),
    'wrong key': (World(key=KEY), [*SET, '-o', f'uat:ieee802154_keys:"{"11" * 16}","1","No hash"'],
                  ['wrong_key']),
    'page 1': (World(lorh=.5), SET, ['decode_as']),
}


@SEEDS
@pytest.mark.parametrize('name', MISREAD)
def test_following_the_advice_removes_its_row(tshark, name, seed):
    world, options, expected = MISREAD[name]
    network, followed = Routed(seed, world), []
    capture, options = capture_of(tshark, network), list(options)
    for _ in range(len(expected) + 1):
        report = json_verdict(tshark, capture, *options)
        check_accounts(network, report)
        assert not blamed(report)
        for row in set_up(report)[:1]:
            capture, more = follow(row['advice'], capture)
            assert more == row['options'] or 'key' in row['finding']
            options += more
            followed.append(row['finding'])
    assert followed == expected and report['result'] == 'pass'


@pytest.mark.parametrize('options', [(), SET], ids=['unset', 'set'])
def test_one_preference_cannot_serve_two_pans(tshark, options):
    network = Routed(0, World(prefixes=(PREFIX, OTHER_PREFIX)))
    report = json_verdict(tshark, capture_of(tshark, network), *options)
    assert not blamed(report) and len(set_up(report)) == (1 if options else 2)
    assert sum('one preference serves all PANs' in row['advice'] for row in set_up(report)) == 1


@SEEDS
@pytest.mark.parametrize('world', [
    World(faults=((LEAF, 'swapped_addresses'), (ROUTER, 'port'), (6, 'universal_local_bit'))),
    replace(WITHOUT_FCS, renumbered=True, damaged=.03, lorh=.2, faults=((LEAF, 'tag_reused'),))],
    ids=['faults', 'untidy'])
def test_every_way_gives_the_same_rows(tshark, world, seed):
    capture = capture_of(tshark, Routed(seed, world))
    rows = verdict(tshark, capture)
    _, reply = tshark.sharkd(('load', {'file': str(capture)}),
                             ('tap', {'tap0': 'nstat:ghc,verdict'}))
    assert len(rows) > 3 and rows == [row[1:] for row in reply['taps'][0]['tables'][0]['i']]
    assert rows == verdict(tshark, capture, '-2')
    assert rows == verdict(tshark, capture, '-2', '-o', 'ghc.diagnose_plain:TRUE')


def test_filters_choose_frames_and_change_no_finding(tshark):
    network = Routed(0, World(faults=((ROUTER, 'port'),)))
    capture, (router,) = capture_of(tshark, network), network.culprits
    rows = json_verdict(tshark, capture)['findings']
    assert [row['finding'] for row in rows[:3]] == ['context', 'changed_in_transit', 'incomplete']
    for row in rows:
        shown = tshark.fields(capture, 'frame.number', '-Y', row['filter'])
        assert (len(shown), int(shown[0])) == (row['packets'], row['first_frame'])
        alone, = json_verdict(tshark, capture, display_filter=',' + row['filter'])['findings']
        assert {**alone, 'out_of': 0} == {**row, 'out_of': 0}
    assert rows[1] in json_verdict(tshark, capture,
                                   display_filter=f',wpan.src64 == {router}')['findings']
