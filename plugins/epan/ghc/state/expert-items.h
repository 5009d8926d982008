/* Every expert item. Warnings and errors are faults; the rest are notes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_EXPERT_ITEMS_H
#define GHC_EXPERT_ITEMS_H

#include <epan/packet.h>

typedef enum {
    GHC_EI_RESERVED_CODE,
    GHC_EI_LITERAL_OVERRUN,
    GHC_EI_BACKREF_OUT_OF_RANGE,
    GHC_EI_NIBBLECODE_OVERRUN,
    GHC_EI_MISSING_STOP,
    GHC_EI_NO_BYTECODE,
    GHC_EI_BAD_EXT_LENGTH,
    GHC_EI_HEADER_TRUNCATED,
    GHC_EI_SIZE_EXCEEDED,
    GHC_EI_UNASSIGNED_NHC,
    GHC_EI_BAD_IPHC,
    GHC_EI_LIMIT,

    GHC_EI_UNUSED_EXTEND,
    GHC_EI_BYTES_AFTER_STOP,
    GHC_EI_UNALIGNED_FRAGMENT,
    GHC_EI_UNKNOWN_CONTEXT,
    GHC_EI_UNKNOWN_LINK_ADDRESS,
    GHC_EI_EMPTY_PAYLOAD,
    GHC_EI_WRONG_BYTES,
    GHC_EI_SWAPPED_CHECKSUM,
    GHC_EI_LATER_FRAGMENT,
    GHC_EI_PSEUDO_HEADER,
    GHC_EI_CONTEXT_REFERENCE,
    GHC_EI_NIBBLECODE,
    GHC_EI_WIDE_EID,
    GHC_EI_PLAIN_UDP,
    GHC_EI_BYTECODE_IN_FRAGN,
    GHC_EI_UNDECODED_ROUTE,
    GHC_EI_FRAGMENT_OVERLAP,
    GHC_EI_FRAGMENTS_DROPPED,

    GHC_EI_CAUSE,
    GHC_EI_CUT,
    GHC_EI_FRAGMENT_GAP,
    GHC_EI_UNCONFIRMED_JOIN,
    GHC_EI_TAG_REUSED,
    GHC_EI_FRAGMENT_ABORT,
    GHC_EI_CHANGED_IN_TRANSIT,
    GHC_EI_CONTINUES,
    GHC_EI_EXPANDS,
    GHC_EI_BAD_CHECKSUM,
    GHC_EI_CHECKSUM_UNKNOWN,
    GHC_EI_TRY_DIALECT,
    GHC_EI_CHECK_FCS,
    GHC_EI_CAPABILITY_UNSEEN,
    GHC_EI_ANALYSIS_SKIPPED,

    GHC_EI_6CIO_ZERO_LENGTH,
    GHC_EI_6CIO_OVERRUN,
    GHC_EI_6CIO_MISPLACED_G,
    GHC_EI_6CIO_LONE_F,
    GHC_EI_6CIO_LONG,
    GHC_EI_6CIO_EXPERIMENTAL,
    GHC_EI_6CIO_UNASSIGNED,

    GHC_EI_COUNT
} ghc_expert_t;

void ghc_expert_items_register(int proto_ghc, int proto_6cio);

/* As a filter spells it. */
const char *ghc_expert_name(ghc_expert_t expert);

/* Without "ghc." */
const char *ghc_short_name(ghc_expert_t expert);

bool ghc_is_departure(ghc_expert_t expert);
bool ghc_is_fault(ghc_expert_t expert);

/* Sets ghc.finding, for a column. */
void ghc_add_summary(proto_tree *tree, const char *name);

/* Adds a line on the bytes concerned, for a finding that the statistics get with its reading. */
proto_item *ghc_show_finding(packet_info *pinfo, proto_tree *tree, ghc_expert_t expert,
                             tvbuff_t *tvb, unsigned offset, unsigned len, const char *text);

/* The same for any other finding. It also tells the statistics and the Info column of a fault. */
void ghc_report(packet_info *pinfo, proto_tree *tree, ghc_expert_t expert, tvbuff_t *tvb,
                unsigned offset, unsigned len, const char *format, ...) G_GNUC_PRINTF(7, 8);

/* Makes a frame match an expert item's filter, without one more line in the expert information. */
proto_item *ghc_mark(proto_tree *tree, ghc_expert_t expert, const char *text);

/* Gives a line of the tree the color of an expert item. */
void ghc_color(proto_item *item, ghc_expert_t expert);

/* Adds an expert item's name to the Info column. */
void ghc_note_expert(packet_info *pinfo, ghc_expert_t expert, bool has_ghc);

#endif
