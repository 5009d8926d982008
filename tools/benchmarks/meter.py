"""Counts the instructions and the memory that a run of tshark takes.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import re
import subprocess
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import Callable, Iterator, Sequence

from harness import Wireshark
from senders.lowpan.links import WPAN, pcap

WARM_UP = 1000


@dataclass(frozen=True)
class Case:
    tshark: Wireshark
    name: str
    frames: Callable[[], Iterator[bytes]]
    options: Sequence[str] = ()
    link: int = WPAN

    def given(self, *options: str) -> 'Case':
        return replace(self, options=(*self.options, *options))

    def capture(self, count: int) -> Path:
        path: Path = self.tshark.folder / f'{self.name}-{count}.pcap'
        if not path.exists():
            path.write_bytes(pcap(islice(self.frames(), count), self.link))
        return path

    def environment(self) -> dict[str, str]:
        """With the allocators that users have."""
        environment = dict(self.tshark.environment)
        del environment['WIRESHARK_DEBUG_WMEM_OVERRIDE'], environment['GLIBC_TUNABLES']
        return environment

    def run(self, count: int, *wrapper: str) -> str:
        """Returns what the wrapper wrote to standard error."""
        command = self.tshark.command(*wrapper, 'tshark', '-n', '-r', str(self.capture(count)))
        return subprocess.run([*command, *self.options], env=self.environment(), check=True,
                              text=True, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE).stderr

    def instructions(self, count: int) -> float:
        """For each frame. The difference of two lengths takes out start-up."""
        cachegrind = ('valgrind', '--tool=cachegrind', '--cache-sim=no',
                      f'--cachegrind-out-file={self.tshark.folder}/profile')
        short, long = (
            int(re.findall(r'I +refs: +([\d,]+)', self.run(total, *cachegrind))[0].replace(',', ''))
            for total in (WARM_UP, WARM_UP + count))
        return (long - short) / count

    def peak_memory(self, count: int) -> int:
        """In bytes."""
        return 1024 * int(self.run(count, 'time', '-f', '%M').split()[-1])

    def memory_per_frame(self, count: int) -> float:
        return (self.peak_memory(WARM_UP + count) - self.peak_memory(WARM_UP)) / count
