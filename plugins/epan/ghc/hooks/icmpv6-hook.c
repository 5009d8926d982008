/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "hooks/icmpv6-hook.h"

#include <epan/exceptions.h>

#include "decompress/sum.h"
#include "host/originals.h"
#include "state/contexts.h"
#include "state/link-addresses.h"
#include "state/prefixes.h"
#include "state/rpl-roots.h"
#include "wire/announcements.h"
#include "wire/nd.h"

static dissector_handle_t capability_handle;

void
ghc_icmpv6_hook_handoff(void)
{
    capability_handle = find_dissector(GHC_6CIO_DISSECTOR_NAME);
}

static void
learn_prefix(const uint8_t *prefix, unsigned bits, void *pinfo)
{
    if (bits == GHC_WHOLE_ADDRESS)
        ghc_learn_address(pinfo, prefix);
    else
        ghc_learn_prefix(pinfo, prefix, bits);
}

/* Like Wireshark, this takes contexts only from 802.15.4, each for its own PAN. Unlike
 * Wireshark, it takes none from a message with a bad checksum, which every node drops. */
static void
learn_context(const ghc_nd_option_t *option, packet_info *pinfo)
{
    ghc_endpoints_t endpoints;
    ghc_context_t context;
    unsigned id;

    if (pinfo->flags.in_error_pkt || !ghc_nd_read_context(option, &id, &context))
        return;
    ghc_recall_endpoints(pinfo, &endpoints);
    if (endpoints.on_wpan && pinfo->src.type == AT_IPv6 && pinfo->dst.type == AT_IPv6 &&
        ghc_checksum(pinfo->src.data, pinfo->dst.data, GHC_PROTO_ICMPV6, option->message,
                     option->message_len) == ghc_get16(option->message + GHC_ICMPV6_CHECKSUM))
        ghc_learn_context(pinfo, endpoints.pan, id, &context);
}

/* ICMPv6 throws on a bad option, and that is when a word on the 6CIO matters most. */
static int
call_then_add_6cios(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    volatile int len = -1;

    TRY
    {
        len = ghc_call_original(GHC_ORIGINAL_ICMPV6, tvb, pinfo, tree, data);
    }
    FINALLY
    {
        if (len != 0)
            (void)call_dissector_only(capability_handle, tvb, pinfo, tree, NULL);
    }
    ENDTRY;
    return len;
}

int
ghc_dissect_icmpv6(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    const unsigned len = tvb_captured_length(tvb);
    const uint8_t *message = tvb_get_ptr(tvb, 0, (int)len);
    ghc_nd_option_t option;
    bool has_6cio = false;
    unsigned instance;
    const uint8_t *root = ghc_find_dodagid(message, len, &instance);

    if (root)
        ghc_learn_root(pinfo, ghc_find_pan(pinfo), instance, root);
    ghc_find_prefixes(message, len, learn_prefix, pinfo);
    if (ghc_nd_first_option(message, len, &option)) {
        do {
            if (option.type == GHC_ND_6CO)
                learn_context(&option, pinfo);
            has_6cio |= option.type == GHC_ND_6CIO;
        } while (ghc_nd_next_option(&option));
    }
    if (has_6cio)
        return call_then_add_6cios(tvb, pinfo, tree, data);
    return ghc_call_original(GHC_ORIGINAL_ICMPV6, tvb, pinfo, tree, data);
}
