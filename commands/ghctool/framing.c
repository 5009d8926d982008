/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "framing.h"

#include <string.h>

#include "command.h"
#include "iphc.h"
#include "nhc_codes.h"
#include "request.h"
#include "skim.h"

enum {
    WPAN_TYPE = 0x07,
    WPAN_DATA = 0x01,
    WPAN_SECURED = 0x08,
    DISPATCH_IPV6 = 0x41,
};

static bool
decodes(const ghc_dictionary_t *dictionary, ghc_framing_t framing, const uint8_t *code, size_t len)
{
    static uint8_t output[MAX_DATA_LEN];
    ghc_decoder_t decoder;
    ghc_step_t step;

    ghc_decoder_init(&decoder, dictionary, framing, code, len, output, sizeof output);
    return ghc_decode(&decoder, &step) == GHC_END;
}

bool
starts_with_6lowpan_header(const uint8_t *bytes, size_t len)
{
    ghc_dispatch_t dispatch;

    if (len < GHC_IPHC_MIN_LEN || !ghc_skim_dispatch(bytes, (unsigned)len, &dispatch))
        return false;
    bytes += dispatch.data_offset;
    len -= dispatch.data_offset;
    return !dispatch.first ||
           (len > GHC_IPHC_MIN_LEN && ghc_iphc_len(bytes) > 0 && ghc_iphc_len(bytes) <= len) ||
           (len > 1 && bytes[0] == DISPATCH_IPV6 && bytes[1] >> 4 == 6);
}

/* Where the payload of a data frame starts if it has that many PAN IDs, or 0. */
static size_t
wpan_header_len(const uint8_t *bytes, size_t len, size_t pan_ids)
{
    static const size_t address_lens[] = {0, 0, 2, 8};

    if (len < 2 || (bytes[0] & WPAN_TYPE) != WPAN_DATA || (bytes[1] >> 4 & 3) == 3)
        return 0;

    const size_t destination = bytes[1] >> 2 & 3, source = bytes[1] >> 6;
    const size_t header_len = 3 + 2 * pan_ids + address_lens[destination] + address_lens[source];

    return destination != 1 && source >= 2 && header_len < len ? header_len : 0;
}

bool
is_802154_ack(const uint8_t *bytes, size_t len)
{
    return (len == 3 || len == 5) && (bytes[0] & ~0x10) == 2 && (bytes[1] & ~0x10) == 0;
}

bool
starts_with_802154_header(const uint8_t *bytes, size_t len)
{
    for (size_t pan_ids = 0; pan_ids <= 2; pan_ids++) {
        const size_t start = wpan_header_len(bytes, len, pan_ids);

        if (start &&
            (bytes[0] & WPAN_SECURED || starts_with_6lowpan_header(bytes + start, len - start)))
            return true;
    }
    return false;
}

/* The first bytes of a frame can be sound bytecode by chance. Then only GHC inside it counts. */
static bool
is_frame_with_ghc(const uint8_t *bytes, size_t len)
{
    const size_t start = wpan_header_len(bytes, len, 1);
    ghc_chain_t chain;

    return start && ghc_skim_chain(bytes + start, (unsigned)(len - start), &chain);
}

/* Each NHC byte is also a valid code, so the bytes after it must fit too. */
static bool
warn_of_nhc(const ghc_dictionary_t *dictionary, const uint8_t *bytes, size_t len, bool sound)
{
    const unsigned nhc = bytes[0];
    const bool udp = (nhc & NHC_UDP_PATTERN) == NHC_GHC_UDP;
    const bool extension = nhc >= NHC_GHC_EXT && nhc < NHC_GHC_WIDE_EID;
    size_t header_len = 1;

    if (udp)
        header_len += nhc_ports_len(nhc & NHC_UDP_PORTS) + (nhc & NHC_UDP_CHECKSUM_ELIDED ? 0 : 2);
    if (extension && !(nhc & NHC_EXT_NEXT_COMPRESSED))
        header_len++;
    if (header_len >= len || !(udp || extension || nhc == NHC_GHC_ICMPV6))
        return false;
    if (!decodes(dictionary, extension ? GHC_HEADER : GHC_PAYLOAD, bytes + header_len,
                 len - header_len) &&
        (sound || extension))
        return false;
    warn(
        "0x%02x is also the NHC byte of %s GHC; if it is that here, leave out the first %zu byte%s",
        nhc,
        udp         ? "UDP"
        : extension ? "extension header"
                    : "ICMPv6",
        header_len, header_len == 1 ? "" : "s");
    return true;
}

bool
warn_of_framing(const ghc_dictionary_t *dictionary, const uint8_t *bytes, size_t len)
{
    const bool sound = decodes(dictionary, GHC_PAYLOAD, bytes, len);
    ghc_chain_t chain;

    if (sound ? is_frame_with_ghc(bytes, len) : starts_with_802154_header(bytes, len)) {
        warn("this starts like an 802.15.4 header, not like bytecode; to see the frame, use "
             "ghctool pcap | tshark -r - -V");
        return true;
    }
    if (len > GHC_IPHC_MIN_LEN && ghc_iphc_len(bytes) > 0 && ghc_iphc_len(bytes) < len &&
        (!sound || ghc_skim_chain(bytes, (unsigned)len, &chain))) {
        warn("this starts like an IPHC header, not like bytecode; to see the packet, use "
             "ghctool pcap --bare | tshark -r - -V");
        return true;
    }
    return warn_of_nhc(dictionary, bytes, len, sound);
}
