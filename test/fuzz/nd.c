/* The walk over Neighbor Discovery options.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "nd.h"
#include "target.h"

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ghc_nd_option_t option;
    unsigned previous = 0;

    for (bool more = ghc_nd_first_option(data, (unsigned)size, &option); more;
         more = ghc_nd_next_option(&option)) {
        uint8_t address[GHC_ADDRESS_LEN] = {0};
        ghc_context_t context;
        unsigned id;

        REQUIRE(option.offset > previous && option.offset < size);
        previous = option.offset;
        if (ghc_nd_read_context(&option, &id, &context)) {
            REQUIRE(id < GHC_CONTEXT_COUNT);
            ghc_context_apply(&context, address);
        }
    }
    return 0;
}
