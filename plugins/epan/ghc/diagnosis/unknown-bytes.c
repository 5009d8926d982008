/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/unknown-bytes.h"

#include "decompress/bytecode.h"

static const char *const side_names[] = {"source", "destination"};

/* The length of an unknown prefix is unknown too: take the usual 64 bits. */
static bool
mark_dictionary(const ghc_part_t *part, uint8_t *doubt)
{
    bool any = false;

    for (size_t side = GHC_SRC; side <= GHC_DST; side++) {
        uint8_t *of_side = doubt + side * GHC_ADDRESS_LEN;
        /* A multicast address holds the prefix's length, then the prefix, from its byte 3. */
        const bool multicast = part->dictionary.bytes[side * GHC_ADDRESS_LEN] == 0xff;

        if (part->addresses.unknown_context[side] != GHC_NO_CONTEXT) {
            memset(of_side + (multicast ? 3 : 0), GHC_DOUBT_PREFIX << side, multicast ? 9 : 8);
            any = true;
        }
        if (part->addresses.unknown_iid[side]) {
            memset(of_side + GHC_IID_LEN, GHC_DOUBT_IID << side, GHC_IID_LEN);
            any = true;
        }
    }
    return any;
}

/* As in "bytes 8..17 of the output". */
static const char *
range_text(const ghc_reading_t *reading, const ghc_part_t *part, unsigned kinds)
{
    wmem_allocator_t *pool = reading->pinfo->pool;
    unsigned first = 0, last = 0, count = 0;

    for (unsigned at = 0; at < part->out_len; at++) {
        if (part->doubt[at] & kinds) {
            first = count++ == 0 ? at : first;
            last = at;
        }
    }
    if (count == 1)
        return wmem_strdup_printf(pool, "byte %u of the output", first);
    if (count == last - first + 1)
        return wmem_strdup_printf(pool, "bytes %u..%u of the output", first, last);
    return wmem_strdup_printf(pool, "%u of the output's bytes, between offsets %u and %u", count,
                              first, last);
}

static void
warn(ghc_reading_t *reading, ghc_part_t *part, unsigned kinds)
{
    const unsigned prefixes = kinds & 3 * GHC_DOUBT_PREFIX, iids = kinds & 3 * GHC_DOUBT_IID;
    const int *unknown = part->addresses.unknown_context;
    ghc_part_t *last = reading->last;

    reading->last = part;
    if (prefixes) {
        const int first = unknown[prefixes & GHC_DOUBT_PREFIX << GHC_SRC ? GHC_SRC : GHC_DST];
        const int second = unknown[prefixes & GHC_DOUBT_PREFIX << GHC_DST ? GHC_DST : GHC_SRC];

        ghc_find(reading, GHC_REMARK, GHC_EI_UNKNOWN_CONTEXT, part->body_offset, part->body_len,
                 "Set the preference 6lowpan.context%d%s: a prefix that is not known is copied "
                 "into %s (" GHC_LOWPAN_MENU ")",
                 first,
                 second == first
                     ? ""
                     : wmem_strdup_printf(reading->pinfo->pool, " and 6lowpan.context%d", second),
                 range_text(reading, part, prefixes));
    }
    if (iids)
        ghc_find(reading, GHC_REMARK, GHC_EI_UNKNOWN_LINK_ADDRESS, part->body_offset,
                 part->body_len, "The capture lacks a link address, so zeros stand in for it in %s",
                 range_text(reading, part, iids));
    reading->last = last;
}

/* Doubt travels with the bytes, so that a copy of a copy is marked too. */
static void
follow_copies(ghc_reading_t *reading, ghc_part_t *part)
{
    uint8_t *doubt = wmem_alloc0(reading->pinfo->pool, part->dictionary.len + part->out_len);
    uint8_t *output = doubt + part->dictionary.len;
    ghc_decoder_t decoder;
    ghc_step_t step;
    unsigned kinds = 0;

    if (!mark_dictionary(part, doubt))
        return;
    ghc_replay(reading, part, &decoder);
    while (ghc_decode_step(&decoder, &step) == GHC_OK) {
        for (size_t i = 0; step.op == GHC_OP_BACKREF && i < step.out_len; i++)
            kinds |= output[step.out_offset + i] = doubt[step.read_offset + i];
    }
    if (kinds) {
        part->doubt = output;
        warn(reading, part, kinds);
    }
}

void
ghc_find_unknown_bytes(ghc_reading_t *reading)
{
    const unsigned sides = reading->lacking_link_addresses;

    if (!sides && !reading->unset_contexts)
        return;
    for (ghc_part_t *part = reading->first; part; part = part->next) {
        if (part->has_bytecode)
            follow_copies(reading, part);
    }
    if (!sides)
        return;

    static const char action[] =
        "Capture so that both link addresses are recorded (on Bluetooth, from the adapter's start)";
    ghc_finding_t *found =
        ghc_find(reading, GHC_REMARK, GHC_EI_CAUSE, reading->packet.iphc_offset, GHC_IPHC_MIN_LEN,
                 "%s: IPHC elides the %s, and zeros stand in for it", action,
                 sides == 3 ? "source and the destination" : side_names[sides >> 1]);

    found->cause = GHC_CAUSE_LINK_ADDRESS;
    found->action = action;
    found->of_set_up = true;
}
