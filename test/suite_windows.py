# SPDX-License-Identifier: GPL-2.0-or-later
"""The Windows build under wine, against the Linux build. tools/windows makes it and runs these."""
import os
import random
import subprocess
from pathlib import Path

import pytest

from harness import BUILD, CAPTURES, PROJECT, code_blocks
from senders.ccnx import transfer
from senders.internet import udp
from senders.lowpan.links import read_pcap
from senders.recording import Frame, pcapng, read_pcapng, record
from senders.roger import call
from suite_conformance import CODEC

pytestmark = pytest.mark.windows

RUN = Path(os.environ.get('GHC_WINDOWS_BUILD', ''), 'wireshark.build/run')
FRAME = '41 c8 01 cd ab ff ff 0a 0d 7f 3b 1a df 04 9b 00 6b de 82\n'


def on_windows(folder, program, *arguments, **more):
    return subprocess.run(['wine', RUN / f'{program}.exe', *arguments], cwd=folder,
                          capture_output=True, timeout=300, **more)


def on_both(folder, program, *arguments, **more):
    """The status and the standard output, which must be the same."""
    linux = subprocess.run([BUILD / 'run' / program, *arguments], cwd=folder, capture_output=True,
                           **more)
    windows = on_windows(folder, program, *arguments, **more)
    assert (windows.returncode, windows.stdout) == (linux.returncode, linux.stdout), windows.stderr
    return linux.returncode, linux.stdout


@pytest.mark.parametrize('capture', sorted(path.name for path in CAPTURES.glob('*.pcap')))
def test_tshark(tshark, capture):
    options = ['-n', '-r', capture, '-2', '-d', 'udp.port==5566,roger', '-o',
               'ghc.diagnose_plain:TRUE', '-o', 'ghc.analyze_savings:TRUE', '-Px', '-O',
               'ghc,6cio,6lowpan,ipv6,icmpv6,udp,ccnx,ccnxz,roger,sip', '-z', 'ghc,verdict']
    windows = on_windows(CAPTURES, 'tshark', *options)
    options[2] = CAPTURES / capture
    linux = tshark.run(*options)
    assert windows.stdout.decode().splitlines() == linux.decode().splitlines()
    assert any(title in linux for title in (b'Generic Header', b'CCNx Header', b'Robust Generic'))


def test_ghctool_with_binary_streams(tmp_path):
    """The bytes 0a, 0d and 1a are those that a text stream would change."""
    assert on_both(tmp_path, 'ghctool', 'decode', '03 0a 0d 1a 82')[1].endswith(b'0a0d1a00000000\n')
    assert on_both(tmp_path, 'ghctool', 'encode', input=b'0a0d1a00000000')[1] == b'030a0d1a82\n'
    assert on_both(tmp_path, 'ghctool', 'decode', '60')[0] == 1
    for kind in 'json', 'c', 'pcap':
        assert len(on_both(tmp_path, 'ghctool', 'vectors', '--format', kind)[1]) > 1000
    written = on_windows(tmp_path, 'ghctool', 'pcap', input=FRAME.encode() * 2).stdout
    assert list(read_pcap(written)) == [bytes.fromhex(FRAME)] * 2


@pytest.mark.parametrize('name', ['größe.pcap', '-'])
def test_ghctool_verdict(tmp_path, name):
    capture = (CAPTURES / 'interop.pcap').read_bytes()
    (tmp_path / 'größe.pcap').write_bytes(capture)
    status, output = on_both(tmp_path, 'ghctool', 'verdict', '--json', name, input=capture)
    assert status == 1 and b'"applied":true' in output


def compile_for_windows(folder, source):
    codec = PROJECT / 'plugins/epan/ghc/codec'
    (folder / 'a.c').write_text(source)
    subprocess.run(['x86_64-w64-mingw32-gcc', '-I', codec, 'a.c', *codec.glob('*.c')], cwd=folder,
                   check=True)


def test_ghctool_writes_a_frame_before_its_input_ends(tmp_path):
    """The pipe must be one of Windows, so a program of Windows writes the log."""
    compile_for_windows(tmp_path, """
        #include <stdio.h>
        #include <windows.h>
        int main(void) {
            FILE *log = _popen("ghctool.exe pcap > live.pcap", "w");
            fputs("%s\\n", log), fflush(log), Sleep(3000);
            return !CopyFile("live.pcap", "early.pcap", FALSE) || _pclose(log);
        }""" % FRAME.strip())
    subprocess.run(['wine', 'a.exe'], cwd=tmp_path, timeout=60, check=True,
                   env={**os.environ, 'WINEPATH': f'Z:{RUN}'})
    assert list(read_pcap((tmp_path / 'early.pcap').read_bytes())) == [bytes.fromhex(FRAME)]


@pytest.mark.parametrize('role, source, status, words', [
    ('decoder', None, 0, b'cases passed'), ('encoder', None, 0, b'cases passed'),
    ('decoder', 'int main(void) { return 3; }', 1, b'exited with status 3'),
    ('decoder', 'int main(void) { return 0xc0000005; }', 1, b'crashed with exception'),
    ('decoder', 'int main(void) { for (;;); }', 1, b'it hangs')])
def test_ghctool_check(tmp_path, role, source, status, words):
    adapter = code_blocks(PROJECT / 'docs' / 'ghctool.md', 'c')[role == 'encoder']
    compile_for_windows(tmp_path, source or CODEC + adapter)
    done = on_windows(tmp_path, 'ghctool', 'check', role, '--cases', '200', '--', '.\\a.exe')
    assert done.returncode == status and words in done.stdout, done


@pytest.mark.parametrize('command', ['ccnxztool', 'rogertool'])
def test_rewriting(tmp_path, command):
    frames = record(random.Random(0),
                    [Frame(udp(text, reply, (5060, 5060))) for reply, text in call()],
                    [Frame(udp(packet.plain(), reply)) for reply, packet in transfer(9)])
    (tmp_path / 'größe').write_bytes(pcapng(frames))
    (tmp_path / 'small').write_text('to be replaced')
    assert on_both(tmp_path, command, 'compress', 'größe', 'small')[0] == 0
    piped = on_windows(tmp_path, command, 'expand', '-', '-',
                       input=(tmp_path / 'small').read_bytes())
    assert read_pcapng(piped.stdout)[0] == frames
    assert on_both(tmp_path, command, 'compress', 'small', './small')[0] == 2
    assert sorted(os.listdir(tmp_path)) == ['größe', 'small']
