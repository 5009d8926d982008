/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/damage.h"

#include "decompress/decompress.h"

/* How many bytes are tried. A bit behind them only moves the checksum, or is far into bytecode. */
enum {
    PLAIN_HEADER_BYTES = 48,
    GHC_BYTES = 160,
};

static bool
is_power_of_two(unsigned value)
{
    return value != 0 && (value & (value - 1)) == 0;
}

bool
ghc_is_one_bit(unsigned error)
{
    return is_power_of_two(error) || is_power_of_two(0xffff - error);
}

static bool
a_flip_mends(uint8_t *bytes, unsigned len, packet_info *pinfo, const ghc_packet_t *packet,
             const ghc_assumptions_t *assumed)
{
    for (unsigned bit = 0; bit < 8 * len; bit++) {
        bytes[bit / 8] ^= 1U << bit % 8;

        const ghc_reading_t *flipped = ghc_decompress(pinfo, packet, assumed);

        bytes[bit / 8] ^= 1U << bit % 8;
        if (flipped->checksum == GHC_CONFIRMED && !flipped->checksum_swapped && !flipped->fault)
            return true;
    }
    return false;
}

bool
ghc_one_bit_explains(const ghc_reading_t *reading, packet_info *pinfo)
{
    if (reading->checksum == GHC_REFUTED && !reading->fault && ghc_is_one_bit(reading->sum.error))
        return true;

    uint8_t *bytes = wmem_memdup(pinfo->pool, reading->input, reading->captured);
    ghc_packet_t packet = reading->packet;
    ghc_endpoints_t endpoints = *packet.endpoints;
    ghc_assumptions_t assumed = reading->assumed;
    const unsigned len =
        MIN(reading->captured - packet.iphc_offset, packet.plain ? PLAIN_HEADER_BYTES : GHC_BYTES);

    packet.tvb =
        tvb_new_child_real_data(packet.tvb, bytes, reading->captured, (int)reading->captured);
    packet.endpoints = &endpoints;
    assumed.quiet = true;
    /* Damage can make a packet of RFC 7400 pass for another dialect's. */
    if (reading->checksum == GHC_CONFIRMED)
        assumed.dialect = GHC_DIALECT_RFC7400;
    return a_flip_mends(bytes + packet.iphc_offset, len, pinfo, &packet, &assumed) ||
           a_flip_mends((uint8_t *)endpoints.iid, reading->copied ? sizeof endpoints.iid : 0, pinfo,
                        &packet, &assumed);
}

uint32_t
ghc_fingerprint(const ghc_reading_t *reading)
{
    const bool decoded = ghc_is_complete(reading) && !reading->fault;
    const unsigned start =
        decoded ? reading->addresses.offset + GHC_IPV6_SRC : reading->packet.iphc_offset;
    const uint8_t *bytes = decoded ? reading->datagram : reading->input;
    const unsigned end = decoded ? reading->len : reading->captured;
    const uint32_t hash =
        ghc_hash_bytes(bytes + start, end - start) + reading->packet.datagram_size;

    return hash | 0x80000000U;
}
