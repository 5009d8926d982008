# SPDX-License-Identifier: GPL-2.0-or-later
"""What users wrote and stored with an earlier release keeps working. Never edit test/released."""
import random
import re
import shutil
import subprocess

import pytest

from captures.rebuild import ccnx_dialogue, roger_call
from harness import BUILD, PROJECT, report, statistics, verdict
from senders.internet import udp
from senders.lowpan.compress import Sender
from senders.lowpan.links import ETHERNET, RAW_IPV6, WPAN_FCS, ethernet, with_fcs, wpan
from senders.lowpan.mistakes import SENDERS, meaning
from senders.lowpan.packet import (UDP, IPv6, capability_option, datagram, echo,
                                   neighbor_discovery)
from senders.lowpan.traffic import frames_for

RELEASE_1, RELEASE_2, RELEASE_3 = (PROJECT / 'test' / 'released' / version for version in '123')


# This total was less than the sum of its rows. What it had taken off is now in "Bytes added".
CORRECTED = {('ccnxz statistic', 'Bytes saved', '21')}


def names_today(tshark):
    counts = statistics(tshark, 'rfc7400-examples', '-o', 'ghc.analyze_savings:TRUE')
    ccnx_counts = statistics(tshark, 'ccnx-example', protocol='ccnxz')
    defaults = re.findall(r'^#((?:ghc|ccnxz?|roger)\.\S+): (.*)',
                          tshark.run('-G', 'defaultprefs').decode(), re.M)
    return {*(('protocol', row[2]) for row in report(tshark, 'protocols')),
            *(('field', *row[2:4]) for row in report(tshark, 'fields') if row[0] == 'F'),
            *(('value', *row[1:4]) for row in report(tshark, 'values')),
            *(('table', row[0], row[2]) for row in report(tshark, 'dissector-tables')),
            *(('preference', name, value or '-') for name, value in defaults),
            *(('statistic', row, str(count)) for row, count in counts.items()),
            *(('ccnxz statistic', row, str(count)) for row, count in ccnx_counts.items()),
            *(('flag', command, flag) for command in ('ghctool', 'ccnxztool', 'rogertool')
              for flag in re.findall(r'^ +(?:-., )?(--[\w-]+)', subprocess.check_output(
                  [BUILD / 'run' / command, '--help'], text=True), re.M))}


def rows_of(table):
    return [tuple(line.split('\t')) for line in table.read_text().splitlines()
            if not line.startswith('#')]


@pytest.mark.parametrize('release, count', [(RELEASE_1, 200), (RELEASE_2, 583), (RELEASE_3, 673)],
                         ids='123')
def test_names(tshark, release, count):
    released = set(rows_of(release / 'names.tsv'))
    assert len(released) == count and released - names_today(tshark) <= CORRECTED


@pytest.mark.parametrize('dialect', ['auto', 'rfc7400', 'draft05', 'ns3'])
def test_dialects_that_release_1_stored(tshark, dialect):
    (tshark.config / 'preferences').write_text(f'ghc.dialect: {dialect}\n')
    assert f'ghc.dialect: {dialect}\n' in tshark.run('-G', 'currentprefs').decode()


@pytest.fixture
def stored(tshark):
    shutil.copytree(RELEASE_1, tshark.config, dirs_exist_ok=True)
    return tshark


def test_preferences_and_columns_of_release_1(stored):
    assert set(stored.fields('draft05-examples', 'ghc.dialect ghc.fault')) == {'draft05|'}
    line = stored.text('rfc7400-examples', '-o', 'ghc.dialect:auto').splitlines()[3]
    assert ' '.join(line.split()[5:12]) == 'ICMPv6 68 26 48 26 0 Neighbor'


def test_colors_and_buttons_of_release_1(stored):
    colors = [set(stored.fields(name, 'frame.coloring_rule.name', '--color', '-o',
                                'ghc.dialect:auto')) for name in ('malformed', 'rfc7400-examples')]
    assert colors == [{'GHC fault'}, {'GHC', 'GHC bad checksum or hint'}]
    buttons = re.findall(r'^"TRUE",".*?","(.*?)"', (RELEASE_1 / 'dfilter_buttons').read_text(),
                         re.M)
    assert len(buttons) == 4
    assert stored.text('joining-host', '-Y', ' || '.join(f'({button})' for button in buttons))


def test_decode_as_entries_of_release_1(stored):
    paged = b'\xf1' + Sender().compress([IPv6(), echo(b'')])
    assert stored.fields([wpan(paged)], 'frame.protocols') == ['wpan:6lowpan:ghc:ipv6:icmpv6']
    assert stored.fields([ethernet(paged, bytes(6), bytes(6), 34997)], 'ghc.nhc',
                         link=ETHERNET) == ['0xdf']
    packet = datagram([IPv6(), neighbor_discovery(133, capability_option(15))])
    assert stored.fields([packet[:6] + bytes([253]) + packet[7:]], '6cio.g',
                         link=RAW_IPV6)[0] in ('1', 'True')


def test_preferences_of_release_2(tshark):
    shutil.copytree(RELEASE_2, tshark.config, dirs_exist_ok=True)
    current = tshark.run('-G', 'currentprefs').decode()
    settings = re.findall(r'^\w+\.\w+: .*\n', (RELEASE_2 / 'preferences').read_text(), re.M)
    assert len(settings) == 12 and [line for line in settings if line not in current] == []
    line = tshark.text('rfc7400-examples', '-o', 'ghc.dialect:auto').splitlines()[3]
    assert ' '.join(line.split()[5:13]) == 'ICMPv6 68 26 48 26 0 rfc7400 Neighbor'


def test_colors_and_buttons_of_release_2(tshark):
    shutil.copy(RELEASE_2 / 'colorfilters', tshark.config)
    assert [set(tshark.fields(name, 'frame.coloring_rule.name', '--color'))
            for name in ('malformed', 'rfc7400-examples')] == [
        {'GHC error', 'GHC warning'}, {'GHC', 'GHC bad checksum or hint'}]
    buttons = re.findall(r'^"TRUE",".*?","(.*?)"', (RELEASE_2 / 'dfilter_buttons').read_text(),
                         re.M)
    assert len(buttons) == 4
    assert tshark.text('joining-host', '-Y', ' || '.join(f'({button})' for button in buttons))


@pytest.mark.parametrize('release', [RELEASE_2, RELEASE_3], ids='23')
def test_decode_as_entries_of_later_releases(tshark, release):
    shutil.copy(release / 'decode_as_entries', tshark.config)
    frames = [udp(ccnx_dialogue()[0][1], ports=(40000, 7000)),
              udp(roger_call()[0][1], ports=(40000, 5566))]
    assert tshark.fields(frames, 'frame.protocols', link=ETHERNET) == [
        'eth:ethertype:ip:udp:ccnx', 'eth:ethertype:ip:udp:roger:sip']


def test_profile_of_release_3(tshark):
    shutil.copytree(RELEASE_3, tshark.config, dirs_exist_ok=True)
    current = tshark.run('-G', 'currentprefs').decode()
    settings = re.findall(r'^\w+\.\w+: .*\n', (RELEASE_3 / 'preferences').read_text(), re.M)
    assert len(settings) == 14 and [line for line in settings if line not in current] == []
    auto = '-o', 'ghc.dialect:auto'
    assert tshark.text('interop', *auto).splitlines()[2].split()[6] == 'context'
    assert set(tshark.fields('malformed', 'frame.coloring_rule.name', '--color', *auto)) == {
        'GHC error', 'GHC warning'}
    buttons = re.findall(r'^"TRUE",".*?","(.*?)"', (RELEASE_3 / 'dfilter_buttons').read_text(),
                         re.M)
    assert len(buttons) == 4 and all(tshark.text('interop', '-Y', button, *auto)
                                     for button in buttons)


def findings_today(tshark):
    """Of captures that give each kind of row."""
    ping, = frames_for([IPv6(), echo()])
    off = [meaning(Sender(), IPv6(dst='fe80::1234:5678'), IPv6(), UDP(data=bytes([n])))
           for n in range(3)]
    weak = meaning(Sender(), IPv6('fe80::200:ff:fe00:1'), IPv6(), UDP())
    mistaken = [make(random.Random(n))[0] for n, make in enumerate(SENDERS.values())]
    faults = [wpan(bytes.fromhex('7f33' + code), bytes([1, n])) for n, code in enumerate((
        'df 7f', 'df 05aa', 'df afc7', 'df', 'b0 11 02aabb', 'd0 0fa0', 'b8 11 90'))]
    rows = [row for capture in (
        'interop', 'draft05-examples', 'like-ns3', off, [off[0], weak], mistaken, faults,
        [ping + b'\x60\xaa'], [wpan(b'\0\0')], frames_for([IPv6(), UDP(swap_checksum=True)]),
        frames_for([IPv6(), neighbor_discovery(133, b'\x24\0' + bytes(6))]),
        [wpan(bytes.fromhex('7f33df 7f'), n.to_bytes(2, 'big')) for n in range(300)])
        for row in verdict(tshark, capture, '--disable-heuristic', 'zbee_nwk_wpan')]
    rows += verdict(tshark, [ping[:-1] + b'\x7f\1\2', with_fcs(ping)], '-o',
                    'wpan.802154_fcs_ok:FALSE', link=WPAN_FCS)
    return {row[1].rstrip('?') for row in rows} | {row[1] for row in rows}


def test_verdict_of_release_3(tshark):
    released = rows_of(RELEASE_3 / 'verdict.tsv')
    heading = re.search(r'^ # \|.*', tshark.text('interop', '-qz', 'ghc,verdict'), re.M)[0]
    assert [name.strip() for name in heading.split('|')[:-1]] == [
        name for kind, name in released if kind == 'column']
    findings = {name for kind, name in released if kind == 'finding'}
    assert len(findings) > 30 and findings <= findings_today(tshark)
