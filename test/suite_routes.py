"""Every way by which a frame reaches 6LoWPAN.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import pytest

from harness import DECODE_AS
from senders.lowpan import links
from senders.lowpan.compress import Sender, iid_of, rfrags, without_ghc
from senders.lowpan.packet import HOP_BY_HOP, Extension, IPv6, datagram, echo
from senders.lowpan.traffic import text

EUI, PEER_EUI = bytes.fromhex('0011223344556677'), bytes.fromhex('00aabbccddeeff01')
MAC, PEER_MAC = bytes.fromhex('020000000001'), bytes.fromhex('020000000002')
KEY = bytes(range(16))


def each(make):
    return lambda payloads: [make(payload) for payload in payloads]


def in_wpan(wrap=bytes):
    return each(lambda payload: wrap(links.wpan(payload, EUI, PEER_EUI)))


def in_mpx(header):
    return each(lambda payload: links.mpx(bytes.fromhex(header) + payload, EUI, PEER_EUI))


# Link type, sender's address, what makes the frames, tshark's options.
ROUTES = {
    'no FCS': (links.WPAN, EUI, in_wpan(), ()),
    'FCS': (links.WPAN_FCS, EUI, in_wpan(links.with_fcs), ()),
    'TAP': (links.WPAN_TAP, EUI, in_wpan(links.tap), ()),
    'ZEP': (links.RAW_IPV6, EUI, in_wpan(links.zep), ()),
    'secured': (links.WPAN, EUI, each(lambda p: links.secured(p, EUI, PEER_EUI, KEY)),
                ('-o', f'uat:ieee802154_keys:"{KEY.hex()}","1","No hash"')),
    'Decode As': (links.WPAN, EUI, in_wpan(), (*DECODE_AS, '--disable-heuristic', '6lowpan_wlan')),
    'EtherType': (links.ETHERNET, MAC, each(lambda p: links.ethernet(p, MAC, PEER_MAC)),
                  ('-o', 'eth.fcs:Never')),
    'another EtherType': (links.ETHERNET, MAC,
                          each(lambda p: links.ethernet(p, MAC, PEER_MAC, 0x88b5)),
                          ('-o', 'eth.fcs:Never', '-d', 'ethertype==0x88b5,6lowpan')),
    'MPX EtherType': (links.WPAN, EUI, in_mpx('00eda0'), ()),
    'MPX Wi-SUN': (links.WPAN, EUI, in_mpx('00020001'), ()),
    'MPX Wi-SUN, compact': (links.WPAN, EUI, in_mpx('1101'), ()),
    'BLE': (links.BLUETOOTH_HCI, MAC, lambda payloads: links.bluetooth(payloads, MAC), ()),
}


def traffic(address, change=list):
    """One packet whole, one in FRAG1 and FRAGN, and one in RFRAGs."""
    source = text(b'\xfe\x80' + bytes(6) + iid_of(address))
    packets = [change([IPv6(source, 'fd00::2'), *headers, echo(bytes(range(size)))])
               for size, headers in ((9, []), (150, []), (99, [Extension(HOP_BY_HOP, b'')]))]
    sender = Sender(address)
    return [sender.compress(packets[0]), *sender.fragments(packets[1]),
            *rfrags(sender.compress(packets[2]))], packets


@pytest.mark.parametrize('route', ROUTES)
def test_ghc_is_decoded(tshark, route):
    link, address, carry, options = ROUTES[route]
    payloads, packets = traffic(address)
    exported = tshark.datagrams(carry(payloads), *options, link=link)
    assert [found for found in exported if found[6] != 17] == [datagram(p) for p in packets]
    layers = tshark.fields(carry(payloads), 'frame.protocols icmpv6.checksum.status', *options,
                           '-2', '-Y', 'icmpv6', link=link)
    assert [line[line.index('6lowpan'):].replace(':data|', '|') for line in layers] == [
        '6lowpan:ghc:ipv6:icmpv6|1', '6lowpan:ghc:ipv6:icmpv6|1',
        '6lowpan:ghc:ipv6:ipv6.hopopts:icmpv6|1']
    assert 'Malformed' not in tshark.text(carry(payloads), '-V', *options, link=link)


@pytest.mark.parametrize('route', ROUTES)
def test_other_traffic_prints_as_stock(tshark, stock, route):
    link, address, carry, options = ROUTES[route]
    frames = carry(traffic(address, without_ghc)[0])
    expected = stock.text(frames, '-V', *options, link=link)
    assert 'Echo (ping) request' in expected
    assert tshark.text(frames, '-V', *options, link=link) == expected


def test_other_mpx_content_prints_as_stock(tshark, stock):
    frames = [frame for header in ('00010001', '00020002', '02000a000200', '06')
              for frame in in_mpx(header)([bytes.fromhex('7f33df0480001234')])]
    assert tshark.text(frames, '-V') == stock.text(frames, '-V')


def test_heuristic_stays_off_if_the_user_says_so(tshark):
    assert tshark.fields('rfc7400-examples', 'frame.number', '-Y', 'ghc',
                         '--disable-heuristic', '6lowpan_wlan') == []


def test_saved_decode_as_entry_works_with_and_without_the_plugin(tshark, stock):
    (tshark.config / 'decode_as_entries').write_text(
        'decode_as_entry: wpan.panid,43981,(none),6LoWPAN\n')
    frames = [links.wpan(b'\xf1' + Sender().compress([IPv6(), echo(b'')]))]
    assert tshark.fields(frames, 'frame.protocols') == ['wpan:6lowpan:ghc:ipv6:icmpv6']
    assert stock.fields(frames, 'frame.protocols') == ['wpan:6lowpan:ipv6']


def user_link(dissector):
    return '-o', f'uat:user_dlts:"User 0 (DLT=147)","{dissector}","3","","0",""'


def test_direct_callers_get_a_warning_and_a_way_out(tshark, stock):
    packet = [IPv6('fd00::1', 'fd00::2'), echo()]
    ghc, no_next_header = Sender().compress(packet), Sender().compress(packet[:1])
    frames = [b'abc' + ghc, b'\x7e\x33\xdf' + no_next_header]
    assert tshark.fields(frames, 'ghc.fault', *user_link('6lowpan'), link=links.USER0) == [
        'ghc.undecoded_route', '']
    options = '-V', *user_link('6lowpan')
    assert tshark.text(frames[1:], *options, link=links.USER0) == stock.text(
        frames[1:], *options, link=links.USER0)
    assert tshark.datagrams(frames[:1], *user_link('6lowpan_ghc'), link=links.USER0) == [
        datagram(packet)]
    exported = [links.exported_pdu(ghc, name) for name in ('6lowpan', '6lowpan_ghc')]
    assert tshark.fields(exported, 'ghc.fault icmpv6.type', link=links.EXPORTED_PDU) == [
        'ghc.undecoded_route|', '|128']
