"""The worked examples of RFC 7400, Appendix A, and of draft-bormann-6lowpan-ghc-05.

SPDX-License-Identifier: GPL-2.0-or-later
"""
from typing import NamedTuple

from .packet import ICMPv6, IPv6, UDP


class Example(NamedTuple):
    src: str
    dst: str
    data: str
    rfc7400: str
    draft05: str = ''

    def packet(self, dialect='rfc7400'):
        """The examples without a draft 05 form are DTLS, the others ICMPv6."""
        data, code = bytes.fromhex(self.data), bytes.fromhex(getattr(self, dialect))
        if self.draft05:
            return [IPv6(self.src, self.dst), ICMPv6(data, code=code, keep_checksum=True)]
        return [IPv6(self.src, self.dst), UDP(5684, 5684, data, code=code)]


RPL_DIS = Example(
    'fe80::21c:daff:fe00:2024', 'ff02::1a',
    '9b006bde00000000',
    '049b006bde82',
    '049b006bde82')
RPL_DIO = Example(
    'fe80::21c:daff:fe00:3023', 'ff02::1a',
    '9b017a5f00f001008800000020020db800000000000000fffe00face040e001409ff000001000000'
    '00000000081e8020ffffffffffffffff0000000020020db800000000000000fffe00face030e4000'
    'ffffffff20020db800000000',
    '069b017a5f00f0c70188810420020db885a7c908face040e001409ffa4da8306081e8020ffffc0d0'
    '82b4f003030e40c7a3c9a2f0',
    '099b017a5f00f0010088810420020db885a6c908face040e001409ff8001018506081e8020ffffc0'
    'd082b4f003030e40c7a3c9a2f0')
RPL_DAO = Example(
    '2002:db8::ff:fe00:3344', '2002:db8::ff:fe00:1122',
    '9b02587d018000f10512008020020db800000000000000fffe00334406140080f100fe8000000000'
    '0000000000fffe001122',
    '0c9b02587d018000f105120080b5f40806140080f100fe8087a7dd',
    '0c9b02587d018000f105120080b4f40806140080f100fe8087a6dd')
ND_NS = Example(
    '2002:db8::ff:fe00:3bd3', 'fe80::21c:daff:fe00:3023',
    '8700a76800000000fe80000000000000021cdafffe00302301013bd3000000001f02000000000006'
    '001cdafffe002024',
    '048700a76882b3f00401013bd382021f0283020600a2db022024',
    '048700a76882b2f00401013bd382021f0283020600a2db022024')
ND_NA = Example(
    'fe80::21c:daff:fe00:3023', '2002:db8::ff:fe00:3bd3',
    '8800266cc0000000fe80000000000000021cdafffe0030230201face000000001f02000000000006'
    '001cdafffe002024',
    '058800266cc081b5f0040201face82021f0283020600a2db022024',
    '058800266cc081b4f0040201face82021f0283020600a2db022024')
ND_RS = Example(
    'fe80::aede:4800:0:1', 'ff02::2',
    '85009065000000000102acde480000000001000000000000',
    '0485009065de0202aca5eb84',
    '0485009065a3dc0202aca4eb84')
ND_RA = Example(
    'fe80::1034:ff:fe00:1122', 'fe80::aede:4800:0:1',
    '860055c940000fa01c5a3817000007d0010111220000000003044040ffffffffffffffff00000000'
    '20020db800000000000000000000000020024010000003e820020db8000000002103000100000000'
    '20020db800000000000000fffe001122',
    '0c860055c940000fa01c5a3817800607d001011122820603044040ffffc0d0820420020db88a0420'
    '024010a4cb01e8a2f0022103a9e6b3cdafdb',
    '0c860055c940000fa01c5a3817800607d001011122820603044040ffffc0d0820420020db88a0420'
    '024010a4cb01e8a2f0022103a9dfb3d4aedb')
DTLS_DATA_1 = Example(
    '::', '::',
    '17fefd0001000000000001001d000100000000000109b20e82c16eb696c51f368d1761e2b5d422d4'
    'ed2b',
    'b0d1011df21509b20e82c16eb696c51f368d1761e2b5d422d4ed2b')
DTLS_DATA_2 = Example(
    '::', '::',
    '17fefd000100000000000500160001000000000005aea0155667924dff8a24e4cb35b9',
    'b0c303050016f20eaea0155667924dff8a24e4cb35b9')
DTLS_CLIENT_HELLO = Example(
    '::', '::',
    '16fefd000000000000000000360100002a000000000000002afefd5152ed79a420c962561147c939'
    'ee6cc0a4fec6892f32269a164e317e9f20929200000002c0a80100',
    'a1cd870136a1cd012a85232afefd5152ed79a420c962561147c939ee6cc0a4fec6892f32269a164e'
    '317e9f209292810502c0a80100')

ICMPV6 = [RPL_DIS, RPL_DIO, RPL_DAO, ND_NS, ND_NA, ND_RS, ND_RA]
ALL = ICMPV6 + [DTLS_DATA_1, DTLS_DATA_2, DTLS_CLIENT_HELLO]

# Figure 15 of the draft, which quotes RFC 6690.
LINK_FORMAT = (b'<http://www.example.com/sensors/temp123>;anchor="/sensors/temp";rel=describedby,'
               b'</t>;anchor="/sensors/temp";rel=alternate')
