"""The manual and the profile against the real programs.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import os
import re
import shlex
import shutil
import subprocess

import pytest

from captures.rebuild import all_frames
from harness import CAPTURES, GHCTOOL, PROJECT, code_blocks, report, shell_blocks
from senders.lowpan.compress import Sender
from senders.lowpan.links import pcap, read_pcap, secured
from senders.lowpan.mistakes import SENDERS
from senders.lowpan.packet import IPv6, echo

PAGES = [PROJECT / 'README.md', *sorted((PROJECT / 'docs').glob('*.md'))]
TRANSCRIPTS = [pytest.param(transcript, id=page.name)
               for page in PAGES for transcript in code_blocks(page, 'console')]
REFERENCE = (PROJECT / 'docs' / 'reference.md').read_text()


def start_shell(tshark, script):
    """In a folder like the checkout, with the built plugins and commands as if installed."""
    if not (tshark.folder / 'test').exists():
        shutil.copytree(CAPTURES, tshark.folder / 'test' / 'captures')
    prelude = (f'tshark() {{ {shlex.join(tshark.command(shutil.which("tshark")))} "$@"; }}\n'
               f'PATH={shlex.quote(str(GHCTOOL.parent))}:$PATH\n')
    return subprocess.Popen(['bash', '-ec', prelude + script], cwd=tshark.folder, text=True,
                            env=tshark.environment_for_ghctool(), stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT)


def shell(tshark, script):
    with start_shell(tshark, script) as running:
        printed = running.stdout.read()
    return subprocess.CompletedProcess(script, running.returncode, printed)


@pytest.mark.parametrize('transcript', TRANSCRIPTS)
def test_commands_print_what_the_manual_shows(tshark, transcript):
    """The lines shown must come in that order. A line of ... stands for any others, and one that
    ends in ... for a longer one."""
    for command, shown in re.findall(r'^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)', transcript, re.M):
        pattern = ''.join('(?:.*\n)*' if line == '...' else
                          re.escape(line.removesuffix(' ...')) + '.*' * line.endswith(' ...') + '\n'
                          for line in (' '.join(line.split()) for line in shown.splitlines()))
        printed = ''.join(' '.join(line.split()) + '\n'
                          for line in shell(tshark, command).stdout.splitlines())
        assert re.fullmatch(pattern, printed), printed


def test_ci_check(tshark, stock):
    usual, strict, optimal, *others = shell_blocks(PROJECT / 'docs' / 'ci.md')

    def outcome(wireshark, name, check=usual):
        shutil.copy(CAPTURES / f'{name}.pcap', wireshark.folder / 'capture.pcap')
        done = shell(wireshark, check + 'echo went on')
        return done.returncode == 0, 'went on' in done.stdout, 'Reserved code' in done.stdout

    for each in usual, strict, optimal, *others:
        assert outcome(tshark, 'joining-host', each) == (each != optimal, each != optimal, False)
        assert outcome(tshark, 'malformed', each) == (False, False, True)
    assert len(list(read_pcap((tshark.folder / 'datagrams.pcap').read_bytes()))) > 0
    assert outcome(stock, 'joining-host') == (False, False, False)
    assert [outcome(tshark, 'rfc7400-examples', check)[0] for check in (usual, strict)] == [
        True, False]
    shortest = next(read_pcap((CAPTURES / 'rfc7400-examples.pcap').read_bytes()))
    (tshark.folder / 'capture.pcap').write_bytes(pcap([shortest]))
    assert shortest.endswith(bytes.fromhex('049b006bde82'))
    assert shell(tshark, optimal).returncode == 0


def test_the_tours_filter_finds_a_bad_checksum_that_has_no_cause(tshark):
    shown = re.search(r"-Y '(ghc.*)'", (PROJECT / 'tools/lib/tour.sh').read_text())[1]
    assert tshark.fields('rfc7400-examples', 'icmpv6.type ghc.cause', '-Y', shown) == ['134|']


def test_a_serial_log(tshark):
    """A pseudo-terminal stands in for the port. The frames show while it is still open."""
    node, port = os.openpty()
    script, = shell_blocks(PROJECT / 'docs' / 'live.md')
    with start_shell(tshark, script.replace('/dev/ttyACM0', os.ttyname(port)).replace(
            '\n', '\necho ready\n', 1)) as running:
        assert running.stdout.readline() == 'ready\n'
        os.write(node, b'rx: 41 c8 01 cd ab ff ff 24 20 00 fe ff da 1c 00 7f 3b 1a df 04 9b 00 '
                 b'6b de 82\r\n' * 2)
        shown = running.stdout.readline()
        os.close(node)
        running.stdout.read()
    os.close(port)
    assert 'RPL Control' in shown


def test_other_commands_are_the_projects_scripts():
    """Those of the pages that are left out have tests that run them."""
    lines = [line for page in PAGES
             if page.name not in ('installing.md', 'ci.md', 'ghctool.md', 'live.md')
             for block in shell_blocks(page) for line in block.splitlines()]
    assert lines and all(shutil.which(PROJECT / line.split()[0]) for line in lines)


@pytest.mark.parametrize('page', PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r'\]\((?!https?:)([^)#]*)#?([^)]*)', page.read_text()):
        target = page.parent / file if file else page
        assert target.exists() and (not anchor or anchor in [
            re.sub(r'[^\w -]', '', heading).replace(' ', '-').lower()
            for heading in re.findall(r'^#+ (.*)', target.read_text(), re.M)]), (file, anchor)


def table(heading):
    section = REFERENCE.split(f'## {heading}\n')[1].split('\n## ')[0]
    return {name: second for names, second in re.findall(r'^\| (`.*?) \| (.*?) \|', section, re.M)
            for name in re.findall(r'`(.*?)`', names)}


def causes(tshark):
    return {row[2].removeprefix('ghc.cause.') for row in report(tshark, 'fields')
            if row[2].startswith('ghc.cause.') and row[3] == 'FT_NONE'}


def test_reference_has_every_field_and_expert_item(tshark):
    registered = {row[2]: row[3] for row in report(tshark, 'fields')
                  if row[0] == 'F' and row[4] in ('ghc', '6cio')}
    kinds = {'FT_BYTES': 'bytes', 'FT_BOOLEAN': 'boolean', 'FT_IPv6': 'address',
             'FT_STRING': 'string', 'FT_FRAMENUM': 'frame'}
    assert table('Fields') == {name: kinds.get(kind, 'number')
                               for name, kind in registered.items() if kind != 'FT_NONE'}
    assert set(table('Expert items')) | {f'ghc.cause.{name}' for name in causes(tshark)} == {
        name for name in registered if registered[name] == 'FT_NONE'}


def test_reference_has_the_severities(tshark):
    words = {0x200000: 'chat', 0x400000: 'note', 0x600000: 'warning', 0x800000: 'error'}
    seen = {name: words[item[1]] for capture in CAPTURES.glob('*.pcap')
            for found in tshark.experts(capture) for name, item in found.items()}
    assert len(seen) > 20 and seen.items() <= {
        *table('Expert items').items(), *((f'ghc.cause.{name}', 'warning') for name in SENDERS),
        ('ghc.cause.context', 'warning')}


def test_reference_has_the_values(tshark):
    values = {(row[1], row[2], row[3]) for row in report(tshark, 'values') if row[0] == 'V'}
    for field, number, name in values:
        if field == 'ghc.op' or (field == 'ghc.backref.source' and '+' not in name):
            assert f'{int(number, 0)} "{name}"' in REFERENCE
    assert len([value for value in values if value[0] == 'ghc.op']) == 8


def test_reference_has_every_preference(tshark):
    defaults = re.findall(r'^#((?:ghc|6cio)\.\w+): (.*)', tshark.run('-G', 'defaultprefs').decode(),
                          re.M)
    assert table('Preferences') == {name: f'`{value}`' for name, value in defaults}


def test_profile(tshark):
    shutil.copytree(PROJECT / 'profiles', tshark.config / 'profiles')
    line = tshark.text('rfc7400-examples', '-C', 'GHC').splitlines()[3]
    assert line.split()[5:7] == ['ICMPv6', 'Neighbor']
    assert [line.split()[6] for line in tshark.text('interop', '-C', 'GHC').splitlines()[:3]] == [
        'Set', 'Not', 'context']
    widths = re.findall(r', (\d+)', (PROJECT / 'profiles/GHC/recent').read_text())
    assert sum(map(int, widths)) <= 1366 - 40
    colored = [set(tshark.fields(name, 'frame.coloring_rule.name', '-C', 'GHC', '--color'))
               for name in ('malformed', 'joining-host', 'rfc7400-examples')]
    assert colored == [{'GHC error', 'GHC warning'}, {'GHC', '6CIO', ''},
                       {'GHC', 'GHC bad checksum or hint'}]
    rule = (PROJECT / 'profiles/GHC/colorfilters').read_text().splitlines()[1]
    assert set(re.findall(r'\w+\.\w+', rule)) - {'ghc.fault'} == {
        name for name, severity in table('Expert items').items() if severity == 'error'}
    buttons = re.findall(r'^"TRUE",".*?","(.*?)"',
                         (PROJECT / 'profiles/GHC/dfilter_buttons').read_text(), re.M)
    assert len(buttons) == 4
    assert all(tshark.text(all_frames(), '-C', 'GHC', '-Y', button) for button in buttons)


def test_the_manual_has_every_row_of_the_verdict():
    """The names are the first string of a row in the table of findings, or of a cure."""
    source = ''.join(file.read_text() for file in PROJECT.glob('plugins/epan/ghc/verdict/*.c'))
    names = set(re.findall(r'(?:^ +\{|cure(?:_new)?\(\s*sheet(?:->scope)?, |name = )"(\w[\w ]+)"',
                           source, re.M))
    pages = (PROJECT / 'docs/verdict.md').read_text() + (PROJECT / 'docs/interop.md').read_text()
    assert len(names) > 20 and {name for name in names if f'`{name}`' not in pages} == set()


def test_the_manuals_option_for_a_key(tshark):
    key = '5a' * 16
    option = re.search(r"^\| Wi-SUN.*`(-o .*)`", (PROJECT / 'docs/verdict.md').read_text(), re.M)
    frame = secured(Sender().compress([IPv6(), echo()]), bytes(8), b'\0\2', bytes.fromhex(key))
    options = shlex.split(option[1].replace('KEY', key).replace('INDEX', '1'))
    assert tshark.fields([frame], 'icmpv6.type', *options) == ['128']


def test_the_manual_has_every_cause(tshark):
    page = (PROJECT / 'docs/interop.md').read_text()
    listed = re.findall(r'^\| `(\w+)` \| (?:It|The) ', page, re.M)
    assert set(listed) == causes(tshark) > set(SENDERS)


@pytest.mark.parametrize('plugin', ['ccnx', 'roger'])
def test_a_plugins_page_has_its_findings_and_preferences_and_no_other_names(tshark, plugin):
    named = set(re.findall(rf'`({plugin}z?\.[\w.]+)', (PROJECT / f'docs/{plugin}.md').read_text()))
    fields = {row[2]: row[3] for row in report(tshark, 'fields')
              if row[0] == 'F' and row[4].startswith(plugin)}
    preferences = set(re.findall(rf'^#({plugin}z?\.\w+):',
                                 tshark.run('-G', 'defaultprefs').decode(), re.M))
    findings = {name for name, kind in fields.items() if kind == 'FT_NONE'}
    assert findings | preferences <= named <= {*fields, *preferences, f'{plugin}.so'}
