/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "host/datagram-source.h"

#include "common/versions.h"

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

static bool
is_named(const struct data_source *source, const char *start)
{
    char *name = get_data_source_description(source);
    const bool found = g_str_has_prefix(name, start);

    wmem_free(NULL, name);
    return found;
}

tvbuff_t *
ghc_find_source(const packet_info *pinfo, const char *name)
{
    for (const GSList *link = pinfo->data_src->next; link; link = link->next) {
        if (is_named(link->data, name))
            return get_data_source_tvb(link->data);
    }
    return NULL;
}

/* Only a first fragment has other sources before it: its decompressed headers. */
tvbuff_t *
ghc_find_join(const GSList *after, const ghc_dispatch_t *dispatch)
{
    for (const GSList *link = after ? after->next : NULL; link; link = link->next) {
        tvbuff_t *tvb = get_data_source_tvb(link->data);

        if (!dispatch->first || (tvb_captured_length(tvb) == dispatch->datagram_size &&
                                 is_named(link->data, "Reassembled 6LoWPAN")))
            return tvb;
    }
    return NULL;
}
