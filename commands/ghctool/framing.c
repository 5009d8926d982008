/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "framing.h"

#include <string.h>

#include "command.h"
#include "frames.h"
#include "iphc.h"
#include "nhc_codes.h"
#include "request.h"
#include "skim.h"

static bool
decodes(const ghc_dictionary_t *dictionary, ghc_framing_t framing, const uint8_t *code, size_t len)
{
    static uint8_t output[MAX_DATA_LEN];
    ghc_decoder_t decoder;
    ghc_step_t step;

    ghc_decoder_init(&decoder, dictionary, framing, code, len, output, sizeof output);
    return ghc_decode(&decoder, &step) == GHC_END;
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
