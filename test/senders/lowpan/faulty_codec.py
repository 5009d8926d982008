# SPDX-License-Identifier: GPL-2.0-or-later
"""A GHC codec for ghctool check that can break one rule: faulty_codec.py decoder|encoder
[FAULT [header]].
"""
import os
import sys
import time

STATIC = bytes.fromhex('16fefd17fefd00010000000000010000')


def dictionary_of(source, destination, fault):
    return ((destination + source if fault == 'addresses' else source + destination)
            + (b'' if fault == 'static_dictionary' else STATIC))


class Decoder:
    def __init__(self, fault=''):
        self.fault, self.sa, self.na = fault, 0, 0

    def breaks(self, rule):
        return rule in self.fault.split('+')

    def literal(self, code, data):
        if (len(data) < code and not self.breaks('literal_overrun')
                or code == 0 and self.breaks('empty_literal')
                or code > 63 and self.breaks('long_literal')):
            raise ValueError
        return data[::-1] if self.breaks('literal') else data

    def extend(self, code):
        if self.breaks('extends_add_up'):
            self.sa = self.na = 0
        if self.breaks('or in sa'):
            self.sa &= ~((code & 15) * 8)
        if self.breaks('extend of na clears sa') and code & 16:
            self.sa = 0
        self.sa += (code & 15) * (1 if self.breaks('extend_sa') else 8)
        self.na += (code >> 4 & 1) * (16 if self.breaks('extend_na') else 8)
        self.sa %= 256 if self.breaks('wide_sa') else 1 << 16
        self.na %= 256 if self.breaks('wide_na') else 1 << 16

    def copy(self, code, window, dictionary_len):
        n = self.na + (code >> 3 & (3 if self.breaks('backreference_length') else 7)) + 2
        n -= self.na & (n - self.na) if self.breaks('or in n') else 0
        s = self.sa + (code & (3 if self.breaks('backreference_distance') else 7)) + n
        s -= self.sa & (s - self.sa) if self.breaks('or in s') else 0
        if self.breaks('signed_distance') and 127 < s < 256:
            raise ValueError
        start = len(window) - s - self.breaks('backreference')
        if start < 0 and not self.breaks('backref_out_of_range'):
            raise ValueError
        if not self.breaks('extend_reset'):
            self.sa = self.na = 0
        if self.breaks('span') and start < dictionary_len:
            window = window[:dictionary_len] + bytes(n)
        return window[max(start, 0):][:n]

    def decode(self, dictionary, bytecode, header=False):
        out = self.expand(dictionary, bytecode, header)
        if len(out) > 127 and self.breaks('overflow'):
            os.abort()
        if any(len(data) > room and self.breaks(f'{name} of {room}')
               for name, data in (('output', out), ('code', bytecode)) for room in (80, 127)):
            raise ValueError
        return out

    def expand(self, dictionary, bytecode, header):
        out, at = b'', 0
        if not self.breaks('fresh_start'):
            self.sa = self.na = 0
        while at < len(bytecode):
            code, at = bytecode[at], at + 1
            if code < 0x90 and self.breaks('extend_lasts'):
                self.sa = self.na = 0
            if code < (0x80 if self.breaks('reserved_011') else 0x60):
                out, at = out + self.literal(code, bytecode[at:at + code]), at + code
            elif code >> 4 == 8:
                out += bytes((code & 15) + (1 if self.breaks('zeros') else 2))
            elif code >= 0xc0:
                out += self.copy(code, dictionary + out, len(dictionary))
            elif code >= 0xa0:
                self.extend(code)
            elif code == 0x90 and self.breaks('strict'):
                raise ValueError
            elif code == 0x90 and not self.breaks('lenient'):
                return out + b'\0' * self.breaks('stop')
            elif code != 0x90 and not (code > 0x90 and self.breaks('reserved_1001')):
                raise ValueError
        if header or self.sa + self.na and self.breaks('strict'):
            raise ValueError
        out += b'\0' * (self.sa + self.na > 0 and self.breaks('unused_extend'))
        return out[:255] if self.breaks('long_output') else out


class Encoder:
    """Greedy, with every kind of step."""

    def __init__(self, fault):
        self.fault, self.extends = fault, (0, 0)

    def literals(self, data):
        most = {'long_literal': 127, 'literal of 255': 255, 'no limit': 9999}.get(self.fault, 95)
        return b''.join(bytes([len(piece) % 256 + (self.fault == 'literal_overrun')])
                        + (piece[::-1] if self.fault == 'literal' else piece)
                        for piece in (data[at:at + most] for at in range(0, len(data), most)))

    def copy(self, length, distance):
        fault = self.fault
        gap = distance - length * (fault != 'backreference') + (fault == 'backreference_distance')
        length += 2 * (fault == 'backreference_length')
        length %= 256 if fault == 'wide_na' and length > 257 else 9999
        sa, kkk = divmod(gap % {'wide_sa': 256, 'one extend': 128}.get(fault, 9999), 8)
        na, nnn = divmod(length - 2, 8)
        sa, na = max(sa - 1, 0) if fault == 'extend_sa' else sa, 0 if fault == 'extend_na' else na
        if fault == 'extend_reset' and self.extends == (sa, na):
            sa = na = 0
        else:
            self.extends = sa, na
        return bytes([0xa0 | (n < na) << 4 | min(max(sa - 15 * n, 0), 15)
                      for n in range(max(na, -(-sa // 15)))] + [0xc0 | nnn << 3 | kkk])

    def encode(self, dictionary, data):
        code, waiting, at = b'', b'', 0
        while at < len(data):
            window, rest = dictionary + data[:at], data[at:]
            zeros = min(len(rest) - len(rest.lstrip(b'\0')), 33 if self.fault == 'long run' else 17)
            length = 3
            while length <= len(rest) and rest[:length] in window:
                length += 1
            length -= 1
            if zeros < 2 and length < 4:
                waiting, at = waiting + rest[:1], at + 1
                continue
            code, waiting = code + self.literals(waiting), b''
            if zeros >= 2:
                code, at = code + bytes([0x80 + zeros - 2 + (self.fault == 'zeros')]), at + zeros
            else:
                code += self.copy(length, len(window) - window.rfind(rest[:length]))
                at += length
        code += self.literals(waiting)
        if self.fault == 'needless_error' or self.fault == 'declines' and len(code) >= len(data):
            raise ValueError
        return code


def main(role, fault='', header=''):
    decoder = Decoder(fault)
    for number, line in enumerate(sys.stdin):
        source, destination, data = map(bytes.fromhex, line.split())
        if number == 9:
            {'crash': os.abort, 'hang': lambda: time.sleep(60), 'exit': lambda: sys.exit(3),
             'nonsense': lambda: print('debug: hello')}.get(fault, lambda: None)()
        if 'crash on span' in fault and data == b'\xa3\xd6':
            os.abort()
        if fault == 'dies on long data' and len(data) > 150:
            os.abort()
        dictionary = dictionary_of(source, destination, fault)
        try:
            answer = (decoder.decode(dictionary, data, header) if role == 'decoder' else
                      Encoder(fault).encode(dictionary, data) + b'\x90' * bool(header)).hex()
        except ValueError:
            answer = 'error'
        # Only a random case has this byte in its source address.
        if fault == 'rare' and source[0] == 0x77 and b'\x85' in data:
            answer = '00'
        print(answer, flush=True)


if __name__ == '__main__':
    main(*sys.argv[1:])
