/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/dialect.h"

#include "decompress/decompress.h"

static const enum_val_t dialects[] = {
    [GHC_DIALECT_AUTO] = {"auto", "auto", GHC_DIALECT_AUTO},
    [GHC_DIALECT_RFC7400] = {"rfc7400", "rfc7400", GHC_DIALECT_RFC7400},
    [GHC_DIALECT_DRAFT05] = {"draft05", "draft05", GHC_DIALECT_DRAFT05},
    [GHC_DIALECT_NS3] = {"ns3", "ns3", GHC_DIALECT_NS3},
    {NULL, NULL, 0},
};

static int chosen = GHC_DIALECT_AUTO;

void
ghc_dialect_register(module_t *preferences)
{
    prefs_register_enum_preference(
        preferences, "dialect", "Dialect",
        "auto reads RFC 7400, and another dialect only where that fails and the checksum confirms "
        "the other. rfc7400 is strict. draft05 is draft-bormann-6lowpan-ghc-05. ns3 is what the "
        "ns-3 simulator sends.",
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

/* Plain zeros are valid bytecode, but of nothing. */
static bool
yields_nothing(const ghc_part_t *part)
{
    return part->has_bytecode && part->protocol == GHC_PROTO_UDP && part->out_len == 0 &&
           part->body_len > 1;
}

static bool
is_doubtful(const ghc_reading_t *rfc)
{
    return rfc->checksum != GHC_CONFIRMED &&
           (!ghc_is_sound(rfc) || (rfc->packet.extent == GHC_JOINED && !ghc_is_complete(rfc)) ||
            yields_nothing(rfc->last));
}

/* Whether an unconfirmed reading is worth the user's look. Any bytes pass for plain UDP, so ns-3's
 * is not once the checksum refutes it. Draft 05's is, since the checksum itself may be wrong. */
static bool
is_worth_trying(const ghc_reading_t *other, const ghc_reading_t *rfc)
{
    if (other->status == GHC_FAILED || other->fault)
        return false;
    if (other->checksum == GHC_REFUTED && (other->assumed.dialect == GHC_DIALECT_NS3 || rfc->fault))
        return false;
    return rfc->fault || other->len != rfc->len ||
           memcmp(other->datagram, rfc->datagram, rfc->len) != 0;
}

ghc_reading_t *
ghc_best_reading(packet_info *pinfo, const ghc_packet_t *packet)
{
    if (chosen != GHC_DIALECT_AUTO)
        return ghc_decompress(pinfo, packet, &(ghc_assumptions_t){.dialect = ghc_chosen_dialect()});

    ghc_reading_t *rfc =
        ghc_decompress(pinfo, packet, &(ghc_assumptions_t){.dialect = GHC_DIALECT_RFC7400});

    if (!is_doubtful(rfc))
        return rfc;

    for (ghc_dialect_t dialect = GHC_DIALECT_DRAFT05; dialect <= GHC_DIALECT_NS3; dialect++) {
        ghc_reading_t *other =
            ghc_decompress(pinfo, packet, &(ghc_assumptions_t){.dialect = dialect, .trial = true});

        if (other->checksum == GHC_CONFIRMED && !other->fault)
            return other;
        if (is_worth_trying(other, rfc))
            ghc_find(rfc, GHC_REMARK, GHC_EI_TRY_DIALECT, rfc->last->offset, 1,
                     "This also reads as %s, which no checksum confirms: to see that, set the "
                     "preference ghc.dialect to %s",
                     ghc_dialect_name(dialect), ghc_dialect_name(dialect));
    }
    return rfc;
}
