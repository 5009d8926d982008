/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/dialect.h"

static const enum_val_t dialects[] = {
    [GHC_DIALECT_AUTO] = {"auto", "auto", GHC_DIALECT_AUTO},
    [GHC_DIALECT_RFC7400] = {"rfc7400", "rfc7400", GHC_DIALECT_RFC7400},
    [GHC_DIALECT_DRAFT05] = {"draft05", "draft05", GHC_DIALECT_DRAFT05},
    [GHC_DIALECT_NS3] = {"ns3", "ns3", GHC_DIALECT_NS3},
    [GHC_DIALECT_DRAFT06] = {"draft06", "draft06", GHC_DIALECT_DRAFT06},
    {NULL, NULL, 0},
};

static int chosen = GHC_DIALECT_AUTO;

void
ghc_dialect_register(module_t *preferences)
{
    prefs_register_enum_preference(
        preferences, "dialect", "Dialect",
        "auto reads RFC 7400, and another dialect where a checksum of the sender's confirms it. "
        "rfc7400 is strict. draft05 and draft06 are those of draft-bormann-6lowpan-ghc. ns3 is "
        "what the ns-3 simulator sends.",
        &chosen, dialects, false);
}

ghc_dialect_t
ghc_chosen_dialect(void)
{
    return (ghc_dialect_t)chosen;
}

const char *
ghc_dialect_name(ghc_dialect_t dialect)
{
    return dialects[dialect].name;
}
