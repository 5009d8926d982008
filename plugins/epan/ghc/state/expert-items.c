/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "state/expert-items.h"

#include <epan/expert.h>

#include "state/link-addresses.h"
#include "state/tap.h"

#define EXPERT(expert, name, group, severity, summary)                                             \
    [expert] = {&fields[expert], {name, group, severity, summary, EXPFILL}}

static int hf_fault, hf_finding;
static expert_field fields[GHC_EI_COUNT];

static ei_register_info experts[GHC_EI_COUNT] = {
    EXPERT(GHC_EI_RESERVED_CODE, "ghc.reserved_code", PI_MALFORMED, PI_ERROR, "Reserved code byte"),
    EXPERT(GHC_EI_LITERAL_OVERRUN, "ghc.literal_overrun", PI_MALFORMED, PI_ERROR,
           "Literal runs past the end of the bytecode"),
    EXPERT(GHC_EI_BACKREF_OUT_OF_RANGE, "ghc.backref_out_of_range", PI_MALFORMED, PI_ERROR,
           "Backreference starts before the dictionary"),
    EXPERT(GHC_EI_NIBBLECODE_OVERRUN, "ghc.nibblecode_overrun", PI_MALFORMED, PI_ERROR,
           "Nibblecode is not closed"),
    EXPERT(GHC_EI_MISSING_STOP, "ghc.missing_stop", PI_MALFORMED, PI_ERROR,
           "Extension header has no STOP code"),
    EXPERT(GHC_EI_NO_BYTECODE, "ghc.no_bytecode", PI_MALFORMED, PI_ERROR,
           "ICMPv6 GHC with no bytecode"),
    EXPERT(GHC_EI_BAD_EXT_LENGTH, "ghc.bad_ext_length", PI_MALFORMED, PI_ERROR,
           "Extension header has an impossible length"),
    EXPERT(GHC_EI_HEADER_TRUNCATED, "ghc.header_truncated", PI_MALFORMED, PI_ERROR,
           "Packet ends inside a compressed header"),
    EXPERT(GHC_EI_SIZE_EXCEEDED, "ghc.datagram_size_exceeded", PI_MALFORMED, PI_ERROR,
           "More output than datagram_size"),
    EXPERT(GHC_EI_UNASSIGNED_NHC, "ghc.unassigned_nhc", PI_MALFORMED, PI_ERROR,
           "Unassigned NHC byte"),
    EXPERT(GHC_EI_BAD_IPHC, "ghc.bad_iphc", PI_MALFORMED, PI_ERROR,
           "Tunnelled header is not valid IPHC"),
    EXPERT(GHC_EI_LIMIT, "ghc.limit_exceeded", PI_UNDECODED, PI_ERROR,
           "Packet is past a limit of the dissector"),
    EXPERT(GHC_EI_UNUSED_EXTEND, "ghc.unused_extend", PI_PROTOCOL, PI_WARN,
           "No backreference uses an extend code"),
    EXPERT(GHC_EI_BYTES_AFTER_STOP, "ghc.bytes_after_stop", PI_PROTOCOL, PI_WARN,
           "Payload goes on after STOP"),
    EXPERT(GHC_EI_UNALIGNED_FRAGMENT, "ghc.unaligned_fragment", PI_PROTOCOL, PI_WARN,
           "First fragment does not yield a multiple of 8 bytes"),
    EXPERT(GHC_EI_UNKNOWN_CONTEXT, "ghc.unknown_context", PI_UNDECODED, PI_WARN,
           "Step depends on an unknown context"),
    EXPERT(GHC_EI_UNKNOWN_LINK_ADDRESS, "ghc.unknown_link_address", PI_UNDECODED, PI_WARN,
           "Step depends on an unknown link address"),
    EXPERT(GHC_EI_EMPTY_PAYLOAD, "ghc.empty_payload", PI_PROTOCOL, PI_WARN,
           "Several bytes of bytecode yield nothing"),
    EXPERT(GHC_EI_WRONG_BYTES, "ghc.wrong_bytes", PI_PROTOCOL, PI_WARN,
           "The sender meant other bytes than those shown"),
    EXPERT(GHC_EI_SWAPPED_CHECKSUM, "ghc.swapped_checksum", PI_CHECKSUM, PI_WARN,
           "Checksum has its bytes swapped"),
    EXPERT(GHC_EI_LATER_FRAGMENT, "ghc.later_fragment", PI_PROTOCOL, PI_WARN,
           "Payload GHC on a later IPv6 fragment"),
    EXPERT(GHC_EI_PSEUDO_HEADER, "ghc.departure.pseudo_header", PI_PROTOCOL, PI_WARN,
           "Dictionary is the pseudo-header of a draft"),
    EXPERT(GHC_EI_CONTEXT_REFERENCE, "ghc.departure.context_reference", PI_PROTOCOL, PI_WARN,
           "Context reference of draft 05"),
    EXPERT(GHC_EI_NIBBLECODE, "ghc.departure.nibblecode", PI_PROTOCOL, PI_WARN,
           "Nibblecode of draft 05"),
    EXPERT(GHC_EI_WIDE_EID, "ghc.departure.wide_eid", PI_PROTOCOL, PI_WARN,
           "3-bit EID of draft 05"),
    EXPERT(GHC_EI_PLAIN_UDP, "ghc.departure.plain_udp", PI_PROTOCOL, PI_WARN,
           "UDP payload is not bytecode"),
    EXPERT(GHC_EI_BYTECODE_IN_FRAGN, "ghc.departure.bytecode_in_fragn", PI_PROTOCOL, PI_WARN,
           "Bytecode runs on into FRAGN"),
    EXPERT(GHC_EI_UNDECODED_ROUTE, "ghc.undecoded_route", PI_UNDECODED, PI_WARN,
           "GHC on a route where it cannot be decoded"),
    EXPERT(GHC_EI_FRAGMENT_OVERLAP, "ghc.fragment_overlap", PI_REASSEMBLE, PI_WARN,
           "Fragments contradict each other"),
    EXPERT(GHC_EI_FRAGMENTS_DROPPED, "ghc.fragments_dropped", PI_REASSEMBLE, PI_WARN,
           "Unfinished packet is dropped at a limit"),
    EXPERT(GHC_EI_FRAGMENT_GAP, "ghc.fragment_gap", PI_REASSEMBLE, PI_NOTE,
           "A fragment is missing"),
    EXPERT(GHC_EI_UNCONFIRMED_JOIN, "ghc.unconfirmed_join", PI_REASSEMBLE, PI_NOTE,
           "These fragments may not belong together"),
    EXPERT(GHC_EI_TAG_REUSED, "ghc.tag_reused", PI_REASSEMBLE, PI_NOTE,
           "The packet before with this tag was never completed"),
    EXPERT(GHC_EI_FRAGMENT_ABORT, "ghc.fragment_abort", PI_REASSEMBLE, PI_NOTE,
           "The sender aborts a packet"),
    EXPERT(GHC_EI_CHANGED_IN_TRANSIT, "ghc.changed_in_transit", PI_SEQUENCE, PI_NOTE,
           "The sender has changed a datagram that it forwards"),
    EXPERT(GHC_EI_CAUSE, "ghc.advice", PI_PROTOCOL, PI_NOTE, "A cause, and what to change"),
    EXPERT(GHC_EI_CUT, "ghc.cut", PI_UNDECODED, PI_NOTE, "Cut by the snapshot length"),
    EXPERT(GHC_EI_CONTINUES, "ghc.continues", PI_REASSEMBLE, PI_CHAT,
           "Continues in the next fragment"),
    EXPERT(GHC_EI_EXPANDS, "ghc.expands", PI_PROTOCOL, PI_NOTE,
           "Bytecode is longer than its output"),
    EXPERT(GHC_EI_BAD_CHECKSUM, "ghc.bad_checksum", PI_CHECKSUM, PI_NOTE,
           "Checksum does not match the decompressed packet"),
    EXPERT(GHC_EI_CHECKSUM_UNKNOWN, "ghc.checksum_unknown", PI_CHECKSUM, PI_NOTE,
           "Elided checksum cannot be recomputed"),
    EXPERT(GHC_EI_TRY_DIALECT, "ghc.try_dialect", PI_PROTOCOL, PI_NOTE, "Another dialect may fit"),
    EXPERT(GHC_EI_CHECK_FCS, "ghc.check_fcs", PI_PROTOCOL, PI_NOTE, "The FCS setting may be wrong"),
    EXPERT(GHC_EI_CAPABILITY_UNSEEN, "ghc.capability_unseen", PI_SEQUENCE, PI_NOTE,
           "Receiver has not shown that it speaks GHC"),
    EXPERT(GHC_EI_ANALYSIS_SKIPPED, "ghc.analysis_skipped", PI_UNDECODED, PI_NOTE,
           "Too long for the savings analysis"),
    EXPERT(GHC_EI_6CIO_ZERO_LENGTH, "6cio.zero_length", PI_MALFORMED, PI_ERROR,
           "Option length is 0"),
    EXPERT(GHC_EI_6CIO_OVERRUN, "6cio.overrun", PI_MALFORMED, PI_ERROR,
           "Option runs past the end of the message"),
    EXPERT(GHC_EI_6CIO_MISPLACED_G, "6cio.misplaced_g", PI_PROTOCOL, PI_WARN,
           "G is at bit 16 instead of 15"),
    EXPERT(GHC_EI_6CIO_LONE_F, "6cio.lone_f", PI_PROTOCOL, PI_NOTE, "F alone may be a misplaced G"),
    EXPERT(GHC_EI_6CIO_LONG, "6cio.long_option", PI_PROTOCOL, PI_NOTE, "Length above 1 is legal"),
    EXPERT(GHC_EI_6CIO_EXPERIMENTAL, "6cio.experimental_set", PI_PROTOCOL, PI_NOTE,
           "Experimental bits are set"),
    EXPERT(GHC_EI_6CIO_UNASSIGNED, "6cio.unassigned_set", PI_PROTOCOL, PI_NOTE,
           "Unassigned bits are set"),
};

void
ghc_expert_items_register(int proto_ghc, int proto_6cio)
{
    static hf_register_info hf[] = {
        {&hf_fault,
         {"Fault", "ghc.fault", FT_STRING, BASE_NONE, NULL, 0,
          "The name of a GHC or 6CIO warning or error", HFILL}},
        {&hf_finding,
         {"Finding", "ghc.finding", FT_STRING, BASE_NONE, NULL, 0,
          "The cause, fault or hint that says most about the packet", HFILL}},
    };

    proto_register_field_array(proto_ghc, hf, G_N_ELEMENTS(hf));
    expert_register_field_array(expert_register_protocol(proto_ghc), experts,
                                GHC_EI_6CIO_ZERO_LENGTH);
    expert_register_field_array(expert_register_protocol(proto_6cio),
                                experts + GHC_EI_6CIO_ZERO_LENGTH,
                                GHC_EI_COUNT - GHC_EI_6CIO_ZERO_LENGTH);
}

void
ghc_color(proto_item *item, ghc_expert_t expert)
{
    if (item && PTREE_DATA(item)->visible && !FI_GET_FLAG(PITEM_FINFO(item), PI_SEVERITY_MASK))
        FI_SET_FLAG(PITEM_FINFO(item), experts[expert].eiinfo.severity);
}

proto_item *
ghc_mark(proto_tree *tree, ghc_expert_t expert, const char *text)
{
    if (!tree)
        return NULL;

    proto_item *item = proto_tree_add_none_format(tree, fields[expert].hf, NULL, 0, 0, "%s", text);

    proto_item_set_generated(item);
    if (ghc_is_fault(expert))
        ghc_color(tree, expert);
    return item;
}

void
ghc_note_expert(packet_info *pinfo, ghc_expert_t expert, bool has_ghc)
{
    col_append_lstr(pinfo->cinfo, COL_INFO,
                    has_ghc ? " [GHC: " : " [6LoWPAN: ", ghc_short_name(expert), "]",
                    COL_ADD_LSTR_TERMINATOR);
}

const char *
ghc_short_name(ghc_expert_t expert)
{
    const char *name = ghc_expert_name(expert);

    return g_str_has_prefix(name, "ghc.") ? name + strlen("ghc.") : name;
}

const char *
ghc_expert_name(ghc_expert_t expert)
{
    return experts[expert].eiinfo.name;
}

bool
ghc_is_departure(ghc_expert_t expert)
{
    return expert >= GHC_EI_PSEUDO_HEADER && expert <= GHC_EI_BYTECODE_IN_FRAGN;
}

bool
ghc_is_fault(ghc_expert_t expert)
{
    return experts[expert].eiinfo.severity >= PI_WARN;
}

static void
add_fault_field(proto_tree *tree, ghc_expert_t expert)
{
    proto_item_set_generated(
        proto_tree_add_string(tree, hf_fault, NULL, 0, 0, ghc_expert_name(expert)));
}

void
ghc_add_summary(proto_tree *tree, const char *name)
{
    proto_item_set_hidden(proto_tree_add_string(tree, hf_finding, NULL, 0, 0, name));
}

proto_item *
ghc_show_finding(packet_info *pinfo, proto_tree *tree, ghc_expert_t expert, tvbuff_t *tvb,
                 unsigned offset, unsigned len, const char *text)
{
    proto_item *item = proto_tree_add_expert_format(tree, pinfo, &fields[expert], tvb, (int)offset,
                                                    (int)len, "%s", text);

    if (ghc_is_fault(expert))
        add_fault_field(item, expert);
    return item;
}

void
ghc_report(packet_info *pinfo, proto_tree *tree, ghc_expert_t expert, tvbuff_t *tvb,
           unsigned offset, unsigned len, const char *format, ...)
{
    char text[ITEM_LABEL_LENGTH];
    va_list args;

    va_start(args, format);
    (void)vsnprintf(text, sizeof text, format, args);
    va_end(args);
    (void)ghc_show_finding(pinfo, tree, expert, tvb, offset, len, text);
    if (!ghc_is_fault(expert))
        return;

    ghc_endpoints_t endpoints;

    ghc_add_summary(tree, ghc_short_name(expert));
    ghc_note_expert(pinfo, expert, true);
    ghc_recall_endpoints(pinfo, &endpoints);
    ghc_announce(pinfo, &(ghc_event_t){.kind = GHC_EVENT_FAULT,
                                       .fault = expert,

                                       .node = &endpoints.node[GHC_SRC]});
}
