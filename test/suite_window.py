"""Drives the real Wireshark window on a screen of 1366 by 768 pixels, and reads it through
the clipboard. $GHC_SCREENSHOTS names a folder for pictures of it, which takes ImageMagick.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import os
import re
import subprocess
import time
from contextlib import ExitStack

import pytest

from harness import PLUGINS, PRELOAD, json_verdict
from senders.lowpan.routed import PORT, PREFIX, ROUTER, Routed, World

pytestmark = pytest.mark.skipif(bool(PRELOAD), reason='Qt does not start under the sanitizer')
MAIN, REPORT = 'input.pcap$', '6LoWPAN Report'
# From 4.6 on, the menu has Plots before it.
PLACE_IN_MENU = 8 + any(folder.name >= '4.6' for folder in PLUGINS.glob('*'))
IN_TEXT, BUTTON_BESIDE_CLOSE = (200, 122), (-140, -22)


class Desktop:
    def __init__(self, tshark, programs):
        self.programs = programs
        self.environment = {**tshark.environment, 'XDG_RUNTIME_DIR': str(tshark.folder)}
        del self.environment['WIRESHARK_DATA_DIR']
        server = self.start('Xvfb', '-displayfd', '1', '-screen', '0', '1366x768x24', '-ac',
                            '-noreset', '-nolisten', 'tcp', stdout=subprocess.PIPE)
        self.environment['DISPLAY'] = f':{int(server.stdout.readline())}'
        self.start('openbox', stdout=subprocess.DEVNULL)

    def start(self, *command, **more):
        process = self.programs.enter_context(subprocess.Popen(
            command, env=self.environment, stderr=subprocess.DEVNULL, **more))
        self.programs.callback(process.terminate)
        return process

    def run(self, *command):
        return subprocess.run(command, env=self.environment, capture_output=True, text=True,
                              timeout=60).stdout

    def click(self, title, x, y, *keys):
        """Negative places count from the right and from the bottom."""
        window = self.run('xdotool', 'search', '--sync', '--onlyvisible', '--name', title).split()
        size = re.search(r'(\d+)x(\d+)', self.run('xdotool', 'getwindowgeometry', window[-1]))
        if size:
            self.run('xdotool', 'windowactivate', window[-1], 'sleep', '0.3', 'mousemove',
                     '--window', window[-1], str(x % int(size[1])), str(y % int(size[2])),
                     'click', '1', 'sleep', '0.2',
                     *(['key', '--delay', '100', *keys] if keys else []))

    def wait_for(self, title, is_right):
        """Copies the window's text until it is right, as the window works in its own time."""
        deadline = time.monotonic() + 60
        while True:
            self.click(title, *IN_TEXT, 'ctrl+a', 'ctrl+c')
            text = self.run('xclip', '-o', '-selection', 'clipboard')
            if is_right(text):
                return text
            assert time.monotonic() < deadline, text

    def picture(self, name):
        if folder := os.environ.get('GHC_SCREENSHOTS'):
            self.run('import', '-window', 'root', f'{folder}/{name}.png')


def frames_in(packet_list):
    return re.findall(r'^(\d+)\t', packet_list, re.M)


def test_report_leads_from_the_menu_to_the_packets(tshark):
    network = Routed(0, World(faults=((ROUTER, 'port'),), trailer='crc32', lost=0, repeated=0))
    capture, (router,) = tshark.path(network.frames, network.world.link), network.culprits
    # Some heuristic of a newer Wireshark would find a random payload malformed.
    (tshark.config / 'decode_as_entries').write_text(
        f'decode_as_entry: udp.port,{PORT},(none),Data\n')
    settings = '-o', 'wpan.fcs_format:ITU-T CRC-32', '-o', f'6lowpan.context0:{PREFIX}'
    row, = json_verdict(tshark, network.frames, *settings, link=network.world.link)['findings']
    changed = tshark.fields(network.frames, 'frame.number', *settings, '-Y', row['filter'],
                            link=network.world.link)
    assert 3 <= len(changed) < len(network.frames)
    (tshark.config / 'recent').write_text('gui.geometry_main_maximized: TRUE\n')
    with ExitStack() as programs:
        desktop = Desktop(tshark, programs)
        desktop.start(*tshark.command('wireshark'), '-n', '-r', capture)
        desktop.wait_for(MAIN, lambda text: len(frames_in(text)) == len(network.frames))
        desktop.click(MAIN, *IN_TEXT, 'alt+s', *['Down'] * PLACE_IN_MENU, 'Return')
        for finding in 'fcs_format', 'context':
            desktop.wait_for(REPORT, lambda text: f'1. Set-up: {finding}' in text)
            desktop.picture(finding)
            desktop.click(REPORT, *BUTTON_BESIDE_CLOSE)
        report = desktop.wait_for(REPORT, lambda text: '1. ' in text and 'Set-up' not in text)
        assert f'1. {router}: changed_in_transit' in report and 'destination port' in report
        desktop.click(REPORT, *BUTTON_BESIDE_CLOSE)
        desktop.picture('report')
        desktop.wait_for(MAIN, lambda text: frames_in(text) == changed)
        desktop.picture('packets')
