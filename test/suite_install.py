"""Installing and packaging, with "tshark" run plainly, away from the checkout.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import os
import re
import shutil
import subprocess
import tarfile
import tempfile
from pathlib import Path

import pytest

from harness import CAPTURES, PRELOAD, PROJECT, code_blocks, shell_blocks
from senders.lowpan import examples

pytestmark = pytest.mark.skipif(PRELOAD != '', reason='it makes builds of its own')

NOBODY = ['setpriv', '--reuid=65534', '--regid=65534', '--clear-groups'] * (os.geteuid() == 0)
SIZES = [str(len(example.data) // 2) for example in examples.ALL]
COMMANDS = {'ghc': 'ghctool', 'ccnx': 'ccnxztool', 'roger': 'rogertool'}
DECODE = '-T', 'fields', '-e', 'ghc.decompressed_len'


def run(*command, cwd='/', **environment):
    done = subprocess.run(command, cwd=cwd, env={**os.environ, **environment}, text=True,
                          capture_output=True, stdin=subprocess.DEVNULL)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


SYSTEM_PLUGIN = Path(run('pkg-config', '--variable=plugindir', 'wireshark').strip(), 'epan/ghc.so')


@pytest.fixture(scope='session')
def repository(tmp_path_factory):
    """The files as they are now, committed or not."""
    folder = tmp_path_factory.mktemp('origin') / 'project'
    shutil.copytree(PROJECT, folder, ignore=shutil.ignore_patterns('.git', 'build*', '__pycache__'))
    for command in 'init', 'add .', '-c user.name=test -c user.email= commit -m test':
        run('git', *command.split(), cwd=folder)
    return folder


@pytest.fixture
def home(repository):
    """A folder that any user can enter, with a capture and a clone of the project in it."""
    with tempfile.TemporaryDirectory(prefix='ghc home ') as name:
        folder = Path(name)
        folder.chmod(0o755)
        shutil.copy(CAPTURES / 'rfc7400-examples.pcap', folder / 'capture.pcap')
        run('git', 'clone', repository.as_uri(), folder / 'clone')
        yield folder


def follow_manual(home, *headings):
    """Runs the commands of some sections of the page on installing, in one shell."""
    blocks = [block for heading in headings
              for block in shell_blocks(PROJECT / 'docs' / 'installing.md', heading)]
    assert len(blocks) >= len(headings)
    run('bash', '-ec', 'sudo() { "$@"; }\n' * (os.geteuid() == 0) + ''.join(blocks),
        cwd=home / 'clone', HOME=str(home), DEBIAN_FRONTEND='noninteractive')


def plain_tshark(home, *user):
    return run(*user, 'tshark', '-r', home / 'capture.pcap', *DECODE, HOME=str(home)).split()


def check_first_run(home):
    script = home / 'clone' / 'tools' / 'run'
    for other in [path for path in script.parent.iterdir() if path.is_file()]:
        assert run(other, '--help').startswith(f'Usage: tools/{other.name}')
    assert not (home / 'clone' / 'build').exists()

    screen = run(script)
    assert 'Backreference, 16 bytes from 40 back' in screen and 'Put the source address' in screen
    assert screen.count('\n') <= 24 and max(map(len, screen.splitlines())) <= 100

    private = home / 'private'
    private.mkdir(0o700)
    shutil.copy(home / 'capture.pcap', private / 'my capture.pcap')
    (private / 'my capture.pcap').chmod(0o600)
    assert run(script, '-2', '-r', 'my capture.pcap', *DECODE, cwd=private).split() == SIZES
    assert run('sh', '-c', 'cat capture.pcap | "$@"', 'sh', script, '-r', '-', *DECODE,
               cwd=home).split() == SIZES
    assert 'stats_tree' in run(script, '-G', 'plugins')


def check_install_for_one_user(home):
    (home / '.local/include').mkdir(parents=True)
    follow_manual(home, 'For one user', 'For one user')
    assert plain_tshark(home, *NOBODY) == SIZES
    assert run(home / '.local/bin/ghctool', 'encode', '0000') == '80\n'
    installed = subprocess.run([*NOBODY, home / '.local/bin/ghctool', 'verdict', 'capture.pcap'],
                               cwd=home, env={**os.environ, 'HOME': str(home)}, capture_output=True)
    assert installed.returncode == 0 and b'Of 10 frames, 10 were judged' in installed.stdout
    beside = subprocess.run([home / 'clone/tools/run', '-r', home / 'capture.pcap', *DECODE],
                            env={**os.environ, 'HOME': str(home)}, text=True, capture_output=True)
    assert (beside.stdout.split(), beside.stderr) == (SIZES, '')
    assert (home / '.local/share/doc/wireshark-ghc/test/captures/interop.pcap').exists()
    follow_manual(home, 'Packages', 'Uninstall')
    assert list((home / '.local').rglob('*')) == [home / '.local/include']


def check_uninstalling_a_part(home):
    build, other = home / 'clone' / 'build', home / 'other'
    for component in 'ccnx', 'roger':
        run('cmake', '--install', build, '--component', component, '--prefix', other)
    follow_manual(home, 'For one user', 'A part of it')
    assert list((home / '.local').rglob('*')) == [home / '.local/include']
    assert sorted(path.name for path in other.rglob('*') if path.is_file()) == [
        'ccnx-example.pcap', 'ccnx.md', 'ccnx.so', 'ccnxztool', 'ccnxztool.1']
    run('cmake', '--install', build, '--component', 'ghc', '--prefix', other)
    follow_manual(home, 'Uninstall')
    assert not other.exists()


def check_uninstalling_release_2(home):
    (home / 'old').mkdir()
    (home / 'old/ghc.so').touch()
    (home / 'clone/build/installed.txt').write_text(f'{home}/old/ghc.so')
    (home / 'clone/build/installed-folders.txt').write_text(f'{home}/old\n')
    follow_manual(home, 'Uninstall')
    assert not (home / 'old').exists()


def check_staged_install(home):
    build, stage = home / 'clone' / 'build', home / 'stage'
    run('cmake', '--install', build, '--component', 'ghc', DESTDIR=str(stage))
    assert list(stage.rglob('*.so')) == [stage / SYSTEM_PLUGIN.relative_to('/')]
    run('cmake', '--build', build, '--target', 'uninstall', DESTDIR=str(stage))
    assert not stage.exists()


def check_packages(build):
    major, minor = SYSTEM_PLUGIN.parts[-3].split('.')
    with tarfile.open(next(build.glob('*.tar.gz'))) as opened:
        archive = '\n'.join(opened.getnames())
    assert len(list(build.glob('*.deb'))) == len(COMMANDS)
    for plugin, command in COMMANDS.items():
        package, = build.glob(f'wireshark-{plugin}_*.deb')
        listing = run('dpkg-deb', '--contents', package)
        assert 'test/captures/' in listing
        assert (f'tshark, wireshark-common (>= {major}.{minor}~), '
                f'wireshark-common (<< {major}.{int(minor) + 1}'
                in run('dpkg-deb', '--field', package, 'Depends'))
        assert listing.count('.so\n') == 1 and ('profiles/GHC/colorfilters' in listing) == (
            plugin == 'ghc')
        for path in (str(SYSTEM_PLUGIN.with_stem(plugin))[1:], f'usr/bin/{command}',
                     f'usr/share/man/man1/{command}.1'):
            assert path in listing and path in archive


def check_that_other_parts_may_fail(home):
    clone = home / 'clone'
    for path in 'commands/common/capture.c', 'plugins/epan/ccnx/packet-ccnx.c':
        (clone / path).write_text('#error another Wireshark')
    for path in (*(clone / 'build/run').glob('*tool'), *(clone / 'build/run').rglob('*.so')):
        path.unlink()
    assert run(clone / 'tools/run', '-r', home / 'capture.pcap', *DECODE).split() == SIZES
    follow_manual(home, 'For one user')
    assert plain_tshark(home, *NOBODY) == SIZES and not (home / '.local/bin/ghctool').exists()


def test_from_a_clone_to_an_uninstall(home, monkeypatch):
    """One test, so that there is one build. Without optimization, that takes half the time."""
    monkeypatch.setenv('CMAKE_BUILD_TYPE', 'None')
    check_first_run(home)
    follow_manual(home, 'Build')
    check_install_for_one_user(home)
    check_uninstalling_a_part(home)
    check_uninstalling_release_2(home)
    check_staged_install(home)
    check_packages(home / 'clone' / 'build')
    check_that_other_parts_may_fail(home)

    next((home / 'clone' / 'build' / 'run').rglob('ghc.so')).write_text('not a library')
    broken = subprocess.run([home / 'clone/tools/run'], text=True, capture_output=True)
    assert broken.returncode == 1 and 'did not load' in broken.stderr and broken.stdout == ''


@pytest.mark.system
def test_the_manuals_ci_job(home):
    job, = code_blocks(PROJECT / 'docs' / 'ci.md', 'yaml')
    (home / 'clone').rename(home / 'wireshark-ghc')
    (home / 'captures').mkdir()
    shutil.copy(CAPTURES / 'interop.pcap', home / 'captures')
    try:
        done = subprocess.run(['bash', '-lec', '\n'.join(re.findall(r'^ +- (.*)', job, re.M))],
                              cwd=home, env={**os.environ, 'DEBIAN_FRONTEND': 'noninteractive'},
                              capture_output=True, text=True)
    finally:
        run('cmake', '--build', 'wireshark-ghc/build', '--target', 'uninstall', cwd=home)
    assert done.returncode == 1 and 'swapped_addresses' in done.stdout, done.stderr
    assert (home / 'verdict.xml').read_text().count('<failure') == 2


@pytest.mark.system
def test_system_install(home):
    assert not SYSTEM_PLUGIN.exists(), 'the plugin is installed already, and would be removed'
    follow_manual(home, 'Build')
    for steps, undo in ((['System-wide'], 'cmake --build build --target uninstall'),
                        (['Packages', 'From the Debian package'], 'dpkg --purge wireshark-ghc')):
        try:
            follow_manual(home, *steps, 'Check that it loads')
            assert plain_tshark(home) == plain_tshark(home, *NOBODY) == SIZES
            assert run('sh', '-lc', 'ghctool encode 0000') == '80\n'
        finally:
            run(*undo.split(), cwd=home / 'clone')
        assert not SYSTEM_PLUGIN.exists()
    try:
        follow_manual(home, 'For one user', 'System-wide')
        twice = subprocess.run([*NOBODY, 'tshark', '-G', 'plugins'], text=True, capture_output=True,
                               env={**os.environ, 'HOME': str(home)})
        assert 'was found in multiple directories' in twice.stderr
        follow_manual(home, 'A part of it')
        assert SYSTEM_PLUGIN.exists() and not (home / '.local').exists()
    finally:
        follow_manual(home, 'Uninstall')
    assert not SYSTEM_PLUGIN.exists()
    run('lintian', '--allow-root', '--fail-on', 'error', *(home / 'clone/build').glob('*.deb'))
