/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "hooks/icmpv6-hook.h"

#include <epan/exceptions.h>

#include "packet-6cio.h"
#include "state/contexts.h"
#include "state/link-addresses.h"

/* Like Wireshark, this takes contexts only from 802.15.4, each for its own PAN. */
static void
learn_context(const ghc_nd_option_t *option, packet_info *pinfo)
{
    ghc_endpoints_t endpoints;
    ghc_context_t context;
    unsigned id;

    if (pinfo->flags.in_error_pkt || !ghc_nd_read_context(option, &id, &context))
        return;
    ghc_recall_endpoints(pinfo, &endpoints);
    if (endpoints.on_wpan)
        ghc_learn_context(pinfo, endpoints.pan, id, &context);
}

static void
dissect_6cios(tvbuff_t *tvb, ghc_nd_option_t option, packet_info *pinfo, proto_tree *tree)
{
    do {
        if (option.type == GHC_ND_6CIO)
            ghc_dissect_6cio(tvb, &option, pinfo, tree);
    } while (ghc_nd_next_option(&option));
}

/* ICMPv6 throws on a bad option, and that is when a word on the 6CIO matters most. */
static int
call_then_add_6cios(dissector_handle_t icmpv6, tvbuff_t *tvb, const ghc_nd_option_t *first,
                    packet_info *pinfo, proto_tree *tree, void *data)
{
    volatile int len = -1;

    TRY
    {
        len = call_dissector_only(icmpv6, tvb, pinfo, tree, data);
    }
    FINALLY
    {
        if (len != 0)
            dissect_6cios(tvb, *first, pinfo, tree);
    }
    ENDTRY;
    return len;
}

int
ghc_dissect_icmpv6(dissector_handle_t icmpv6, tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree,
                   void *data)
{
    const unsigned len = tvb_captured_length(tvb);
    ghc_nd_option_t first;
    bool has_6cio = false;

    if (ghc_nd_first_option(tvb_get_ptr(tvb, 0, (int)len), len, &first)) {
        ghc_nd_option_t option = first;

        do {
            learn_context(&option, pinfo);
            has_6cio |= option.type == GHC_ND_6CIO;
        } while (ghc_nd_next_option(&option));
    }
    if (has_6cio)
        return call_then_add_6cios(icmpv6, tvb, &first, pinfo, tree, data);
    return call_dissector_only(icmpv6, tvb, pinfo, tree, data);
}
