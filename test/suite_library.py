# SPDX-License-Identifier: GPL-2.0-or-later
"""The codec builds and installs alone, and another program can use it."""
import subprocess

import pytest

from harness import PRELOAD, PROJECT, shell_blocks

PROGRAM = '''#include <ghc_codec.h>
int main(void) { return ghc_op_name(GHC_OP_ZEROS)[0] != 'Z'; }
'''


@pytest.mark.skipif(PRELOAD != '', reason='it makes a build of its own')
def test_pkg_config_and_cmake_find_it(tmp_path):
    (tmp_path / 'plugins').symlink_to(PROJECT / 'plugins')
    (tmp_path / 'use.c').write_text(PROGRAM)
    (tmp_path / 'use-project').mkdir()
    (tmp_path / 'use-project/CMakeLists.txt').write_text(
        'cmake_minimum_required(VERSION 3.18)\nproject(use C)\nfind_package(ghc-codec 1 REQUIRED)\n'
        'add_executable(use ../use.c)\ntarget_link_libraries(use ghc::codec)\n')
    blocks = shell_blocks(PROJECT / 'docs' / 'ghctool.md')
    subprocess.run(['bash', '-ec', ''.join(['HOME=$PWD\n', *blocks, './use; build/use/use'])],
                   cwd=tmp_path, check=True)
