/* Only a call through a dissector table can leave the layer out, so the two are kept in one.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "host/originals.h"

#include "common/versions.h"

#define TABLE_NAME "ghc.original"

static dissector_table_t table;

void
ghc_originals_register(int proto_ghc)
{
    table = register_dissector_table(TABLE_NAME, "Dissectors that GHC stands before", proto_ghc,
                                     FT_UINT16, BASE_HEX);
}

void
ghc_originals_handoff(void)
{
    dissector_add_uint(TABLE_NAME, GHC_ORIGINAL_ICMPV6, find_dissector("icmpv6"));
    dissector_add_uint(TABLE_NAME, GHC_ORIGINAL_6LOWPAN, find_dissector("6lowpan"));
}

int
ghc_call_original(ghc_original_t original, tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree,
                  void *data)
{
    /* A script may have put a stand-in into the table. Its layers then end the recursion. */
    pinfo->can_desegment = pinfo->saved_can_desegment;
    return dissector_try_uint_with_data(table, original, tvb, pinfo, tree, false, data);
}
