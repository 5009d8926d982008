"""Fails on an include that points to a higher layer, to another plugin, or from plain C to
Wireshark. Its argument is the folder that holds the plugins.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import re
import sys
from pathlib import Path
from typing import Iterator

# From the top. The empty name is a plugin's own folder.
LAYERS = ['', 'hooks', 'verdict', 'fragments', 'tree', 'diagnosis', 'decompress', 'state', 'host',
          'wire', 'codec']
PLAIN_C = {'wire', 'codec'}
STANDARD_HEADERS = {'stdarg.h', 'stdbool.h', 'stddef.h', 'stdint.h', 'stdio.h', 'string.h'}


def place(root: Path, file: Path) -> tuple[str, str]:
    """The plugin and the layer of a file."""
    plugin, *folders, _ = file.resolve().relative_to(root).parts
    return plugin, folders[0] if folders else ''


def objection(root: Path, file: Path, quote: str, name: str) -> str:
    plugin, layer = place(root, file)
    if quote == '<':
        return 'is not plain C' if layer in PLAIN_C and name not in STANDARD_HEADERS else ''
    found = [path for path in (file.parent / name, root / plugin / name, root / name)
             if path.exists()]
    if not found:
        return 'does not exist'
    other_plugin, other_layer = place(root, found[0])
    if other_plugin == 'common':
        return 'is not plain C' if layer in PLAIN_C else ''
    if other_plugin != plugin:
        return 'belongs to another plugin'
    return 'is in a higher layer' if LAYERS.index(other_layer) < LAYERS.index(layer) else ''


def problems(root: Path) -> Iterator[str]:
    for file in sorted(root.rglob('*.[ch]')):
        if place(root, file)[1] not in LAYERS:
            yield f'{file}: its folder is not one of the layers'
            continue
        for quote, name in re.findall(r'^#\s*include\s*(["<])(.*?)[">]', file.read_text(), re.M):
            if reason := objection(root, file, quote, name):
                yield f'{file}: {name} {reason}'


if __name__ == '__main__':
    sys.exit('\n'.join(problems(Path(sys.argv[1]).resolve())) or None)
