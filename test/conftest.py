"""Fixtures: Wireshark with the plugin, and without it.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import pytest

from harness import Wireshark


@pytest.fixture
def tshark(tmp_path):
    return Wireshark(tmp_path)


@pytest.fixture
def stock(tmp_path):
    (tmp_path / 'no-plugins').mkdir()
    return Wireshark(tmp_path, tmp_path / 'no-plugins')
