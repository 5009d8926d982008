/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "decompress/checksum.h"

#include "decompress/sum.h"
#include "wire/nhc_codes.h"

static const char unset_context[] = "an address needs a 6lowpan.context preference that is not set";

static unsigned
field_offset(const ghc_upper_layer_t *upper)
{
    return upper->offset + ghc_checksum_offset(upper->protocol);
}

/* Why the checksum cannot be computed, or NULL. */
static const char *
find_obstacle(ghc_cursor_t *cursor, ghc_upper_layer_t *upper)
{
    const int *unknown = cursor->result.addresses.unknown_context;

    if (!ghc_ipv6_upper_layer(cursor->result.datagram, cursor->result.len, upper))
        return "the datagram is not all there";
    cursor->result.in_inline_tunnel =
        upper->header != cursor->result.datagram + cursor->result.addresses.offset;
    if (!ghc_checksum_offset(upper->protocol) || field_offset(upper) + 2 > cursor->result.len)
        return "this is one IPv6 fragment of the packet";
    if (!upper->destination_known)
        return "the routing header does not give the final destination";
    if (cursor->result.addresses.unknown_iid[GHC_SRC] ||
        cursor->result.addresses.unknown_iid[GHC_DST])
        return "an address comes from a link address that the capture lacks";
    if (unknown[GHC_SRC] != GHC_NO_CONTEXT || unknown[GHC_DST] != GHC_NO_CONTEXT)
        return unset_context;
    return NULL;
}

static unsigned
compute(const ghc_cursor_t *cursor, const ghc_upper_layer_t *upper)
{
    return ghc_checksum(upper->source, upper->destination, upper->protocol,
                        cursor->result.datagram + upper->offset,
                        cursor->result.len - upper->offset);
}

static void
verify(ghc_cursor_t *cursor, const ghc_upper_layer_t *upper, bool context_is_unset)
{
    const ghc_part_t *part = cursor->result.last;
    const unsigned sent = ghc_get16(cursor->result.datagram + field_offset(upper));

    if (sent == 0 && upper->protocol == GHC_PROTO_UDP)
        return;

    const unsigned right = compute(cursor, upper);
    /* Only a compressed UDP header has the checksum in a known place. */
    const bool located = part->protocol == GHC_PROTO_UDP;
    const unsigned offset = located ? part->body_offset - 2 : part->offset;
    const unsigned len = located ? 2 : cursor->result.captured - offset;

    cursor->result.sum = (ghc_sum_t){
        .error = (right + GHC_MODULUS - sent % GHC_MODULUS) % GHC_MODULUS,
        .covers = {upper->source == ghc_innermost_address(&cursor->result, GHC_SRC),
                   upper->shared >= GHC_IID_LEN && !cursor->result.in_inline_tunnel},
    };
    cursor->result.checksum_awaits_context = context_is_unset;
    if (context_is_unset)
        return;
    cursor->result.checksum = GHC_CONFIRMED;
    if (cursor->result.sum.error == 0)
        return;
    if (sent == GUINT16_SWAP_LE_BE(right)) {
        cursor->result.checksum_swapped = true;
        ghc_find(cursor, GHC_REMARK, GHC_EI_SWAPPED_CHECKSUM, offset, len,
                 "Checksum 0x%04x has its bytes swapped and should be 0x%04x; ns-3 does this", sent,
                 right);
        return;
    }
    cursor->result.checksum = GHC_REFUTED;
    if (cursor->result.assumed.quiet)
        return;
    ghc_find(cursor, GHC_REMARK, GHC_EI_BAD_CHECKSUM, offset, len,
             "Checksum is 0x%04x, but the decompressed packet gives 0x%04x", sent, right);
}

void
ghc_settle_checksum(ghc_cursor_t *cursor)
{
    const ghc_part_t *part = cursor->result.last;
    ghc_upper_layer_t upper;
    const char *obstacle = find_obstacle(cursor, &upper);

    if (part->protocol != GHC_PROTO_UDP || !(part->nhc & NHC_UDP_CHECKSUM_ELIDED)) {
        if (!obstacle || obstacle == unset_context)
            verify(cursor, &upper, obstacle != NULL);
    } else if (obstacle) {
        ghc_find(cursor, GHC_REMARK, GHC_EI_CHECKSUM_UNKNOWN, part->offset, 1,
                 "Elided checksum cannot be recomputed, as %s; 0xffff stands in for it", obstacle);
    } else {
        ghc_put16(cursor->result.datagram + field_offset(&upper), compute(cursor, &upper));
        cursor->result.checksum_recomputed = true;
    }
}
