/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "decompress/checksum.h"

#include <epan/in_cksum.h>

#include "wire/nhc_codes.h"

static const char unset_context[] = "an address needs a 6lowpan.context preference that is not set";

static unsigned
field_offset(const ghc_upper_layer_t *upper)
{
    return upper->offset +
           (upper->protocol == GHC_PROTO_UDP ? GHC_UDP_CHECKSUM : GHC_ICMPV6_CHECKSUM);
}

/* Why the checksum cannot be computed, or NULL. */
static const char *
find_obstacle(const ghc_reading_t *reading, ghc_upper_layer_t *upper)
{
    const int *unknown = reading->addresses.unknown_context;

    if (!ghc_ipv6_upper_layer(reading->datagram, reading->len, upper))
        return "the datagram is not all there";
    if ((upper->protocol != GHC_PROTO_UDP && upper->protocol != GHC_PROTO_ICMPV6) ||
        field_offset(upper) + 2 > reading->len)
        return "this is one IPv6 fragment of the packet";
    if (!upper->destination_known)
        return "the routing header does not give the final destination";
    if (reading->addresses.unknown_iid[GHC_SRC] || reading->addresses.unknown_iid[GHC_DST])
        return "an address comes from a link address that the capture lacks";
    if (unknown[GHC_SRC] != GHC_NO_CONTEXT || unknown[GHC_DST] != GHC_NO_CONTEXT)
        return unset_context;
    return NULL;
}

/* The checksum's own field is left out of the sum. 0 comes back as its other form, 0xffff. */
static unsigned
compute(const ghc_reading_t *reading, const ghc_upper_layer_t *upper)
{
    const unsigned field = field_offset(upper);
    uint8_t pseudo_header[GHC_IPV6_LEN] = {[GHC_IPV6_LEN - 1] = (uint8_t)upper->protocol};
    vec_t pieces[3];

    memcpy(pseudo_header, upper->source, GHC_ADDRESS_LEN);
    memcpy(pseudo_header + GHC_ADDRESS_LEN, upper->destination, GHC_ADDRESS_LEN);
    ghc_put16(pseudo_header + 34, reading->len - upper->offset);
    SET_CKSUM_VEC_PTR(pieces[0], pseudo_header, sizeof pseudo_header);
    SET_CKSUM_VEC_PTR(pieces[1], reading->datagram + upper->offset, (int)(field - upper->offset));
    SET_CKSUM_VEC_PTR(pieces[2], reading->datagram + field + 2, (int)(reading->len - field - 2));

    const unsigned sum = g_ntohs((uint16_t)in_cksum(pieces, G_N_ELEMENTS(pieces)));

    return sum ? sum : 0xffff;
}

static void
verify(ghc_reading_t *reading, const ghc_upper_layer_t *upper)
{
    const ghc_part_t *part = reading->last;
    const unsigned sent = ghc_get16(reading->datagram + field_offset(upper));

    if (sent == 0 && upper->protocol == GHC_PROTO_UDP)
        return;

    const unsigned right = compute(reading, upper);
    /* Only a compressed UDP header has the checksum in a known place. */
    const bool located = part->protocol == GHC_PROTO_UDP;
    const unsigned offset = located ? part->body_offset - 2 : part->offset;
    const unsigned len = located ? 2 : reading->captured - offset;

    reading->checksum = GHC_CONFIRMED;
    if (sent % 0xffff == right % 0xffff)
        return;
    if (sent == GUINT16_SWAP_LE_BE(right)) {
        reading->checksum_swapped = true;
        ghc_find(reading, GHC_REMARK, GHC_EI_SWAPPED_CHECKSUM, offset, len,
                 "Checksum 0x%04x has its bytes swapped and should be 0x%04x; ns-3 does this", sent,
                 right);
        return;
    }
    reading->checksum = GHC_REFUTED;
    ghc_find(reading, GHC_REMARK, GHC_EI_BAD_CHECKSUM, offset, len,
             "Checksum is 0x%04x, but the decompressed packet gives 0x%04x", sent, right);
}

void
ghc_settle_checksum(ghc_reading_t *reading)
{
    const ghc_part_t *part = reading->last;
    ghc_upper_layer_t upper;
    const char *obstacle = find_obstacle(reading, &upper);

    if (part->protocol != GHC_PROTO_UDP || !(part->nhc & NHC_UDP_CHECKSUM_ELIDED)) {
        reading->checksum_awaits_context = obstacle == unset_context;
        if (!obstacle)
            verify(reading, &upper);
    } else if (obstacle) {
        ghc_find(reading, GHC_REMARK, GHC_EI_CHECKSUM_UNKNOWN, part->offset, 1,
                 "Elided checksum cannot be recomputed, as %s; 0xffff stands in for it", obstacle);
    } else {
        ghc_put16(reading->datagram + field_offset(&upper), compute(reading, &upper));
        reading->checksum_recomputed = true;
    }
}
