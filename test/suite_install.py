"""Installing and packaging, with "tshark" run plainly, away from the checkout.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import os
import shutil
import subprocess
import tarfile
import tempfile
from pathlib import Path

import pytest

from harness import CAPTURES, PRELOAD, PROJECT, shell_blocks
from lowpan import examples

pytestmark = pytest.mark.skipif(PRELOAD != '', reason='it makes builds of its own')

NOBODY = ['setpriv', '--reuid=65534', '--regid=65534', '--clear-groups'] * (os.geteuid() == 0)
SIZES = [str(len(example.data) // 2) for example in examples.ALL]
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


def follow_manual(heading, home):
    """Runs the commands of one section of the page on installing."""
    for block in shell_blocks(PROJECT / 'docs' / 'installing.md', heading):
        run('bash', '-ec', 'sudo() { "$@"; }\n' * (os.geteuid() == 0) + block, cwd=home / 'clone',
            HOME=str(home), DEBIAN_FRONTEND='noninteractive')


def plain_tshark(home, *user):
    return run(*user, 'tshark', '-r', home / 'capture.pcap', *DECODE, HOME=str(home)).split()


def test_run_script(home):
    script = home / 'clone' / 'tools' / 'run'
    assert 'Backreference, 16 bytes from 40 back' in run(script)

    private = home / 'private'
    private.mkdir(0o700)
    shutil.copy(home / 'capture.pcap', private / 'my capture.pcap')
    (private / 'my capture.pcap').chmod(0o600)
    assert run(script, '-2', '-r', 'my capture.pcap', *DECODE, cwd=private).split() == SIZES
    assert run('sh', '-c', 'cat capture.pcap | "$@"', 'sh', script, '-r', '-', *DECODE,
               cwd=home).split() == SIZES
    assert 'stats_tree' in run(script, '-G', 'plugins')

    next((home / 'clone' / 'build' / 'run').rglob('ghc.so')).write_text('not a library')
    broken = subprocess.run([script], text=True, capture_output=True)
    assert broken.returncode == 1 and 'did not load' in broken.stderr and broken.stdout == ''


def test_install_for_one_user(home):
    follow_manual('Build', home)
    follow_manual('For one user', home)
    assert plain_tshark(home, *NOBODY) == SIZES
    assert run(home / '.local/bin/ghctool', 'encode', '0000') == '80\n'
    follow_manual('Packages', home)
    follow_manual('Uninstall', home)
    assert [path for path in (home / '.local').rglob('*') if path.is_file()] == []


def test_staged_install_and_packages(home):
    build, stage = home / 'clone' / 'build', home / 'stage'
    follow_manual('Build', home)
    run('cmake', '--install', build, DESTDIR=str(stage))
    assert (stage / SYSTEM_PLUGIN.relative_to('/')).is_file()
    run('cmake', '--build', build, '--target', 'uninstall', DESTDIR=str(stage))
    assert [path for path in stage.rglob('*') if path.is_file()] == []

    follow_manual('Packages', home)
    package, archive = next(build.glob('*.deb')), next(build.glob('*.tar.gz'))
    major, minor = SYSTEM_PLUGIN.parts[-3].split('.')
    assert (f'wireshark-common (>= {major}.{minor}~), wireshark-common (<< {major}.{int(minor) + 1}'
            in run('dpkg-deb', '--field', package, 'Depends'))
    with tarfile.open(archive) as opened:
        listings = run('dpkg-deb', '--contents', package), '\n'.join(opened.getnames())
    for path in (str(SYSTEM_PLUGIN)[1:], 'usr/bin/ghctool', 'usr/share/man/man1/ghctool.1',
                 'usr/share/wireshark-ghc/profiles/GHC/colorfilters'):
        assert all(path in listing for listing in listings)


@pytest.mark.system
@pytest.mark.parametrize('steps, undo', [
    (['System-wide'], ['cmake', '--build', 'build', '--target', 'uninstall']),
    (['Packages', 'From the Debian package'], ['dpkg', '--purge', 'wireshark-ghc'])])
def test_system_install(home, steps, undo):
    assert not SYSTEM_PLUGIN.exists(), 'the plugin is installed already, and would be removed'
    follow_manual('Build', home)
    try:
        for heading in steps:
            follow_manual(heading, home)
        assert plain_tshark(home) == plain_tshark(home, *NOBODY) == SIZES
        assert run('sh', '-lc', 'ghctool encode 0000') == '80\n'
    finally:
        run(*undo, cwd=home / 'clone')
    assert not SYSTEM_PLUGIN.exists()
