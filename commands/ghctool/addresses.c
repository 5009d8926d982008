/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "addresses.h"

#include <string.h>

#include <wsutil/inet_addr.h>

#include "command.h"
#include "input/hex.h"

enum {
    EUI64_LEN = 8,
    UNIVERSAL_LOCAL_BIT = 0x02,
};

/* Its len is 0 if the text is not one. */
static link_address_t
read_link_address(const char *text)
{
    GByteArray *bytes = g_byte_array_new();
    link_address_t address = {.len = 0};

    if (!strstr(text, "::") && hex_try(text, bytes) && (bytes->len == 2 || bytes->len == EUI64_LEN))
        memcpy(address.bytes, bytes->data, address.len = bytes->len);
    g_byte_array_unref(bytes);
    return address;
}

void
parse_ipv6_address(const char *option, char *text, uint8_t *address)
{
    const link_address_t link = read_link_address(g_strstrip(text));
    ws_in6_addr parsed, derived = {{0xfe, 0x80}};
    const bool valid = ws_inet_pton6(text, &parsed);
    char meant[WS_INET6_ADDRSTRLEN];

    /* With colons, an EUI-64 is a valid IPv6 address too. */
    if (link.len == EUI64_LEN) {
        memcpy(derived.bytes + EUI64_LEN, link.bytes, EUI64_LEN);
        derived.bytes[EUI64_LEN] ^= UNIVERSAL_LOCAL_BIT;
        (valid ? warn : fail)("%s: '%s' looks like an EUI-64, but the dictionary holds IPv6 "
                              "addresses; its link-local one is %s",
                              option, text, ws_inet_ntop6(&derived, meant, sizeof meant));
    }
    if (!valid)
        fail("%s: '%s' is not an IPv6 address", option, text);
    memcpy(address, parsed.bytes, sizeof parsed.bytes);
}

link_address_t
parse_link_address(const char *option, const char *text)
{
    const link_address_t address = read_link_address(text);

    if (address.len == 0)
        fail("%s: '%s' is not a link address, such as 0x0001 or 02:12:34:00:00:00:0a:01", option,
             text);
    return address;
}
