"""Writes GHC bytecode.

SPDX-License-Identifier: GPL-2.0-or-later
"""
STATIC = bytes.fromhex('16fefd17fefd00010000000000010000')
STOP = b'\x90'


def literal(data):
    return b''.join(bytes([len(data[at:at + 95])]) + data[at:at + 95]
                    for at in range(0, len(data), 95))


def zeros(count):
    return bytes([0x80 + count - 2])


def backreference(length, distance):
    na, nnn = divmod(length - 2, 8)
    sa, kkk = divmod(distance - length, 8)
    code = []
    while na > 0 or sa > 0:
        code.append(0xa0 | (0x10 if na > 0 else 0) | min(max(sa, 0), 15))
        na, sa = na - 1, sa - 15
    return bytes(code + [0xc0 | nnn << 3 | kkk])


def nibblecode(text):
    digits = '9'
    for byte in text:
        if byte in b'aeinorst':
            digits += '89abcdef'[b'aeinorst'.index(byte)]
        else:
            digits += f'{byte:02x}' if 0x20 <= byte <= 0x7f else f'1{byte:02x}'
    return bytes.fromhex(digits + ('0' if len(digits) % 2 else '00'))


def steps_at(dictionary, data, at):
    """Yields (bytes made, code) for the zero runs and the nearest copies that fit at a place."""
    behind = dictionary + data[:at]
    for length in range(2, len(data) - at + 1):
        wanted = data[at:at + length]
        start = behind.rfind(wanted)
        if length <= 17 and not any(wanted):
            yield length, zeros(length)
        elif start < 0:
            return
        if start >= 0:
            yield length, backreference(length, len(behind) - start)


def encode(dictionary, data, rng=None):
    """Greedy; or with rng, any valid encoding."""
    code, held, at = b'', b'', 0
    while at < len(data):
        steps = list(steps_at(dictionary, data, at))
        if rng:
            step = rng.choice(steps + steps[-1:] * len(steps) + [None])
        else:
            step = max(steps, key=lambda s: s[0] - len(s[1]), default=None)
            step = step if step and step[0] > len(step[1]) else None
        if step is None:
            held += data[at:at + 1]
            at += 1
        else:
            code += literal(held) + step[1]
            held = b''
            at += step[0]
    return code + literal(held)


def shortest_length(dictionary, data):
    best = [0] + [2 * len(data)] * len(data)
    for at in range(len(data)):
        literals = [(n, n + 1) for n in range(1, min(95, len(data) - at) + 1)]
        for length, cost in literals + [(n, len(c)) for n, c in steps_at(dictionary, data, at)]:
            best[at + length] = min(best[at + length], best[at] + cost)
    return best[-1]
