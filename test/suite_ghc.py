"""ICMPv6 and UDP GHC: the datagrams, and the tree that explains them.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import base64
import random

import pytest

from captures import rebuild
from harness import CAPTURES
from senders.lowpan import bytecode, examples
from senders.lowpan.compress import Sender, iid_of, mesh, without_ghc
from senders.lowpan.links import ETHERNET, ethernet, pcap, read_pcap, wpan
from senders.lowpan.packet import UDP, IPv6, context_option, datagram, echo, ip, neighbor_discovery
from senders.lowpan.traffic import CONTEXT_OPTIONS, frames_for, random_traffic, text

SOLICITATION = ('-Y', 'frame.number == 4')


@pytest.mark.parametrize('name', rebuild.CAPTURES)
def test_bundled_capture_is_what_the_script_makes(name):
    assert (CAPTURES / f'{name}.pcap').read_bytes() == pcap(rebuild.CAPTURES[name]())


@pytest.mark.parametrize('name', rebuild.INTERNET_CAPTURES)
def test_the_other_bundled_captures_are_current(name):
    frames = rebuild.INTERNET_CAPTURES[name]()
    assert list(read_pcap((CAPTURES / f'{name}.pcap').read_bytes())) == frames


def test_examples_give_their_datagrams(tshark):
    assert tshark.datagrams('rfc7400-examples') == [datagram(e.packet()) for e in examples.ALL]


def test_examples_decode_on(tshark):
    assert tshark.fields('rfc7400-examples', 'frame.protocols') == (
        ['wpan:6lowpan:ghc:ipv6:icmpv6'] * 7 + ['wpan:6lowpan:ghc:ipv6:udp:dtls'] * 3)


def test_solicitation_fields(tshark):
    names = ('ghc.nhc ghc.op ghc.literal.len ghc.zeros.len ghc.backref.len ghc.backref.distance '
             'ghc.backref.source ghc.compressed_len ghc.decompressed_len ghc.decompressed')
    assert tshark.fields('rfc7400-examples', names, *SOLICITATION) == [
        f'0xdf|0,1,3,4,0,1,0,1,0,3,4,0|4,4,2,2,2|4,4,5|16,5|40,24|2,8|26|48|{examples.ND_NS.data}']


def test_solicitation_reads_without_opening_a_step(tshark):
    node = tshark.trees('rfc7400-examples', *SOLICITATION)[0].find("proto[@name='ghc']")
    assert [node.get('showname')] + [line.get('showname') for line in node[:6]] == [
        '6LoWPAN Generic Header Compression, ICMPv6, 26 -> 48 bytes',
        'NHC: ICMPv6 GHC (0xdf)',
        'Dictionary: source, destination, static',
        '0..3    Literal, 4 bytes: 87 00 a7 68 -> Type, Code, Checksum',
        '4..7    Zeros, 4 bytes -> Reserved',
        '        Extend: sa += 24, na += 8',
        '8..23   Backreference, 16 bytes from 40 back: destination address -> Target Address']


def test_steps_select_their_bytes(tshark):
    _, frame = tshark.sharkd(('load', {'file': tshark.path('rfc7400-examples')}),
                             ('frame', {'frame': 4, 'proto': True, 'bytes': True}))
    panes = [base64.b64decode(pane['bytes']) for pane in (frame, *frame['ds'])]

    def selection(item):
        start, length = item['h']
        return start, panes[item.get('ds', 0)][start:start + length].hex()

    steps = next(node for node in frame['tree'] if node['f'] == 'ghc')['n'][2:6]
    assert [selection(step)[1] for step in steps] == ['048700a768', '82', 'b3', 'f0']
    children = {child['l'].split(':')[0]: selection(child) for child in steps[3]['n']}
    assert children['Bytes read'] == (16, ip(examples.ND_NS.dst).hex())
    assert children['Bytes written'] == (8, ip(examples.ND_NS.dst).hex())
    assert children['..11 0... = nnn'] == children['.... .000 = kkk'] == selection(steps[3])


def test_backreference_names_each_span(tshark):
    spans = {(0, 16): 'source address', (16, 16): 'destination address',
             (32, 16): 'static dictionary', (48, 2): 'earlier output',
             (15, 2): 'source address + destination address',
             (31, 2): 'destination address + static dictionary',
             (47, 2): 'static dictionary + earlier output',
             (0, 50): 'source address + destination address + static dictionary + earlier output'}
    window = ip(IPv6.src) + ip(IPv6.dst) + bytecode.STATIC + b'hi'
    packets = [[IPv6(), UDP(data=b'hi' + window[start:start + length],
                            code=b'\x02hi' + bytecode.backreference(length, 50 - start))]
               for start, length in spans]
    frames = frames_for(*packets)
    assert tshark.datagrams(frames) == [datagram(packet) for packet in packets]
    assert [tree.findall(".//field[@name='ghc.op']")[-1].get('showname').split(': ')[1]
            for tree in tshark.trees(frames)] == [f'{name} -> Data' for name in spans.values()]
    assert tshark.fields(frames, 'frame.number', '-Y',
                         'ghc.backref.source == "static dictionary"') == ['3']


def test_udp_port_forms_and_checksums(tshark):
    ports = [(4000, 4001), (4000, 0xf012), (0xf012, 4001), (0xf0b1, 0xf0b2)]
    packets = [[IPv6(), UDP(*pair, b'odd', elide_checksum=elide)]
               for elide in (False, True) for pair in ports]
    frames = frames_for(*packets)
    assert tshark.fields(frames, 'ghc.nhc ghc.udp.srcport ghc.udp.dstport ghc.udp.checksum '
                         'udp.checksum.status', '-o', 'udp.check_checksum:TRUE') == [
        f'0xd{n}|{p[1].sport}|{p[1].dport}|0x{datagram(p)[46:48].hex()}|1'
        for n, p in enumerate(packets)]
    assert tshark.text(frames, '-V').count('(elided, recomputed)]') == 4


def test_recomputed_checksum_is_never_zero(tshark):
    filler = datagram([IPv6(), UDP(data=bytes(2))])[46:48]
    frame = wpan(Sender().compress([IPv6(), UDP(data=filler, elide_checksum=True)]))
    assert tshark.fields([frame], 'udp.checksum') == ['0xffff']


def test_random_packets_cover_every_address_mode(tshark):
    frames, packets = random_traffic(random.Random(1), set(), 1500)
    assert tshark.datagrams(frames, *CONTEXT_OPTIONS) == [datagram(p) for p in packets]
    modes = [line.split('|') for line in tshark.fields(
        frames, '6lowpan.iphc.sac 6lowpan.iphc.sam 6lowpan.iphc.m 6lowpan.iphc.dac '
        '6lowpan.iphc.dam')]
    assert len({tuple(mode[:2]) for mode in modes}) == 8
    assert len({tuple(mode[2:]) for mode in modes}) == 12


@pytest.mark.parametrize('preference', ['summary_in_tree', 'rfc4944_short_address_format',
                                        'iid_has_universal_local_bit'])
def test_elided_addresses_are_those_of_wireshark(tshark, stock, preference):
    eui, mac = bytes.fromhex('0211223344556677'), bytes.fromhex('02aabbccddee')
    ghc, plain = bytes.fromhex('7f33d712' '00'), bytes.fromhex('7f33f712')
    carriers = {
        230: [wpan, lambda p: wpan(p, eui, eui[::-1]), lambda p: wpan(p, dst=b''),
              lambda p: wpan(mesh(b'\x12\x34', eui) + p, pan=0x0302)],
        ETHERNET: [lambda p: ethernet(p, mac, bytes(6)),
                   lambda p: ethernet(mesh(eui, b'\x12\x34') + p, mac, mac)]}
    for link, makers in carriers.items():
        options = 'ipv6.src ipv6.dst', '-o', f'6lowpan.{preference}:TRUE'
        expected = stock.fields([make(plain) for make in makers], *options, link=link)
        assert all(line.startswith('fe80::') for line in expected)
        assert tshark.fields([make(ghc) for make in makers], *options, link=link) == expected


def context_frames(prefix, how='ghc', pan=0xabcd):
    """An advertisement of context 2, and a packet that needs it in header and dictionary."""
    source = text(ip(prefix.split('/')[0])[:8] + iid_of(b'\x00\x01'))
    advertisement = [IPv6(), neighbor_discovery(134, context_option(2, prefix), how=how)]
    user = [IPv6(source), echo(ip(source))]
    sender = Sender(contexts={2: prefix})
    return [wpan(sender.compress(packet), pan=pan) for packet in (advertisement, user)], user


@pytest.mark.parametrize('how', ['ghc', 'inline'])
@pytest.mark.parametrize('prefix', ['2001:db8:a:b::/64', '2001:db8:a:b::/80', 'fd00:80::/25'])
def test_context_from_an_advertisement(tshark, how, prefix):
    frames, user = context_frames(prefix, how)
    assert tshark.datagrams(frames, '-o', '6lowpan.context2:fd99::/64')[1] == datagram(user)
    assert tshark.datagrams(frames, '-2', '-R', 'icmpv6.type == 128')[-1] == datagram(user)


def test_advertised_context_keeps_to_its_pan(tshark):
    (advertisement, _), _ = context_frames('fd00:1::/64', pan=1)
    (_, elsewhere), user = context_frames('fd00:2::/64', pan=2)
    assert tshark.datagrams([advertisement, elsewhere], '-o',
                            '6lowpan.context2:fd00:2::/64')[1] == datagram(user)


@pytest.mark.parametrize('options', [(), ('-2',)])
def test_each_frame_has_the_context_of_its_time(tshark, options):
    (first, early), _ = context_frames('fd00:1::/64')
    (second, late), _ = context_frames('fd00:2::/64')
    assert tshark.fields([early, first, early, second, late], 'ipv6.src', *options)[::2] == [
        '::ff:fe00:1', 'fd00:1::ff:fe00:1', 'fd00:2::ff:fe00:1']


def test_formats_are_in_a_dissector_table(tshark):
    rows = [line.split('\t') for line in tshark.run('-G', 'decodes').decode().splitlines()]
    assert {int(row[1], 0) for row in rows if row[0] == 'ghc.nhc'} >= {
        0xdf, *range(0xd0, 0xd8), *range(0xb0, 0xb8)}


@pytest.mark.parametrize('protocols', [['ghc', '6cio'], ['6lowpan']])
def test_disabling_restores_stock_behavior(tshark, stock, protocols):
    frames = rebuild.all_frames()
    options = [word for name in protocols for word in ('--disable-protocol', name)]
    expected = stock.text(frames, '-V', *(options if '6lowpan' in protocols else ()))
    assert tshark.text(frames, '-V', *options) == expected


@pytest.mark.parametrize('options', [(), ('-2',), ('-d', 'wpan.panid==0xabcd,6lowpan')])
def test_frames_without_ghc_print_as_stock(tshark, stock, options):
    rng, frames = random.Random(2), []
    for features in ('ext tunnel', 'mesh page1', 'frag shuffle mesh', 'rfrag shuffle'):
        frames += random_traffic(rng, set(features.split()), 40, without_ghc)[0]
    frames += [wpan(bytes.fromhex(odd)) for odd in (
        '7b333b', '7f33', '7f33c0', '7f33ea00df', '7f34df00', '7b333adf00', '0801', 'f1800adf',
        'ea0180000000', 'e80100000000', '41' + datagram([IPv6(), echo()]).hex())]
    options = '-V', '-x', *CONTEXT_OPTIONS, *options
    assert tshark.text(frames, *options) == stock.text(frames, *options)
