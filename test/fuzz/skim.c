/* The header skim, the IPHC header that it finds, and the walk over a plain datagram.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "skim.h"
#include "iphc.h"
#include "ipv6.h"
#include "target.h"

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const unsigned len = (unsigned)size;
    ghc_upper_layer_t upper;
    ghc_dispatch_t dispatch;
    ghc_chain_t chain;

    if (ghc_ipv6_upper_layer(data, len, &upper))
        REQUIRE(upper.offset <= len && upper.source + GHC_ADDRESS_LEN <= data + len);
    if (!ghc_skim_dispatch(data, len, &dispatch))
        return 0;
    REQUIRE(dispatch.data_offset <= len);
    REQUIRE(!dispatch.mesh.final || dispatch.mesh.final + dispatch.mesh.final_len <= data + len);
    REQUIRE(ghc_skim_plain_len(data, len) <= GHC_IPV6_LEN * len);
    if (!ghc_skim_chain(data + dispatch.data_offset, len - dispatch.data_offset, &chain))
        return 0;
    REQUIRE(chain.lowpan_end > 0 && dispatch.data_offset + chain.lowpan_end < len);

    const uint8_t *iphc = data + dispatch.data_offset + chain.iphc_offset;
    const ghc_context_t context = {true, data[len - 1] % 129, "prefix"};
    ghc_iphc_state_t state = {.context = {context, context}};
    uint8_t header[GHC_IPV6_LEN];

    ghc_iphc_expand(iphc, &state, header);
    REQUIRE(header[0] >> 4 == 6 && ghc_iphc_context_id(iphc, GHC_DST) < GHC_CONTEXT_COUNT);
    return 0;
}
