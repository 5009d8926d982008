/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "message.h"

/* The words of RFC 3261 and RFC 4566 that a call uses most, in the order that messages have them.
 * It is short enough to stay in the ring beside a full DD. Every byte is part of the format. */
static const char words[] =
    "REGISTER sip:OPTIONS sip:CANCEL sip:BYE sip:ACK sip:INVITE sip: SIP/2.0\r\n"
    "SIP/2.0 100 Trying\r\nSIP/2.0 180 Ringing\r\nSIP/2.0 200 OK\r\n"
    "Via: SIP/2.0/UDP :5060;rport;branch=z9hG4bK;received=\r\n"
    "Max-Forwards: 70\r\nRecord-Route: <sip:;lr>\r\nFrom: \"<sip:>;tag=\r\nTo: <sip:\r\n"
    "Call-ID: \r\nCSeq: 1 \r\nContact: <sip:;transport=udp>;expires=3600\r\n"
    "Allow: INVITE, ACK, CANCEL, OPTIONS, BYE\r\nSupported: \r\nUser-Agent: \r\n"
    "Content-Type: application/sdp\r\nContent-Length: 0\r\n\r\n"
    "v=0\r\no=- IN IP4 \r\ns=-\r\nc=IN IP4 \r\nt=0 0\r\nm=audio RTP/AVP 0 8 101\r\n"
    "a=rtpmap:0 PCMU/8000\r\na=rtpmap:8 PCMA/8000\r\na=rtpmap:101 telephone-event/8000\r\n"
    "a=fmtp:101 0-15\r\na=ptime:20\r\na=sendrecv\r\n";

roger_text_t
roger_built_in_dictionary(void)
{
    return (roger_text_t){(const uint8_t *)words, sizeof words - 1};
}
