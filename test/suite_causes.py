# SPDX-License-Identifier: GPL-2.0-or-later
"""Causes: each known mistake is named, and nothing else is."""
import random
from dataclasses import replace

from harness import dialect, statistics
from senders.lowpan import bytecode
from senders.lowpan.compress import Sender
from senders.lowpan.links import BLUETOOTH_HCI, WPAN_FCS, bluetooth, with_fcs, wpan
from senders.lowpan.mistakes import SENDERS, header_of, sent, sound, two_nodes
from senders.lowpan.packet import UDP, ICMPv6, IPv6, datagram, echo, ip, uncompressed
from senders.lowpan.traffic import CONTEXT_OPTIONS, frames_for, random_traffic

PREFIX = 'fd12:3456:789a:1::/64'
HOST, ROUTER = 'fd12:3456:789a:1:0:ff:fe00:1', 'fd12:3456:789a:1:0:ff:fe00:2'


def test_each_mistake_is_named_with_the_datagram_that_was_meant(tshark):
    rng = random.Random(11)
    cases = [(name, *make(rng)) for name, make in SENDERS.items() for _ in range(40)]
    lines = tshark.fields([frame for _, frame, _ in cases], 'ghc.cause ghc.cause.meant ghc.dialect')
    for (name, _, meant), line in zip(cases, lines):
        causes, datagrams, shown_as = (field.split(',') for field in line.split('|'))
        assert (name, meant.hex()) in zip(causes, datagrams) and shown_as == ['rfc7400']


def test_a_mistake_changes_no_bytes_and_sets_no_fault(tshark):
    frame, meant = SENDERS['swapped_addresses'](random.Random(1))
    assert tshark.datagrams([frame]) != [meant]
    assert tshark.fields([frame], 'ghc.cause ghc.bad_checksum ghc.fault') == [
        'swapped_addresses|1|']
    assert tshark.experts([frame])[0]['ghc.cause.swapped_addresses'][0].startswith(
        'swapped_addresses: Put the source address before')


def test_sound_traffic_has_no_cause(tshark):
    frames, _ = random_traffic(random.Random(2), {'ext', 'tunnel'}, 500)
    assert set(tshark.fields(frames, 'ghc.cause ghc.try_dialect', *CONTEXT_OPTIONS)) == {'|'}


def test_damage_is_seldom_given_a_cause_or_a_hint(tshark):
    rng, frames = random.Random(3), []
    for number in range(4000):
        frame = bytearray(sound(rng)[0])
        frame[rng.randrange(24, len(frame))] ^= (
            1 << rng.randrange(8) if number < 2000 else rng.randrange(1, 256))
        frames.append(bytes(frame))
    lines = tshark.fields(frames, 'ghc.cause ghc.try_dialect ghc.check_fcs ghc.dialect '
                          '_ws.expert.message')
    named = {n: line for n, line in enumerate(lines) if not line.startswith('|||rfc7400')}
    certain = [n for n, line in named.items() if 'One damaged bit would explain' not in line]
    assert len(named) <= 60 and len(certain) <= 20
    assert [n for n in certain if n < 2000 and not named[n].startswith('|1')] == []


def test_two_readings_that_the_checksum_cannot_tell_apart_are_both_named(tshark):
    rng = random.Random(4)
    sender = two_nodes(rng)
    header = header_of(sender)
    frame, _ = sent(sender, [header, UDP(data=ip(header.src)[8:])],
                    lambda body: bytecode.backreference(8, 24))
    assert tshark.fields([frame], 'ghc.cause') == ['swapped_addresses,no_static_dictionary']


def test_what_a_sender_has_shown_decides_where_the_checksum_is_elided(tshark):
    rng = random.Random(5)
    sender, swapped = two_nodes(rng), SENDERS['swapped_addresses']
    frames = [swapped(rng, sender, elide_checksum=True)[0], swapped(rng, sender)[0],
              swapped(rng, sender, elide_checksum=True)[0], swapped(rng, elide_checksum=True)[0],
              sound(rng, sender)[0], sound(rng, sender, elide_checksum=True)[0]]
    for options in (), ('-2',):
        assert tshark.fields(frames, 'ghc.cause ghc.evidence.frame ghc.fault', *options) == [
            '||', 'swapped_addresses||', 'swapped_addresses|2|ghc.wrong_bytes', '||', '||', '||']


def test_a_dialect_that_was_shown_decides_where_both_checksums_are_good(tshark):
    """Source and destination differ only in the order of two words."""
    header = IPv6('fe80::1:2', 'fe80::2:1')
    own = [header, UDP(data=ip(header.dst)[8:] + ip(header.src)[8:],
                       code=bytecode.backreference(8, 16) + bytecode.backreference(8, 40))]
    telling = [header, UDP(data=b'\0\0\0\x0c', code=bytecode.backreference(4, 8))]
    assert tshark.datagrams(frames_for(telling, own)) == [datagram(telling), datagram(own)]


def test_plain_udp_with_an_elided_checksum(tshark):
    def plain(data, **options):
        return [IPv6(), UDP(data=data, code=data, **options)]

    frames = frames_for(plain(bytes(5), elide_checksum=True), plain(b'hello'), plain(b'again'),
                        plain(bytes(5), elide_checksum=True))
    assert tshark.fields(frames, 'udp.length ghc.fault ghc.evidence.frame')[::3] == [
        '8|ghc.empty_payload|', '13|ghc.departure.plain_udp|2']


def test_draft06(tshark):
    length, packets = (8 + 16 + 4).to_bytes(4, 'big'), []
    for header in IPv6('fd00::1:2', 'fd00::77:3'), IPv6():
        for upper in echo(ip(header.src) + bytecode.STATIC), UDP(data=ip(header.dst) + length):
            whole = uncompressed([header, upper])[-1]
            dictionary = (ip(header.src) + ip(header.dst) + len(whole).to_bytes(4, 'big')
                          + upper.protocol.to_bytes(4, 'big') + bytecode.STATIC)
            code = bytecode.encode(dictionary, upper.data if isinstance(upper, UDP) else whole)
            packets.append([header, replace(upper, code=code)])
    for options, fault in ((), 'ghc.departure.pseudo_header'), (dialect('draft06'), ''):
        assert tshark.datagrams(frames_for(*packets), *options) == list(map(datagram, packets))
        assert tshark.fields(frames_for(*packets), 'ghc.dialect ghc.fault', *options) == [
            f'draft06|{fault}'] * 4


def in_context(*upper):
    return wpan(Sender(contexts={0: PREFIX}).compress([IPv6(HOST, ROUTER), *(upper or [echo()])]))


def plain_icmpv6(data, header=IPv6()):
    return frames_for([header, ICMPv6(data, how='inline')])[0]


ANNOUNCEMENTS = [
    plain_icmpv6(b'\x86' + bytes(15) + b'\x03\x04\x40\xc0' + bytes(12) + ip(PREFIX[:-3])),
    plain_icmpv6(b'\x9b\x01' + bytes(10) + ip(ROUTER)),
    plain_icmpv6(b'\x9b\x01' + bytes(26) + b'\x08\x1e\x40' + bytes(13) + ip(PREFIX[:-3])),
    plain_icmpv6(echo().data, IPv6(dst=ROUTER)),
]


def test_a_prefix_that_the_capture_shows_is_confirmed(tshark):
    for announcement in ANNOUNCEMENTS:
        frames = [in_context(), announcement, in_context()]
        assert tshark.fields(frames, 'ghc.cause ghc.cause.prefix ghc.fault') == [
            'context||', '||', f'context|{PREFIX}|']
    assert tshark.fields(frames, 'ghc.cause.prefix', '-2') == [PREFIX, '', PREFIX]
    option = tshark.experts(frames)[2]['ghc.cause.context'][0].split(': ')[1].split()[1:]
    assert tshark.fields(frames, 'ghc.cause icmpv6.checksum.status', *option) == ['|1'] * 3


def test_a_context_that_is_wrong_or_lacks_its_length(tshark):
    frames = [ANNOUNCEMENTS[0], in_context(), in_context(UDP(elide_checksum=True))]
    wrong = '-o', '6lowpan.context0:fd99::/64'
    assert tshark.fields(frames, 'ghc.cause.prefix ghc.fault', *wrong)[1:] == [
        f'{PREFIX}|', f'{PREFIX}|ghc.wrong_bytes']
    found, = tshark.experts(frames[1:2], '-o', f'6lowpan.context0:{PREFIX[:-3]}')
    assert all(words in found['ghc.cause.context'][0] for words in (PREFIX, 'has no prefix length'))


def test_usual_prefixes_and_two_contexts_at_once(tshark):
    """The checksum cannot tell which of the two is the source's."""
    sender = Sender(contexts={1: 'fd00::/64', 2: '2001:db8::/64'})
    frames = [wpan(sender.compress([IPv6('fd00::7', '2001:db8::8'), echo()]))]
    assert tshark.fields(frames, 'ghc.cause ghc.cause.prefix') == [
        'context|fd00::/64,2001:db8::/64,2001:db8::/64,fd00::/64']
    assert 'Or set -o 6lowpan.context1:2001:db8::/64' in tshark.text(frames, '-V')


def test_link_address_that_the_capture_lacks(tshark):
    code = bytecode.backreference(8, 24) + bytecode.backreference(8, 48)
    frames = bluetooth([bytes.fromhex('7f33d712') + code], bytes.fromhex('c01122334402'))
    assert tshark.fields(frames, 'ghc.cause ghc.fault ghc.checksum_unknown ghc.udp.checksum',
                         link=BLUETOOTH_HCI)[-1] == 'link_address|ghc.unknown_link_address|1|'
    text = tshark.text(frames, '-O', 'ghc', link=BLUETOOTH_HCI)
    assert text.count('[unknown link address]') == 1 and 'bytes 0..7' in text


def test_a_verified_fcs_is_not_blamed(tshark):
    frames = [with_fcs(frames_for([IPv6(), echo()])[0] + b'\x60\xaa')]
    assert tshark.fields(frames, 'ghc.fault ghc.check_fcs', link=WPAN_FCS) == ['ghc.reserved_code|']


def test_verdict_for_each_sender(tshark):
    rng = random.Random(7)
    wrong, right = Sender(bytes(range(8)), bytes(8)), Sender(bytes(range(1, 9)), bytes(8))
    frames = [SENDERS['no_static_dictionary'](rng, wrong)[0] for _ in range(3)] + [
        sound(rng, right)[0], sound(rng, right)[0] + b'\xa1']
    rows = {name.split('/', 1)[1]: count for name, count in statistics(tshark, frames).items()
            if name.startswith('Verdict by sender/') and name.count('/') == 3}
    assert rows == {'00:01:02:03:04:05:06:07/Dialect/rfc7400': 3,
                    '00:01:02:03:04:05:06:07/Causes/no_static_dictionary': 3,
                    '01:02:03:04:05:06:07:08/Dialect/rfc7400': 2,
                    '01:02:03:04:05:06:07:08/Warnings and errors/ghc.unused_extend': 1}


def test_a_usual_prefix_that_only_the_checksum_speaks_for_is_not_called_certain(tshark):
    contexts = {0: '2001:db8:0:1::/64'}
    packet = [IPv6('2001:db8:0:1:0:ff:fe00:1'), echo(b'ping')]
    frames = [wpan(sender.compress(packet))
              for sender in (Sender(contexts=contexts), Sender(), Sender(contexts=contexts))]
    guessed, _, shown = tshark.fields(frames, 'ghc.cause.prefix _ws.expert.message')
    assert guessed.startswith('2001:db8:1::/64|') and 'may be in another order' in guessed
    assert 'context0:2001:db8:0:1::/64: context 0 is not set, and the checksum confirms this ' \
           'prefix' in shown and shown.count('may be in another order') == 1
