"""Measures tshark with the plugin against stock tshark, and prints Markdown tables.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from itertools import cycle, islice
from pathlib import Path
from typing import Any, Sequence

from harness import BUILD, DECODE_AS, Wireshark
from lowpan import examples
from lowpan.compress import Sender, iid_of, under_prefix, without_ghc
from lowpan.links import pcap, wpan
from lowpan.packet import UDP, IPv6, ip
from lowpan.traffic import text

NODES = 50
DISTINCT = 1000
TIMED = 100_000
PREFIX = '2001:db8:0:7::/64'
CONTEXT = '-o', f'6lowpan.context0:{PREFIX}'
MODES: dict[str, Sequence[str]] = {
    '`-n -r`': (),
    '`-n -r`, Decode As': DECODE_AS,
    '`-T fields`': ('-T', 'fields', '-e', 'ipv6.src', '-e', 'icmpv6.type', '-e', 'udp.dstport'),
    '`-V`': ('-V',),
}


def mix() -> list[tuple[Any, Any]]:
    """Senders and their packets: a quarter each of ND, RPL, CoAP and DTLS."""
    rng, result = random.Random(7400), []
    for number in range(DISTINCT):
        ends = [bytes([2, 0, 0, 0, 0, 0, 0, node]) for node in rng.sample(range(NODES), 2)]
        header = IPv6(*(text(under_prefix('fe80::/64' if number % 4 < 2 else PREFIX, iid_of(end)))
                        for end in ends))
        if number % 4 == 2:
            reading = b'{"n":"temp","v":%d}' % rng.randrange(100)
            payload = UDP(5683, 5683, b'\x52\x02' + rng.randbytes(4)
                          + b'\xb7sensors\x04temp\x11\x32\xff' + reading)
        else:
            example = rng.choice(
                [examples.ALL[3:7], examples.ALL[:3], [], examples.ALL[7:]][number % 4])
            # The examples quote their own addresses, as real packets do.
            data = bytes.fromhex(example.data)
            if number % 4 < 2:
                data = data.replace(ip(example.src), ip(header.src))
                data = data.replace(ip(example.dst), ip(header.dst))
            payload = replace(example.packet()[1], data=data, code=None)
            payload.keep_checksum = False
        result.append((Sender(*ends, {0: PREFIX}), [header, payload]))
    return result


class Bench:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        (folder / 'empty').mkdir()
        self.frames = {
            'plain': [wpan(s.compress(without_ghc(p)), s.src, s.dst) for s, p in mix()],
            'ghc': [wpan(s.compress(p), s.src, s.dst) for s, p in mix()]}
        stock, plugin = Wireshark(folder, folder / 'empty'), Wireshark(folder)
        # The baseline, then frames without GHC, then GHC frames.
        self.cases = [(stock, 'plain'), (plugin, 'plain'), (plugin, 'ghc')]
        exports = [tshark.datagrams(self.frames[kind], *CONTEXT) for tshark, kind in self.cases]
        if not exports[0] == exports[1] == exports[2] or len(exports[0]) != DISTINCT:
            sys.exit('The three cases do not give the same datagrams.')

    def run(self, case: int, count: int, options: Sequence[str], wrapper: Sequence[str]) -> str:
        """Returns what the wrapper wrote to standard error."""
        tshark, kind = self.cases[case]
        capture = self.folder / f'{kind}-{count}.pcap'
        if not capture.exists():
            capture.write_bytes(pcap(islice(cycle(self.frames[kind]), count)))
        command = tshark.command(*wrapper, 'tshark', '-n', '-r', str(capture), *CONTEXT, *options)
        environment = {**os.environ, 'WIRESHARK_CONFIG_DIR': str(tshark.config)}
        return subprocess.run(command, env=environment, check=True, text=True,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE).stderr

    def instructions(self, case: int, options: Sequence[str]) -> float:
        """For each frame. The difference of two lengths takes out start-up, which varies
        by some million instructions, so cheap frames must be many."""
        counted = 5000 if {'-T', '-V'} & set(options) else 50_000
        callgrind = 'valgrind', '--tool=callgrind', f'--callgrind-out-file={self.folder}/profile'
        short, long = (
            int(re.findall(r'Collected : (\d+)', self.run(case, count, options, callgrind))[0])
            for count in (DISTINCT, DISTINCT + counted))
        return (long - short) / counted

    def time_and_memory(self, count: int, options: Sequence[str]) -> list[tuple[float, int]]:
        """For each case, seconds and peak KiB: the best of five runs, taken in turns."""
        runs: list[list[tuple[float, int]]] = [[], [], []]
        for case in [0, 1, 2] * 5:
            start = time.perf_counter()
            peak = self.run(case, count, options, ('time', '-f', '%M')).split()[-1]
            runs[case].append((time.perf_counter() - start, int(peak)))
        return [min(results) for results in runs]


def row(name: str, unit: str, values: Sequence[float]) -> None:
    others = ' | '.join(f'{value / values[0]:.3f}' for value in values[1:])
    print(f'| {name} | {unit.format(values[0])} | {others} |', flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder))
        print('| tshark | Baseline | Without GHC | With GHC |\n|---|---|---|---|')
        for name, options in MODES.items():
            row(f'{name}, instructions', '{:,.0f} a frame',
                [bench.instructions(case, options) for case in range(3)])
            row(f'{name}, wall time', '{:.2f} s',
                [seconds for seconds, _ in bench.time_and_memory(TIMED, options)])
        print('\n| Frames | Baseline | Without GHC | With GHC |\n|---|---|---|---|')
        for count in TIMED, 10 * TIMED:
            results = bench.time_and_memory(count, ())
            row(f'{count:,}, wall time', '{:.2f} s', [seconds for seconds, _ in results])
            row(f'{count:,}, peak memory', '{:.0f} MiB', [peak / 1024 for _, peak in results])
    print(flush=True)
    samples = ''.join((ip(header.src) + ip(header.dst) + payload.data).hex() + '\n'
                      for _, (header, payload) in mix())
    subprocess.run([BUILD / 'tools/benchmarks/benchmark_codec'], input=samples, text=True,
                   check=True)


if __name__ == '__main__':
    main()
