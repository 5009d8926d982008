"""Runs the real tshark, sharkd and ghctool of the build in $GHC_BUILD.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from senders.lowpan.links import ETHERNET, WPAN, pcap, read_pcap

PROJECT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get('GHC_BUILD', PROJECT / 'build' / 'test'))
CAPTURES = PROJECT / 'test' / 'captures'
PLUGINS = BUILD / 'run' / 'plugins'
GHCTOOL = BUILD / 'run' / 'ghctool'
# A sanitized plugin needs the sanitizer's runtime in a program that was built without it.
PRELOAD = os.environ.get('GHC_PRELOAD', '')
DECODE_AS = ('-d', 'wpan.panid==0xabcd,6lowpan')
WARNING = 0x600000


def dialect(name):
    return '-o', f'ghc.dialect:{name}'


class Wireshark:
    """A capture is a list of frames, a path, or the name of a bundled capture."""

    def __init__(self, folder, plugins=PLUGINS):
        self.folder, self.plugins = folder, plugins
        self.config = folder / 'config'
        self.config.mkdir(exist_ok=True)
        self.environment = {
            'WIRESHARK_DEBUG_WMEM_OVERRIDE': 'strict', **os.environ,
            'WIRESHARK_ABORT_ON_DISSECTOR_BUG': '1', 'WIRESHARK_ABORT_ON_TOO_MANY_ITEMS': '1',
            # No capture helpers: one that inherits the sanitizer's runtime hangs as it exits.
            'WIRESHARK_EXTCAP_DIR': str(folder / 'no-extcap'),
            # Reading its dictionaries for other protocols is a third of tshark's start-up.
            'WIRESHARK_DATA_DIR': str(folder / 'no-data'),
            # Huge pages for the heap take another fifth off.
            'GLIBC_TUNABLES': 'glibc.malloc.hugetlb=1:glibc.malloc.top_pad=16777216',
            'HOME': str(folder), 'WIRESHARK_CONFIG_DIR': str(self.config), 'LC_ALL': 'C.UTF-8'}

    def command(self, *program):
        preload = ['env', f'LD_PRELOAD={PRELOAD}', 'ASAN_OPTIONS=detect_leaks=0'] if PRELOAD else []
        return [str(PROJECT / 'tools' / 'with-plugins'), str(self.plugins), *preload, *program]

    def environment_for_ghctool(self):
        """The tshark that it starts needs the sanitizer's runtime too."""
        if not PRELOAD:
            return self.environment
        wrapper = self.folder / 'bin' / 'tshark'
        wrapper.parent.mkdir(exist_ok=True)
        wrapper.write_text(f'#!/bin/sh\nLD_PRELOAD={PRELOAD} ASAN_OPTIONS=detect_leaks=0 '
                           f'exec {shutil.which("tshark")} "$@"\n')
        wrapper.chmod(0o755)
        return {**self.environment, 'PATH': f'{wrapper.parent}:{os.environ["PATH"]}'}

    def run(self, *arguments, program='tshark', wrapper=(), stdin=None):
        done = subprocess.run([*wrapper, *self.command(program), *arguments], input=stdin,
                              env=self.environment, capture_output=True, timeout=900)
        assert done.returncode == 0, done.stderr.decode(errors='replace')[-4000:]
        assert program != 'tshark' or not done.stderr, done.stderr.decode(errors='replace')[:4000]
        return done.stdout

    def path(self, capture, link=WPAN):
        if isinstance(capture, str):
            return str(CAPTURES / f'{capture}.pcap')
        if isinstance(capture, Path):
            return str(capture)
        (self.folder / 'input.pcap').write_bytes(pcap(capture, link))
        return str(self.folder / 'input.pcap')

    def text(self, capture, *options, link=WPAN, **more):
        return self.run('-n', '-r', self.path(capture, link), *options, **more).decode()

    def fields(self, capture, names, *options, **more):
        """One line for each frame, with | between the fields."""
        wanted = [word for name in names.split() for word in ('-e', name)]
        return self.text(capture, '-T', 'fields', '-E', 'separator=|', *wanted, *options,
                         **more).splitlines()

    def datagrams(self, capture, *options, link=WPAN):
        """What -U IP exports, which includes the inner datagram of a tunnel."""
        exported = self.run('-r', self.path(capture, link), *options, '-U', 'IP', '-F', 'pcap',
                            '-w', '-')
        return list(read_pcap(exported))

    def trees(self, capture, *options, link=WPAN):
        return ElementTree.fromstring(self.text(capture, '-T', 'pdml', *options, link=link))[:]

    def experts(self, capture, *options, link=WPAN):
        """For each frame, the plugin's expert items: {name: (message, severity, bytes marked)}."""
        def of(tree):
            for parent in tree.iter():
                for expert in parent.findall("field[@name='_ws.expert']"):
                    if expert[0].get('name').startswith(('ghc.', '6cio.')):
                        severity = expert.find("field[@name='_ws.expert.severity']").get('show')
                        yield expert[0].get('name'), (expert[0].get('showname'), int(severity),
                                                      parent.get('value', ''))
        return [dict(of(tree)) for tree in self.trees(capture, *options, link=link)]

    def sharkd(self, *calls):
        requests = ''.join(json.dumps({'jsonrpc': '2.0', 'id': number, 'method': method,
                                       'params': params}) + '\n'
                           for number, (method, params) in enumerate(calls, 1))
        replies = self.run('-', program='sharkd', stdin=requests.encode())
        return [json.loads(line)['result'] for line in replies.splitlines() if line.strip()]


def statistics(tshark, capture, *options, display_filter='', protocol='ghc', **more):
    """{'Steps/Literal': 36, ...}"""
    table = tshark.text(capture, '-q', '-z', f'{protocol},tree{display_filter}', *options, **more)
    counts, path = {}, []
    for indent, name, count in re.findall(r'^( *)(\S.*?)  +(-?\d+)\b', table, re.M):
        path[len(indent):] = [name]
        counts['/'.join(path)] = int(count)
    return counts


def verdict(tshark, capture, *options, **more):
    """The rows without their numbers: [who, finding, packets, out of, first frame, what to do]."""
    table = tshark.text(capture, '-q', '-z', 'ghc,verdict', *options, **more)
    rows = [[cell.strip() for cell in line.split('|')[1:-1]]
            for line in re.findall(r'^ *\d+ \|.*', table, re.M)]
    return [[*row[:2], *map(int, row[2:5]), row[5]] for row in rows]


def json_verdict(tshark, capture, *options, display_filter='', **more):
    return json.loads(tshark.text(capture, '-qz', f'ghc,json{display_filter}', *options, **more))


def report(tshark, kind):
    """The rows of tshark -G that name one of the plugins' protocols."""
    return [line.split('\t') for line in tshark.run('-G', kind).decode().splitlines()
            if 'ghc' in line or '6cio' in line or 'ccnx' in line or 'roger' in line]


def outermost(datagrams):
    """Drops each datagram that is the tail of the one before it."""
    return [this for before, this in zip([b''] + datagrams, datagrams)
            if not (len(before) > len(this) and before.endswith(this))]


def ghctool(*arguments, stdin=b''):
    done = subprocess.run([GHCTOOL, *arguments], input=stdin, capture_output=True, timeout=120)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


def rewrite(folder, command, capture, target='out.pcap'):
    """Runs a command on frames or a file. Returns its status, its frames, and all that it said."""
    if not isinstance(capture, str):
        (folder / 'in.pcap').write_bytes(pcap(capture, ETHERNET))
    program, *options = command.split()
    files = capture if isinstance(capture, str) else 'in.pcap', target
    done = subprocess.run([BUILD / 'run' / program, *options, *files], cwd=folder, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=120)
    written = target == 'out.pcap' and done.returncode < 2
    frames = list(read_pcap((folder / target).read_bytes())) if written else None
    return done.returncode, frames, done.stdout


def code_blocks(page, language, heading=None):
    text = page.read_text()
    if heading:
        text = text.split(f'# {heading}\n')[1].split('\n#')[0]
    return re.findall(rf'^```{language}\n(.*?)^```', text, re.M | re.S)


def shell_blocks(page, heading=None):
    return code_blocks(page, 'sh', heading)
