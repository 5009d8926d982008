# SPDX-License-Identifier: GPL-2.0-or-later
"""A GHC codec for ghctool check that can break one rule: faulty_codec.py decoder|encoder
[FAULT].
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
        return self.fault == rule

    def literal(self, code, data):
        if (len(data) < code and not self.breaks('literal_overrun')
                or code == 0 and self.breaks('empty_literal')
                or code > 63 and self.breaks('long_literal')):
            raise ValueError
        return data[::-1] if self.breaks('literal') else data

    def extend(self, code):
        if self.breaks('extends_add_up'):
            self.sa = self.na = 0
        self.sa += (code & 15) * (1 if self.breaks('extend_sa') else 8)
        self.na += (code >> 4 & 1) * (16 if self.breaks('extend_na') else 8)
        self.sa %= 256 if self.breaks('wide_sa') else 1 << 16
        self.na %= 256 if self.breaks('wide_na') else 1 << 16

    def copy(self, code, window, dictionary_len):
        n = self.na + (code >> 3 & (3 if self.breaks('backreference_length') else 7)) + 2
        s = self.sa + (code & (3 if self.breaks('backreference_distance') else 7)) + n
        start = len(window) - s - self.breaks('backreference')
        if start < 0 and not self.breaks('backref_out_of_range'):
            raise ValueError
        if not self.breaks('extend_reset'):
            self.sa = self.na = 0
        if self.breaks('span') and start < dictionary_len:
            window = window[:dictionary_len] + bytes(n)
        return window[max(start, 0):][:n]

    def decode(self, dictionary, bytecode, header=False):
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


def encode(dictionary, data, fault):
    """Literals, and copies of 8 bytes of the dictionary at the start."""
    start = dictionary.find(data[:8]) if len(data) >= 8 else -1
    code, most = b'', 127 if fault == 'reserved_011' else 95
    if start >= 0:
        sa, kkk = divmod(len(dictionary) - start - 8, 8)
        code, data = bytes([0xa0 | sa, 0xf0 | kkk]), data[8:]
    return code + b''.join(bytes([len(data[at:at + most])]) + data[at:at + most]
                           for at in range(0, len(data), most))


def main(role, fault=''):
    decoder = Decoder(fault)
    for number, line in enumerate(sys.stdin):
        source, destination, data = map(bytes.fromhex, line.split())
        if number == 9:
            {'crash': os.abort, 'hang': lambda: time.sleep(60), 'exit': lambda: sys.exit(3),
             'nonsense': lambda: print('debug: hello')}.get(fault, lambda: None)()
        dictionary = dictionary_of(source, destination, fault)
        try:
            answer = (decoder.decode(dictionary, data) if role == 'decoder'
                      else encode(dictionary, data, fault)).hex()
        except ValueError:
            answer = 'error'
        # Only a random case has this byte in its source address.
        if fault == 'rare' and source[0] == 0x77 and b'\x85' in data:
            answer = '00'
        print(answer, flush=True)


if __name__ == '__main__':
    main(*sys.argv[1:])
