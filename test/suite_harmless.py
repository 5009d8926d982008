"""Nothing can crash tshark through the plugin, and traffic without GHC is as without it.

SPDX-License-Identifier: GPL-2.0-or-later
"""
import random
import re
import struct

import pytest

from harness import DECODE_AS
from senders.lowpan import links
from senders.lowpan.compress import Sender, mesh, without_ghc
from senders.lowpan.links import wpan
from senders.lowpan.packet import IPv6, capability_option, datagram, echo, neighbor_discovery
from senders.lowpan.traffic import CONTEXT_OPTIONS, random_traffic

SOLICITATION = [IPv6(), neighbor_discovery(133, capability_option(15))]
STATISTICS = [word for name in ('io,phs', 'expert', 'conv,ipv6', 'conv,udp', 'conv,wpan',
                                'endpoints,ipv6', 'icmpv6,srt')
              for word in ('-z', name)]


def plain_frames():
    rng = random.Random(10)
    return [frame for features in ('ext tunnel', 'mesh page1', 'frag shuffle mesh', 'rfrag shuffle')
            for frame in random_traffic(rng, set(features.split()), 12, without_ghc)[0]]


@pytest.mark.parametrize('route', [(), DECODE_AS], ids=['heuristic', 'decode as'])
@pytest.mark.parametrize('output', [
    ('-T', 'json', '-x'), ('-T', 'ek'), ('-T', 'psml'), ('-2', '-q', *STATISTICS),
    ('-T', 'fields', '-e', 'frame.protocols', '-Y', 'icmpv6 || 6lowpan#1'),
    ('-U', 'IP', '-F', 'pcap', '-w', '-'), ('-2', '-Y', 'udp', '-F', 'pcap', '-w', '-')],
    ids=lambda words: words[1])
def test_outputs_without_ghc(tshark, stock, route, output):
    arguments = '-nr', tshark.path(plain_frames()), *CONTEXT_OPTIONS, *route, *output
    expected = stock.run(*arguments)
    assert len(expected) > 500 and tshark.run(*arguments) == expected


@pytest.mark.parametrize('report', ['decodes', 'heuristic-decodes', 'dissector-tables'])
def test_reports_only_gain_lines(tshark, stock, report):
    lines = tshark.run('-G', report).splitlines()
    ours = rb'ghc\.|(ethertype\t(2049|0x0801)|(tcp|udp).port\t(9695|9896))\tccnx'
    assert sorted(line for line in lines if not re.match(ours, line)) == sorted(
        stock.run('-G', report).splitlines())


def test_icmpv6_exported_from_esp(tshark, stock):
    message = datagram([IPv6(), echo()])[40:]
    esp = struct.pack('>II', 256, 1) + message + bytes([1, 2, 2, 58]) + bytes(range(160, 172))
    packet = datagram([IPv6()])[:4] + struct.pack('>HB', len(esp), 50) + datagram([IPv6()])[7:]
    exported = tshark.folder / 'exported.pcapng'
    exported.write_bytes(tshark.run(
        '-r', tshark.path([packet + esp], links.RAW_IPV6), '-U', 'OSI layer 3', '-w', '-',
        '-o', 'esp.enable_null_encryption_decode_heuristic:TRUE'))
    assert stock.fields(exported, 'icmpv6.type') == ['128']


def test_capture_that_calls_the_nhc_table(tshark, stock):
    frames = [struct.pack('>HH12sHHI4x', 14, 12, b'ghc.nhc', 32, 4, nhc) + b'\x04\x80\0\0\0'
              for nhc in (0xb0, 0xbe, 0xd0, 0xdf, 0xe0, 0xee, 0xf0)]
    assert tshark.text(frames, link=links.EXPORTED_PDU) == stock.text(frames,
                                                                      link=links.EXPORTED_PDU)


LUA = '''
local caller = Proto("caller", "Caller")
function caller.dissector(tvb, pinfo, tree)
    for _, name in ipairs({"6lowpan_ghc", "6cio"}) do
        pcall(function() Dissector.get(name):call(tvb, pinfo, tree) end)
        tree:referenced(Dissector.get(name))
    end
    for name, keys in pairs({["ghc.nhc"] = {0xb0, 0xbe, 0xd0, 0xdf, 0xee},
                             ["ghc.original"] = {58, 0xa0ed}, ["ip.proto"] = {58},
                             ["ethertype"] = {0xa0ed}}) do
        for _, key in ipairs(keys) do
            pcall(function() DissectorTable.get(name):try(key, tvb, pinfo, tree) end)
            tree:referenced(DissectorTable.get(name):get_dissector(key))
        end
    end
end
DissectorTable.get("wtap_encap"):add(wtap_encaps.USER0, caller)
DissectorTable.get("ghc.nhc"):add(0xdf, Dissector.get("tcp"))
'''


def test_lua_that_calls_and_changes_everything(tshark):
    del tshark.environment['WIRESHARK_DATA_DIR']
    (tshark.folder / 'caller.lua').write_text(LUA)
    frames = [Sender().compress([IPv6(), echo()]), b'\x85', b'\xdf\x04\x80\0\0\0', b'']
    lines = tshark.fields(frames, 'ghc.decompressed_len', '-X',
                          f'lua_script:{tshark.folder}/caller.lua', link=links.USER0)
    assert lines == ['24,24', '', '', '']


def test_many_6cios_are_one_layer(tshark):
    packet = [IPv6(), neighbor_discovery(133, *[capability_option(15)] * 600)]
    line, = tshark.fields([datagram(packet)], 'frame.protocols 6cio.type', link=links.RAW_IPV6)
    assert line.removeprefix('raw:') == 'ipv6:icmpv6:6cio|' + ','.join(['36'] * 600)


def test_mesh_header_ends_with_its_frame(tshark):
    tunnel = links.zep(wpan(Sender().compress(SOLICITATION)))
    frames = [wpan(mesh(b'\0\x77', b'\0\x78') + b'\x41' + tunnel, b'\0\x70', b'\0\x71'),
              wpan(Sender(b'\0\2', b'\0\1').compress([IPv6(), echo()]), b'\0\2', b'\0\1')]
    assert tshark.fields(frames, 'ghc.capability.frame') == ['', '1']


def test_protocol_hierarchy_has_6lowpan_above_ghc(tshark):
    report = tshark.text('rfc7400-examples', '-q', '-z', 'io,phs')
    assert [line.split()[0] for line in report.splitlines() if 'frames:10' in line][-4:] == [
        'wpan', '6lowpan', 'ghc', 'ipv6']
