/* IPv4 between two hosts. A sender's bits choose the direction, the conversation, and TCP or UDP.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <string.h>

#include <wiretap/wtap.h>
#include <wsutil/pint.h>

#include "frames.h"

enum {
    IP_LEN = 20,
    UDP_LEN = 8,
    TCP_LEN = 20,
};

int
fuzz_begin(unsigned options _U_)
{
    return WTAP_ENCAP_RAW_IP4;
}

void
fuzz_end(void)
{
}

size_t
fuzz_wrap(unsigned sender, size_t payload_len, uint8_t *headers)
{
    static uint32_t sequence_numbers[8];
    static const uint8_t ip[IP_LEN] = {0x45, [8] = 64, [12] = 192, 0, 2, 1, 192, 0, 2, 1};
    const size_t reply = sender & 1;
    const bool tcp = sender & 4;
    const size_t len = IP_LEN + (tcp ? TCP_LEN : UDP_LEN);
    uint8_t *transport = headers + IP_LEN;

    memset(headers, 0, len);
    memcpy(headers, ip, IP_LEN);
    phton16(headers + 2, len + payload_len);
    headers[9] = tcp ? 6 : 17;
    headers[reply ? 15 : 19]++;
    phton16(transport + 2 * reply, 40000 + (sender & 2));
    phton16(transport + 2 * (1 - reply), FUZZ_PORT);
    if (tcp) {
        phton32(transport + 4, sequence_numbers[sender]);
        sequence_numbers[sender] += (uint32_t)payload_len;
        transport[12] = TCP_LEN / 4 << 4;
        transport[14] = 0xff;
    } else {
        phton16(transport + 4, UDP_LEN + payload_len);
    }
    return len;
}
