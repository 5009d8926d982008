"""Measures tshark with the plugins against stock tshark, and prints Markdown tables.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import re
import subprocess
import sys
import tempfile
import time

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Iterator, Sequence

import workloads
from harness import BUILD, GHCTOOL, PROJECT, Wireshark
from senders.lowpan.links import ETHERNET, WPAN_FCS, read_pcap, with_crc32
from senders.lowpan.packet import ip
from meter import Case

CONTEXT = '-o', f'6lowpan.context0:{workloads.PREFIX}'
FIELDS = '-T', 'fields', '-e', 'ipv6.src'
# Start-up varies by some million instructions, so cheap frames must be many.
MANY, FEW, MILLION = 30_000, 4000, 1_000_000


def heading(*cells: str) -> None:
    print('\n| ' + ' | '.join(cells) + ' |\n' + '|---' * len(cells) + '|')


def row(name: str, unit: str, values: Sequence[float | None]) -> None:
    """The first value, and the others as ratios to it."""
    first = values[0]
    assert first
    others = ' | '.join(f'{value / first:.3f}' if value else '' for value in values[1:])
    print(f'| {name} | {unit.format(first)} | {others} |', flush=True)


def require_the_same(cases: Sequence[Case], *options: str) -> None:
    outputs = {case.tshark.text(case.capture(1000), *case.options, *options) for case in cases}
    if len(outputs) != 1 or not outputs.pop().strip():
        sys.exit(f'{cases[-1].name} does not decode to the same as its baseline.')


def three_cases(stock: Wireshark, tshark: Wireshark, keep: slice | None = None) -> list[Case]:
    """The baseline, the same frames with the plugins, and the same datagrams with GHC."""
    def make(ghc: bool) -> Iterator[bytes]:
        return workloads.fragmented(ghc, keep) if keep else workloads.whole(ghc)

    name = f'fragments-{keep.start}-{keep.stop}' if keep else 'whole'
    return [Case(wireshark, f'{name}-{ghc}', partial(make, ghc), CONTEXT)
            for wireshark, ghc in ((stock, False), (tshark, False), (tshark, True))]


def ghc(stock: Wireshark, tshark: Wireshark) -> None:
    whole, fragments = three_cases(stock, tshark), three_cases(stock, tshark, slice(0, 4))
    damaged = Case(tshark, 'damaged', workloads.damaged, CONTEXT)

    def measure(name: str, cases: Sequence[Case], count: int, *options: str,
                ours: Sequence[str] = (), theirs: Sequence[str] = ()) -> None:
        row(name, '{:,.0f}', [case.given(*options, *(ours if number else theirs))
                              .instructions(count) for number, case in enumerate(cases)])

    for cases in whole, fragments:
        require_the_same(cases, *FIELDS, '-e', 'icmpv6.checksum', '-e', 'udp.payload', '-Y', 'ipv6')
    if tshark.text(damaged.capture(1000), *CONTEXT, '-Y', '!ghc.bad_checksum'):
        sys.exit('Not every damaged frame has a bad checksum.')
    heading('tshark', 'Stock, instructions a frame', 'Without GHC', 'With GHC')
    measure('`-n -r`', whole, MANY)
    measure('`-n -r`, fragments', fragments, MANY)
    row('`-n -r`, every checksum bad', '{:,.0f}',
        [whole[0].instructions(MANY), None, damaged.instructions(MANY)])
    measure('`-n -r`, full addresses', [
        replace(case, name=f'full-{number}', frames=partial(workloads.whole, number == 2, {}))
        for number, case in enumerate(whole)], MANY)
    measure('`-n -r`, several networks', [
        Case(wireshark, 'networks', workloads.networks) for wireshark in (stock, tshark)], MANY)
    measure('`-n -r`, `ghc.diagnose_plain` on', whole, MANY, ours=('-o', 'ghc.diagnose_plain:TRUE'))
    measure('`-Y ghc.fault`', whole, MANY, ours=('-Y', 'ghc.fault'),
            theirs=('-Y', '6lowpan.bad_ext_header_length'))
    measure('`-T fields`', whole, FEW, *FIELDS)
    measure('`-T fields`, steps off', whole, FEW, *FIELDS, ours=('-o', 'ghc.show_steps:FALSE'))
    measure('`-T json`', whole, FEW, '-T', 'json')
    measure('`-V`', whole, FEW, '-V')


def memory(stock: Wireshark, tshark: Wireshark) -> None:
    heading('A million frames', 'Stock, peak memory', 'Without GHC', 'With GHC')
    for name, keep in (('Whole packets', None), ('Fragments', slice(0, 4)),
                       ('First fragments alone', slice(0, 1)),
                       ('Fragments without their last', slice(0, 3)),
                       ('Fragments without their first', slice(1, 4))):
        row(name, '{:.0f} MiB',
            [case.peak_memory(MILLION) / 2**20 for case in three_cases(stock, tshark, keep)])


def verdict(stock: Wireshark, tshark: Wireshark) -> None:
    """Against stock tshark's summary lines for the same traffic without GHC."""
    whole, fragments = three_cases(stock, tshark), three_cases(stock, tshark, slice(0, 4))
    pairs = {'Whole packets': whole[:2], 'Whole packets, GHC': whole[::2],
             'Fragments': fragments[:2], 'Fragments, GHC': fragments[::2],
             'First fragments alone': three_cases(stock, tshark, slice(0, 1))[:2]}
    for name, frames, options in (('Routed network', workloads.routed, CONTEXT),
                                  ('Routed network, context unset', workloads.routed, ()),
                                  ('A new node in each frame', workloads.many_nodes, ())):
        pairs[name] = [Case(wireshark, frames.__name__, frames, options)
                       for wireshark in (stock, tshark)]
    heading('Traffic', 'Stock, instructions a frame', 'Verdict', 'Stock, peak memory', 'Verdict')
    for name, (baseline, case) in pairs.items():
        case = case.given('-qz', 'ghc,verdict')
        work, memory = baseline.instructions(MANY), baseline.peak_memory(MILLION)
        print(f'| {name} | {work:,.0f} | {case.instructions(MANY) / work:.2f} | '
              f'{memory / 2**20:.0f} MiB | {case.peak_memory(MILLION) / memory:.2f} |', flush=True)


def command(stock: Wireshark, tshark: Wireshark) -> None:
    """The command must find an FCS format and a context, which tshark is given."""
    case = Case(tshark, 'crc32', lambda: map(with_crc32, workloads.routed()), link=WPAN_FCS)
    capture = case.capture(MILLION)

    def seconds(*words: str | Path) -> float:
        start = time.monotonic()
        subprocess.run(words, env=case.environment(), stdout=subprocess.DEVNULL, check=True)
        return time.monotonic() - start

    heading('A million frames', 'tshark with the verdict', '`ghctool verdict`')
    row('Two settings to find', '{:.1f} s', [
        seconds(*tshark.command('tshark'), '-nqr', capture, '-z', 'ghc,json', *CONTEXT,
                '-o', 'wpan.fcs_format:ITU-T CRC-32'), seconds(GHCTOOL, 'verdict', capture)])


def compare(baseline: Case, *others: Case) -> None:
    heading('Traffic', 'Instructions a frame', 'With 10 times the frames', 'With `-V`',
            'Bytes of memory a frame', 'With 10 times the frames')
    for case in baseline, *others:
        figures = (case.instructions(3000), case.instructions(30_000),
                   case.given('-V').instructions(3000),
                   case.memory_per_frame(20_000), case.memory_per_frame(200_000))
        print(f'| {case.name} | ' + ' | '.join(f'{figure:,.0f}' for figure in figures) + ' |',
              flush=True)


def ccnx(stock: Wireshark, tshark: Wireshark) -> None:
    cases = [Case(tshark, name, partial(workloads.named_data, compressed), link=ETHERNET)
             for name, compressed in (('Plain CCNx', False), ('Compressed CCNx', True))]
    require_the_same(cases, '-T', 'fields', '-e', 'ccnx.name')
    compare(Case(stock, 'DNS, stock', workloads.dns, link=ETHERNET), *cases)


def roger(stock: Wireshark, tshark: Wireshark) -> None:
    plain = Case(stock, 'SIP, stock', workloads.sip, link=ETHERNET)
    target = tshark.folder / 'roger.pcap'

    def frames() -> Iterator[bytes]:
        if not target.exists():
            subprocess.run([BUILD / 'run/rogertool', 'compress', plain.capture(201_000), target],
                           check=True, stdout=subprocess.DEVNULL)
        yield from read_pcap(target.read_bytes())

    compressed = replace(plain, tshark=tshark, name='ROGER', frames=frames)
    compressed = compressed.given('-d', 'udp.port==5060,roger')
    require_the_same([plain, compressed], '-T', 'fields', '-e', 'sip.Via')
    compare(plain, compressed)


def codec(stock: Wireshark, tshark: Wireshark) -> None:
    samples = ''.join((ip(header.src) + ip(header.dst) + payload.data).hex() + '\n'
                      for _, (header, payload) in workloads.mix())
    print(flush=True)
    subprocess.run([BUILD / 'tools/benchmarks/benchmark_codec'], input=samples, text=True,
                   check=True)
    heading('Cortex-M0', 'Bytes of flash', 'Stack frames, in bytes')
    for name in 'decode', 'dictionary':
        target = tshark.folder / f'{name}.o'
        # The C library of a firmware is not at hand, and only its string.h is needed.
        (tshark.folder / 'string.h').write_text(
            '#include <stddef.h>\nvoid *memcpy(void *, const void *, size_t);\n'
            'void *memset(void *, int, size_t);\n')
        subprocess.run(['clang', '--target=thumbv6m-none-eabi', '-Os', '-ffreestanding',
                        '-fstack-usage', f'-I{tshark.folder}', '-c', '-o', target,
                        PROJECT / f'plugins/epan/ghc/codec/{name}.c'], check=True)
        sizes = subprocess.check_output(['size', target], text=True).splitlines()[1].split()
        frames = re.findall(r':(\w+)\t(\d+)', target.with_suffix('.su').read_text())
        print(f'| `{name}.c` | {int(sizes[0]) + int(sizes[1]):,} | '
              + ', '.join(f'`{function}` {size}' for function, size in frames) + ' |')


def main() -> None:
    parts = {part.__name__: part for part in (ghc, memory, verdict, command, ccnx, roger, codec)}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(f'The parts are {", ".join(parts)}.')
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as path:
            folder = Path(path)
            (folder / 'empty').mkdir()
            parts[name](Wireshark(folder, folder / 'empty'), Wireshark(folder))


if __name__ == '__main__':
    main()
