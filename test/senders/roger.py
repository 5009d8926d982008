# SPDX-License-Identifier: GPL-2.0-or-later
"""Two ROGER ends, as the draft describes them. They share nothing with the plugin."""
import re
from copy import copy
from dataclasses import dataclass, field
from pathlib import Path

STATIC = (b'INVITE sip: SIP/2.0 200 OK\r\nVia: SIP/2.0/UDP ;branch=z9hG4bK\r\nFrom: <sip:>;tag=\r\n'
          b'To: \r\nCall-ID: \r\nCSeq: \r\nContent-Length: 0\r\n\r\n')
FLUSH, DD, FLAG, IGNORE = 0, 13, 14, 15
B, R, A, F = 8, 4, 2, 1


def built_in_dictionary():
    """The plugin's, which a sender must agree on."""
    source = Path(__file__).parents[2] / 'plugins/epan/roger/codec/dictionary.c'
    text = ''.join(re.findall(r'^    "(.*)"', source.read_text(), re.M))
    return text.encode().decode('unicode_escape').encode()


def crc(data, width, polynomial):
    value = (1 << width) - 1
    for byte in data:
        value ^= byte
        for _ in range(8):
            value = value >> 1 ^ polynomial * (value & 1)
    return value


def matches(history, message):
    """For each place, the length of the longest match and its position in the ring."""
    text, start = b' ' * 4096 + history + message, 4096 + len(history)
    for at in range(start, len(text)):
        length, found = 2, None
        while length < min(18, len(text) - at):
            place = text.rfind(text[at:at + length + 1], at - 4096, at + length)
            if place < 0:
                break
            length, found = length + 1, place
        yield (length, (found + 4078) % 4096) if found is not None else (1, None)


def lzss(history, message):
    """Greedy."""
    best, tokens, at = list(matches(history, message)), [], 0
    while at < len(message):
        length, position = best[at]
        tokens.append(message[at:at + 1] if length == 1 else
                      bytes([position & 255, position >> 8 << 4 | length - 3]))
        at += length
    groups = [tokens[n:n + 8] for n in range(0, len(tokens), 8)]
    return b''.join(bytes([sum((len(token) == 1) << bit for bit, token in enumerate(group))])
                    + b''.join(group) for group in groups)


def shortest_length(history, message):
    bits = [0] * (len(message) + 1)
    for at, (longest, _) in reversed(list(enumerate(matches(history, message)))):
        bits[at] = min([9 + bits[at + 1]] + [17 + bits[at + n] for n in range(3, longest + 1)])
    return (bits[0] + 7) // 8


@dataclass(eq=False)
class Datagram:
    text: bytes
    mid: int
    flags: int
    flush: bool
    acks: list  # the MIDs that its header names
    vouches: list = field(default_factory=list)
    dynamic: bytes = b''
    data: bytes = b''
    after_gap: bool = False
    refused: bool = False


@dataclass
class End:
    mode: str = 'full'
    fixed: bytes = STATIC
    max_dd: int = 3072
    reordering: int = 0
    deletes: bool = True
    one_by_one: bool = False
    last_mid: int = 0
    last_received: int = 0
    flushing: bool = False
    flushed: bool = False
    full: bool = False
    heard: tuple = (0, [])

    def __post_init__(self):
        self.dd, self.trd, self.tst, self.forced = [], [], [], []

    def window(self, messages):
        text = b''.join(message.text for message in messages)
        return text[max(len(text) - self.max_dd, 0):] if self.deletes else text[:self.max_dd]

    def acknowledgement(self):
        if any(message.after_gap for message in self.trd):
            return B, [message.mid for message in self.trd]
        return 0, [message.mid for message in self.trd[-1:]]

    def ack_nibbles(self, flags, acks):
        if not flags & B:
            return [13] if self.full else acks or [0]
        if self.reordering:
            return [len(acks), *acks] + [0] * (len(acks) % 2)
        mask = sum(1 << mid - 1 for mid in acks)
        return [mask >> 8, mask >> 4 & 15, mask & 15]

    def send(self, text=None, flags=0, ignore=False, dd_crc=False, flush=False):
        """Without a text, a header alone."""
        if flush:
            self.__post_init__()
            self.flushing, self.heard = True, (0, [])
        if self.mode == 'none':
            return Datagram(text, 0, 0, False, [], data=lzss(self.fixed, text))
        mid = 0
        if text and not (ignore or flags & R or self.full):
            mid = self.last_mid = self.last_mid % 12 + 1
        is_data = self.mode == 'limited' and (text or flags & R)
        form, acks = (0, []) if self.full else self.heard if is_data else self.acknowledgement()
        flushing = bool(self.flushing and text)
        flags = 0 if flushing else flags | form | F * (self.flushed and not is_data)
        shares = self.mode == 'full' and not flushing and not self.full
        sent = Datagram(text, mid, flags, flushing, acks, self.trd[:] if shares else [])
        sent.dynamic = self.window(self.dd + sent.vouches)
        kind = [0] if flags & (R | A) and not text else [DD] * dd_crc + [mid or IGNORE]
        nibbles = [FLAG, flags] * bool(flags) + (
            [FLUSH, mid or IGNORE] if flushing else kind + self.ack_nibbles(flags, acks))
        digits = ''.join(f'{nibble:x}' for nibble in nibbles)
        sent.data = bytes.fromhex(digits + f'{crc(sent.dynamic, 12, 0xb01):03x}' * dd_crc)
        if text:
            sent.data += bytes([crc(text, 8, 0xe0)]) + lzss(self.fixed + sent.dynamic, text)
        self.tst += [sent] * bool(mid)
        self.forced = self.trd[:] if flags & A else self.forced
        return sent

    def move(self, messages):
        self.dd += [message for message in self.trd if message in messages]
        self.trd = [message for message in self.trd if message not in messages]

    def take_ack(self, carrier):
        waiting = {message.mid: message for message in self.tst}
        named = [waiting[mid] for mid in carrier.acks if mid in waiting]
        if named:
            newest = max(map(self.tst.index, named))
            acked = named if carrier.flags & B else self.tst[:newest + 1]
            for group in [[message] for message in acked] if self.one_by_one else [acked]:
                for message in group:
                    self.move(message.vouches)
                self.dd += group
            self.tst = [message for message in self.tst[max(newest - self.reordering, 0):]
                        if message not in acked]
        if carrier.flags & A:
            self.tst = []
            self.last_mid = (carrier.acks[-1] + self.reordering) if carrier.acks else self.last_mid

    def hear(self, feedback):
        """Limited contact: the compressor gets feedback."""
        self.flushing &= not feedback.flags & F
        self.take_ack(feedback)
        self.heard = feedback.flags & B, feedback.acks

    def receive(self, datagram, late=False):
        """Returns whether the message decompresses."""
        if self.mode == 'none' or self.flushing and self.mode == 'full' and not datagram.flags & F:
            return self.mode == 'none'
        if datagram.flush and not self.flushed:
            self.dd, self.tst = ([], []) if self.mode == 'full' else (self.dd, self.tst)
            self.trd, self.last_received = [], 0
        self.flushed = datagram.flush
        if datagram.mid and self.forced and self.mode == 'full':
            self.move(self.forced)
        if datagram.mid and self.forced:
            self.forced, self.last_received = [], datagram.mid - 1
        if self.mode == 'full':
            self.flushing = False
            self.take_ack(datagram)
            if datagram.text and not late and self.window(self.dd) != datagram.dynamic:
                return False
        else:
            mids = [message.mid for message in self.trd]
            self.trd = self.trd[max([mids.index(mid) + 1 for mid in datagram.acks if mid in mids],
                                    default=0):]
        if datagram.mid:
            datagram.after_gap = datagram.mid != self.last_received % 12 + 1
            self.last_received = self.last_received if late else datagram.mid
            self.trd.append(datagram)
        return True


def call(number=1):
    """A registration and a call between a phone and its proxy: pairs of reply and message."""
    phone, call_id = '198.51.100.17', f'{number * 2654435761 % 2**32:08x}7c1e94d2@198.51.100.17'
    me, you = '<sip:phone@example.net>', '<sip:desk@example.org>'

    def sdp(address, port):
        return (f'v=0\r\no=- {1700 + number}48213 1 IN IP4 {address}\r\ns=-\r\n'
                f'c=IN IP4 {address}\r\nt=0 0\r\nm=audio {port} RTP/AVP 0 8 101\r\n'
                'a=rtpmap:0 PCMU/8000\r\n'
                'a=rtpmap:8 PCMA/8000\r\na=rtpmap:101 telephone-event/8000\r\na=sendrecv\r\n')

    def message(first, sequence, method, to, *more, body=''):
        branch = (number * 40503 + sequence * 977 + len(method)) * 2246822519 % 2**48
        lines = [first, f'Via: SIP/2.0/UDP {phone}:5060;rport;branch=z9hG4bK{branch:012x}',
                 *['Max-Forwards: 70'] * (not first.startswith('SIP/')),
                 f'From: {me};tag=a{number}73kszlfl', f'To: {to}', f'Call-ID: {call_id}',
                 f'CSeq: {sequence} {method}', *more,
                 *['Content-Type: application/sdp'] * bool(body),
                 f'Content-Length: {len(body)}', '', body]
        return first.startswith('SIP/'), '\r\n'.join(lines).encode()

    contact, far = f'Contact: <sip:phone@{phone}:5060>', 'sip:desk@203.0.113.80:5060'
    answered, route = f'{you};tag={number}8321234356', '<sip:proxy.example.net;lr>'
    allow = 'Allow: INVITE, ACK, CANCEL, OPTIONS, BYE, REFER, NOTIFY'
    dialog = f'Record-Route: {route}', f'Contact: <{far}>'
    return [
        message('REGISTER sip:example.net SIP/2.0', 1, 'REGISTER', me, contact, 'Expires: 3600'),
        message('SIP/2.0 200 OK', 1, 'REGISTER', f'{me};tag=37GkEhwl6', f'{contact};expires=3600'),
        message(f'INVITE {you[1:-1]} SIP/2.0', 2, 'INVITE', you, contact, allow,
                body=sdp(phone, 49172)),
        message('SIP/2.0 100 Trying', 2, 'INVITE', you),
        message('SIP/2.0 180 Ringing', 2, 'INVITE', answered, *dialog),
        message('SIP/2.0 200 OK', 2, 'INVITE', answered, *dialog, allow,
                body=sdp('203.0.113.80', 3456)),
        message(f'ACK {far} SIP/2.0', 2, 'ACK', answered, f'Route: {route}'),
        message(f'INVITE {far} SIP/2.0', 3, 'INVITE', answered, f'Route: {route}', contact, allow,
                body=sdp(phone, 49172).replace('sendrecv', 'sendonly')),
        message('SIP/2.0 100 Trying', 3, 'INVITE', answered),
        message('SIP/2.0 200 OK', 3, 'INVITE', answered, *dialog, allow,
                body=sdp('203.0.113.80', 3456).replace('sendrecv', 'recvonly')),
        message(f'ACK {far} SIP/2.0', 3, 'ACK', answered, f'Route: {route}'),
        message(f'BYE {far} SIP/2.0', 4, 'BYE', answered, f'Route: {route}'),
        message('SIP/2.0 200 OK', 4, 'BYE', answered)]


def calls(count):
    return [message for number in range(count) for message in call(number + 1)]


class Dialogue:
    """Keeps what a sniffer sees: pairs of reply and datagram."""

    def __init__(self, **settings):
        self.ends, self.seen = [End(**settings), End(**settings)], []

    def send(self, reply, text=None, arrives=True, heard=True, **how):
        datagram = self.ends[reply].send(text, **how)
        self.seen.append((reply, datagram))
        if arrives:
            self.deliver(reply, datagram, heard=heard)
        return datagram

    def deliver(self, reply, datagram, late=False, heard=True):
        receiver = self.ends[not reply]
        before = {name: copy(value) for name, value in vars(receiver).items()}
        datagram.refused = not receiver.receive(datagram, late)
        if datagram.refused:
            vars(receiver).update(before)
        if receiver.mode == 'limited':
            feedback = receiver.send(flags=A * bool(datagram.flags & R))
            self.seen.append((not reply, feedback))
            if heard:
                self.ends[reply].hear(feedback)

    def play(self, messages, **how):
        for reply, text in messages:
            self.send(reply, text, **how)
        return self
