/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "host/datagram-source.h"

/* A tunnel's inner datagram is a source too, hence the longest. */
tvbuff_t *
ghc_find_datagram(const GSList *after, ghc_upper_layer_t *upper)
{
    tvbuff_t *longest = NULL;
    unsigned longest_len = 0;

    for (const GSList *link = after ? after->next : NULL; link; link = link->next) {
        tvbuff_t *tvb = get_data_source_tvb(link->data);
        const unsigned len = tvb_captured_length(tvb);
        ghc_upper_layer_t found;

        if (len > longest_len && ghc_ipv6_upper_layer(tvb_get_ptr(tvb, 0, (int)len), len, &found)) {
            longest = tvb;
            longest_len = len;
            *upper = found;
        }
    }
    return longest;
}
