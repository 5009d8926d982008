"""The linter's check of the layers.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import subprocess
import sys

import pytest

from harness import PROJECT


@pytest.mark.parametrize('file, include, reason', [
    ('ghc/state/a.c', '"tree/b.h"', 'is in a higher layer'),
    ('ghc/state/a.c', '"../tree/b.h"', 'is in a higher layer'),
    ('ghc/tree/a.c', '"packet-b.h"', 'is in a higher layer'),
    ('ghc/codec/a.c', '<glib.h>', 'is not plain C'),
    ('ccnx/a.c', '"ghc/tree/b.h"', 'belongs to another plugin'),
    ('ghc/hooks/a.c', '"tree/b.h"', '')])
def test_include(tmp_path, file, include, reason):
    for name, text in {'ghc/tree/b.h': '', 'ghc/packet-b.h': '',
                       file: f'#include {include}\n'}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    done = subprocess.run([sys.executable, PROJECT / 'tools/checks/layers.py', tmp_path],
                          text=True, capture_output=True)
    assert done.returncode == bool(reason) and reason in done.stderr
