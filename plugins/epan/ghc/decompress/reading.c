/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "decompress/reading.h"

const char *
ghc_part_name(const ghc_part_t *part)
{
    static const value_string names[] = {
        {GHC_PROTO_ICMPV6, "ICMPv6"},
        {GHC_PROTO_UDP, "UDP"},
        {GHC_PROTO_HOP_BY_HOP, "Hop-by-Hop Options"},
        {GHC_PROTO_ROUTING, "Routing header"},
        {GHC_PROTO_FRAGMENT, "Fragment header"},
        {GHC_PROTO_DESTINATION, "Destination Options"},
        {GHC_PROTO_MOBILITY, "Mobility header"},
        {GHC_PROTO_IPV6, "IPv6 header"},
        {0, NULL},
    };

    return val_to_str_const(part->protocol, names, "Unknown header");
}

void
ghc_replay(const ghc_reading_t *reading, const ghc_part_t *part, ghc_decoder_t *decoder)
{
    ghc_decoder_init(decoder, &part->dictionary, GHC_PAYLOAD, reading->input + part->body_offset,
                     part->body_len, reading->datagram + part->out_offset, part->out_len);
}
